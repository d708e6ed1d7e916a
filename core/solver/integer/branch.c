/* GLPK solves a relaxation (tighten.h), and takes a value near an integer for that integer. So its
 * point is completed afresh with the integers rounded. If that fails or costs more, a depth-first
 * search of our own branches on the integer that is to blame, and GLPK solves each half. */
#include "solver/integer/branch.h"

#include "linalg/sum.h"
#include "solver/glpk/integer.h"
#include "solver/integer/complete.h"
#include "solver/integer/tighten.h"
#include "tolerances.h"

#include <stdio.h>
#include <string.h>

enum { DEEPEST_BRANCH = 2000, STAGE_SIZE = 128 };
static const double LAST_POINT_WORK = USUAL_WORK / 20;

typedef struct Brancher {
    Pool *pool;
    const IntegerProgram *program;
    Objective objective;
    Watch *watch;
    Column *columns; /* the bounds of the current node */
    double *x;
    double best;
    double smallest_cost; /* of those that are not 0: the objective's unit */
    double bound;         /* the least over the nodes that are done or given up */
    bool gave_up, unbounded;
    char stage[STAGE_SIZE];
    int depth;
} Brancher;

static double allowed_distance(const Brancher *brancher, double cost)
{
    Objective objective = brancher->objective;
    return objective.gap * fabs(cost + objective.constant / objective.factor) +
           SMALLEST_INTEGER_GAP * (fabs(cost) + brancher->smallest_cost);
}

static bool is_closed(const Brancher *brancher, double best, double bound)
{
    return isfinite(best) && best - bound <= allowed_distance(brancher, best);
}

/* GLPK's callback. */
static bool goes_on(void *context, double best, double bound)
{
    Brancher *brancher = context;
    Objective objective = brancher->objective;
    const char *stage = INTEGER_STAGE;
    if (objective.shown && brancher->depth == 0 && isfinite(best) && isfinite(bound)) {
        double value = objective.factor * best + objective.constant;
        double distance = fabs(objective.factor) * (best - bound);
        snprintf(brancher->stage, STAGE_SIZE, "searching: best %.7g, bound %.7g, gap %.2g%%", value,
                 objective.factor * bound + objective.constant,
                 100 * distance / fmax(fabs(value), distance));
        stage = brancher->stage;
    }
    return !is_closed(brancher, best, bound) && !watch_stopped(brancher->watch, stage);
}

static Completion offer(Brancher *brancher, Pool *pool, const double *values)
{
    /* A search that was stopped still finishes its best point. */
    Watch spare = watch_start(INFINITY, NULL, NULL);
    work_cap(&spare, LAST_POINT_WORK);
    Watch *watch = work_is_over(brancher->watch) ? &spare : brancher->watch;
    Completion completion = complete_point(pool, brancher->program, values, watch);
    brancher->unbounded = completion.outcome == OUTCOME_UNBOUNDED;
    if (completion.x && (completion.objective < brancher->best || brancher->unbounded)) {
        pool_release(brancher->x);
        brancher->x =
            COPY(brancher->pool, double, completion.x, brancher->program->relaxation.columns.count);
        brancher->best = completion.objective;
    }
    return completion;
}

/* The integer that is not fixed and has the largest coefficient, or -1. */
static int largest_open_term(const Brancher *brancher, const Column *columns, const Term *terms,
                             int count)
{
    int chosen = -1;
    double largest = 0;
    for (int k = 0; k < count; k++) {
        int j = terms[k].variable;
        if (brancher->program->integer.items[j] && columns[j].lower < columns[j].upper &&
            fabs(terms[k].coefficient) > largest) {
            largest = fabs(terms[k].coefficient);
            chosen = j;
        }
    }
    return chosen;
}

/* An integer of the row that x violates most, or -1. */
static int column_to_blame(const Brancher *brancher, const Column *columns, const double *x)
{
    const IntegerProgram *program = brancher->program;
    int chosen = -1;
    double worst = program->tolerance;
    for (int i = 0; i < program->relaxation.rows.count; i++) {
        Row row = program->relaxation.rows.items[i];
        double violation =
            activity_violation(row_activity(row.terms, row.term_count, x), row.lower, row.upper);
        if (!(violation > worst) || !row_applies(program, i, x)) {
            continue;
        }
        int condition = program->conditions.items[i];
        int column = condition == UNCONDITIONAL
                         ? -1
                         : largest_open_term(brancher, columns, &(Term){condition / 2, 1}, 1);
        column =
            column >= 0 ? column : largest_open_term(brancher, columns, row.terms, row.term_count);
        if (column >= 0) {
            chosen = column;
            worst = violation;
        }
    }
    return chosen;
}

/* An integer that is not fixed and on which the failure of a completion rests, or -1. */
static int open_cause(const Brancher *brancher, const Column *columns, Completion completion)
{
    int column =
        largest_open_term(brancher, columns, completion.terms.items, completion.terms.count);
    for (int r = 0; column < 0 && r < completion.rows.count; r++) {
        int condition = brancher->program->conditions.items[completion.rows.items[r]];
        if (condition != UNCONDITIONAL) {
            column = largest_open_term(brancher, columns, &(Term){condition / 2, 1}, 1);
        }
    }
    return column;
}

/* What a node came to: it is done, or is split into x <= below and x >= below + 1. */
typedef struct Branch {
    int column; /* -1 if there is no split */
    double below, bound;
    bool done, upper_first;
} Branch;

