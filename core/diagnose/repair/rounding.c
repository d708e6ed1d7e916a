#include "diagnose/repair/rounding.h"

#include "base/text/number.h"
#include "certificate/feasibility.h"
#include "certificate/gap.h"
#include "certificate/point.h"
#include "model/elastic.h"
#include "tolerances.h"

#include <float.h>
#include <math.h>

/* How a point's violations become changes. */
typedef struct Rounding {
    /* The error in a move, as a power of the tolerance; 0 for none. A move may go that far, even
     * inwards, to a much rounder number, and is left out if it is that small beside the largest. */
    double error_power;
    double noise;       /* a move below this share of the feasibility tolerance is left out too */
    double extra_share; /* of the tolerance: added to each move in proportion */
    double extra_floor; /* of the feasibility tolerance: added too */
} Rounding;

/* From the most readable to the safest; the first whose model solves is taken. Where sides are
 * curved the total is flat at its least, so the moves are good only to the tolerance's root. */
static const Rounding ROUNDINGS[] = {
    {0.5, 0.5, 0, 0}, {1, 0.5, 0, 0},      {0, 0.5, 0, 0},
    {0, 1e-4, 0, 0},  {0, 1e-4, 0.2, 0.1}, {0, 0, 100, 10},
};
/* The plain one needs no solve: the point itself satisfies its model. */
enum { CURVED_ROUNDING = 0, LINEAR_ROUNDING = 1, PLAIN_ROUNDING = 3 };

/* Without a solve to check it, a rounding may cut off the point by this share of the feasibility
 * tolerance. */
static const double UNCHECKED_CUT = 0.01;
/* Of the tolerance: what rounding may add to a move, even when the total squares it. */
static const double ROUNDING_SHARE = 0.2;
/* Relative errors in a body's value: of the arithmetic, and of a solver's point. */
static const double ARITHMETIC_ERROR = 4 * DBL_EPSILON;
static const double SOLVER_ERROR = 1e-9;
/* A number this many digits shorter lies so near by chance once in a thousand times. */
enum { SNAP_DIGITS = 3 };

typedef LIST(slt_change) ChangeList;

static double error_share(const slt_settings *settings, Rounding rounding)
{
    return rounding.error_power > 0 ? pow(settings->tolerance, rounding.error_power) / 2 : 0;
}

static double rounded_limit(const slt_settings *settings, Rounding rounding, double from,
                            double value)
{
    double sign = value > from ? 1 : -1;
    double move = fabs(value - from);
    double room = settings->tolerance * move;
    double error = fmin(ARITHMETIC_ERROR * fmax(fabs(value), fabs(from)), room);
    double needed = value + sign * (rounding.extra_share * room +
                                    rounding.extra_floor *
                                        tolerance_beside(settings->feasibility_tolerance, move));
    RoundNumber outwards =
        shortest_between(needed - sign * error, needed + sign * ROUNDING_SHARE * room);
    double reach =
        fmin(fmax(error_share(settings, rounding) * move, SOLVER_ERROR * fabs(value)), move / 2);
    RoundNumber near = shortest_between(value - reach, value + reach);
    bool snaps = rounding.error_power > 0 && near.digits + SNAP_DIGITS <= outwards.digits;
    return snaps ? near.value : outwards.value;
}

static ChangeList changes_for(const Diagnosis *diagnosis, Pool *pool, MemberList sides,
                              const double *values, const bool *missed, Rounding rounding)
{
    const Model *model = diagnosis->model;
    const slt_settings *settings = &diagnosis->job.settings;
    double largest = 0;
    bool any_missed = false;
    for (int s = 0; s < sides.count; s++) {
        largest = fmax(largest, side_violation(model, sides.items[s], values[s]));
        any_missed = any_missed || missed[s];
    }
    /* Some side must move, however little the point misses by. */
    double noise = fmax(error_share(settings, rounding) * largest,
                        fmin(rounding.noise * settings->feasibility_tolerance,
                             any_missed ? INFINITY : largest / 2));
    ChangeList changes = {0};
    for (int s = 0; s < sides.count; s++) {
        Member side = sides.items[s];
        double violation = side_violation(model, side, values[s]);
        if (violation > noise ||
            (missed[s] && violation > 0 && violation <= settings->feasibility_tolerance)) {
            double from = member_limit(model, side);
            double to = rounded_limit(settings, rounding, from, values[s]);
            PUSH(pool, changes, (slt_change){side, from, to});
        }
    }
    return changes;
}

