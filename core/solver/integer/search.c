/* No one engine decides all integer programs. Clause learning is quick on logic and on faults that
 * propagation reaches; counting arguments need the linear relaxation and cuts. So they take turns,
 * with four times the work in each round. Branch and cut tries the neighbourhood in which clause
 * learning is held up before it tries the whole, since most faults are local. */
#include "solver/integer/search.h"

#include "certificate/integer.h"
#include "certificate/point.h"
#include "model/integer.h"
#include "model/magnitudes.h"
#include "solver/integer/branch.h"
#include "solver/integer/learning.h"

/* The first round's work: this much, and this much for each entry of the program. */
enum { FIRST_ROUND = 100000, FIRST_ROUND_EACH = 100, ROUND_GROWTH = 4 };
enum { FIRST_NEIGHBOURHOOD = 300, NEIGHBOURHOOD_GROWTH = 3 };
enum { FIRST_RADIUS = 20, RADIUS_GROWTH = 4 };
/* Branch and cut gets this many times a round's work, and needs this much an entry to start. */
enum { BRANCHING_SHARE = 4, BRANCHING_START = 2000 };
/* Before optimising, the search for a first point gets this many first rounds. */
enum { FIRST_POINT_ROUNDS = 30 };
/* Scaling takes no term of the objective above this. */
static const double LARGEST_SCALED_TERM = 1e6;

static IntList all_rows(Pool *pool, const IntegerProgram *program)
{
    return rows_of_ray(pool, &program->relaxation, &(Solution){0});
}

/* The result's x is the relaxation's, and no integer point. */
static IntegerResult solve_relaxation(Pool *pool, const IntegerProgram *program, Watch *watch)
{
    Program relaxation = program_borrow(pool, &program->relaxation);
    for (int i = 0; i < relaxation.rows.count; i++) {
        if (program->conditions.items[i] != UNCONDITIONAL) {
            relaxation.rows.items[i] = (Row){-INFINITY, INFINITY, 0, NULL};
        }
    }
    Solution solution = counted_solve(pool, &relaxation, program->tolerance, watch);
    if (solution.outcome == OUTCOME_INFEASIBLE) {
        return (IntegerResult){OUTCOME_INFEASIBLE,
                               .core = rows_of_ray(pool, &relaxation, &solution)};
    }
    return (IntegerResult){.x = solution.x};
}

static IntegerResult branch_for(Pool *pool, const IntegerProgram *program, double amount,
                                Watch *watch)
{
    double limit = work_cap(watch, amount);
    IntegerResult result = branch_and_cut(pool, program, NULL, (Objective){.factor = 1}, watch);
    watch_lift_limit(watch, limit);
    result.core = all_rows(pool, program);
    return result;
}

/* Infeasible with a core, or else unknown. */
static IntegerResult refute_locally(Pool *pool, const IntegerProgram *program, IntList rows,
                                    double amount, Watch *watch)
{
    IntegerProgram part = integer_subprogram(pool, program, rows);
    IntegerResult result = solve_relaxation(pool, &part, watch);
    if (result.outcome != OUTCOME_INFEASIBLE) {
        result = branch_for(pool, &part, amount, watch);
    }
    for (int k = 0; k < result.core.count; k++) {
        result.core.items[k] = rows.items[result.core.items[k]];
    }
    return result.outcome == OUTCOME_INFEASIBLE ? result : (IntegerResult){0};
}

/* Branching on integers with no bounds can wander off for ever, so this looks within a box around
 * 0 first. It gives a point, or else is unknown. */
static IntegerResult search_in_box(Pool *pool, const IntegerProgram *program, double radius,
                                   double amount, Watch *watch)
{
    IntegerProgram boxed = *program;
    boxed.relaxation = program_borrow(pool, &program->relaxation);
    bool narrowed = false;
    for (int j = 0; j < boxed.relaxation.columns.count; j++) {
        Column *column = &boxed.relaxation.columns.items[j];
        if (program->integer.items[j] && isinf(column->upper - column->lower)) {
            column->lower = isinf(column->lower) ? fmin(column->upper, 0) - radius : column->lower;
            column->upper = isinf(column->upper) ? fmax(column->lower, 0) + radius : column->upper;
            narrowed = true;
        }
    }
    IntegerResult result = narrowed ? branch_for(pool, &boxed, amount, watch) : (IntegerResult){0};
    return result.x ? result : (IntegerResult){0};
}

static double first_round(const IntegerProgram *program)
{
    return FIRST_ROUND + FIRST_ROUND_EACH * program_size(&program->relaxation);
}

