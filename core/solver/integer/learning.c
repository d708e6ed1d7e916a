/* Lazy clause generation (Ohrimenko, Stuckey and Codish, 2009). Decide an integer bound, propagate,
 * and at a conflict resolve back to the first unique implication point, learn that clause and jump
 * back. Continuous bounds are resolved away, since they have no negation. Once every integer is
 * fixed, a linear program finds the rest of the point, or a Farkas ray that is one more conflict.
 * Decisions follow the variable-move-to-front rule, with saved phases and Luby's restarts. */
#include "solver/integer/learning.h"

#include "base/heap.h"
#include "solver/integer/clauses.h"
#include "solver/integer/complete.h"

enum { RESTART_CONFLICTS = 64, FIRST_CLAUSE_LIMIT = 2000, BUSY_CLAUSES = 30 };
enum { WORK_BETWEEN_CHECKS = 1000000 };
/* Integers with no bounds can push each other up for ever. */
enum { TRAIL_ROOM = 100000, TRAIL_ROOM_EACH = 40 };

/* A column's place in the order of decisions. */
typedef struct Rank {
    int earlier, later; /* -1 at an end */
    long stamp;
} Rank;

struct Learner {
    Pool *pool;
    Propagator *propagator;
    Clauses clauses;
    double *phases;
    Rank *ranks;
    int front;  /* the column that is decided first */
    int cursor; /* all before it are fixed */
    long stamp, conflicts, restarts, next_restart;
    int clause_limit;
    bool stuck;
    /* For one conflict. */
    IntList places, premises, bumped;
    LiteralList literals;
    Heap open;
    long *literal_seen; /* for each bound, the last conflict whose clause has it */
};

static void move_to_front(Learner *learner, int column)
{
    Rank *ranks = learner->ranks;
    Rank *rank = &ranks[column];
    if (learner->front != column) {
        if (rank->earlier >= 0) {
            ranks[rank->earlier].later = rank->later;
        }
        if (rank->later >= 0) {
            ranks[rank->later].earlier = rank->earlier;
        }
        *rank = (Rank){-1, learner->front, 0};
        if (learner->front >= 0) {
            ranks[learner->front].earlier = column;
        }
    }
    rank->stamp = ++learner->stamp;
    learner->front = learner->cursor = column;
}

Learner *learner_new(Pool *pool, const IntegerProgram *program, Watch *watch)
{
    int count = program->relaxation.columns.count;
    Learner *learner = NEW(pool, Learner, 1);
    Propagator *propagator =
        propagator_new(pool, program, program->relaxation.columns.items, watch);
    *learner = (Learner){
        .pool = pool,
        .propagator = propagator,
        .clauses = clauses_new(propagator),
        .phases = NEW(pool, double, count),
        .ranks = NEW(pool, Rank, count),
        .front = -1,
        .cursor = -1,
        .next_restart = RESTART_CONFLICTS,
        .clause_limit = FIRST_CLAUSE_LIMIT,
        .open.pool = pool,
        .literal_seen = NEW(pool, long, 2 * count),
    };
    for (int j = count - 1; j >= 0; j--) {
        learner->ranks[j] = (Rank){-1, -1, 0};
        if (program->integer.items[j]) {
            move_to_front(learner, j);
        }
    }
    return learner;
}

static void jump_back(Learner *learner, int level)
{
    Propagator *propagator = learner->propagator;
    for (int place = propagator->trail.count - 1;
         place >= 0 && propagator->trail.items[place].level > level; place--) {
        int bound = propagator->trail.items[place].bound;
        int column = bound / 2;
        if (!propagator->program->integer.items[column]) {
            continue;
        }
        if (propagator->least[bound] == -propagator->least[bound ^ 1]) {
            learner->phases[column] = propagator->least[bound & ~1];
        }
        if (learner->cursor < 0 ||
            learner->ranks[column].stamp > learner->ranks[learner->cursor].stamp) {
            learner->cursor = column;
        }
    }
    backtrack(propagator, level);
    if (learner->clauses.next_place > propagator->trail.count) {
        learner->clauses.next_place = propagator->trail.count;
    }
}

