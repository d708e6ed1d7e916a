#include "method/run/start.h"

#include "base/random.h"
#include "base/text/text.h"
#include "certificate/feasibility.h"
#include "method/bundle/quadratic.h"
#include "method/direct/direct.h"
#include "method/run/run.h"
#include "model/submodel.h"
#include "tolerances.h"

#include <math.h>

enum { DOMAIN_STEPS = 50, GUESSES = 60 };
/* The search for the domain's inside ends when a step gains less than this share of the depth. */
static const double LEAST_DEEPENING = 0.1;

static Trial nearest_point(Pool *pool, const Problem *problem, const double *wish, Watch *watch)
{
    Trial trial = {.outcome = OUTCOME_OPTIMAL, .x = COPY(pool, double, wish, problem->size)};
    clamp_to_bounds(problem, trial.x);
    if (hard_violation(problem, trial.x) <= 0) {
        return trial;
    }
    Program program = {.pool = pool};
    for (int j = 0; j < problem->size; j++) {
        program_add_column(&program, problem->lower[j], problem->upper[j], -2 * wish[j]);
        PUSH(pool, program.products, (Product){j, j, 1});
    }
    for (int i = 0; i < problem->rows.count; i++) {
        PUSH(pool, program.rows, problem->rows.items[i]);
    }
    Solution solution =
        quadratic_solve(pool, &program, NULL, (Accuracy){.feasibility = problem->tolerance}, watch);
    trial = (Trial){.outcome = solution.outcome, .x = solution.x, .row_duals = solution.row_duals};
    if (solution.outcome == OUTCOME_INFEASIBLE && !trial.row_duals) {
        trial.row_duals = NEW(pool, double, problem->rows.count);
    } else if (solution.outcome != OUTCOME_INFEASIBLE && trial.x) {
        /* Any point of M will do if the nearest was not found. */
        clamp_to_bounds(problem, trial.x);
        bool inside = hard_violation(problem, trial.x) <= problem->tolerance;
        trial.outcome = inside ? OUTCOME_OPTIMAL : OUTCOME_UNKNOWN;
    }
    return trial;
}

static Model *polyhedron_of(Pool *pool, const Problem *problem)
{
    Model *hard = model_of_members(pool, problem->model, NULL, 0);
    for (int i = 0; i < problem->rows.count; i++) {
        Constraint *row = &hard->constraints[problem->row_constraints.items[i]];
        row->lower = problem->rows.items[i].lower;
        row->upper = problem->rows.items[i].upper;
        row->mark = SLT_HARD;
    }
    for (int j = 0; j < problem->size; j++) {
        hard->variables[j].lower = problem->lower[j];
        hard->variables[j].upper = problem->upper[j];
        hard->variables[j].soft_bounds = false;
    }
    return hard;
}

/* In odd units the nearest point may be out of the solver's reach, or miss a small row. Then the
 * direct route, which rescales, finds any point of M or proves that there is none. */
Trial start_project(Pool *pool, const Problem *problem, const double *wish, Watch *watch)
{
    Trial trial = nearest_point(pool, problem, wish, watch);
    if (trial.outcome == OUTCOME_OPTIMAL && hard_violation(problem, trial.x) <= 0) {
        return trial;
    }
    const Model *hard = polyhedron_of(pool, problem);
    if (trial.outcome == OUTCOME_OPTIMAL &&
        point_is_feasible(pool, hard, trial.x, problem->tolerance)) {
        return trial;
    }
    Job job = {.settings = settings_checked(NULL), .watch = watch};
    job.settings.feasibility_tolerance = problem->tolerance;
    const Answer *solved = solve_directly(pool, hard, &job);
    if (solved->shown.status == SLT_OPTIMAL && !solved->shown.marginal &&
        hard_violation(problem, solved->shown.x) <= problem->tolerance) {
        return (Trial){.outcome = OUTCOME_OPTIMAL, .x = solved->shown.x};
    }
    if (solved->shown.status == SLT_INFEASIBLE && trial.outcome != OUTCOME_INFEASIBLE) {
        const double *multipliers = side_multipliers(pool, hard, solved->violation_proof);
        trial = (Trial){.outcome = OUTCOME_INFEASIBLE,
                        .row_duals = NEW(pool, double, problem->rows.count)};
        for (int i = 0; i < problem->rows.count; i++) {
            int first = 2 * problem->row_constraints.items[i];
            trial.row_duals[i] = multipliers[first + SLT_LOWER] - multipliers[first + SLT_UPPER];
        }
    }
    return trial;
}