static bool same_changes(ChangeList first, ChangeList second)
{
    bool same = first.count == second.count;
    for (int k = 0; same && k < first.count; k++) {
        same = first.items[k].member.index == second.items[k].member.index &&
               first.items[k].to == second.items[k].to;
    }
    return same;
}

static double changes_total(Pool *pool, const Model *model, ChangeList changes, slt_norm norm)
{
    MemberList sides = {0};
    double *sizes = NEW(pool, double, changes.count);
    for (int k = 0; k < changes.count; k++) {
        PUSH(pool, sides, changes.items[k].member);
        sizes[k] = fabs(changes.items[k].to - changes.items[k].from);
    }
    return relaxation_norm(model, sides, sizes, norm);
}

static Model *changed_model(Pool *pool, const Model *model, ChangeList changes)
{
    /* With the user's marks it solves exactly as it will for the user, but fails more slowly. */
    Model *repaired =
        model_is_sizeable(model) ? hardened_copy(pool, model, NULL) : model_derive(pool, model);
    for (int k = 0; k < changes.count; k++) {
        model_set_limit(repaired, changes.items[k].member, changes.items[k].to);
    }
    return repaired;
}

static double violation_after(Pool *pool, const Model *model, ChangeList changes, const double *x)
{
    Model *repaired = changed_model(pool, model, changes);
    double violation = point_check(repaired->pool, repaired, x).sure_violation;
    pool_free(repaired->pool);
    return violation;
}

/* Whether the model solves after the changes. If so, the repair takes its solution. */
static bool take_solution(const Diagnosis *diagnosis, Pool *pool, ChangeList changes,
                          slt_repair *repair)
{
    const Model *model = diagnosis->model;
    Model *repaired = changed_model(pool, model, changes);
    const slt_answer *solved = &diagnosis_solve(diagnosis, repaired->pool, repaired)->shown;
    bool solves =
        (solved->status == SLT_OPTIMAL || solved->status == SLT_UNBOUNDED) && !solved->marginal;
    if (solves) {
        repair->x = COPY(diagnosis->answer->pool, double, solved->x, model->info.variable_count);
        repair->objective = solved->status == SLT_OPTIMAL ? solved->objective : NAN;
    }
    if (solves && solved->status == SLT_UNBOUNDED) {
        answer_warn(diagnosis->answer, "the repaired model is unbounded");
    }
    pool_free(repaired->pool);
    return solves;
}

static int side_number(const Model *model, Member side)
{
    return 2 * ((side.kind == SLT_BOUND ? model->info.constraint_count : 0) + side.index) +
           (int)side.side;
}

/* A violation that is small in the user's units needs its change too, if it is large for its row.
 * This marks such sides, and adds those that the search has left out as noise. */
static bool *missed_sides(const Diagnosis *diagnosis, Pool *pool, Relaxation *relaxation)
{
    const Model *model = diagnosis->model;
    MissList misses =
        point_misses(pool, model, relaxation->x, diagnosis->job.settings.feasibility_tolerance);
    enum { LISTED = 1, MISSED = 2 };
    char *marks = NEW(pool, char, 2 * (model->info.constraint_count + model->info.variable_count));
    for (int k = 0; k < misses.count; k++) {
        marks[side_number(model, misses.items[k].member)] |= MISSED;
    }
    for (int s = 0; s < relaxation->sides.count; s++) {
        marks[side_number(model, relaxation->sides.items[s])] |= LISTED;
    }
    MemberList soft = soft_sides(pool, model, diagnosis->answer->shown.equalities_softened);
    bool *missed = NEW(pool, bool, soft.count);
    relaxation->sides = (MemberList){0};
    for (int s = 0; s < soft.count; s++) {
        char mark = marks[side_number(model, soft.items[s])];
        if (mark) {
            missed[relaxation->sides.count] = mark & MISSED;
            PUSH(pool, relaxation->sides, soft.items[s]);
        }
    }
    return missed;
}

