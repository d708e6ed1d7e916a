/* Activity-based bound tightening (Savelsbergh, 1994). With the slack s = limit - Σ a·least(y),
 * an inequality fails if s < 0, and otherwise gives y <= least(y) + s / a, rounded down for an
 * integer. The slack includes the tolerance, so no point within that is lost. */
#include "solver/integer/propagate.h"

#include "tolerances.h"

/* A continuous bound must gain this share of its range, or two rows could creep on for ever. */
static const double LEAST_GAIN = 0.05;
/* Beyond this, a step of 1 is soon lost in rounding. */
static const double LARGEST_BOUND = 1e14;

static void add_inequality(Propagator *propagator, int index, slt_side side)
{
    Row row = propagator->program->relaxation.rows.items[index];
    double sign = side_sign(side);
    double limit = side == SLT_UPPER ? row.upper : -row.lower;
    if (limit == INFINITY) {
        return;
    }
    Term *terms = NEW(propagator->pool, Term, row.term_count);
    for (int k = 0; k < row.term_count; k++) {
        double coefficient = sign * row.terms[k].coefficient;
        terms[k] = (Term){2 * row.terms[k].variable + (coefficient < 0), fabs(coefficient)};
    }
    PUSH(propagator->pool, propagator->inequalities,
         (Inequality){terms, row.term_count, index, propagator->program->conditions.items[index],
                      limit});
}

static void enqueue(Propagator *propagator, int inequality)
{
    if (!propagator->queued[inequality]) {
        propagator->queued[inequality] = true;
        PUSH(propagator->pool, propagator->queue, inequality);
    }
}

Propagator *propagator_new(Pool *pool, const IntegerProgram *program, const Column *columns,
                           Watch *watch)
{
    int bounds = 2 * program->relaxation.columns.count;
    Propagator *propagator = NEW(pool, Propagator, 1);
    *propagator = (Propagator){pool,
                               program,
                               watch,
                               .uses.size = bounds,
                               .initial = NEW(pool, double, bounds),
                               .latest = NEW(pool, int, bounds)};
    for (int b = 0; b < bounds; b++) {
        propagator->initial[b] = b & 1 ? -columns[b / 2].upper : columns[b / 2].lower;
        propagator->latest[b] = -1;
    }
    propagator->least = COPY(pool, double, propagator->initial, bounds);
    for (int i = 0; i < program->relaxation.rows.count; i++) {
        add_inequality(propagator, i, SLT_LOWER);
        add_inequality(propagator, i, SLT_UPPER);
    }
    while (sparse_pass(pool, &propagator->uses)) {
        for (int i = 0; i < propagator->inequalities.count; i++) {
            const Inequality *inequality = &propagator->inequalities.items[i];
            for (int k = 0; k < inequality->count; k++) {
                sparse_add(&propagator->uses, inequality->terms[k].variable, i, 0);
            }
            if (inequality->condition != UNCONDITIONAL) {
                sparse_add(&propagator->uses, inequality->condition, i, 0);
            }
        }
    }
    propagator->queued = NEW(pool, bool, propagator->inequalities.count);
    for (int i = 0; i < propagator->inequalities.count; i++) {
        enqueue(propagator, i);
    }
    work_add(watch, 10 * program_size(&program->relaxation));
    return propagator;
}

void deduce(Propagator *propagator, int bound, double value, Cause cause, int reason)
{
    propagator->level += cause == BY_DECISION;
    PUSH(propagator->pool, propagator->trail,
         (Deduction){value, bound, propagator->latest[bound], propagator->level, cause, reason});
    propagator->latest[bound] = propagator->trail.count - 1;
    propagator->least[bound] = value;
    const SparseMatrix *uses = &propagator->uses;
    for (int e = uses->starts[bound]; e < uses->starts[bound + 1]; e++) {
        enqueue(propagator, uses->indices[e]);
    }
    work_add(propagator->watch, 4 + sparse_count(*uses, bound));
}

static bool is_integer(const Propagator *propagator, int bound)
{
    return propagator->program->integer.items[bound / 2];
}

static double allowance(const Propagator *propagator, double size)
{
    return propagator->program->tolerance + ROUNDING_RESIDUAL * size;
}

/* The term can take at most `room` more than `from`. */
static void tighten(Propagator *propagator, int index, Term term, double from, double room)
{
    int bound = term.variable;
    double most = -propagator->least[bound ^ 1];
    double reach = room / term.coefficient;
    bool integer = is_integer(propagator, bound);
    double value = from + (integer ? floor(reach) : reach);
    double range = fmin(most - propagator->least[bound], fmax(1, fabs(value)));
    double needed = integer ? 0 : LEAST_GAIN * range + 10 * propagator->program->tolerance;
    if (most - value > needed && fabs(value) < LARGEST_BOUND) {
        deduce(propagator, bound ^ 1, -value, BY_INEQUALITY, index);
    }
}

