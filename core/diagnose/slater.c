/* The Slater margin: maximise t subject to violation + t <= 0 on every soft side. If t is 0, the
 * implicit equalities are what is left after repeatedly maximising the sum of the capped slacks. */
#include "diagnose/slater.h"

#include "certificate/feasibility.h"
#include "certificate/point.h"
#include "model/convexity/convex_form.h"
#include "model/elastic.h"

#include <math.h>

/* Sides that can each have room can all have a little at once, at the mean of their points. So a
 * low ceiling on each side's room lets one solve clear nearly all of them. */
static const double LINEAR_CEILING = 1e-3;
static const double CURVED_CEILING = 1;
/* Room counts from this many tolerances on, since each violation in a point may lend it some. */
static const double CLEAR_ROOM = 10;
/* Below this size, a side's room counts in proportion to its size. */
static const double SMALL_SIDE = 1e-2;
/* Where curved sides touch, a violation v lets a point slide by about √v along the tangent. */
static const double SLIDE = 3;
/* The margin's duals add up to 1; one below this may be a solver's noise. */
static const double LEAST_WEIGHT = 1e-4;

static double *units_of(const Diagnosis *diagnosis, Pool *pool, MemberList sides)
{
    double *units = tolerance_shares(pool, diagnosis->model, sides, diagnosis->answer->shown.x,
                                     diagnosis->job.settings.feasibility_tolerance);
    for (int s = 0; s < sides.count; s++) {
        units[s] = fmin(units[s] / SMALL_SIDE, 1);
    }
    return units;
}

static double least_room(Pool *pool, const Model *model, MemberList sides, const double *x,
                         const double *units)
{
    const double *values = side_values(pool, model, sides, x);
    double room = INFINITY;
    for (int s = 0; s < sides.count; s++) {
        double own = -side_violation(model, sides.items[s], values[s]) / units[s];
        room = isnan(own) ? -INFINITY : fmin(room, own);
    }
    return room;
}

/* The sides that have no room at x, which is feasible within the tolerance. */
static MemberList tight_at(const Diagnosis *diagnosis, Pool *pool, MemberList sides,
                           const double *x)
{
    const Model *model = diagnosis->model;
    const double *values = side_values(pool, model, sides, x),
                 *units = units_of(diagnosis, pool, sides);
    double noise = CLEAR_ROOM * diagnosis->job.settings.feasibility_tolerance;
    for (int s = 0; s < sides.count; s++) {
        Member side = sides.items[s];
        double violation = side_violation(model, side, values[s]) / units[s];
        if (violation > 0 && side.kind == SLT_CONSTRAINT &&
            !model->constraints[side.index].linear) {
            noise = fmax(noise, SLIDE * sqrt(violation));
        }
    }
    MemberList tight = {0};
    for (int s = 0; s < sides.count; s++) {
        if (side_violation(model, sides.items[s], values[s]) >= -noise * units[s]) {
            PUSH(pool, tight, sides.items[s]);
        }
    }
    return tight;
}

/* Maximises the sum of the sides' room, each as a share of the ceiling. */
static Answer *maximise_slacks(const Diagnosis *diagnosis, Pool *pool, MemberList sides)
{
    const Model *model = diagnosis->model;
    double ceiling = model_constraints_linear(model) ? LINEAR_CEILING : CURVED_CEILING;
    Model *copy = hardened_copy(pool, model, diagnosis->answer->shown.x);
    Term *shares = NEW(copy->pool, Term, sides.count);
    const double *units = units_of(diagnosis, copy->pool, sides);
    for (int s = 0; s < sides.count; s++) {
        shares[s] = (Term){model_add_variable(copy, NULL, 0, ceiling), 1 / ceiling};
        make_side_elastic(copy, model, sides.items[s], (Term){shares[s].variable, -units[s]});
    }
    model_set_objective(copy, "room", SLT_MAXIMIZE,
                        (Function){.term_count = sides.count, .terms = shares});
    return diagnosis_solve(diagnosis, copy->pool, copy);
}

/* The duals of the widest margin weigh the sides' room at any feasible point to at most its bound.
 */
static bool are_held_by_duals(const Diagnosis *diagnosis, Pool *pool, MemberList sides,
                              const slt_answer *widest)
{
    double noise = CLEAR_ROOM * diagnosis->job.settings.feasibility_tolerance;
    const double *units = units_of(diagnosis, pool, sides);
    bool held = widest->duals != NULL;
    for (int s = 0; held && s < sides.count; s++) {
        Member side = sides.items[s];
        double weight =
            side.kind == SLT_CONSTRAINT ? side_sign(side.side) * widest->duals[side.index] : 0;
        held = weight > LEAST_WEIGHT && widest->bound <= weight * noise * units[s];
    }
    return held;
}

/* Removes the sides that have room at some feasible point, until only tight ones are left. False
 * if none is. */
