/* Bound propagation (Savelsbergh, 1994): a row a·x >= b gives a_j·x_j >= b - max Σ_{k≠j} a_k·x_k.
 * An affine function c·x is then bounded by λ·b + min (c - λ·a)·x over those bounds, for the row
 * and the λ >= 0 that do best. */
#include "model/convexity/implied_bounds.h"

#include "linalg/sparse.h"
#include "linalg/sum.h"
#include "tolerances.h"

enum { PROPAGATION_PASSES = 4, MOST_ROWS_TRIED = 64, STATED = -1 };

/* A bound that a row gave, from the bounds that were known by then. */
typedef struct Deduction {
    double value;
    Member row;
    int variable;
    int previous; /* the deduction that it replaced, or STATED */
    int listed;   /* the last question whose premises took it in */
} Deduction;

struct ImpliedBounds {
    Pool *pool;
    const Model *model;
    SparseMatrix columns; /* of the linear rows */
    LIST(Deduction) deductions;
    int (*latest)[2]; /* by variable and side; NULL until the rows are read */
    int question;
};

ImpliedBounds *implied_bounds_new(Pool *pool, const Model *model)
{
    return COPY(pool, ImpliedBounds, (&(ImpliedBounds){.pool = pool, .model = model}), 1);
}

/* The bound at which a term is least. */
static Member least_side(Term term)
{
    return (Member){SLT_BOUND, term.coefficient > 0 ? SLT_LOWER : SLT_UPPER, term.variable, NAN};
}

/* The last deduction of this bound among the first `known`, or STATED. */
static int deduction_of(const ImpliedBounds *implied, Member bound, int known)
{
    int index = known > 0 ? implied->latest[bound.index][bound.side] : STATED;
    while (index >= known) {
        index = implied->deductions.items[index].previous;
    }
    return index;
}

static double least_value(const ImpliedBounds *implied, Term term, int known)
{
    int index = deduction_of(implied, least_side(term), known);
    return term.coefficient * (index == STATED ? member_limit(implied->model, least_side(term))
                                               : implied->deductions.items[index].value);
}

/* The k-th term of a side in the form Σ terms <= limit. */
static Term side_term(const Model *model, Member side, int k)
{
    Term term = model->bodies[side.index].terms[k];
    return (Term){term.variable, side_sign(side.side) * term.coefficient};
}

static double rounded_to_zero(Sum sum)
{
    return isfinite(sum.size) && sum_cancels(sum, COEFFICIENT_TOLERANCE) ? 0 : (double)sum.value;
}

static void propagate_side(ImpliedBounds *implied, Member side)
{
    const Model *model = implied->model;
    int count = model->bodies[side.index].term_count, known = implied->deductions.count;
    Sum slack = {0};
    sum_add(&slack, side_sign(side.side) * member_limit(model, side));
    int unbounded = 0;
    for (int k = 0; k < count; k++) {
        double least = least_value(implied, side_term(model, side, k), known);
        unbounded += isinf(least) != 0;
        sum_add(&slack, isinf(least) ? 0 : -least);
    }
    for (int k = 0; unbounded <= 1 && k < count; k++) {
        Term term = side_term(model, side, k), opposite = {term.variable, -term.coefficient};
        double least = least_value(implied, term, known);
        double own = isinf(least) ? 0 : least;
        double most = rounded_to_zero((Sum){slack.value + own, slack.size - fabs(own)});
        if (unbounded == (isinf(least) != 0) && most < -least_value(implied, opposite, known)) {
            int *latest = &implied->latest[term.variable][least_side(opposite).side];
            PUSH(implied->pool, implied->deductions,
                 (Deduction){most / term.coefficient, side, term.variable, *latest, 0});
            *latest = implied->deductions.count - 1;
        }
    }
}

static void read_rows(ImpliedBounds *implied)
{
    const Model *model = implied->model;
    int rows = model->info.constraint_count;
    implied->columns.size = model->info.variable_count;
    while (sparse_pass(implied->pool, &implied->columns)) {
        for (int i = 0; i < rows; i++) {
            const Function *body = &model->bodies[i];
            for (int k = 0; !body->curved && k < body->term_count; k++) {
                sparse_add(&implied->columns, body->terms[k].variable, i,
                           body->terms[k].coefficient);
            }
        }
    }
    implied->latest = pool_alloc(implied->pool, implied->columns.size, sizeof *implied->latest);
    for (int j = 0; j < implied->columns.size; j++) {
        implied->latest[j][SLT_LOWER] = implied->latest[j][SLT_UPPER] = STATED;
    }
    for (int pass = 0; pass < PROPAGATION_PASSES; pass++) {
        /* Forwards and backwards, so that a chain of rows takes one pass in either order. */
        for (int k = 0; k < 2 * rows; k++) {
            Member side = {SLT_CONSTRAINT, k % 2 ? SLT_UPPER : SLT_LOWER,
                           pass % 2 ? rows - 1 - k / 2 : k / 2, NAN};
            if (!model->bodies[side.index].curved && isfinite(member_limit(model, side))) {
                propagate_side(implied, side);
            }
        }
    }
}

