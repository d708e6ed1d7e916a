/* Moving multipliers by dust, so that nothing is left on variables without a bound. */
#include "certificate/lagrangian.h"

#include <math.h>

/* A change of a multiplier is dust if it moves the sum by this share of its largest term. */
static const double DUST = 1e-7;
/* A variable's terms are first rescaled to cancel; if that does not settle, its dust is dropped. */
enum { RESCALING_VISITS = 2, MOST_VISITS = 24 };

typedef struct Entry {
    int minorant;
    double coefficient;
} Entry;

typedef struct Broom {
    Lagrangian *lagrangian;
    const Residual *residuals; /* as they were at the start */
    int *starts;               /* of each variable's entries */
    Entry *entries;
    double *largest; /* each minorant's largest coefficient */
    double dust;
    IntList queue;
    bool *queued;
    unsigned char *visits;
} Broom;

static void transpose(Broom *broom)
{
    Lagrangian *lagrangian = broom->lagrangian;
    int count = lagrangian->model->info.variable_count;
    int *starts = broom->starts = NEW(lagrangian->pool, int, count + 2);
    broom->largest = NEW(lagrangian->pool, double, lagrangian->minorants.count);
    for (int i = 0; i < lagrangian->minorants.count; i++) {
        const Minorant *minorant = &lagrangian->minorants.items[i];
        for (int k = 0; k < minorant->term_count; k++) {
            starts[minorant->terms[k].variable + 2]++;
            broom->largest[i] = fmax(broom->largest[i], fabs(minorant->terms[k].coefficient));
        }
        broom->dust = fmax(broom->dust, DUST * minorant->multiplier * broom->largest[i]);
    }
    for (int j = 0; j < count; j++) {
        starts[j + 2] += starts[j + 1];
    }
    broom->entries = NEW(lagrangian->pool, Entry, starts[count + 1]);
    for (int i = 0; i < lagrangian->minorants.count; i++) {
        const Minorant *minorant = &lagrangian->minorants.items[i];
        for (int k = 0; k < minorant->term_count; k++) {
            Term term = minorant->terms[k];
            broom->entries[starts[term.variable + 1]++] =
                (Entry){i, minorant->sign * term.coefficient};
        }
    }
}

static void enqueue(Broom *broom, int variable)
{
    if (!broom->queued[variable] && broom->visits[variable] < MOST_VISITS) {
        broom->queued[variable] = true;
        PUSH(broom->lagrangian->pool, broom->queue, variable);
    }
}

static void rescale(Broom *broom, Minorant *minorant, double factor)
{
    minorant->multiplier *= factor;
    for (int k = 0; k < minorant->term_count; k++) {
        enqueue(broom, minorant->terms[k].variable);
    }
}

static bool is_movable(const Minorant *minorant)
{
    return minorant->multiplier > 0 && !minorant->free &&
           (!minorant->tied || minorant->multiplier < DUST);
}

static void visit(Broom *broom, int variable)
{
    Minorant *minorants = broom->lagrangian->minorants.items;
    const Entry *first = broom->entries + broom->starts[variable];
    const Entry *end = broom->entries + broom->starts[variable + 1];
    Residual residual = broom->residuals[variable];
    residual.slope = residual.size = 0;
    double movable = 0;
    for (const Entry *entry = first; entry < end; entry++) {
        const Minorant *minorant = &minorants[entry->minorant];
        long double term = (long double)minorant->multiplier * entry->coefficient;
        residual.slope += term;
        residual.size += fabs((double)term);
        movable += is_movable(minorant) ? fabs((double)term) : 0;
    }
    if (movable == 0 || !residual_escapes(&residual, lagrangian_box(broom->lagrangian, variable))) {
        return;
    }
    double share = fabs((double)residual.slope) / movable;
    bool drops = ++broom->visits[variable] > RESCALING_VISITS || share > 1 - DUST;
    for (const Entry *entry = first; entry < end; entry++) {
        Minorant *minorant = &minorants[entry->minorant];
        if (!is_movable(minorant) || entry->coefficient == 0) {
            continue;
        }
        double size = minorant->multiplier * broom->largest[entry->minorant];
        bool offends = (entry->coefficient > 0) == (residual.slope > 0);
        if (offends && drops && size <= broom->dust) {
            rescale(broom, minorant, 0);
        } else if (share * size <= broom->dust && (offends || !drops || size > broom->dust)) {
            rescale(broom, minorant, offends ? fmax(0, 1 - share) : 1 + share);
        }
    }
    enqueue(broom, variable);
}

void lagrangian_sweep_dust(Lagrangian *lagrangian, const Residual *residuals)
{
    int count = lagrangian->model->info.variable_count;
    Broom broom = {
        .lagrangian = lagrangian,
        .residuals = residuals,
        .queued = NEW(lagrangian->pool, bool, count),
        .visits = NEW(lagrangian->pool, unsigned char, count),
    };
    transpose(&broom);
    for (int j = 0; j < count; j++) {
        if (residual_escapes(&residuals[j], lagrangian_box(lagrangian, j))) {
            enqueue(&broom, j);
        }
    }
    /* Each pass over the queue costs at most a few readings of the entries. */
    double budget = (double)MOST_VISITS * broom.starts[count];
    for (int head = 0; head < broom.queue.count && budget > 0; head++) {
        int variable = broom.queue.items[head];
        int waiting = broom.queue.count;
        broom.queued[variable] = false;
        visit(&broom, variable);
        budget -= broom.starts[variable + 1] - broom.starts[variable] + broom.queue.count - waiting;
    }
}
