#include "certificate/point.h"

#include "certificate/farkas_check.h"
#include "linalg/sum.h"
#include "model/derivative/tape.h"
#include "model/expression/recession.h"
#include "tolerances.h"

/* A ray's entries that are this small beside its largest may be a solver's noise. */
static const double RAY_NOISE[] = {0, 1e-14, 1e-11};

/* The rounding is worked out only if the value is outside lower..upper. */
static RoundedValue read_function(Pool *pool, const Model *model, const Function *function,
                                  const double *x, double lower, double upper)
{
    if (!function->curved) {
        Sum sum = row_activity(function->terms, function->term_count, x);
        return (RoundedValue){isfinite(sum.size) ? (double)(sum.value + function->constant) : NAN,
                              sum.size * DBL_EPSILON};
    }
    Pool *scratch = pool_new(pool);
    Tape *tape = tape_new(scratch, function, model->info.variable_count);
    RoundedValue reading = {tape_value(tape, x), 0};
    if ((reading.value < lower || reading.value > upper) && !function->curved->holds_oracle) {
        reading.rounding = tape_rounding(tape, x);
    }
    pool_free(scratch);
    return reading;
}

RoundedValue constraint_value(Pool *pool, const Model *model, int constraint, const double *x)
{
    const Constraint *row = &model->constraints[constraint];
    return read_function(pool, model, &model->bodies[constraint], x, row->lower, row->upper);
}

double sure_violation(const Model *model, Member side, RoundedValue value)
{
    double limit = member_limit(model, side), sign = side_sign(side.side);
    if (isinf(limit) || isnan(value.value)) {
        return sign * limit == INFINITY ? -INFINITY : INFINITY;
    }
    /* The cap is against far points, and does not limit what is small beside the side itself. */
    double allowance =
        fmax(rounding_allowance(value.rounding),
             fmin(ROUNDING_ALLOWANCE * value.rounding, CANCELLATION_TOLERANCE * fabs(limit)));
    return sign * (value.value - limit) - allowance -
           ROUNDING_ALLOWANCE * DBL_EPSILON * fabs(limit);
}

TermList slope_sizes(Pool *pool, Tape *tape, const double *x)
{
    int count;
    const int *support = tape_support(tape, &count);
    double *sizes = NEW(pool, double, count);
    TermList terms = {0};
    if (!isnan(tape_gradient(tape, x, sizes))) {
        tape_last_sizes(tape, sizes);
        for (int k = 0; k < count; k++) {
            PUSH(pool, terms, (Term){support[k], isfinite(sizes[k]) ? sizes[k] : 0});
        }
    }
    pool_release(sizes);
    return terms;
}

static void note_side(PointCheck *check, const Model *model, Member member, RoundedValue reading)
{
    double sure = sure_violation(model, member, reading);
    if (sure == -INFINITY) {
        return;
    }
    double violation = isnan(reading.value)
                           ? INFINITY
                           : side_sign(member.side) * (reading.value - member_limit(model, member));
    check->sure_violation = fmax(check->sure_violation, sure);
    for (int softened = 0; softened < 2; softened++) {
        if (member_is_soft(model, member, softened)) {
            check->phi[softened] = fmax(check->phi[softened], violation);
        } else {
            check->hard_violation[softened] = fmax(check->hard_violation[softened], sure);
        }
    }
    if (violation > check->max_violation) {
        check->max_violation = violation;
        check->worst = member;
    }
}

static void note_sides(PointCheck *check, const Model *model, slt_kind kind, int index,
                       RoundedValue reading)
{
    check->defined = check->defined && !isnan(reading.value);
    note_side(check, model, (Member){kind, SLT_LOWER, index, NAN}, reading);
    note_side(check, model, (Member){kind, SLT_UPPER, index, NAN}, reading);
}

PointCheck point_check(Pool *pool, const Model *model, const double *x)
{
    PointCheck check = {.worst = {.index = -1, .multiplier = NAN}, .phi = {-INFINITY, -INFINITY}};
    check.objective = read_function(pool, model, &model->objective, x, -INFINITY, INFINITY).value;
    check.defined = !isnan(check.objective);
    for (int i = 0; i < model->info.constraint_count; i++) {
        const Constraint *row = &model->constraints[i];
        if (constraint_binds(row)) {
            note_sides(&check, model, SLT_CONSTRAINT, i, constraint_value(pool, model, i, x));
        }
    }
    for (int j = 0; j < model->info.variable_count; j++) {
        note_sides(&check, model, SLT_BOUND, j, (RoundedValue){isfinite(x[j]) ? x[j] : NAN, 0});
    }
    return check;
}

static bool slope_keeps_within(double slope, double lower, double upper)
{
    return (lower == -INFINITY || slope >= 0) && (upper == INFINITY || slope <= 0);
}

static bool slopes_prove_unbounded(Pool *pool, const Model *model, const double *x,
                                   const double *ray)
{
    int count = model->info.variable_count;
    for (int j = 0; j < count; j++) {
        const Variable *variable = &model->variables[j];
        if (!isfinite(ray[j]) || !slope_keeps_within(ray[j], variable->lower, variable->upper)) {
            return false;
        }
    }
    if (model_objective_sign(model) * limiting_value(pool, &model->objective, count, x, ray) !=
        -INFINITY) {
        return false;
    }
    for (int i = 0; i < model->info.constraint_count; i++) {
        const Constraint *row = &model->constraints[i];
        if (constraint_binds(row) &&
            !slope_keeps_within(limiting_slope(pool, &model->bodies[i], count, x, ray), row->lower,
                                row->upper)) {
            return false;
        }
    }
    return true;
}

bool ray_proves_unbounded(Pool *pool, const Model *model, const double *x, const double *ray)
{
    int count = model->info.variable_count;
    Pool *scratch = pool_new(pool);
    double *cleaned = NEW(scratch, double, count);
    bool proved = false;
    for (int k = 0; !proved && k < LENGTH(RAY_NOISE); k++) {
        drop_small_entries(cleaned, ray, count, RAY_NOISE[k]);
        proved = slopes_prove_unbounded(scratch, model, x, cleaned) &&
                 !ray_refuted(scratch, model, cleaned);
    }
    pool_free(scratch);
    return proved;
}