/* The most readable changes that are seen to work, or else the plain ones. */
static ChangeList choose_changes(const Diagnosis *diagnosis, Pool *pool, Relaxation relaxation,
                                 slt_repair *repair)
{
    const Model *model = diagnosis->model;
    const slt_settings *settings = &diagnosis->job.settings;
    const bool *missed = missed_sides(diagnosis, pool, &relaxation);
    const double *values = side_values(pool, model, relaxation.sides, relaxation.x);
    ChangeList plain =
        changes_for(diagnosis, pool, relaxation.sides, values, missed, ROUNDINGS[PLAIN_ROUNDING]);
    double least = changes_total(pool, model, plain, repair->norm);
    double allowed_violation = violation_after(pool, model, plain, relaxation.x) +
                               UNCHECKED_CUT * settings->feasibility_tolerance;
    ChangeList tried = {0};
    int first = model_constraints_linear(model) ? LINEAR_ROUNDING : CURVED_ROUNDING;
    for (int k = first; k < LENGTH(ROUNDINGS); k++) {
        ChangeList changes =
            changes_for(diagnosis, pool, relaxation.sides, values, missed, ROUNDINGS[k]);
        double excess = changes_total(pool, model, changes, repair->norm) - least;
        if (same_changes(changes, tried) ||
            (k < PLAIN_ROUNDING && excess > settings->tolerance / 2 * least)) {
            continue;
        }
        tried = changes;
        bool by_point = diagnosis_stopped(diagnosis, "checking the repair") ||
                        diagnosis->tie_break_work || (relaxation.best && model_is_sizeable(model));
        if (by_point ? violation_after(pool, model, changes, relaxation.x) <= allowed_violation
                     : take_solution(diagnosis, pool, changes, repair)) {
            repair->least = relaxation.least &&
                            excess <= allowed_violation_gap(settings->tolerance,
                                                            settings->feasibility_tolerance, least);
            return changes;
        }
    }
    repair->least = relaxation.least;
    return plain;
}

/* In very mixed units a solver's least total can be far off, which shows when the repaired model's
 * own solution needs less. Then that solution's moves are taken, and not called least. */
static ChangeList without_idle_moves(const Diagnosis *diagnosis, Pool *pool, ChangeList changes,
                                     slt_repair *repair)
{
    const Model *model = diagnosis->model;
    Relaxation relaxation = {.x = repair->x};
    for (int k = 0; k < changes.count; k++) {
        PUSH(pool, relaxation.sides, changes.items[k].member);
    }
    const bool *missed = missed_sides(diagnosis, pool, &relaxation);
    const double *values = side_values(pool, model, relaxation.sides, relaxation.x);
    ChangeList needed =
        changes_for(diagnosis, pool, relaxation.sides, values, missed, ROUNDINGS[PLAIN_ROUNDING]);
    double total = changes_total(pool, model, changes, repair->norm);
    const slt_settings *settings = &diagnosis->job.settings;
    repair->least = needed.count == 0 ||
                    total - changes_total(pool, model, needed, repair->norm) <=
                        fmax(LEAST_VIOLATION_GAP * total,
                             allowed_violation_gap(settings->tolerance,
                                                   settings->feasibility_tolerance, total));
    return repair->least ? changes : needed;
}

slt_repair *round_repair(const Diagnosis *diagnosis, Pool *pool, Relaxation relaxation,
                         slt_norm norm)
{
    const Model *model = diagnosis->model;
    Pool *lasting = diagnosis->answer->pool;
    slt_repair *repair = NEW(lasting, slt_repair, 1);
    repair->norm = norm;
    ChangeList changes = choose_changes(diagnosis, pool, relaxation, repair);
    if (repair->x && repair->least) {
        changes = without_idle_moves(diagnosis, pool, changes, repair);
    }
    repair->total = changes_total(pool, model, changes, norm);
    repair->change_count = changes.count;
    repair->changes = COPY(lasting, slt_change, changes.items, changes.count);
    repair->any_point = !repair->x && !relaxation.best;
    if (repair->any_point) {
        answer_warn(diagnosis->answer, "the repaired model holds at the point given, but its "
                                       "objective there is not proved to be the best");
    }
    if (!repair->x) {
        repair->x = COPY(lasting, double, relaxation.x, model->info.variable_count);
        repair->objective = point_check(pool, model, relaxation.x).objective;
    }
    return repair;
}
