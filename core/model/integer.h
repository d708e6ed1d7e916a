/* Integer restrictions: integer and semi-continuous variables, indicator rows and SOS sets.
 *
 * A model's bounds and sides are always those of its relaxation, so code that knows nothing of
 * integers solves that. An indicator row or an SOS set is a free row there, with its real sides in
 * `logic_lower` and `logic_upper`. */
#ifndef MODEL_INTEGER_H
#define MODEL_INTEGER_H

#include "model/model.h"

/* Lets the variable be 0 as well as within its present bounds. */
void variable_make_semicontinuous(Variable *variable);
/* From now on the row, which is linear, holds only where the variable has the value. */
void model_make_indicator(Model *model, int row, int variable, bool value);
/* Makes a free row an SOS set, of type 1 or 2. The coefficients of its body order the members. */
void model_make_sos(Model *model, int row, int type);
/* The body for a set whose members' coefficients are their weights. If one of those is 0, or two
 * are equal, it takes their ranks instead. A repeated variable counts once. */
Function sos_body(Pool *pool, const Term *members, int count);
/* A copy of a set's terms, in the order of their weights. */
Term *sos_members(Pool *pool, const Model *model, int row);

bool variable_is_binary(const Variable *variable);
bool constraint_is_sos(const Constraint *constraint);
/* False for a plain row, and for a dropped one. */
bool logic_binds(const Constraint *constraint);
/* Whether a value of its indicator switches the row on. */
bool indicator_is_on(const Constraint *constraint, double value);

/* As member_limit() and model_set_limit(), but these see the sides of indicator rows and sets. */
double integer_limit(const Model *model, Member member);
void set_integer_limit(Model *model, Member member, double limit);
/* Appends the finite sides of a row, or the finite bounds of a variable that is not binary. */
void add_integer_members(Pool *pool, MemberList *members, const Model *model, slt_kind kind,
                         int index);

/* Some members of a model as a model of their own. Types and binaries' ranges are kept. */
typedef struct IntegerPart {
    Model *model;
    IntList rows, columns; /* each one's index in the whole model */
    MemberList members;    /* in the given order, with the part's indices */
} IntegerPart;

IntegerPart integer_part(Pool *pool, const Model *model, const Member *members, int count);
/* The same members, in all of the model's variables and rows. */
Model *integer_model_of_members(Pool *pool, const Model *model, const Member *members, int count);
/* The members of these rows, and the bounds of their variables. */
MemberList members_of_rows(Pool *pool, const Model *model, IntList rows);

/* The convex model that is left once x has decided which indicator rows hold, and which
 * semi-continuous variables and members of sets are 0. Integer variables stay as they are. */
Model *model_with_choices(Pool *pool, const Model *model, const double *x);

#endif