/* Appends the functions that must be positive for f or a soft side to be defined, and can vary. */
static void add_domain(Pool *pool, const Problem *problem, int function, FunctionList *domain)
{
    const ProblemFunction *own = &problem->functions.items[function];
    FunctionList all = own->linear
                           ? (FunctionList){0}
                           : function_domain(pool, problem->model,
                                             model_function(problem->model, own->member.index));
    for (int i = 0; i < all.count; i++) {
        bool varies = all.items[i].curved != NULL;
        for (int t = 0; t < all.items[i].term_count; t++) {
            int j = all.items[i].terms[t].variable;
            varies = varies || problem->lower[j] < problem->upper[j];
        }
        if (varies) {
            PUSH(pool, *domain, all.items[i]);
        }
    }
}

const char *domain_advice(Pool *pool, const Problem *problem, const double *x)
{
    static const double AT_THE_EDGE = 1e-6;
    for (int g = 0; x && g < problem->functions.count; g++) {
        FunctionList domain = {0};
        add_domain(pool, problem, g, &domain);
        for (int i = 0; i < domain.count; i++) {
            const char *name =
                model_function_name(problem->model, problem->functions.items[g].member.index);
            if (name &&
                !(tape_value(tape_new(pool, &domain.items[i], problem->size), x) > AT_THE_EDGE)) {
                return pool_format(
                    pool,
                    ". The domain of '%s' is in the way: state it as bounds or constraints (such "
                    "as >= 0 under a logarithm), so that a conflict can be proved",
                    name);
            }
        }
    }
    return "";
}

/* M, with the domain's conditions as its only soft constraints. */
static Model *domain_model(Pool *pool, const Problem *problem, FunctionList domain)
{
    Model *model = model_new(pool, "domain");
    for (int j = 0; j < problem->size; j++) {
        model_add_variable(model, NULL, problem->lower[j], problem->upper[j]);
    }
    for (int i = 0; i < problem->rows.count; i++) {
        Row row = problem->rows.items[i];
        Function body = problem->model->bodies[problem->row_constraints.items[i]];
        int index = model_add_constraint(model, NULL, row.lower, row.upper, body);
        model->constraints[index].mark = SLT_HARD;
    }
    for (int i = 0; i < domain.count; i++) {
        model_add_constraint(model, NULL, 0, INFINITY, domain.items[i]);
    }
    return model;
}

/* Minimises the φ of a model with no objective, until the point is well inside or will not get
 * there. */
static const double *deepest_point(Pool *pool, const Problem *problem, const Model *model,
                                   const double *x, long *evaluations, Watch *watch)
{
    Job job = {slt_default_settings(), .watch = watch};
    job.settings.method = SLT_ADAPTIVE;
    job.settings.feasibility_tolerance = problem->tolerance;
    slt_run *run = run_begin(pool, model, &job,
                             (RunOptions){.start = x, .convexity = &(Convexity){.proved = true}});
    const Candidate *least = &run->evidence->least;
    for (int k = 0; k < DOMAIN_STEPS && run->info.can_step; k++) {
        double before = least->phi;
        if (!run_advance(run, watch) ||
            (before < 0 && before - least->phi < LEAST_DEEPENING * -before)) {
            break;
        }
    }
    *evaluations += run->evaluations;
    return least->x ? least->x : x;
}

/* The method itself finds a point well inside the domain, as the least violation of its
 * conditions. Their own domains are smaller expressions, so the recursion ends. */
