/* Coefficient tightening (Savelsbergh, 1994). If the side  rest + a·z <= u  of a binary z has
 * slack d at z = 0 whatever the rest, then  rest + (a - d)·z <= u - d  has the same integer points.
 * An indicator row is such a side with an infinite a. */
#include "solver/integer/tighten.h"

#include "solver/integer/propagate.h"

/* GLPK's tolerances make nonsense of a row in which an integer's coefficient is this many times
 * the others'. */
static const double UNSAFE_RATIO = 1e7;
/* Propagation stops after this much work for each entry of the program. */
enum { PROPAGATION_WORK = 200 };

typedef struct Tightener {
    Pool *pool;
    const IntegerProgram *program;
    const double *least; /* the implied bounds, by their numbers */
    Tightened result;
} Tightener;

static double lowest(const Tightener *tightener, int column, double coefficient)
{
    return fabs(coefficient) * tightener->least[2 * column + (coefficient < 0)];
}

static double range_of(const Tightener *tightener, int column)
{
    return -lowest(tightener, column, -1) - lowest(tightener, column, 1);
}

/* sign · the row, with the fixed integers moved into the limit. */
static TermList open_terms(const Tightener *tightener, Row row, double sign, double *limit)
{
    TermList terms = {0};
    for (int k = 0; k < row.term_count; k++) {
        Term term = {row.terms[k].variable, sign * row.terms[k].coefficient};
        if (tightener->program->integer.items[term.variable] &&
            range_of(tightener, term.variable) == 0) {
            *limit -= lowest(tightener, term.variable, term.coefficient);
        } else {
            PUSH(tightener->pool, terms, term);
        }
    }
    return terms;
}

/* By how much the terms can exceed the limit at most, leaving out the one at `skipped`. */
static double most_excess(const Tightener *tightener, TermList terms, double limit, int skipped)
{
    double excess = -limit;
    for (int k = 0; k < terms.count; k++) {
        if (k != skipped) {
            excess -= lowest(tightener, terms.items[k].variable, -terms.items[k].coefficient);
        }
    }
    return excess;
}

/* The place of the integer with the largest coefficient, or -1. */
static int largest_integer(const Tightener *tightener, TermList terms)
{
    int largest = -1;
    for (int k = 0; k < terms.count; k++) {
        if (tightener->program->integer.items[terms.items[k].variable] &&
            (largest < 0 ||
             fabs(terms.items[k].coefficient) > fabs(terms.items[largest].coefficient))) {
            largest = k;
        }
    }
    return largest;
}

/* Only a big M is tightened: the implied bounds carry the tolerance, which would blur the others.
 */
static void tighten_big_m(const Tightener *tightener, TermList terms, double *limit)
{
    int k = terms.count > 0 ? largest_integer(tightener, terms) : -1;
    if (k < 0 || range_of(tightener, terms.items[k].variable) != 1) {
        return;
    }
    Term *term = &terms.items[k];
    double least = lowest(tightener, term->variable, term->coefficient);
    double slack = -least - most_excess(tightener, terms, *limit, k);
    if (!(slack > fabs(term->coefficient) / 2 && slack < fabs(term->coefficient))) {
        return;
    }
    double tight = *limit - (least + fabs(term->coefficient));
    double size = fmax(most_excess(tightener, terms, tight, k), tightener->program->tolerance);
    term->coefficient = copysign(size < 1 ? size : ceil(size), term->coefficient);
    *limit = tight - lowest(tightener, term->variable, -term->coefficient);
}

/* Where  Σ a·x <= M·z  holds every x at its bound while z is 0, each x gets a row  x <= u·z  of its
 * own. The relaxation of those is far stronger. */
