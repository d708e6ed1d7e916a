/* Working out what a run goes on with, from its history. A new run is one with no history. */
#include "method/run/run.h"

#include "base/text/text.h"
#include "method/adaptive/adaptive.h"
#include "method/bundle/proof.h"
#include "method/classic/classic.h"
#include "method/run/start.h"
#include "method/textbook/textbook.h"

#include <limits.h>
#include <math.h>

/* A cut that is worked out again may differ by this share of its size and still be the same. */
static const double SAME_CUT = 1e-10;

double *model_start(Pool *pool, const Model *model)
{
    double *start = NEW(pool, double, model->info.variable_count);
    for (int j = 0; j < model->info.variable_count; j++) {
        start[j] = model->variables[j].start;
    }
    return start;
}

static Problem *make_problem(slt_run *run, bool split)
{
    return problem_new(run->work, run->model,
                       (ProblemOptions){
                           .equalities_softened = run->info.equalities_softened,
                           .split = split,
                           .tolerance = run->info.settings.feasibility_tolerance,
                           .evaluations = &run->evaluations,
                       });
}

static void renew_work(slt_run *run, const Convexity *known, Watch *watch)
{
    Pool *work = pool_new(run->pool);
    run->evidence = evidence_new(work, run->model, &run->info);
    pool_free(run->work);
    run->work = work;
    run->point_set = NULL;
    run->textbook = NULL;
    run->adaptive = NULL;
    run->found_proof = NULL;
    run->proofs_sought = false;
    run->obstacle = NULL;
    run->info.equalities_softened = false;
    Convexity convexity = known ? *known : model_convexity(work, run->model, watch);
    run->convexity_proved = convexity.proved;
    run->evidence->witness = convexity.witness;
    run->problem =
        make_problem(run, run->info.settings.method == SLT_ADAPTIVE && !convexity.witness);
}

static bool can_soften(const slt_run *run)
{
    for (int i = 0; i < run->problem->row_constraints.count; i++) {
        if (constraint_is_soft(&run->model->constraints[run->problem->row_constraints.items[i]],
                               true)) {
            return true;
        }
    }
    return false;
}

/* The point of M nearest to `wish`, after softening the equalities if that is needed; or NULL. */
static const double *enter_polyhedron(slt_run *run, Pool *scratch, const double *wish, Watch *watch)
{
    Trial projection = start_project(scratch, run->problem, wish, watch);
    if (projection.outcome == OUTCOME_INFEASIBLE && can_soften(run)) {
        run->info.equalities_softened = true;
        run->problem = make_problem(run, run->info.settings.method == SLT_ADAPTIVE);
        projection = start_project(scratch, run->problem, wish, watch);
    }
    if (projection.outcome == OUTCOME_OPTIMAL) {
        return projection.x;
    }
    if (projection.outcome == OUTCOME_INFEASIBLE) {
        Certificate certificate =
            trial_certificate(scratch, &projection, bundle_new(scratch, run->problem, false), false,
                              (Move){.to = wish});
        evidence_offer_violation(run->evidence, &certificate);
    }
    run->obstacle =
        evidence_infeasible(run->evidence)
            ? "the hard constraints and bounds have no common point, so no point is least violating"
            : "no point was found that satisfies the hard constraints";
    return NULL;
}

static bool same_cut(const slt_cut *cut, Function tangent, const double *x)
{
    double magnitude = row_activity(tangent.terms, tangent.term_count, x).size;
    bool same =
        cut->term_count == tangent.term_count &&
        fabs(cut->constant - tangent.constant) <= SAME_CUT * (magnitude + fabs(tangent.constant));
    for (int t = 0; same && t < cut->term_count; t++) {
        Term term = tangent.terms[t];
        same =
            cut->terms[t].variable == term.variable &&
            fabs(cut->terms[t].coefficient - term.coefficient) <= SAME_CUT * fabs(term.coefficient);
    }
    return same;
}

/* Convexity is known only within the hard bounds, so a cut from outside them may not hold. */
static bool within_bounds(const Problem *problem, const double *x)
{
    for (int j = 0; j < problem->size; j++) {
        if (x[j] < problem->lower[j] || x[j] > problem->upper[j]) {
            return false;
        }
    }
    return true;
}

/* Puts each of a point's cuts that still holds into the bundle, and retires the others. */
static void adopt_cuts(slt_run *run, Bundle *bundle, const Sample *sample, IntList cuts)
{
    bool valid = sample->defined && within_bounds(run->problem, sample->x);
    for (int i = 0; i < cuts.count; i++) {
        slt_cut *cut = run->cuts.items[cuts.items[i]];
        int function =
            problem_find_function(run->problem, (Member){cut->kind, cut->side, cut->function, 0});
        if (valid && function != NO_FUNCTION &&
            same_cut(cut, sample_tangent(sample->pool, run->problem, sample, function),
                     sample->x)) {
            bundle_cut(bundle, sample, history_x(run, cut->point), function, cuts.items[i]);
        } else {
            cut->retired = run->now;
        }
    }
}

static bool can_be_centre(const slt_run *run, const Sample *sample)
{
    return sample->defined && sample->outside <= run->problem->tolerance;
}

