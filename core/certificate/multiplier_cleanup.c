/* Multiplier clean-up. A solver leaves tiny multipliers where 0 belongs, and errors in the last
 * digits of small ones, so Σ y·a does not cancel on some variables without a bound. Those variables
 * are visited in turn, and the multipliers that touch them are rescaled or dropped. */
#include "certificate/lagrangian.h"
#include "linalg/sparse.h"

/* A change of a multiplier is negligible if it moves the sum by this share of its largest term. */
static const double NEGLIGIBLE_SHARE = 1e-7;
/* A variable's terms are first rescaled to cancel; if that fails, negligible ones are dropped. */
enum { RESCALING_VISITS = 2, MOST_VISITS = 24 };

typedef struct Cleanup {
    Lagrangian *lagrangian;
    const Residual *residuals; /* as they were at the start */
    SparseMatrix columns;      /* the minorants' coefficients, by variable */
    double *largest;           /* each minorant's largest coefficient */
    double negligible;
    IntList queue;
    bool *queued;
    unsigned char *visits;
} Cleanup;

static void index_columns(Cleanup *cleanup)
{
    Lagrangian *lagrangian = cleanup->lagrangian;
    while (sparse_pass(lagrangian->pool, &cleanup->columns)) {
        for (int i = 0; i < lagrangian->minorants.count; i++) {
            const Minorant *minorant = &lagrangian->minorants.items[i];
            for (int k = 0; k < minorant->term_count; k++) {
                Term term = minorant->terms[k];
                sparse_add(&cleanup->columns, term.variable, i, minorant->sign * term.coefficient);
                cleanup->largest[i] = fmax(cleanup->largest[i], fabs(term.coefficient));
            }
            cleanup->negligible = fmax(
                cleanup->negligible, NEGLIGIBLE_SHARE * minorant->multiplier * cleanup->largest[i]);
        }
    }
}

static void enqueue(Cleanup *cleanup, int variable)
{
    if (!cleanup->queued[variable] && cleanup->visits[variable] < MOST_VISITS) {
        cleanup->queued[variable] = true;
        PUSH(cleanup->lagrangian->pool, cleanup->queue, variable);
    }
}

static void rescale(Cleanup *cleanup, Minorant *minorant, double factor)
{
    minorant->multiplier *= factor;
    for (int k = 0; k < minorant->term_count; k++) {
        enqueue(cleanup, minorant->terms[k].variable);
    }
}

static bool is_movable(const Minorant *minorant)
{
    return minorant->multiplier > 0 && !minorant->free &&
           (!minorant->tied || minorant->multiplier < NEGLIGIBLE_SHARE);
}

static void visit(Cleanup *cleanup, int variable)
{
    Minorant *minorants = cleanup->lagrangian->minorants.items;
    SparseMatrix columns = cleanup->columns;
    Residual residual = cleanup->residuals[variable];
    residual.slope = (Sum){0};
    double movable = 0;
    for (int k = columns.starts[variable]; k < columns.starts[variable + 1]; k++) {
        const Minorant *minorant = &minorants[columns.indices[k]];
        long double term = (long double)minorant->multiplier * columns.values[k];
        sum_add(&residual.slope, term);
        movable += is_movable(minorant) ? fabs((double)term) : 0;
    }
    if (movable == 0 ||
        !residual_is_dual_infeasible(&residual, lagrangian_box(cleanup->lagrangian, variable))) {
        return;
    }
    double share = fabs((double)residual.slope.value) / movable;
    bool drops = ++cleanup->visits[variable] > RESCALING_VISITS || share > 1 - NEGLIGIBLE_SHARE;
    for (int k = columns.starts[variable]; k < columns.starts[variable + 1]; k++) {
        Minorant *minorant = &minorants[columns.indices[k]];
        if (!is_movable(minorant) || columns.values[k] == 0) {
            continue;
        }
        double size = minorant->multiplier * cleanup->largest[columns.indices[k]];
        bool offends = (columns.values[k] > 0) == (residual.slope.value > 0);
        if (offends && drops && size <= cleanup->negligible) {
            rescale(cleanup, minorant, 0);
        } else if (share * size <= cleanup->negligible &&
                   (offends || !drops || size > cleanup->negligible)) {
            rescale(cleanup, minorant, offends ? fmax(0, 1 - share) : 1 + share);
        }
    }
    enqueue(cleanup, variable);
}

void lagrangian_clean_multipliers(Lagrangian *lagrangian, const Residual *residuals)
{
    int count = lagrangian->model->info.variable_count;
    Cleanup cleanup = {
        .lagrangian = lagrangian,
        .residuals = residuals,
        .columns.size = count,
        .largest = NEW(lagrangian->pool, double, lagrangian->minorants.count),
        .queued = NEW(lagrangian->pool, bool, count),
        .visits = NEW(lagrangian->pool, unsigned char, count),
    };
    index_columns(&cleanup);
    for (int j = 0; j < count; j++) {
        if (residual_is_dual_infeasible(&residuals[j], lagrangian_box(lagrangian, j))) {
            enqueue(&cleanup, j);
        }
    }
    /* Each pass over the queue costs at most a few readings of the entries. */
    double budget = (double)MOST_VISITS * cleanup.columns.starts[count];
    for (int head = 0; head < cleanup.queue.count && budget > 0; head++) {
        int variable = cleanup.queue.items[head];
        int waiting = cleanup.queue.count;
        cleanup.queued[variable] = false;
        visit(&cleanup, variable);
        budget -= sparse_count(cleanup.columns, variable) + cleanup.queue.count - waiting;
    }
}
