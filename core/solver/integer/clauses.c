#include "solver/integer/clauses.h"

/* Past this many premises no more are kept, and a refutation's core is the whole program. */
enum { MOST_PREMISES = 30000000 };
/* Clauses over this few levels are never forgotten (Audemard and Simon, 2009). */
enum { GLUE_LEVELS = 2, COUNTED_LEVELS = 64 };

Clauses clauses_new(Propagator *propagator)
{
    return (Clauses){propagator, .watchers = NEW(propagator->pool, IntList, propagator->uses.size)};
}

static bool is_false(const Propagator *propagator, Literal literal)
{
    return -propagator->least[literal.bound ^ 1] < literal.value;
}

static void watch(Clauses *clauses, Literal literal, int index)
{
    PUSH(clauses->propagator->pool, clauses->watchers[literal.bound ^ 1], index);
}

/* The literals come in the reverse order of the trail. */
static int count_levels(const Propagator *propagator, LiteralList literals)
{
    int levels = 1;
    for (int k = 1, last = -1; k < literals.count; k++) {
        int place = propagator->latest[literals.items[k].bound ^ 1];
        int level = propagator->trail.items[place].level;
        levels += level != last;
        last = level;
    }
    return levels < COUNTED_LEVELS ? levels : COUNTED_LEVELS - 1;
}

void clauses_learn(Clauses *clauses, LiteralList literals, IntList premises)
{
    Propagator *propagator = clauses->propagator;
    Pool *pool = propagator->pool;
    Clause clause = {COPY(pool, Literal, literals.items, literals.count), literals.count,
                     count_levels(propagator, literals), NULL, 0};
    clauses->premise_count += premises.count;
    if (clauses->premise_count <= MOST_PREMISES) {
        clause.premises = COPY(pool, int, premises.items, premises.count);
        clause.premise_count = premises.count;
    }
    int index = clauses->all.count;
    PUSH(pool, clauses->all, clause);
    clauses->live_count++;
    for (int k = 0; literals.count > 1 && k < 2; k++) {
        watch(clauses, literals.items[k], index);
    }
    clauses->next_place = propagator->trail.count;
    deduce(propagator, literals.items[0].bound, literals.items[0].value, BY_CLAUSE, index);
}

typedef enum Visit { STAYS, MOVES, FAILS } Visit;

static Visit visit(Clauses *clauses, int index, int bound)
{
    Propagator *propagator = clauses->propagator;
    const Clause *clause = &clauses->all.items[index];
    Literal *literals = clause->literals;
    if (!literals) {
        return MOVES;
    }
    if (literals[0].bound == (bound ^ 1)) {
        Literal first = literals[0];
        literals[0] = literals[1];
        literals[1] = first;
    }
    if (!is_false(propagator, literals[1]) ||
        propagator->least[literals[0].bound] >= literals[0].value) {
        return STAYS;
    }
    for (int k = 2; k < clause->count; k++) {
        if (!is_false(propagator, literals[k])) {
            Literal open = literals[k];
            literals[k] = literals[1];
            literals[1] = open;
            watch(clauses, open, index);
            work_add(propagator->watch, k);
            return MOVES;
        }
    }
    work_add(propagator->watch, clause->count);
    if (is_false(propagator, literals[0])) {
        return FAILS;
    }
    deduce(propagator, literals[0].bound, literals[0].value, BY_CLAUSE, index);
    return STAYS;
}

int clauses_propagate(Clauses *clauses)
{
    Propagator *propagator = clauses->propagator;
    int failed = -1;
    while (failed < 0 && clauses->next_place < propagator->trail.count) {
        int bound = propagator->trail.items[clauses->next_place++].bound;
        IntList *watchers = &clauses->watchers[bound];
        int kept = 0;
        work_add(propagator->watch, 3 * watchers->count);
        for (int w = 0; w < watchers->count; w++) {
            int index = watchers->items[w];
            Visit result = failed < 0 ? visit(clauses, index, bound) : STAYS;
            failed = result == FAILS ? index : failed;
            if (result != MOVES) {
                watchers->items[kept++] = index;
            }
        }
        watchers->count = kept;
    }
    return failed;
}