/* The function plus a multiple of a side's violation, which lies below it at feasible points. */
typedef struct Argument {
    Function function;
    Member row; /* its index is -1 for none */
    int known;  /* deductions that may be used */
    double bound;
} Argument;

static void evaluate(const ImpliedBounds *implied, Argument *argument)
{
    Sum sum = {0};
    sum_add(&sum, argument->function.constant);
    for (int k = 0; k < argument->function.term_count; k++) {
        sum_add(&sum, least_value(implied, argument->function.terms[k], argument->known));
    }
    argument->bound = rounded_to_zero(sum);
}

static Function plus_violation(Pool *pool, const Model *model, const Function *affine, Member side,
                               double multiplier)
{
    int count = model->bodies[side.index].term_count;
    Term *terms = NEW(pool, Term, affine->term_count + count);
    int kept = 0;
    for (int a = 0, k = 0; a < affine->term_count || k < count;) {
        bool from_row =
            k < count && (a == affine->term_count ||
                          side_term(model, side, k).variable <= affine->terms[a].variable);
        int variable = from_row ? side_term(model, side, k).variable : affine->terms[a].variable;
        Sum sum = {0};
        sum_add(&sum, from_row ? multiplier * side_term(model, side, k++).coefficient : 0);
        bool own = a < affine->term_count && affine->terms[a].variable == variable;
        sum_add(&sum, own ? affine->terms[a++].coefficient : 0);
        terms[kept] = (Term){variable, rounded_to_zero(sum)};
        kept += terms[kept].coefficient != 0;
    }
    Sum constant = {0};
    sum_add(&constant, affine->constant);
    sum_add(&constant, -multiplier * side_sign(side.side) * member_limit(model, side));
    return (Function){rounded_to_zero(constant), kept, terms, NULL};
}

/* Tries the rows that cancel one of the function's variables. */
static void try_rows(Pool *pool, const ImpliedBounds *implied, const Function *affine, int known,
                     double enough, Argument *best)
{
    SparseMatrix columns = implied->columns;
    int tried = 0;
    for (int k = 0; k < affine->term_count && affine->term_count > 1; k++) {
        Term term = affine->terms[k];
        for (int p = columns.starts[term.variable];
             p < columns.starts[term.variable + 1] && best->bound < enough; p++) {
            double ratio = term.coefficient / columns.values[p];
            Member side = {SLT_CONSTRAINT, ratio > 0 ? SLT_LOWER : SLT_UPPER, columns.indices[p],
                           NAN};
            if (isinf(member_limit(implied->model, side)) || tried++ >= MOST_ROWS_TRIED) {
                continue;
            }
            Argument next = {plus_violation(pool, implied->model, affine, side, fabs(ratio)), side,
                             known, 0};
            evaluate(implied, &next);
            *best = next.bound > best->bound ? next : *best;
        }
    }
}

static void list_premises(Pool *pool, ImpliedBounds *implied, const Argument *argument,
                          MemberList *premises)
{
    typedef struct Need {
        Member bound;
        int known;
    } Need;
    LIST(Need) needs = {0};
    implied->question++;
    if (argument->row.index >= 0) {
        PUSH(pool, *premises, argument->row);
    }
    for (int k = 0; k < argument->function.term_count; k++) {
        PUSH(pool, needs, (Need){least_side(argument->function.terms[k]), argument->known});
    }
    while (needs.count > 0) {
        Need need = needs.items[--needs.count];
        int index = deduction_of(implied, need.bound, need.known);
        Deduction *deduction = index == STATED ? NULL : &implied->deductions.items[index];
        if (!deduction) {
            PUSH(pool, *premises, need.bound);
        } else if (deduction->listed != implied->question) {
            deduction->listed = implied->question;
            PUSH(pool, *premises, deduction->row);
            for (int k = 0; k < implied->model->bodies[deduction->row.index].term_count; k++) {
                Term term = side_term(implied->model, deduction->row, k);
                if (term.variable != deduction->variable) {
                    PUSH(pool, needs, (Need){least_side(term), index});
                }
            }
        }
    }
    pool_release(needs.items);
}

Implication implied_lower_bound(Pool *pool, ImpliedBounds *implied, const Function *affine,
                                double enough)
{
    Pool *scratch = pool_new(pool);
    Argument best = {*affine, {.index = -1}, 0, 0};
    evaluate(implied, &best);
    if (best.bound < enough) {
        if (!implied->latest) {
            read_rows(implied);
        }
        try_rows(scratch, implied, affine, 0, enough, &best);
        Argument propagated = {*affine, {.index = -1}, implied->deductions.count, 0};
        evaluate(implied, &propagated);
        best = best.bound < enough && propagated.bound > best.bound ? propagated : best;
        try_rows(scratch, implied, affine, implied->deductions.count, enough, &best);
    }
    Implication implication = {.bound = isnan(best.bound) ? -INFINITY : best.bound};
    if (isfinite(best.bound)) {
        list_premises(pool, implied, &best, &implication.premises);
    }
    pool_free(scratch);
    return implication;
}
