/* Which optimal vertex GLPK's dual simplex method ends at, where a linear program has several. */
#ifndef SOLVER_GLPK_VERTEX_H
#define SOLVER_GLPK_VERTEX_H

#include "base/watch.h"
#include "model/program.h"

/* The vertex, or NULL if GLPK does not find an optimum. */
double *glpk_vertex(Pool *pool, const Program *program, double tolerance, Watch *watch);

#endif
