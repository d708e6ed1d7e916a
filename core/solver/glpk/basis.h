/* Reading a solution from the basis at which GLPK stopped. These run inside a session, and fill
 * arrays that the caller has zeroed. */
#ifndef SOLVER_GLPK_BASIS_H
#define SOLVER_GLPK_BASIS_H

#include "solver/glpk/load.h"

void basis_read_point(glp_prob *problem, Solution *solution);
void basis_read_duals(glp_prob *problem, Solution *solution);
/* After the dual method has found no feasible point. False if GLPK names no infeasible row. */
bool basis_read_farkas_ray(glp_prob *problem, const Program *program, GlpkVector scratch,
                           Solution *solution);
/* After the primal method has found no lower bound. */
bool basis_read_unbounded_ray(glp_prob *problem, GlpkVector scratch, Solution *solution);

/* Iterative refinement: the basic variables are corrected for what a point or a ray misses of the
 * equations, and the rows' duals for what they leave on the basic columns. */
void basis_refine(glp_prob *problem, const Program *program, GlpkVector scratch,
                  Solution *solution);

#endif
