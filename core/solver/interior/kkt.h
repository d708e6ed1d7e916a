/* The KKT system (K + diag(weights)) · u = r, where the weights are >= 0 for columns and <= 0 for
 * rows. That matrix may be singular, so a regularised one is factorised, and its answer is refined.
 */
#ifndef SOLVER_INTERIOR_KKT_H
#define SOLVER_INTERIOR_KKT_H

#include "base/watch.h"
#include "solver/standard_form.h"

typedef struct KktSystem KktSystem;

/* The residual that is good enough, in the columns' equations and in the rows'. */
typedef struct Accuracy {
    double dual, primal;
} Accuracy;

/* NULL if one factorisation would take more than `most_work` multiplications, or if the watch has
 * stopped. */
KktSystem *kkt_new(Pool *pool, const StandardForm *form, double most_work, Watch *watch);
/* For a system that passes from one task to another. */
void kkt_set_watch(KktSystem *kkt, Watch *watch);
bool kkt_stopped(const KktSystem *kkt);
/* As ldl_work(). */
double kkt_work(const KktSystem *kkt, int solves);
/* Goes over to double-double factors, with far less regularisation. False if it has done
 * so already, or if one factorisation takes more than `most_work` multiplications. */
bool kkt_use_double_double(KktSystem *kkt, double most_work);
/* It borrows the weights. The regularisation is `boost` times the least that the precision
 * suggests, or more if rounding demands it. False if that does not help, or the watch has stopped.
 */
bool kkt_factorise(KktSystem *kkt, const double *weights, double boost);
/* Returns the residual that is left, as a multiple of the accuracy. A stop cuts the refinement
 * short, and later solves give 0. */
double kkt_solve(KktSystem *kkt, const double *right, double *solution, Accuracy accuracy);

#endif