void learner_suggest(Learner *learner, const double *x, int count)
{
    jump_back(learner, 0);
    for (int j = 0; j < count; j++) {
        learner->phases[j] = isfinite(x[j]) ? round(x[j]) : 0;
    }
}

/* False if every integer is fixed. */
static bool decide(Learner *learner)
{
    Propagator *propagator = learner->propagator;
    for (; learner->cursor >= 0; learner->cursor = learner->ranks[learner->cursor].later) {
        int bound = 2 * learner->cursor;
        double lower = propagator->least[bound];
        double upper = -propagator->least[bound + 1];
        work_add(propagator->watch, 1);
        if (lower < upper) {
            double value = fmin(fmax(learner->phases[learner->cursor], lower), upper);
            deduce(propagator, value > lower ? bound : bound + 1, value > lower ? value : -value,
                   BY_DECISION, 0);
            return true;
        }
    }
    return false;
}

/* Puts the conflict in `places` and `premises`, or else returns false. */
static bool propagate_to_conflict(Learner *learner)
{
    Propagator *propagator = learner->propagator;
    learner->places.count = learner->premises.count = 0;
    int clause = clauses_propagate(&learner->clauses);
    if (clause >= 0) {
        explain_clause(&learner->clauses, clause, -1, &learner->places);
        PUSH(learner->pool, learner->premises, premise(FROM_CLAUSE, clause));
        return true;
    }
    int broken = propagate_step(propagator);
    if (broken >= 0) {
        const Inequality *inequality = &propagator->inequalities.items[broken];
        explain_conflict(propagator, inequality, &learner->places);
        PUSH(learner->pool, learner->premises, premise(FROM_ROW, inequality->row));
    }
    return broken >= 0;
}

static void open_places(Learner *learner)
{
    for (int k = 0; k < learner->places.count; k++) {
        heap_push(&learner->open, -learner->places.items[k], learner->places.items[k]);
    }
    work_add(learner->propagator->watch, 8 * learner->places.count);
    learner->places.count = 0;
}

static int pop_latest(Heap *open)
{
    int place = heap_pop(open).index;
    while (open->count > 0 && open->items[0].index == place) {
        heap_pop(open);
    }
    return place;
}

/* Turns the conflict into `literals`, and returns the level to jump to. No literals refute. */
static int analyse(Learner *learner)
{
    const Propagator *propagator = learner->propagator;
    const Deduction *trail = propagator->trail.items;
    Heap *open = &learner->open;
    int level = 0;
    learner->conflicts++;
    learner->literals.count = learner->bumped.count = 0;
    for (open_places(learner); open->count > 0; open_places(learner)) {
        int place = pop_latest(open);
        Deduction step = trail[place];
        bool integer = propagator->program->integer.items[step.bound / 2];
        if (step.level == 0) {
            PUSH(learner->pool, learner->premises, premise(FROM_ROOT_DEDUCTION, place));
            continue;
        }
        if (integer) {
            PUSH(learner->pool, learner->bumped, step.bound / 2);
        }
        bool alone = open->count == 0 || trail[open->items[0].index].level < step.level;
        if (!integer || (learner->literals.count == 0 && !alone)) {
            int reason = explain(&learner->clauses, place, &learner->places);
            PUSH(learner->pool, learner->premises, reason);
        } else if (learner->literal_seen[step.bound] != learner->conflicts) {
            learner->literal_seen[step.bound] = learner->conflicts;
            level = learner->literals.count == 1 ? step.level : level;
            PUSH(learner->pool, learner->literals, (Literal){step.bound ^ 1, 1 - step.value});
        }
    }
    return level;
}

/* 1, 1, 2, 1, 1, 2, 4, ... */
static long luby(long index)
{
    long size = 1;
    while (size < index + 1) {
        size = 2 * size + 1;
    }
    return size == index + 1 ? (size + 1) / 2 : luby(index - size / 2);
}

/* False if the conflict refutes the program. */
static bool learn(Learner *learner)
{
    int level = analyse(learner);
    if (learner->literals.count == 0) {
        return false;
    }
    jump_back(learner, level);
    for (int k = learner->bumped.count - 1; k >= 0; k--) {
        move_to_front(learner, learner->bumped.items[k]);
    }
    clauses_learn(&learner->clauses, learner->literals, learner->premises);
    return true;
}