/* False if it cannot hold. */
static bool propagate_inequality(Propagator *propagator, int index)
{
    const Inequality *inequality = &propagator->inequalities.items[index];
    const double *least = propagator->least;
    int condition = inequality->condition;
    if (condition != UNCONDITIONAL && -least[condition ^ 1] < condition_value(condition)) {
        return true;
    }
    double activity = 0;
    double size = fabs(inequality->limit);
    double widest = 0;
    int unbounded = -1;
    work_add(propagator->watch, 2 + inequality->count);
    for (int k = 0; k < inequality->count; k++) {
        Term term = inequality->terms[k];
        double lowest = term.coefficient * least[term.variable];
        if (lowest == -INFINITY) {
            if (unbounded >= 0) {
                return true;
            }
            unbounded = k;
            continue;
        }
        activity += lowest;
        size += fabs(lowest);
        double width = -term.coefficient * least[term.variable ^ 1] - lowest;
        widest = width > widest ? width : widest;
    }
    double slack = inequality->limit - activity + allowance(propagator, size);
    bool broken = unbounded < 0 && slack < 0;
    if (condition != UNCONDITIONAL && least[condition] < condition_value(condition)) {
        if (broken) {
            deduce(propagator, condition ^ 1, 1 - condition_value(condition), BY_BROKEN_INEQUALITY,
                   index);
        }
        return true;
    }
    if (unbounded >= 0) {
        tighten(propagator, index, inequality->terms[unbounded], 0, slack);
    }
    for (int k = 0; unbounded < 0 && !broken && widest > slack && k < inequality->count; k++) {
        Term term = inequality->terms[k];
        if (term.coefficient * (-least[term.variable ^ 1] - least[term.variable]) > slack) {
            tighten(propagator, index, term, least[term.variable], slack);
        }
    }
    return !broken;
}

bool propagation_is_done(const Propagator *propagator)
{
    return propagator->queue_start == propagator->queue.count;
}

int propagate_step(Propagator *propagator)
{
    int length = propagator->trail.count;
    while (!propagation_is_done(propagator) && propagator->trail.count == length) {
        int index = propagator->queue.items[propagator->queue_start++];
        propagator->queued[index] = false;
        if (propagation_is_done(propagator)) {
            propagator->queue_start = propagator->queue.count = 0;
        }
        if (!propagate_inequality(propagator, index)) {
            return index;
        }
    }
    return -1;
}

static double value_at(const Propagator *propagator, int bound, int place)
{
    return place < 0 ? propagator->initial[bound] : propagator->trail.items[place].value;
}

void backtrack(Propagator *propagator, int level)
{
    if (propagator->level <= level) {
        return;
    }
    while (propagator->trail.count > 0 &&
           propagator->trail.items[propagator->trail.count - 1].level > level) {
        Deduction last = propagator->trail.items[--propagator->trail.count];
        propagator->latest[last.bound] = last.previous;
        propagator->least[last.bound] = value_at(propagator, last.bound, last.previous);
    }
    propagator->level = level;
    for (int k = propagator->queue_start; k < propagator->queue.count; k++) {
        propagator->queued[propagator->queue.items[k]] = false;
    }
    propagator->queue_start = propagator->queue.count = 0;
}

void explain_bound(const Propagator *propagator, int bound, double value, IntList *places)
{
    int place = propagator->latest[bound];
    while (place >= 0 &&
           value_at(propagator, bound, propagator->trail.items[place].previous) >= value) {
        place = propagator->trail.items[place].previous;
    }
    if (place >= 0) {
        PUSH(propagator->pool, *places, place);
    }
}

static int place_before(const Propagator *propagator, int bound, int end)
{
    int place = propagator->latest[bound];
    while (place >= end) {
        place = propagator->trail.items[place].previous;
    }
    return place;
}

/* Explains by the bounds before `end` why the inequality breaks if y[skipped] is `supposed`. What
 * it is broken by beyond need goes to weakening the explanation. */
static void explain_terms(const Propagator *propagator, const Inequality *inequality, int end,
                          int skipped, double supposed, IntList *places)
{
    double activity = 0;
    double size = fabs(inequality->limit);
    for (int k = 0; k < inequality->count; k++) {
        int bound = inequality->terms[k].variable;
        double value = bound == skipped
                           ? supposed
                           : value_at(propagator, bound, place_before(propagator, bound, end));
        activity += inequality->terms[k].coefficient * value;
        size += fabs(inequality->terms[k].coefficient * value);
    }
    double surplus = activity - inequality->limit - 2 * allowance(propagator, size);
    for (int k = 0; k < inequality->count; k++) {
        Term term = inequality->terms[k];
        int place = term.variable == skipped ? -1 : place_before(propagator, term.variable, end);
        while (place >= 0) {
            const Deduction *step = &propagator->trail.items[place];
            double loss = term.coefficient *
                          (step->value - value_at(propagator, step->bound, step->previous));
            if (!(loss < surplus)) {
                PUSH(propagator->pool, *places, place);
                break;
            }
            surplus -= loss;
            place = step->previous;
        }
    }
    work_add(propagator->watch, 3 * inequality->count);
}

static void explain_condition(const Propagator *propagator, int condition, IntList *places)
{
    if (condition != UNCONDITIONAL) {
        explain_bound(propagator, condition, condition_value(condition), places);
    }
}

void explain_conflict(const Propagator *propagator, const Inequality *inequality, IntList *places)
{
    explain_condition(propagator, inequality->condition, places);
    explain_terms(propagator, inequality, propagator->trail.count, -1, 0, places);
}

void explain_deduction(const Propagator *propagator, int place, IntList *places)
{
    const Deduction *step = &propagator->trail.items[place];
    const Inequality *inequality = &propagator->inequalities.items[step->reason];
    if (step->cause == BY_BROKEN_INEQUALITY) {
        explain_terms(propagator, inequality, place, -1, 0, places);
        return;
    }
    explain_condition(propagator, inequality->condition, places);
    double excluded = is_integer(propagator, step->bound) - step->value;
    explain_terms(propagator, inequality, place, step->bound ^ 1, excluded, places);
}