void clauses_forget(Clauses *clauses)
{
    const Propagator *propagator = clauses->propagator;
    for (int place = 0; place < propagator->trail.count; place++) {
        if (propagator->trail.items[place].cause == BY_CLAUSE) {
            clauses->all.items[propagator->trail.items[place].reason].levels = 0;
        }
    }
    int counts[COUNTED_LEVELS] = {0};
    for (int c = 0; c < clauses->all.count; c++) {
        counts[clauses->all.items[c].levels] += clauses->all.items[c].literals != NULL;
    }
    int left = clauses->live_count / 2;
    for (int levels = COUNTED_LEVELS - 1; levels >= 0; levels--) {
        counts[levels] = levels <= GLUE_LEVELS ? 0 : counts[levels] < left ? counts[levels] : left;
        left -= counts[levels];
    }
    for (int c = 0; c < clauses->all.count; c++) {
        Clause *clause = &clauses->all.items[c];
        if (clause->literals && counts[clause->levels] > 0) {
            counts[clause->levels]--;
            pool_release(clause->literals);
            clause->literals = NULL;
            clauses->live_count--;
        }
    }
}

void explain_clause(const Clauses *clauses, int index, int skipped, IntList *places)
{
    const Clause *clause = &clauses->all.items[index];
    for (int k = 0; k < clause->count; k++) {
        Literal literal = clause->literals[k];
        if (literal.bound != skipped) {
            explain_bound(clauses->propagator, literal.bound ^ 1, 1 - literal.value, places);
        }
    }
    work_add(clauses->propagator->watch, clause->count);
}

int explain(const Clauses *clauses, int place, IntList *places)
{
    const Propagator *propagator = clauses->propagator;
    const Deduction *step = &propagator->trail.items[place];
    if (step->cause == BY_CLAUSE) {
        explain_clause(clauses, step->reason, step->bound, places);
        return premise(FROM_CLAUSE, step->reason);
    }
    explain_deduction(propagator, place, places);
    return premise(FROM_ROW, propagator->inequalities.items[step->reason].row);
}

IntList rows_behind(Pool *pool, const Clauses *clauses, IntList premises)
{
    const Propagator *propagator = clauses->propagator;
    Pool *scratch = propagator->pool;
    int row_count = propagator->program->relaxation.rows.count;
    bool *seen[] = {
        [FROM_ROW] = NEW(scratch, bool, row_count),
        [FROM_CLAUSE] = NEW(scratch, bool, clauses->all.count),
        [FROM_ROOT_DEDUCTION] = NEW(scratch, bool, propagator->trail.count),
    };
    IntList stack = {COPY(scratch, int, premises.items, premises.count), premises.count,
                     premises.count};
    IntList places = {0};
    while (stack.count > 0) {
        int next = stack.items[--stack.count];
        int kind = next % PREMISE_KINDS;
        int index = next / PREMISE_KINDS;
        if (seen[kind][index]) {
            continue;
        }
        seen[kind][index] = true;
        for (int k = 0; kind == FROM_CLAUSE && k < clauses->all.items[index].premise_count; k++) {
            PUSH(scratch, stack, clauses->all.items[index].premises[k]);
        }
        if (kind == FROM_ROOT_DEDUCTION) {
            places.count = 0;
            int reason = explain(clauses, index, &places);
            PUSH(scratch, stack, reason);
            for (int k = 0; k < places.count; k++) {
                PUSH(scratch, stack, premise(FROM_ROOT_DEDUCTION, places.items[k]));
            }
        }
    }
    IntList rows = {0};
    for (int i = 0; i < row_count; i++) {
        if (seen[FROM_ROW][i] || clauses->premise_count > MOST_PREMISES) {
            PUSH(pool, rows, i);
        }
    }
    return rows;
}