static void disaggregate(Tightener *tightener, TermList terms, double limit)
{
    int largest = largest_integer(tightener, terms);
    if (largest < 0 || terms.count < 3 || range_of(tightener, terms.items[largest].variable) != 1) {
        return;
    }
    Term on = terms.items[largest];
    double slack = limit - fabs(on.coefficient);
    for (int k = 0; k < terms.count; k++) {
        slack -= lowest(tightener, terms.items[k].variable, terms.items[k].coefficient);
    }
    for (int k = 0; fabs(slack) <= tightener->program->tolerance && k < terms.count; k++) {
        Term term = terms.items[k];
        double range = fabs(term.coefficient) * range_of(tightener, term.variable);
        if (k != largest && range > 0 && range < fabs(on.coefficient) / 2) {
            Term pair[] = {term, {on.variable, copysign(range, on.coefficient)}};
            double side = lowest(tightener, term.variable, term.coefficient) + fmax(slack, 0) -
                          lowest(tightener, on.variable, -pair[1].coefficient);
            program_add_row(&tightener->result.program, -INFINITY, side,
                            COPY(tightener->pool, Term, pair, 2), 2);
        }
    }
}

static void add_if_safe(Tightener *tightener, TermList terms, double lower, double upper)
{
    int largest = largest_integer(tightener, terms);
    double others = 0;
    for (int k = 0; k < terms.count; k++) {
        bool alike = largest >= 0 && tightener->program->integer.items[terms.items[k].variable] &&
                     fabs(terms.items[k].coefficient) * UNSAFE_RATIO >
                         fabs(terms.items[largest].coefficient);
        others = alike ? others : fmax(others, fabs(terms.items[k].coefficient));
    }
    if (largest >= 0 && others > 0 &&
        fabs(terms.items[largest].coefficient) > UNSAFE_RATIO * others) {
        tightener->result.undecided = terms.items[largest].variable;
    } else if (terms.count > 0) {
        program_add_row(&tightener->result.program, lower, upper, terms.items, terms.count);
    }
}

/* Σ terms <= limit + M·(1 - z), or + M·z. */
static void add_conditional_side(Tightener *tightener, TermList terms, double limit, int condition)
{
    double big = most_excess(tightener, terms, limit, -1);
    int column = condition / 2;
    if (!isfinite(big) || lowest(tightener, column, 1) != 0 || range_of(tightener, column) != 1) {
        tightener->result.undecided = column;
    } else if (big > 0) {
        PUSH(tightener->pool, terms, (Term){column, condition & 1 ? -big : big});
        terms.count = terms_merge(terms.items, terms.count);
        add_if_safe(tightener, terms, -INFINITY, condition & 1 ? limit : limit + big);
    }
}

static void add_row(Tightener *tightener, int index)
{
    Row row = tightener->program->relaxation.rows.items[index];
    int condition = tightener->program->conditions.items[index];
    bool open =
        condition != UNCONDITIONAL && tightener->least[condition] < condition_value(condition);
    if (open && -tightener->least[condition ^ 1] < condition_value(condition)) {
        return;
    }
    if (!open && isfinite(row.lower) && isfinite(row.upper)) {
        double shift = 0;
        TermList terms = open_terms(tightener, row, 1, &shift);
        add_if_safe(tightener, terms, row.lower + shift, row.upper + shift);
        return;
    }
    for (slt_side side = SLT_LOWER; side <= SLT_UPPER; side++) {
        double limit = side == SLT_UPPER ? row.upper : -row.lower;
        if (limit == INFINITY) {
            continue;
        }
        TermList terms = open_terms(tightener, row, side_sign(side), &limit);
        if (open) {
            add_conditional_side(tightener, terms, limit, condition);
        } else {
            tighten_big_m(tightener, terms, &limit);
            disaggregate(tightener, terms, limit);
            add_if_safe(tightener, terms, -INFINITY, limit);
        }
    }
}

static IntegerProgram with_cutoff(Pool *pool, const IntegerProgram *program, double cutoff)
{
    IntegerProgram copy = {{pool, .columns = program->relaxation.columns},
                           program->integer,
                           .tolerance = program->tolerance};
    for (int i = 0; i < program->relaxation.rows.count; i++) {
        integer_program_add_row(&copy, program->relaxation.rows.items[i],
                                program->conditions.items[i], i);
    }
    TermList costs = {0};
    for (int j = 0; j < program->relaxation.columns.count; j++) {
        if (program->relaxation.columns.items[j].cost != 0) {
            PUSH(pool, costs, (Term){j, program->relaxation.columns.items[j].cost});
        }
    }
    integer_program_add_row(&copy, (Row){-INFINITY, cutoff, costs.count, costs.items},
                            UNCONDITIONAL, NO_ORIGIN);
    return copy;
}

