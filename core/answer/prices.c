/* At a degenerate optimum the duals are not unique, and the optimum's value has a kink. Its slope
 * as side i moves by ±1 is that of the linear program on the tangent cone (Gauvin, 1980):
 *
 *     minimise ∇f·d   subject to the active sides and bounds, moved to 0, and side i to ±1. */
#include "answer/prices.h"

#include "base/heap.h"
#include "certificate/lagrangian.h"
#include "model/expression/structure.h"
#include "solver/simplex/simplex.h"
#include "tolerances.h"

#include <math.h>

/* The effort, in the units of simplex_work(): some hundredths of a second, and more for each entry.
 */
static const double BASE_WORK = 1e7, WORK_PER_ENTRY = 40;

/* Keeps the sides that a value is on, as 0, and opens the others. */
static void keep_active(double *lower, double *upper, Sum value, double tolerance)
{
    double near = tolerance + CANCELLATION_TOLERANCE * value.size;
    *lower = value.value <= *lower + near ? 0 : -INFINITY;
    *upper = value.value >= *upper - near ? 0 : INFINITY;
}

static double on_active_side(double dual, double lower, double upper)
{
    return isfinite(dual > 0 ? lower : upper) ? dual : 0;
}

/* What the proof's sum leaves on each variable that is at a bound. */
static double *reduced_costs(Pool *scratch, Answer *answer, const Model *model, double tolerance)
{
    const double *x = answer->shown.x;
    Lagrangian lagrangian = lagrangian_new(scratch, model, answer->objective_proof, true,
                                           answer->shown.equalities_softened, x);
    if (!lagrangian_balance(&lagrangian)) {
        return NULL;
    }
    Sum *slopes = NEW(scratch, Sum, model->info.variable_count);
    for (int k = 0; k < lagrangian.minorants.count; k++) {
        const Minorant *part = &lagrangian.minorants.items[k];
        combination_add(slopes, part->multiplier * part->sign, part->terms, part->term_count);
    }
    double *costs = NEW(answer->pool, double, model->info.variable_count);
    for (int j = 0; j < model->info.variable_count; j++) {
        double lower = model->variables[j].lower, upper = model->variables[j].upper;
        keep_active(&lower, &upper, (Sum){x[j], fabs(x[j])}, tolerance);
        double cost = on_active_side((double)slopes[j].value, lower, upper);
        if (cost != 0 && !sum_cancels(slopes[j], CANCELLATION_TOLERANCE)) {
            costs[j] = model_objective_sign(model) * cost;
        }
    }
    return costs;
}

typedef struct TangentCone {
    Program program;
    IntList rows; /* the model's number of each */
    DoubleList duals;
} TangentCone;

/* The gradient is put together from the duals, so that they are exactly optimal for the cone. */
static TangentCone tangent_cone(Pool *pool, const slt_answer *answer, const Model *model,
                                double tolerance)
{
    Program whole = program_of_model(pool, model);
    TangentCone cone = {.program = {.pool = pool, .columns = whole.columns}};
    Column *columns = whole.columns.items;
    double sign = model_objective_sign(model);
    Sum *gradient = NEW(pool, Sum, whole.columns.count);
    for (int i = 0; i < whole.rows.count; i++) {
        Row row = whole.rows.items[i];
        keep_active(&row.lower, &row.upper, row_activity(row.terms, row.term_count, answer->x),
                    tolerance);
        if (isfinite(row.lower) || isfinite(row.upper)) {
            double dual = on_active_side(sign * answer->duals[i], row.lower, row.upper);
            PUSH(pool, cone.program.rows, row);
            PUSH(pool, cone.rows, i);
            PUSH(pool, cone.duals, dual);
            combination_add(gradient, dual, row.terms, row.term_count);
        }
    }
    for (int j = 0; j < whole.columns.count; j++) {
        keep_active(&columns[j].lower, &columns[j].upper, (Sum){answer->x[j], fabs(answer->x[j])},
                    tolerance);
        sum_add(&gradient[j], sign * answer->reduced_costs[j]);
        columns[j].cost =
            sum_cancels(gradient[j], CANCELLATION_TOLERANCE) ? 0 : (double)gradient[j].value;
    }
    return cone;
}

static double rate_or_dual(double rate, double dual)
{
    return fabs(rate - dual) <= DUAL_AGREEMENT * fabs(dual) ? dual : rate == 0 ? 0 : rate;
}

/* The largest duals of inequalities go first, as they get quoted most; then those of equations. */
static void find_rates(Pool *scratch, Answer *answer, const Model *model, const Job *job)
{
    slt_answer *shown = &answer->shown;
    int count = model->info.constraint_count;
    TangentCone cone = tangent_cone(scratch, shown, model, job->settings.feasibility_tolerance);
    shown->rates_down = COPY(answer->pool, double, shown->duals, count);
    shown->rates_up = COPY(answer->pool, double, shown->duals, count);
    Heap order = {.pool = scratch};
    for (int k = 0; k < cone.rows.count; k++) {
        shown->rates_down[cone.rows.items[k]] = shown->rates_up[cone.rows.items[k]] = NAN;
        const Constraint *row = &model->constraints[cone.rows.items[k]];
        double size = fabs(cone.duals.items[k]);
        heap_push(&order, row->lower < row->upper && size > 0 ? -size : 1 / size, k);
    }
    Simplex *simplex = simplex_new(scratch, &cone.program);
    Solution origin = {.x = NEW(scratch, double, model->info.variable_count),
                       .row_duals = cone.duals.items};
    double effort = BASE_WORK + WORK_PER_ENTRY * (double)(model->nonzero_count + count);
    if (!simplex_cross_over(simplex, origin, 4 * effort, job->watch)) {
        return;
    }
    simplex_begin_rates(simplex, job->watch);
    double limit = simplex_work(simplex) + effort, sign = model_objective_sign(model);
    while (order.count > 0 && simplex_work(simplex) < limit &&
           !watch_stopped(job->watch, "pricing")) {
        int k = heap_pop(&order).index, i = cone.rows.items[k];
        shown->rates_down[i] =
            rate_or_dual(sign * simplex_side_rate(simplex, k, -1), shown->duals[i]);
        shown->rates_up[i] = rate_or_dual(sign * simplex_side_rate(simplex, k, 1), shown->duals[i]);
    }
}

void add_prices(Answer *answer, const Model *model, const Job *job)
{
    slt_answer *shown = &answer->shown;
    if (shown->status != SLT_OPTIMAL || !shown->duals || !answer->objective_proof ||
        model_has_oracle(model)) {
        return;
    }
    Pool *scratch = pool_new(answer->pool);
    shown->reduced_costs =
        reduced_costs(scratch, answer, model, job->settings.feasibility_tolerance);
    const Expression *curved = model->objective.curved;
    if (shown->reduced_costs && model->info.sense != SLT_NO_OBJECTIVE &&
        model_constraints_linear(model) && (!curved || curved->degree <= 2) &&
        !watch_stopped(job->watch, "pricing")) {
        find_rates(scratch, answer, model, job);
    }
    pool_free(scratch);
}
