/* The choice between the two solvers of the method's quadratic programs. */
#ifndef METHOD_BUNDLE_QUADRATIC_H
#define METHOD_BUNDLE_QUADRATIC_H

#include "base/watch.h"
#include "model/program.h"

typedef struct Accuracy {
    double feasibility;   /* the user's tolerance */
    double precision;     /* of the objective, in its own units; 0 if a relative one will do */
    const double *scales; /* of the first `scale_count` columns, if their solution may be near 0 */
    int scale_count;
} Accuracy;

/* The program is of the kind that active_set_solve() takes. It goes to the solver that should be
 * the quicker, and to the other if that one gives up. The solution is good enough for a step, but
 * proves nothing by itself. */
Solution quadratic_solve(Pool *pool, const Program *program, const Solution *warm,
                         Accuracy accuracy, Watch *watch);

#endif
