/* Integer feasibility and the integer optimum of a linear model. */
#ifndef SOLVER_INTEGER_SEARCH_H
#define SOLVER_INTEGER_SEARCH_H

#include "certificate/gap.h"
#include "solver/integer/program.h"

typedef struct IntegerGoal {
    bool optimise;      /* else any point will do */
    bool shown;         /* the progress callback is told the best value and the gap */
    const double *hint; /* a point to start near, such as the relaxation's; or NULL */
} IntegerGoal;

/* The point has passed is_integer_point(). The objective and the bound are values of f, which is
 * the objective, negated if it is maximised. The core lists constraints. */
IntegerResult linear_integer_search(Pool *pool, const Model *model, IntegerGoal goal,
                                    const slt_settings *settings, Watch *watch);

/* Rounds x, and tells whether it is an integer point of the model. */
bool is_integer_point(Pool *pool, const Model *model, double *x, const slt_settings *settings);
double integer_gap(const slt_settings *settings);
/* Whether the bound shows the point x, with the value f, to be optimal: by the rule or by --gap. */
bool integer_gap_is_closed(GapRule *rule, const slt_settings *settings, const double *x, double f,
                           double bound);

#endif
