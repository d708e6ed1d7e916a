#include "method/run/history.h"

#include "model/convexity/convexity.h"

#include <limits.h>
#include <math.h>

/* Points this close, relative to their size or the start's, differ by rounding alone. */
static const double SAME_POINT = 1e-14;
/* Repeats are of recent points; looking no further back keeps the cost of a step flat. */
enum { REPEAT_HORIZON = 200 };

const double *history_x(const slt_run *run, int point)
{
    return run->points.items[point]->x;
}

int history_find(const slt_run *run, const double *x)
{
    int point = run->points.count - 1;
    while (point > 0 && history_x(run, point) != x) {
        point--;
    }
    return point;
}

void history_add_record(slt_run *run, slt_step record)
{
    if (record.bindings) {
        record.bindings = COPY(run->pool, slt_binding, record.bindings, record.binding_count);
    }
    slt_step *kept = COPY(run->pool, slt_step, &record, 1);
    PUSH(run->pool, run->steps, kept);
    run->state = record;
    run->info.step_count = record.k;
}

static int find_repeat(const slt_run *run, const double *x)
{
    int size = run->model->info.variable_count, count = run->distinct.count;
    if (count == 0) {
        return NO_POINT;
    }
    const double *start = history_x(run, 0);
    for (int i = count - 1; i >= 0 && i >= count - REPEAT_HORIZON; i--) {
        const double *other = history_x(run, run->distinct.items[i]);
        int j = 0;
        while (j < size && fabs(x[j] - other[j]) <= SAME_POINT * (fabs(x[j]) + fabs(start[j]))) {
            j++;
        }
        if (j == size) {
            return run->distinct.items[i];
        }
    }
    return NO_POINT;
}

void point_describe(slt_point *point, const Problem *problem, const Sample *sample)
{
    double sign = model_objective_sign(problem->model);
    point->objective = sample->defined ? sign * sample->values[OBJECTIVE] : NAN;
    point->phi = sample->defined ? sample->phi : NAN;
    point->worst = sample->defined && sample->worst != NO_FUNCTION
                       ? problem->functions.items[sample->worst].member
                       : (Member){.index = -1, .multiplier = NAN};
}

int history_add_point(slt_run *run, const Problem *problem, const Sample *sample, slt_origin origin)
{
    slt_point *point = NEW(run->pool, slt_point, 1);
    *point = (slt_point){
        .origin = origin,
        .step = run->now,
        .repeat_of = find_repeat(run, sample->x),
        .x = COPY(run->pool, double, sample->x, problem->size),
    };
    point_describe(point, problem, sample);
    int index = run->points.count;
    PUSH(run->pool, run->points, point);
    if (point->repeat_of == NO_POINT) {
        PUSH(run->pool, run->distinct, index);
    }
    evidence_offer_point(run->evidence, problem, sample, point->x);
    return index;
}

void history_cut(slt_run *run, Bundle *bundle, const Sample *sample, int point, int function)
{
    const ProblemFunction *own = &bundle->problem->functions.items[function];
    if (own->linear && bundle->holds_affine) {
        return;
    }
    bundle_cut(bundle, sample, history_x(run, point), function,
               run->shown ? run->cuts.count : NOT_SHOWN);
    if (!run->shown) {
        return;
    }
    Function tangent = sample_tangent(run->pool, bundle->problem, sample, function);
    slt_cut *cut = NEW(run->pool, slt_cut, 1);
    *cut = (slt_cut){
        .kind = own->member.kind,
        .function = own->member.index,
        .side = own->member.side,
        .point = point,
        .added = run->now,
        .retired = INT_MAX,
        .constant = tangent.constant,
        .term_count = tangent.term_count,
        .terms = (Term *)tangent.terms,
    };
    PUSH(run->pool, run->cuts, cut);
}

bool history_retire(slt_run *run, Bundle *bundle, int patience, int centre)
{
    IntList unshown = {0};
    int before = bundle->cuts.count;
    bundle_retire(bundle, patience, history_x(run, centre), run->work, &unshown);
    for (int i = 0; i < unshown.count; i++) {
        run->cuts.items[unshown.items[i]]->retired = run->now;
    }
    pool_release(unshown.items);
    return bundle->cuts.count < before;
}

void history_check_cuts(slt_run *run, const Bundle *bundle, const Sample *sample)
{
    Evidence *evidence = run->evidence;
    const Cut *cut = run->convexity_proved || evidence->witness || evidence->doubted
                         ? NULL
                         : bundle_contradiction(bundle, sample);
    if (cut) {
        Member member =
            bundle->problem->functions.items[function_of_piece(bundle->problem, cut->piece)].member;
        evidence->witness = witness_between(evidence->pool, run->model, member.index, member.side,
                                            cut->point, sample->x);
        evidence->doubted = model_function_name(run->model, member.index);
        evidence->doubted = evidence->doubted ? evidence->doubted : "a function";
    }
}