static bool add_tight_sides(const Diagnosis *diagnosis, Pool *pool, MemberList sides,
                            const slt_answer *widest)
{
    Answer *answer = diagnosis->answer;
    while (sides.count > 0) {
        Pool *round = pool_new(pool);
        const Answer *opened = maximise_slacks(diagnosis, round, sides);
        MemberList left = answer_is_feasible(opened, &diagnosis->job)
                              ? tight_at(diagnosis, pool, sides, opened->shown.x)
                              : sides;
        bool settled = opened->shown.status == SLT_OPTIMAL;
        pool_free(round);
        if (left.count < sides.count) {
            sides = left;
        } else if (settled || are_held_by_duals(diagnosis, pool, sides, widest)) {
            answer->shown.tight = COPY(answer->pool, Member, sides.items, sides.count);
            answer->shown.tight_count = sides.count;
            return true;
        } else {
            answer_warn(answer,
                        "which constraints are tight at every feasible point was not settled");
            return answer->shown.slater != SLT_SLATER_HOLDS;
        }
    }
    return false;
}

/* Maximises the room that all the sides have at once: the last variable. */
static Answer *maximise_margin(const Diagnosis *diagnosis, Pool *pool, MemberList sides,
                               double ceiling)
{
    const Model *model = diagnosis->model;
    Model *copy = hardened_copy(pool, model, diagnosis->answer->shown.x);
    Term margin = {model_add_variable(copy, NULL, -INFINITY, ceiling), 1};
    for (int s = 0; s < sides.count; s++) {
        make_side_elastic(copy, model, sides.items[s], (Term){margin.variable, -1});
    }
    model_set_objective(copy, "margin", SLT_MAXIMIZE,
                        function_of_terms(copy->pool, 0, &margin, 1, NULL));
    return diagnosis_solve(diagnosis, copy->pool, copy);
}

static void set_margin(Answer *answer, const Model *model, const double *x, double margin)
{
    answer->shown.slater = SLT_SLATER_HOLDS;
    answer->shown.slater_margin = margin;
    answer->shown.slater_point = COPY(answer->pool, double, x, model->info.variable_count);
}

static void analyse(const Diagnosis *diagnosis, Pool *pool, MemberList sides)
{
    const Model *model = diagnosis->model;
    const slt_settings *settings = &diagnosis->job.settings;
    Answer *answer = diagnosis->answer;
    const Answer *widest = maximise_margin(diagnosis, pool, sides, INFINITY);
    bool settled = widest->shown.status == SLT_OPTIMAL;
    bool endless = widest->shown.status == SLT_UNBOUNDED;
    bool feasible = answer_is_feasible(widest, &diagnosis->job);
    const double *units = units_of(diagnosis, pool, sides);
    double room = feasible ? least_room(pool, model, sides, widest->shown.x, units) : -INFINITY;
    if (endless && room <= settings->feasibility_tolerance) {
        widest = maximise_margin(diagnosis, pool, sides, 1);
        feasible = answer_is_feasible(widest, &diagnosis->job);
        room = feasible ? least_room(pool, model, sides, widest->shown.x, units) : -INFINITY;
    }
    bool holds = room > settings->feasibility_tolerance;
    if (!holds && (widest->shown.bound <= settings->tolerance || answer->shown.marginal)) {
        MemberList tight = tight_at(diagnosis, pool, sides, answer->shown.x);
        if (feasible && room >= -settings->feasibility_tolerance) {
            tight = tight_at(diagnosis, pool, tight, widest->shown.x);
        }
        if (add_tight_sides(diagnosis, pool, tight, &widest->shown) || answer->shown.marginal) {
            answer->shown.slater = SLT_SLATER_FAILS;
            answer->shown.slater_margin = 0;
            answer->shown.slater_point = NULL;
            return;
        }
        /* Each side has room somewhere, so all have at the mean. A tiny side kept the margin small.
         */
        holds = room > 0;
    }
    double margin = holds ? -point_check(pool, model, widest->shown.x).phi[false] : 0;
    if (margin > 0 &&
        point_is_feasible(pool, model, widest->shown.x, settings->feasibility_tolerance)) {
        set_margin(answer, model, widest->shown.x, endless ? INFINITY : settled ? margin : NAN);
        if (!endless && !settled) {
            answer_warn(answer, "the Slater margin is at least %g; no largest one was proved",
                        margin);
        }
    }
}

void add_slater_analysis(const Diagnosis *diagnosis)
{
    Answer *answer = diagnosis->answer;
    Pool *pool = pool_new(answer->pool);
    Diagnosis convex = *diagnosis;
    convex.model = convex_form(pool, diagnosis->model, diagnosis->job.watch).model;
    /* These programs have huge optimal faces, from which crossover takes many solves' time. */
    convex.job.any_optimum = model_is_sizeable(diagnosis->model);
    /* Equalities that hold within the tolerance count as holding, and so as hard. */
    MemberList sides = soft_sides(pool, convex.model, false);
    if (sides.count == 0) {
        set_margin(answer, diagnosis->model, answer->shown.x, INFINITY);
    } else if (!diagnosis_stopped(diagnosis, "measuring the Slater margin")) {
        analyse(&convex, pool, sides);
    }
    pool_free(pool);
}
