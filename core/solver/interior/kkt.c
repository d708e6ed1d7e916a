#include "solver/interior/kkt.h"

#include "solver/interior/factor.h"

#include <math.h>

enum { MOST_REFINEMENTS = 8 };
/* Less would drown in the rounding of the factors. */
static const double PLAIN_REGULARISATION = 1e-10, SHARP_REGULARISATION = 1e-15;
static const double MOST_REGULARISATION = 1e-2, REGULARISATION_GROWTH = 30;
/* A refinement that leaves more of the residual than this is the last. */
static const double SLOW_PROGRESS = 0.9;
/* A correction that must be stretched by more than this lies in the matrix's null space. */
static const double LONGEST_STRETCH = 1e5;

struct System {
    Pool *pool;
    const Form *form;
    Factor *factor;
    Watch *watch;
    const double *weights;
    double regularisation;
    double *diagonal, *residual;
    double *corrections[MOST_REFINEMENTS], *images[MOST_REFINEMENTS];
};

System *system_new(Pool *pool, const Form *form, double most_work, Watch *watch)
{
    System *system = NEW(pool, System, 1);
    *system = (System){
        .pool = pool,
        .form = form,
        .factor = factor_new(pool, form, most_work, watch),
        .watch = watch,
        .regularisation = PLAIN_REGULARISATION,
        .diagonal = NEW(pool, double, form->size),
        .residual = NEW(pool, double, form->size),
    };
    return system->factor ? system : NULL;
}

bool system_sharpen(System *system, double most_work)
{
    if (!factor_widen(system->factor, most_work)) {
        return false;
    }
    system->regularisation = SHARP_REGULARISATION;
    return true;
}

bool system_factorise(System *system, const double *weights, double caution)
{
    const Form *form = system->form;
    double regularisation = caution * system->regularisation;
    system->weights = weights;
    while (regularisation <= MOST_REGULARISATION && !watch_stopped(system->watch, "solving")) {
        for (int k = 0; k < form->size; k++) {
            system->diagonal[k] = form->diagonal[k] + weights[k] +
                                  (k < form->columns ? regularisation : -regularisation);
        }
        if (factor_compute(system->factor, system->diagonal, system->watch)) {
            return true;
        }
        regularisation *= REGULARISATION_GROWTH;
    }
    return false;
}

static void multiply(const System *system, const double *vector, double *product)
{
    form_multiply(system->form, vector, product);
    for (int k = 0; k < system->form->size; k++) {
        product[k] += system->weights[k] * vector[k];
    }
}

/* The inner product in which a residual of length 1 is just good enough. */
static double inner(const Form *form, Accuracy accuracy, const double *first, const double *second)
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

static void add_multiple(double *target, double factor, const double *vector, int size)
{
    for (int k = 0; k < size; k++) {
        target[k] += factor * vector[k];
    }
}

/* The generalised conjugate residual method, with the factors as its preconditioner. Where plain
 * refinement crawls along directions that the regularisation hides, this takes one step each. */
double system_solve(System *system, const double *right, double *solution, Accuracy accuracy)
{
    const Form *form = system->form;
    int size = form->size;
    double *residual = system->residual, lengths[MOST_REFINEMENTS];
    factor_solve(system->factor, right, solution);
    multiply(system, solution, residual);
    for (int k = 0; k < size; k++) {
        residual[k] = right[k] - residual[k];
    }
    double error = sqrt(inner(form, accuracy, residual, residual));
    for (int step = 0;
         !watch_stopped(system->watch, "solving") && step < MOST_REFINEMENTS && error > 1; step++) {
        if (!system->images[step]) {
            system->corrections[step] = NEW(system->pool, double, size);
            system->images[step] = NEW(system->pool, double, size);
        }
        double *correction = system->corrections[step], *image = system->images[step];
        factor_solve(system->factor, residual, correction);
        multiply(system, correction, image);
        for (int earlier = 0; earlier < step; earlier++) {
            double overlap =
                inner(form, accuracy, image, system->images[earlier]) / lengths[earlier];
            add_multiple(image, -overlap, system->images[earlier], size);
            add_multiple(correction, -overlap, system->corrections[earlier], size);
        }
        lengths[step] = inner(form, accuracy, image, image);
        double stretch = inner(form, accuracy, image, residual) / lengths[step];
        if (!(fabs(stretch) <= LONGEST_STRETCH)) {
            break;
        }
        add_multiple(residual, -stretch, image, size);
        double left = sqrt(inner(form, accuracy, residual, residual));
        if (left > SLOW_PROGRESS * error) {
            break;
        }
        add_multiple(solution, stretch, correction, size);
        error = left;
    }
    return error;
}
