/* The routes are tried from the cheapest on, until one has a conflict that misses by more than the
 * tolerance, or a point. */
#include "diagnose/conflict/linear/linear.h"

#include "diagnose/conflict/linear/farkas_solve.h"
#include "diagnose/conflict/linear/prove.h"
#include "diagnose/conflict/linear/routes.h"
#include "solver/check.h"
#include "solver/simplex/simplex.h"

#include <math.h>

/* For a last try, where the ray at the usual tolerance was too rough to prove anything. */
static const double TIGHT_TOLERANCE = 1e-10;

typedef enum Route {
    KEPT, /* from earlier searches */
    PROPAGATION,
    NEIGHBOURHOODS,
    RAY,
    ELASTIC,
    TIGHT_RAY,
    ROUTE_COUNT
} Route;

/* What a route costs for each nonzero, besides the work that its solves count. It is charged first,
 * so that a search with a limit on its work does not start what it cannot finish. */
static const double ROUTE_WORK[ROUTE_COUNT] = {
    [PROPAGATION] = 100, [NEIGHBOURHOODS] = 1000, [RAY] = 1000};

struct LinearIisSearch {
    Pool *pool;
    Job job;
    LinearSystem *system;
    Candidates candidates;
    int next_crossing; /* columns, then rows: those before it do not cross */
    Conflict *slight_crossing;
    int searches;
    Pool *cap_pool;
    CapSolve cap;              /* of the latest search */
    const Candidate *unproved; /* the best decisive one that failed the exact test */
    bool abandoned;            /* the exact test was stopped or too long, and would be so again */
};

LinearIisSearch *linear_iis_new(Pool *pool, const Model *model, const Job *job)
{
    LinearIisSearch *search = NEW(pool, LinearIisSearch, 1);
    *search = (LinearIisSearch){
        .pool = pool,
        .job = *job,
        .system = system_of_model(pool, model, job->watch),
        .candidates = candidates_new(pool, job->settings.feasibility_tolerance),
    };
    return search;
}

void linear_iis_drop(LinearIisSearch *search, Member member)
{
    system_drop(search->system, member);
}

/* Sides that cross by less than the tolerance are made to meet, so that they hide nothing worse. */
static Conflict *next_crossing(LinearIisSearch *search, Pool *pool)
{
    const LinearSystem *system = search->system;
    for (; search->next_crossing < system->column_count + system->row_count;
         search->next_crossing++) {
        bool bound = search->next_crossing < system->column_count;
        slt_kind kind = bound ? SLT_BOUND : SLT_CONSTRAINT;
        int index = search->next_crossing - (bound ? 0 : system->column_count);
        Member sides[] = {{kind, SLT_LOWER, index, 1}, {kind, SLT_UPPER, index, 1}};
        double *lower = system_limit(system, sides[0]);
        double *upper = system_limit(system, sides[1]);
        if (*lower <= *upper) {
            continue;
        }
        Conflict *conflict = prove_crossing(pool, system->model, kind, index);
        if (misses_decisively(sides, 2, *lower - *upper, search->candidates.tolerance)) {
            return conflict;
        }
        *lower = *upper = *lower + (*upper - *lower) / 2;
        search->slight_crossing = conflict;
    }
    return NULL;
}

/* Shrinks the best candidate, which came from `system`, and proves the smallest that it can. */
static Conflict *prove_best(LinearIisSearch *search, Pool *pool, const LinearSystem *system,
                            bool decisive)
{
    Candidates *candidates = &search->candidates;
    const Candidate *start = candidates_best(candidates, search->system);
    if (!start || (decisive && !start->decisive)) {
        return NULL;
    }
    /* A model with many faults should not take as many times longer. */
    sparsify(search->pool, system, 1.0 / search->searches, candidates);
    const Candidate *smallest = candidates_best(candidates, search->system);
    if (smallest->decisive && !search->unproved) {
        search->unproved = smallest;
    }
    /* The smallest may owe its size to multipliers that were lost in rounding. */
    const Candidate *tries[] = {smallest, start == smallest ? NULL : start};
    Conflict *conflict = NULL;
    for (int i = 0; i < LENGTH(tries) && tries[i] && !conflict && !search->abandoned; i++) {
        search->abandoned = watch_stopped(system->watch, SEARCH_STAGE);
        if (!search->abandoned) {
            conflict = prove_candidate(pool, search->system, tries[i], &search->abandoned);
        }
    }
    if (!conflict) {
        candidates_forget(candidates);
    }
    return conflict;
}