Tightened tighten_program(Pool *pool, const IntegerProgram *program, const Column *columns,
                          double cutoff, Watch *watch)
{
    IntegerProgram bounded = with_cutoff(pool, program, cutoff);
    Propagator *propagator = propagator_new(pool, &bounded, columns, watch);
    double end = work_done(watch) + PROPAGATION_WORK * program_size(&program->relaxation);
    while (!propagation_is_done(propagator) && work_done(watch) < end) {
        if (propagate_step(propagator) >= 0) {
            return (Tightened){.infeasible = true};
        }
    }
    Tightener tightener = {
        pool, program, propagator->least, {.program.pool = pool, .undecided = -1}};
    for (int j = 0; j < program->relaxation.columns.count; j++) {
        bool integer = program->integer.items[j];
        program_add_column(
            &tightener.result.program, integer ? lowest(&tightener, j, 1) : columns[j].lower,
            integer ? -lowest(&tightener, j, -1) : columns[j].upper, columns[j].cost);
    }
    for (int i = 0; i < program->relaxation.rows.count; i++) {
        add_row(&tightener, i);
    }
    return tightener.result;
}

/* Raises `enough[b]` to the value of y[b] at which this side, Σ a·y >= limit, must hold. */
static void note_enough(const Program *program, Row row, double sign, double limit, double *enough)
{
    double least = 0;
    int unbounded = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (int k = 0; k < row.term_count; k++) {
            double coefficient = sign * row.terms[k].coefficient;
            Column column = program->columns.items[row.terms[k].variable];
            double own = coefficient * (coefficient > 0 ? column.lower : column.upper);
            if (pass == 0) {
                unbounded += !isfinite(own);
                least += isfinite(own) ? own : 0;
                continue;
            }
            double others =
                unbounded > !isfinite(own) ? -INFINITY : least - (isfinite(own) ? own : 0);
            double *value = &enough[2 * row.terms[k].variable + (coefficient < 0)];
            *value = fmax(*value, (limit - others) / fabs(coefficient));
        }
    }
}

Column *dominant_bounds(Pool *pool, const IntegerProgram *program)
{
    const Program *relaxation = &program->relaxation;
    int count = relaxation->columns.count;
    Column *columns = COPY(pool, Column, relaxation->columns.items, count);
    double *enough = NEW(pool, double, 2 * count);
    for (int b = 0; b < 2 * count; b++) {
        enough[b] = b & 1 ? -columns[b / 2].upper : columns[b / 2].lower;
    }
    for (int i = 0; i < relaxation->rows.count; i++) {
        Row row = relaxation->rows.items[i];
        if (isfinite(row.lower)) {
            note_enough(relaxation, row, 1, row.lower, enough);
        }
        if (isfinite(row.upper)) {
            note_enough(relaxation, row, -1, -row.upper, enough);
        }
        if (program->conditions.items[i] != UNCONDITIONAL) {
            enough[program->conditions.items[i] ^ 1] = INFINITY;
        }
    }
    for (int b = 0; b < 2 * count; b += 2) {
        Column *column = &columns[b / 2];
        bool integer = program->integer.items[b / 2];
        /* One side only, since each of the two assumes that the other stays. */
        if (column->cost >= 0 && isfinite(enough[b]) && enough[b] < column->upper) {
            column->upper = integer ? ceil(enough[b]) : enough[b];
        } else if (column->cost <= 0 && isfinite(enough[b + 1]) && -enough[b + 1] > column->lower) {
            column->lower = integer ? floor(-enough[b + 1]) : -enough[b + 1];
        }
    }
    pool_release(enough);
    return columns;
}
