/* The basis that one solve of a model leaves to the next. A diagnosis solves several programs that
 * differ only in their sides, costs and elastic variables, and so have nearly the same basis. */
#ifndef METHOD_DIRECT_WARM_START_H
#define METHOD_DIRECT_WARM_START_H

#include "base/watch.h"
#include "method/direct/formulation.h"

typedef struct WarmStart WarmStart;

/* It serves the model, and copies that only add to its variables and constraints. */
WarmStart *warm_start_new(Pool *pool, const Model *model);
bool warm_start_is_for(const WarmStart *start, const Model *model);
/* These give it its first basis, and do nothing once it has one. The work (base/watch.h) is what
 * the optimum or the conflict took to find. The optimum is of a program whose columns and rows are
 * the listed variables and constraints. */
void warm_start_from_optimum(WarmStart *start, const Program *program, IntList columns,
                             IntList rows, Solution optimum, double work, Watch *watch);
void warm_start_from_conflict(WarmStart *start, const slt_conflict *conflict, double work);

/* As program_solve(), for a formulation of `model`. The start may be NULL. */
Solution solve_warm(Pool *pool, WarmStart *start, const Model *model,
                    const Formulation *formulation, double tolerance, Watch *watch);

#endif
