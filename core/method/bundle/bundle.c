#include "method/bundle/bundle.h"

#include <math.h>

/* A cut may exceed a value by this share of its own magnitude, or by this much outright, before
 * that says anything about convexity: a simulator's values are far less exact than a double. */
static const double INEXACTNESS = 1e-7;

static void add_cut(Bundle *bundle, const Sample *sample, Cut cut)
{
    sample_piece_terms(bundle->pool, bundle->problem, sample, cut.piece, &cut.terms);
    PUSH(bundle->pool, bundle->cuts, cut);
}

Bundle *bundle_new(Pool *pool, const Problem *problem, bool holds_affine)
{
    Bundle *bundle = NEW(pool, Bundle, 1);
    *bundle = (Bundle){
        .pool = pool,
        .problem = problem,
        .holds_affine = holds_affine,
        .row_duals = NEW(pool, double, problem->rows.count),
        .bound_duals = NEW(pool, double, problem->size),
    };
    for (int p = 0; holds_affine && p < problem->pieces.count; p++) {
        const Piece *piece = &problem->pieces.items[p];
        if (!piece->tape) {
            double value = piece->sign * piece->function.constant;
            add_cut(bundle, NULL, (Cut){.piece = p, .value = value, .shown = NOT_SHOWN});
        }
    }
    return bundle;
}

void bundle_cut(Bundle *bundle, const Sample *sample, const double *point, int function, int shown)
{
    const Problem *problem = bundle->problem;
    for (int p = first_piece_of(problem, function); p < end_piece_of(problem, function); p++) {
        if (problem->pieces.items[p].tape || !bundle->holds_affine) {
            add_cut(bundle, sample,
                    (Cut){.piece = p, .point = point, .value = sample->pieces[p], .shown = shown});
        }
    }
}

void bundle_pass_multipliers(Bundle *bundle, const double *centre)
{
    const Problem *problem = bundle->problem;
    double *totals = NEW(bundle->pool, double, problem->pieces.count);
    int *holders = NEW(bundle->pool, int, problem->pieces.count);
    for (int i = 0; i < bundle->cuts.count; i++) {
        const Cut *cut = &bundle->cuts.items[i];
        totals[cut->piece] += cut->multiplier;
        holders[cut->piece] += cut->multiplier > 0;
    }
    /* Several active cuts of one piece mark a kink, and stay as they are. */
    for (int i = 0; i < bundle->cuts.count; i++) {
        Cut *cut = &bundle->cuts.items[i];
        if (cut->point && holders[cut->piece] == 1) {
            cut->multiplier = cut->point == centre ? totals[cut->piece] : 0;
        }
    }
    pool_release(totals);
    pool_release(holders);
}

void bundle_retire(Bundle *bundle, int patience, const double *centre, Pool *pool, IntList *unshown)
{
    Cut *cuts = bundle->cuts.items;
    int kept = 0;
    for (int i = 0; i < bundle->cuts.count; i++) {
        Cut cut = cuts[i];
        if (!cut.point || cut.point == centre || cut.idle <= patience) {
            cuts[kept++] = cut;
            continue;
        }
        /* The cuts that share one of the run's are neighbours. */
        bool shared = (kept > 0 && cuts[kept - 1].shown == cut.shown) ||
                      (i + 1 < bundle->cuts.count && cuts[i + 1].shown == cut.shown);
        if (cut.shown != NOT_SHOWN && !shared) {
            PUSH(pool, *unshown, cut.shown);
        }
        pool_release(cut.terms.items);
    }
    bundle->cuts.count = kept;
}

double cut_value(const Cut *cut, const double *x, double *noise)
{
    double sum = 0, magnitude = fabs(cut->value);
    for (int t = 0; t < cut->terms.count; t++) {
        int j = cut->terms.items[t].variable;
        double term = cut->terms.items[t].coefficient * (cut->point ? x[j] - cut->point[j] : x[j]);
        sum += term;
        magnitude += fabs(term);
    }
    *noise = rounding_error(magnitude);
    return sum + cut->value;
}

const Cut *bundle_contradiction(const Bundle *bundle, const Sample *sample)
{
    const Problem *problem = bundle->problem;
    for (int i = 0; i < bundle->cuts.count; i++) {
        const Cut *cut = &bundle->cuts.items[i];
        if (!problem->pieces.items[cut->piece].tape) {
            continue;
        }
        double noise, excess = cut_value(cut, sample->x, &noise) - sample->pieces[cut->piece];
        noise += sample->noises[function_of_piece(problem, cut->piece)];
        if (excess > INEXACTNESS * fmax(1, noise / rounding_error(1))) {
            return cut;
        }
    }
    return NULL;
}