static IntegerSolution solve_by_glpk(Brancher *brancher, Pool *pool, const Program *program,
                                     const double *start)
{
    Watch *watch = brancher->watch;
    IntegerOptions options = {brancher->program->integer.items, start, goes_on, brancher};
    return mixed_integer_solve(pool, program, options, watch);
}

/* With no row left out, a relaxation that is unbounded has no integer point, or else no optimum. */
static Branch settle_unbounded(Brancher *brancher, Pool *pool, Program program)
{
    for (int j = 0; j < program.columns.count; j++) {
        program.columns.items[j].cost = 0;
    }
    IntegerSolution solution = solve_by_glpk(brancher, pool, &program, NULL);
    bool has_point = solution.x && offer(brancher, pool, solution.x).x;
    brancher->unbounded = has_point;
    bool empty = solution.outcome == OUTCOME_INFEASIBLE;
    return (Branch){-1, .bound = empty ? INFINITY : -INFINITY, .done = empty || has_point};
}

static Branch solve_node(Brancher *brancher, Pool *pool)
{
    Tightened node = tighten_program(pool, brancher->program, brancher->columns, brancher->best,
                                     brancher->watch);
    if (node.infeasible) {
        return (Branch){-1, .bound = INFINITY, .done = true};
    }
    const Column *columns = node.program.columns.items;
    IntegerSolution solution = solve_by_glpk(brancher, pool, &node.program, brancher->x);
    if (solution.outcome == OUTCOME_UNBOUNDED && node.undecided < 0) {
        return settle_unbounded(brancher, pool, node.program);
    }
    Branch branch = {solution.outcome == OUTCOME_UNBOUNDED ? node.undecided : -1,
                     .bound = solution.bound};
    if (solution.x) {
        Completion completion = offer(brancher, pool, solution.x);
        branch.column = column_to_blame(brancher, columns, solution.x);
        if (branch.column < 0) {
            branch.column = open_cause(brancher, columns, completion);
        }
        /* The node has no point, though it misses by less than GLPK can see. */
        if (branch.column < 0 && completion.outcome == OUTCOME_INFEASIBLE) {
            return (Branch){-1, .bound = INFINITY, .done = true};
        }
        /* GLPK's optimum holds up, and differs only by the tolerances of two solves. */
        branch.done = completion.x && branch.column < 0 &&
                      is_closed(brancher, solution.objective, solution.bound);
    }
    branch.done = branch.done || solution.outcome == OUTCOME_INFEASIBLE ||
                  is_closed(brancher, brancher->best, branch.bound);
    if (branch.column >= 0) {
        Column column = columns[branch.column];
        double value =
            fmin(fmax(solution.x ? solution.x[branch.column] : 0, column.lower), column.upper);
        branch.below = value < column.upper ? value : value - 1;
        /* The half with the other value is likelier to mend the row. */
        branch.upper_first = value < column.upper;
    }
    return branch;
}

static void explore(Brancher *brancher, double parent_bound)
{
    Branch branch = {-1, .bound = parent_bound,
                     .done =
                         brancher->unbounded || is_closed(brancher, brancher->best, parent_bound)};
    if (!branch.done && brancher->depth < DEEPEST_BRANCH && !work_is_over(brancher->watch)) {
        Pool *scratch = pool_new(brancher->pool);
        branch = solve_node(brancher, scratch);
        branch.bound = fmax(branch.bound, parent_bound);
        pool_free(scratch);
    }
    if (branch.done || branch.column < 0) {
        brancher->bound = fmin(brancher->bound, branch.bound);
        brancher->gave_up = brancher->gave_up || !branch.done;
        return;
    }
    Column *column = &brancher->columns[branch.column];
    Column whole = *column;
    brancher->depth++;
    for (int half = 0; half < 2; half++) {
        if ((half == 0) == branch.upper_first) {
            column->lower = branch.below + 1;
        } else {
            column->upper = branch.below;
        }
        explore(brancher, branch.bound);
        *column = whole;
    }
    brancher->depth--;
}

IntegerResult branch_and_cut(Pool *pool, const IntegerProgram *program, const double *start,
                             Objective objective, Watch *watch)
{
    const Program *relaxation = &program->relaxation;
    Brancher brancher = {pool,
                         program,
                         objective,
                         watch,
                         dominant_bounds(pool, program),
                         .best = INFINITY,
                         .bound = INFINITY};
    for (int j = 0; j < relaxation->columns.count; j++) {
        double cost = fabs(relaxation->columns.items[j].cost);
        if (cost > 0 && (brancher.smallest_cost == 0 || cost < brancher.smallest_cost)) {
            brancher.smallest_cost = cost;
        }
    }
    if (start) {
        Pool *scratch = pool_new(pool);
        offer(&brancher, scratch, start);
        pool_free(scratch);
    }
    explore(&brancher, -INFINITY);
    pool_release(brancher.columns);
    IntegerResult result = {
        .x = brancher.x, .objective = brancher.best, .bound = fmin(brancher.bound, brancher.best)};
    if (brancher.unbounded) {
        result.outcome = OUTCOME_UNBOUNDED;
        result.bound = -INFINITY;
    } else if (!brancher.gave_up || is_closed(&brancher, result.objective, result.bound)) {
        result.outcome = brancher.x ? OUTCOME_OPTIMAL : OUTCOME_INFEASIBLE;
    }
    return result;
}