static void restart_if_due(Learner *learner)
{
    if (learner->conflicts < learner->next_restart) {
        return;
    }
    jump_back(learner, 0);
    learner->next_restart = learner->conflicts + RESTART_CONFLICTS * luby(++learner->restarts);
    if (learner->clauses.live_count > learner->clause_limit) {
        clauses_forget(&learner->clauses);
        learner->clause_limit += learner->clause_limit / 10;
    }
}

static void explain_completion(Learner *learner, const Completion *completion)
{
    const Propagator *propagator = learner->propagator;
    for (int k = 0; k < completion->terms.count; k++) {
        Term *term = &completion->terms.items[k];
        *term = (Term){2 * term->variable + (term->coefficient < 0), fabs(term->coefficient)};
    }
    Inequality cut = {completion->terms.items, completion->terms.count, -1, UNCONDITIONAL,
                      completion->limit};
    explain_conflict(propagator, &cut, &learner->places);
    for (int r = 0; r < completion->rows.count; r++) {
        int row = completion->rows.items[r];
        int condition = propagator->program->conditions.items[row];
        if (condition != UNCONDITIONAL) {
            explain_bound(propagator, condition, condition_value(condition), &learner->places);
        }
        PUSH(learner->pool, learner->premises, premise(FROM_ROW, row));
    }
}

/* With every integer fixed: true if that is a conflict. Otherwise it may fill the result. */
static bool fails_to_complete(Learner *learner, Pool *pool, IntegerResult *result)
{
    const Propagator *propagator = learner->propagator;
    int count = propagator->program->relaxation.columns.count;
    Pool *scratch = pool_new(pool);
    double *values = NEW(scratch, double, count);
    for (int b = 0; b < 2 * count; b += 2) {
        values[b / 2] = propagator->least[b];
    }
    Completion completion = complete_point(scratch, propagator->program, values, propagator->watch);
    if (completion.x) {
        *result = (IntegerResult){OUTCOME_OPTIMAL, .x = COPY(pool, double, completion.x, count)};
    } else if (completion.outcome == OUTCOME_INFEASIBLE) {
        explain_completion(learner, &completion);
    }
    bool fails = completion.outcome == OUTCOME_INFEASIBLE;
    learner->stuck = !fails && (completion.x || !work_is_over(propagator->watch));
    pool_free(scratch);
    return fails;
}

IntegerResult learner_run(Learner *learner, Pool *pool)
{
    Propagator *propagator = learner->propagator;
    Watch *watch = propagator->watch;
    double room = TRAIL_ROOM + (double)TRAIL_ROOM_EACH * propagator->uses.size;
    IntegerResult result = {0};
    for (double checked = work_done(watch);
         !learner->stuck && work_left(watch) >= 0 && !watch->stopped;) {
        if (work_done(watch) > checked + WORK_BETWEEN_CHECKS) {
            checked = work_done(watch);
            if (work_is_over(watch)) {
                break;
            }
        }
        bool conflict = propagate_to_conflict(learner);
        if (!conflict && propagation_is_done(propagator) &&
            learner->clauses.next_place == propagator->trail.count) {
            restart_if_due(learner);
            conflict = !decide(learner) && fails_to_complete(learner, pool, &result);
        }
        if (conflict && !learn(learner)) {
            return (IntegerResult){OUTCOME_INFEASIBLE,
                                   .core = rows_behind(pool, &learner->clauses, learner->premises)};
        }
        learner->stuck = learner->stuck || propagator->trail.count > room;
    }
    return result;
}

IntList learner_busy_rows(const Learner *learner, Pool *pool)
{
    IntList rows = {0};
    int count = learner->clauses.all.count;
    for (int c = count - 1; c >= 0 && c >= count - BUSY_CLAUSES; c--) {
        const Clause *clause = &learner->clauses.all.items[c];
        for (int k = 0; k < clause->premise_count; k++) {
            if (clause->premises[k] % PREMISE_KINDS == FROM_ROW) {
                PUSH(pool, rows, clause->premises[k] / PREMISE_KINDS);
            }
        }
    }
    return rows;
}