static const double *enter_domain(Pool *pool, const Problem *problem, const double *x, Watch *watch)
{
    FunctionList domain = {0};
    for (int g = 0; g < problem->functions.count; g++) {
        add_domain(pool, problem, g, &domain);
    }
    if (domain.count == 0) {
        return x;
    }
    return deepest_point(pool, problem, domain_model(pool, problem, domain), x, &(long){0}, watch);
}

Sample *start_interior(Pool *pool, const Problem *problem, const double *x, Watch *watch)
{
    Pool *scratch = pool_new(pool);
    Model *model = model_derive(scratch, problem->model);
    model->objective = (Function){0};
    FunctionList domain = {0};
    add_domain(scratch, problem, OBJECTIVE, &domain);
    for (int i = 0; i < domain.count; i++) {
        model_add_constraint(model, NULL, 0, INFINITY, domain.items[i]);
    }
    Sample *sample = sample_at(
        pool, problem, deepest_point(scratch, problem, model, x, problem->evaluations, watch));
    pool_free(scratch);
    bool inside = sample->defined && sample->outside <= problem->tolerance;
    for (int g = 1; inside && g < problem->functions.count; g++) {
        inside = sample->values[g] + sample->noises[g] < -SLATER_MARGIN_RATIO * sample->outside;
    }
    return inside ? sample : NULL;
}

/* Guesses, for what no expression tells: an overflow, an oracle's domain, or a kink in a root.
 * They go toward the origin, then to small positive values, then ever further from x. */
static void guess_point(const Problem *problem, const double *x, int attempt, Random *random,
                        double *guess)
{
    static const double SHRINKS[] = {0.1, 1e-3, 0}, LEVELS[] = {1, 1e-2, 1e2};
    for (int j = 0; j < problem->size; j++) {
        double lower = problem->lower[j], upper = problem->upper[j];
        if (attempt < LENGTH(SHRINKS)) {
            guess[j] = SHRINKS[attempt] * x[j];
        } else if (attempt < LENGTH(SHRINKS) + LENGTH(LEVELS)) {
            double level = LEVELS[attempt - LENGTH(SHRINKS)];
            guess[j] = isfinite(upper - lower) ? lower + (upper - lower) / (1 + level)
                       : isfinite(upper)       ? upper - level
                                               : (isfinite(lower) ? lower : 0) + level;
        } else {
            guess[j] = x[j] + pow(10, attempt % 7 - 3) * (1 + fabs(x[j])) * random_normal(random);
        }
    }
}

/* Where M lies on the domain's edge, as when it forces p = 0 in p·log p, a point just inside the
 * bounds has a gradient and still counts as one of M. */
static Sample *off_the_bounds(Pool *pool, const Problem *problem, const double *x)
{

    double *inside = COPY(pool, double, x, problem->size), distance = edge_distance(problem);
    for (int j = 0; j < problem->size; j++) {
        if (problem->upper[j] - problem->lower[j] > 2 * distance) {
            inside[j] =
                fmin(fmax(x[j], problem->lower[j] + distance), problem->upper[j] - distance);
        }
    }
    return sample_at(pool, problem, inside);
}

Sample *start_defined(Pool *pool, const Problem *problem, const double *x, Watch *watch)
{
    Sample *sample = sample_at(pool, problem, x);
    if (sample->defined) {
        return sample;
    }
    Pool *scratch = pool_new(pool);
    const double *inside = enter_domain(scratch, problem, x, watch);
    if (inside != x) {
        sample = sample_at(pool, problem, inside);
    }
    if (inside != x && !sample->defined) {
        sample = off_the_bounds(pool, problem, inside);
    }
    Random random = {1};
    double *guess = NEW(scratch, double, problem->size);
    for (int i = 0; i < GUESSES && !sample->defined && !watch_stopped(watch, "starting"); i++) {
        Pool *attempt = pool_new(scratch);
        guess_point(problem, inside, i, &random, guess);
        Trial projection = start_project(attempt, problem, guess, watch);
        if (projection.outcome == OUTCOME_OPTIMAL) {
            sample_free(sample);
            sample = sample_at(pool, problem, projection.x);
        }
        pool_free(attempt);
    }
    pool_free(scratch);
    return sample->defined && sample->outside <= problem->tolerance ? sample : NULL;
}