/* Evaluates X again. Returns the centre's sample, if it can still be the centre. */
static Sample *revisit_points(slt_run *run, Pool *scratch, Bundle *bundle, bool describe,
                              Watch *watch)
{
    IntList *held = NEW(scratch, IntList, run->points.count);
    for (int i = 0; i < run->cuts.count; i++) {
        if (run->cuts.items[i]->retired == INT_MAX) {
            PUSH(scratch, held[run->cuts.items[i]->point], i);
        }
    }
    Sample *centre = NULL;
    run->distinct.count = 0;
    for (int i = 0; i < run->points.count; i++) {
        watch_check(watch, "going over the points");
        slt_point *point = run->points.items[i];
        Sample *sample = sample_at(run->work, run->problem, point->x);
        if (describe) {
            point_describe(point, run->problem, sample);
        }
        if (point->repeat_of == NO_POINT) {
            PUSH(run->pool, run->distinct, i);
        }
        evidence_offer_point(run->evidence, run->problem, sample, point->x);
        adopt_cuts(run, bundle, sample, held[i]);
        if (run->point_set) {
            point_set_take(run->point_set, sample, i);
        }
        if (i == run->state.next_centre && can_be_centre(run, sample)) {
            centre = sample;
        } else {
            sample_free(sample);
        }
    }
    return centre;
}

static Sample *add_start(slt_run *run, const double *x, Watch *watch)
{
    Sample *sample = start_defined(run->work, run->problem, x, watch);
    if (!sample) {
        const char *advice = domain_advice(run->work, run->problem, x);
        run->obstacle =
            pool_format(run->work, "no point was found where every function is defined%s",
                        *advice ? advice : ": give a start inside their domain");
        return NULL;
    }
    run->state.next_centre = history_add_point(run, run->problem, sample, SLT_FROM_START);
    if (run->point_set) {
        point_set_take(run->point_set, sample, run->state.next_centre);
    }
    return sample;
}

static void set_state(slt_run *run, Resumption resumption, Bundle *bundle, Sample *centre,
                      Watch *watch)
{
    slt_step *state = &run->state;
    if (run->info.settings.method == SLT_CLASSIC && resumption.model_changed) {
        classic_choose_rule(run->point_set, state);
    }
    state->next_penalty = resumption.penalty > 0 ? resumption.penalty : state->next_penalty;
    state->next_margin = resumption.margin > 0 ? resumption.margin : state->next_margin;
    if (!run->point_set) {
        double margin = resumption.margin > 0 ? resumption.margin : run->info.settings.margin;
        run->adaptive = adaptive_new(run, bundle, centre, margin, false);
    } else if (run->info.settings.method != SLT_CLASSIC) {
        run->textbook = textbook_new(run, run->point_set, centre, watch);
    } else if (!resumption.start &&
               (resumption.model_changed || resumption.penalty > 0 || resumption.margin > 0)) {
        classic_choose_centre(run->point_set, state, false);
    }
}

void run_resume(slt_run *run, Resumption resumption, Watch *watch)
{
    renew_work(run, resumption.convexity, watch);
    Pool *scratch = pool_new(run->work);
    int old_centre = run->state.next_centre;
    const double *wish = resumption.start         ? resumption.start
                         : old_centre != NO_POINT ? history_x(run, old_centre)
                                                  : model_start(scratch, run->model);
    const double *inside =
        run->evidence->witness ? NULL : enter_polyhedron(run, scratch, wish, watch);
    const TextbookMethod *textbook = textbook_method(run->info.settings.method);
    bool adaptive = run->info.settings.method == SLT_ADAPTIVE;
    Bundle *bundle = bundle_new(run->work, run->problem, adaptive);
    if (!adaptive) {
        PointSet points = {run, bundle, .cuts_every_side = textbook && textbook->cuts_every_side};
        run->point_set = COPY(run->work, PointSet, &points, 1);
    }
    /* On a large model each of these parts takes a noticeable time. */
    watch_stopped(watch, "starting");
    Sample *centre = revisit_points(run, scratch, bundle, resumption.model_changed, watch);
    if (inside && (!centre || resumption.start)) {
        centre = add_start(run, inside, watch);
    }
    run->info.can_step = inside && centre;
    watch_stopped(watch, "starting");
    if (run->info.can_step) {
        /* The bounds alone may bound a linear objective. */
        if (!run->model->objective.curved) {
            evidence_offer_objective(run->evidence, &(Certificate){0});
        }
        set_state(run, resumption, bundle, centre, watch);
    }
    pool_free(scratch);
}

void run_enter_second_phase(slt_run *run)
{
    for (int i = 0; i < run->cuts.count; i++) {
        slt_cut *cut = run->cuts.items[i];
        cut->retired = cut->retired == INT_MAX ? run->now : cut->retired;
    }
    run->state.next_centre = history_find(run, run->evidence->least.x);
    Problem *problem = make_problem(run, true);
    Sample *centre = sample_at(run->work, problem, history_x(run, run->state.next_centre));
    if (centre->defined) {
        run->adaptive = adaptive_new(run, bundle_new(run->work, problem, true), centre,
                                     run->info.settings.margin, true);
    }
}