/* The program has no costs. */
static IntegerResult find_point(Pool *pool, const IntegerProgram *program, const double *hint,
                                int hint_count, Watch *watch)
{
    const Program *relaxation = &program->relaxation;
    Learner *learner = learner_new(pool, program, watch);
    if (hint) {
        learner_suggest(learner, hint, hint_count);
    }
    IntegerResult result = {0};
    double amount = first_round(program);
    double reach = FIRST_NEIGHBOURHOOD;
    for (int round = 0; !result.outcome && !work_is_over(watch); round++) {
        double spent = work_done(watch);
        double limit = work_cap(watch, amount);
        result = learner_run(learner, pool);
        watch_lift_limit(watch, limit);
        if (!result.outcome && 2 * reach < relaxation->rows.count) {
            IntList rows =
                nearest_rows(pool, relaxation, learner_busy_rows(learner, pool), (int)reach);
            result = refute_locally(pool, program, rows, amount, watch);
        }
        if (!result.outcome && round == 0) {
            result = solve_relaxation(pool, program, watch);
            if (result.x && !hint) {
                learner_suggest(learner, result.x, relaxation->columns.count);
            }
            result.x = NULL;
        }
        if (!result.outcome &&
            BRANCHING_SHARE * amount >= BRANCHING_START * program_size(relaxation)) {
            result = branch_for(pool, program, BRANCHING_SHARE * amount, watch);
            if (!result.outcome) {
                result = search_in_box(pool, program, FIRST_RADIUS * pow(RADIUS_GROWTH, round),
                                       BRANCHING_SHARE * amount, watch);
            }
            if (work_done(watch) < spent + amount) {
                break; /* both engines have given up, and more work would not change that */
            }
        }
        amount *= ROUND_GROWTH;
        reach *= NEIGHBOURHOOD_GROWTH;
    }
    return result;
}

/* GLPK's tolerances on costs and on the objective are absolute below 1. This power of 2 raises the
 * smallest term to 1, for a step of an integer or a small continuous variable's magnitude. */
static double cost_scale(Pool *pool, const Model *model)
{
    double *magnitudes = variable_magnitudes(pool, model);
    double smallest = 1;
    double largest = 0;
    for (int k = 0; k < model->objective.term_count; k++) {
        Term term = model->objective.terms[k];
        double step =
            model->variables[term.variable].integer ? 1 : fmin(magnitudes[term.variable], 1);
        smallest = fmin(smallest, step * fabs(term.coefficient));
        largest = fmax(largest, step * fabs(term.coefficient));
    }
    pool_release(magnitudes);
    double unit = fmax(smallest, largest / LARGEST_SCALED_TERM);
    return unit < 1 && isnormal(unit) ? ldexp(1, -ilogb(unit)) : 1;
}

static IntegerResult find_optimum(Pool *pool, IntegerProgram *program, const Model *model,
                                  IntegerGoal goal, double gap, Watch *watch)
{
    double limit = work_cap(watch, FIRST_POINT_ROUNDS * first_round(program));
    IntegerResult first = find_point(pool, program, goal.hint, model->info.variable_count, watch);
    watch_lift_limit(watch, limit);
    if (first.outcome == OUTCOME_INFEASIBLE) {
        return first;
    }
    double sign = model_objective_sign(model);
    double scale = cost_scale(pool, model);
    Objective objective = {gap, sign / scale, model->objective.constant, goal.shown};
    for (int k = 0; k < model->objective.term_count; k++) {
        Term term = model->objective.terms[k];
        program->relaxation.columns.items[term.variable].cost = sign * scale * term.coefficient;
    }
    IntegerResult result = branch_and_cut(pool, program, first.x, objective, watch);
    result.x = result.x ? result.x : first.x;
    result.bound = result.bound / scale + sign * objective.constant;
    result.core = all_rows(pool, program);
    return result;
}

static IntList constraints_of(Pool *pool, const IntegerProgram *program, const Model *model,
                              IntList rows)
{
    bool *used = NEW(program->relaxation.pool, bool, model->info.constraint_count);
    IntList constraints = {0};
    for (int k = 0; k < rows.count; k++) {
        int origin = program->origins.items[rows.items[k]];
        if (origin != NO_ORIGIN && !used[origin]) {
            used[origin] = true;
            PUSH(pool, constraints, origin);
        }
    }
    return constraints;
}

bool is_integer_point(Pool *pool, const Model *model, double *x, const slt_settings *settings)
{
    return integer_point_misses(pool, model, x, settings->feasibility_tolerance).count == 0;
}

double integer_gap(const slt_settings *settings)
{
    return fmax(settings->integer_gap, settings->tolerance);
}

bool integer_gap_is_closed(GapRule *rule, const slt_settings *settings, const double *x, double f,
                           double bound)
{
    return f - bound <= fmax(allowed_gap_at(rule, x, f), integer_gap(settings) * fabs(f));
}

IntegerResult linear_integer_search(Pool *pool, const Model *model, IntegerGoal goal,
                                    const slt_settings *settings, Watch *watch)
{
    Pool *scratch = pool_new(pool);
    int count = model->info.variable_count;
    IntegerProgram program = integer_program_of(scratch, model, settings->feasibility_tolerance);
    IntegerResult found = {OUTCOME_INFEASIBLE, .bound = INFINITY};
    if (!program_crossed(&program.relaxation)) {
        found = goal.optimise
                    ? find_optimum(scratch, &program, model, goal, integer_gap(settings), watch)
                    : find_point(scratch, &program, goal.hint, count, watch);
    }
    IntegerResult result = {found.outcome, NULL, NAN, goal.optimise ? found.bound : -INFINITY, {0}};
    if (found.outcome == OUTCOME_INFEASIBLE) {
        result.core = constraints_of(pool, &program, model, found.core);
    } else if (found.x && is_integer_point(scratch, model, found.x, settings)) {
        result.x = COPY(pool, double, found.x, count);
        result.objective =
            model_objective_sign(model) * point_check(scratch, model, result.x).objective;
    } else {
        result.outcome = OUTCOME_UNKNOWN;
    }
    pool_free(scratch);
    return result;
}