static double *take_route(LinearIisSearch *search, Pool *pool, Route route)
{
    const LinearSystem *system = search->system;
    Candidates *candidates = &search->candidates;
    bool small = suits_simplex(system->row_count, system->nonzeros);
    switch (route) {
    case PROPAGATION:
        propagate_bounds(search->pool, system, candidates);
        return NULL;
    case NEIGHBOURHOODS:
        search_neighbourhoods(search->pool, system, search->job.settings.all_conflicts, candidates);
        return NULL;
    case RAY:
        search->cap = minimise_cap(search->cap_pool, system, candidates);
        if (!search->cap.tried) {
            return solve_for_farkas_ray(pool, system, 0, candidates);
        }
        return search->cap.x ? COPY(pool, double, search->cap.x, system->column_count) : NULL;
    case ELASTIC:
        return solve_elastic(pool, system, candidates);
    case TIGHT_RAY:
        return small ? solve_for_farkas_ray(pool, system, TIGHT_TOLERANCE, candidates) : NULL;
    default:
        return NULL;
    }
}

/* A point within the solver's tolerance may hide a conflict that misses by less than that. */
static Conflict *refine_point(LinearIisSearch *search, Pool *pool, double *x)
{
    Pool *scratch = pool_new(search->pool);
    LinearSystem *refined = system_refined(scratch, search->system, x);
    Conflict *conflict = NULL;
    if (refined) {
        const double *step = solve_for_farkas_ray(scratch, refined, 0, &search->candidates);
        for (int j = 0; step && j < refined->column_count; j++) {
            const Column *column = &search->system->columns[j];
            x[j] = fmin(fmax(x[j] + refined->unit * step[j], column->lower), column->upper);
        }
        conflict = prove_best(search, pool, refined, false);
    }
    pool_free(scratch);
    return conflict;
}

static bool satisfies(const LinearIisSearch *search, const double *x)
{
    const LinearSystem *system = search->system;
    Program program = {
        .columns = {.items = system->columns, .count = system->column_count},
        .rows = {.items = system->rows, .count = system->row_count},
    };
    return program_violation(&program, x) <= search->candidates.tolerance;
}

IisResult linear_iis_next(LinearIisSearch *search, Pool *pool)
{
    const LinearSystem *system = search->system;
    search->searches++;
    search->unproved = NULL;
    search->abandoned = false;
    Pool *earlier = search->cap_pool;
    search->cap_pool = pool_new(search->pool);
    search->cap = (CapSolve){0};
    pool_free(earlier);
    IisResult found = {.conflict = next_crossing(search, pool)};
    for (Route route = KEPT; route < ROUTE_COUNT && !found.conflict && !found.x; route++) {
        watch_charge(system->watch, ROUTE_WORK[route] * (double)system->nonzeros);
        if (route != KEPT && search->searches > 1 && watch_stopped(system->watch, SEARCH_STAGE)) {
            return found;
        }
        double *x = take_route(search, pool, route);
        found.conflict = prove_best(search, pool, system, !x);
        if (x && !found.conflict && suits_simplex(system->row_count, system->nonzeros)) {
            found.conflict = refine_point(search, pool, x);
        }
        found.x = x && satisfies(search, x) ? x : NULL;
        /* A cap that misses only narrowly leaves the verdict to a solve. */
        bool narrow = search->cap.exceeded && search->searches == 1 && !search->unproved &&
                      candidates_best(&search->candidates, system);
        if (search->abandoned || narrow ||
            (route != KEPT && watch_stopped(system->watch, SEARCH_STAGE))) {
            break;
        }
    }
    if (!found.conflict && !found.x) {
        found.conflict = search->unproved ? prove_numerically(pool, system->model, search->unproved)
                                          : prove_best(search, pool, system, false);
    }
    if (!found.conflict && found.x) {
        found.conflict = search->slight_crossing;
    }
    return found;
}

void linear_iis_leave_basis(const LinearIisSearch *search, WarmStart *start)
{
    const CapSolve *cap = &search->cap;
    if (cap->exceeded) {
        warm_start_from_optimum(start, &cap->part.program, cap->part.columns, cap->part.rows,
                                cap->optimum, cap->work, search->system->watch);
    }
}
