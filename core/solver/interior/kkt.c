#include "solver/interior/kkt.h"

#include "linalg/dense.h"
#include "linalg/ldl.h"

#include <math.h>
#include <string.h>

enum { MOST_REFINEMENTS = 8 };
/* Less would drown in the rounding of the factors. */
static const double DOUBLE_REGULARISATION = 1e-10, DOUBLE_DOUBLE_REGULARISATION = 1e-15;
static const double MOST_REGULARISATION = 1e-2, REGULARISATION_GROWTH = 30;
/* A refinement that leaves more of the residual than this is the last. */
static const double SLOW_PROGRESS = 0.9;
/* A correction that must be stretched by more than this lies in the matrix's null space. */
static const double LONGEST_STRETCH = 1e5;

struct KktSystem {
    Pool *pool;
    const StandardForm *form;
    Ldl *ldl;
    Watch *watch;
    const double *weights;
    double regularisation;
    double *diagonal, *residual;
    double *corrections[MOST_REFINEMENTS], *images[MOST_REFINEMENTS];
};

KktSystem *kkt_new(Pool *pool, const StandardForm *form, double most_work, Watch *watch)
{
    KktSystem *kkt = NEW(pool, KktSystem, 1);
    *kkt = (KktSystem){
        .pool = pool,
        .form = form,
        .ldl = ldl_new(pool, form->matrix, most_work, watch),
        .watch = watch,
        .regularisation = DOUBLE_REGULARISATION,
        .diagonal = NEW(pool, double, form->size),
        .residual = NEW(pool, double, form->size),
    };
    return kkt->ldl ? kkt : NULL;
}

void kkt_set_watch(KktSystem *kkt, Watch *watch)
{
    kkt->watch = watch;
}

bool kkt_stopped(const KktSystem *kkt)
{
    return watch_stopped(kkt->watch, "solving");
}

double kkt_work(const KktSystem *kkt, int solves)
{
    return ldl_work(kkt->ldl, solves) + 2.0 * solves * kkt->form->matrix.starts[kkt->form->size];
}

bool kkt_use_double_double(KktSystem *kkt, double most_work)
{
    if (!ldl_use_double_double(kkt->ldl, most_work)) {
        return false;
    }
    kkt->regularisation = DOUBLE_DOUBLE_REGULARISATION;
    return true;
}

bool kkt_factorise(KktSystem *kkt, const double *weights, double boost)
{
    const StandardForm *form = kkt->form;
    double regularisation = boost * kkt->regularisation;
    kkt->weights = weights;
    while (regularisation <= MOST_REGULARISATION && !kkt_stopped(kkt)) {
        for (int k = 0; k < form->size; k++) {
            kkt->diagonal[k] = form->diagonal[k] + weights[k] +
                               (k < form->columns ? regularisation : -regularisation);
        }
        if (ldl_factorise(kkt->ldl, kkt->diagonal, kkt->watch)) {
            return true;
        }
        regularisation *= REGULARISATION_GROWTH;
    }
    return false;
}

static void multiply(const KktSystem *kkt, const double *vector, double *product)
{
    form_multiply(kkt->form, vector, product);
    for (int k = 0; k < kkt->form->size; k++) {
        product[k] += kkt->weights[k] * vector[k];
    }
}

/* The inner product in which a residual of length 1 is just good enough. */
static double inner(const StandardForm *form, Accuracy accuracy, const double *first,
                    const double *second)
{
    double dual = 0, primal = 0;
    for (int k = 0; k < form->columns; k++) {
        dual += first[k] * second[k];
    }
    for (int k = form->columns; k < form->size; k++) {
        primal += first[k] * second[k];
    }
    return dual / (accuracy.dual * accuracy.dual) + primal / (accuracy.primal * accuracy.primal);
}

/* The generalised conjugate residual method (Eisenstat, Elman and Schultz, 1983), with the factors
 * as its preconditioner. Where plain refinement crawls along directions that the regularisation
 * hides, this takes one step each. */
double kkt_solve(KktSystem *kkt, const double *right, double *solution, Accuracy accuracy)
{
    const StandardForm *form = kkt->form;
    int size = form->size;
    double *residual = kkt->residual, lengths[MOST_REFINEMENTS];
    if (kkt_stopped(kkt)) {
        memset(solution, 0, size * sizeof *solution);
        return INFINITY;
    }
    ldl_solve(kkt->ldl, right, solution);
    multiply(kkt, solution, residual);
    for (int k = 0; k < size; k++) {
        residual[k] = right[k] - residual[k];
    }
    double error = sqrt(inner(form, accuracy, residual, residual));
    for (int step = 0; !kkt_stopped(kkt) && step < MOST_REFINEMENTS && error > 1; step++) {
        if (!kkt->images[step]) {
            kkt->corrections[step] = NEW(kkt->pool, double, size);
            kkt->images[step] = NEW(kkt->pool, double, size);
        }
        double *correction = kkt->corrections[step], *image = kkt->images[step];
        ldl_solve(kkt->ldl, residual, correction);
        multiply(kkt, correction, image);
        for (int earlier = 0; earlier < step; earlier++) {
            double overlap = inner(form, accuracy, image, kkt->images[earlier]) / lengths[earlier];
            dense_add(image, -overlap, kkt->images[earlier], size);
            dense_add(correction, -overlap, kkt->corrections[earlier], size);
        }
        lengths[step] = inner(form, accuracy, image, image);
        double stretch = inner(form, accuracy, image, residual) / lengths[step];
        if (!(fabs(stretch) <= LONGEST_STRETCH)) {
            break;
        }
        dense_add(residual, -stretch, image, size);
        double left = sqrt(inner(form, accuracy, residual, residual));
        if (left > SLOW_PROGRESS * error) {
            break;
        }
        dense_add(solution, stretch, correction, size);
        error = left;
    }
    return error;
}
