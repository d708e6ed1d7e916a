/* Elastic programs (Brown and Graves, 1975). A side  body <= u  becomes  body - e <= u,  where the
 * elastic variable e measures its violation. A model is made elastic in a copy. */
#ifndef MODEL_ELASTIC_H
#define MODEL_ELASTIC_H

#include "model/program.h"

/* In the model's order, constraints before bounds and a lower side before its upper one. A
 * nonlinear row that is marked hard is left out, though a method can only treat it as soft. */
MemberList soft_sides(Pool *pool, const Model *model, bool equalities_softened);
/* By the user, and not only by default. */
bool member_is_marked_hard(const Model *model, Member member);
double side_weight(const Model *model, Member side);
/* The value at x of each side's body or variable; NAN where it is undefined. */
double *side_values(Pool *pool, const Model *model, MemberList sides, const double *x);
/* Above 0 if a body of this value violates the side. */
double side_violation(const Model *model, Member side, double value);

/* A copy whose linear rows and bounds are all hard, so that a solve relaxes none of them.
 * It starts from `start`, unless that is NULL. */
Model *hardened_copy(Pool *pool, const Model *model, const double *start);
void widen_side(Model *copy, Member side, double size);
void remove_side(Model *copy, Member side);
void add_hard_row(Model *copy, double lower, double upper, Function body);

/* Moves a side of the copy outwards by the elastic term, whose variable comes after all others in
 * the row. A row with two sides is split, so that its other side stays where it is. */
void make_side_elastic(Model *copy, const Model *model, Member side, Term elastic);
/* The same, but a linear row is not split, and moves as a whole. That is equivalent if the elastic
 * term is never negative and has a positive cost. */
void make_row_elastic(Model *copy, const Model *model, Member side, Term elastic);
bool row_stays_whole(const Model *model, Member side);
/* Gives each side an elastic variable 0 <= e <= cap / weight, and returns Σ weight · e. */
Function add_elastic_variables(Model *copy, const Model *model, MemberList sides, double cap);

/* One side of a row, made elastic. */
Row elastic_row(Pool *pool, Row row, slt_side side, Term elastic);
/* Minimises Σ cost · violation over the rows. NULL costs are all 1, and a row of cost 0 is held.
 * Its rows and first columns are the program's, so its optimum is a feasible point, or else its
 * duals are a Farkas ray. */
Program elastic_program(Pool *pool, const Program *program, const double *costs);

#endif
