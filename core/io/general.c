/* An equation r = f(x) is convex only where f is affine. For a convex f its half r >= f(x) is kept,
 * and for a concave f the half r <= f(x): as linear rows if f is piecewise linear. AND and OR are
 * kept whole, by their usual linear rows on binary variables. */
#include "io/general.h"

#include "base/text/text.h"
#include "model/convexity/curvature.h"

#include <math.h>

typedef enum Kept { KEPT_NOTHING, KEPT_HALF, KEPT_WHOLE } Kept;

typedef struct PartRow {
    Function body;
    double lower, upper;
} PartRow;

typedef struct Translation {
    Pool *pool;
    Model *model;
    const GeneralConstraint *source;
    int result;
    IntList operands;
    LIST(PartRow) rows;
} Translation;

/* result + terms + curved, on the given side of the limit. */
static void add_row(Translation *work, const Term *terms, int count, const Expression *curved,
                    slt_side side, double limit)
{
    Term *all = NEW(work->pool, Term, count + 1);
    for (int k = 0; k <= count; k++) {
        all[k] = k < count ? terms[k] : (Term){work->result, 1};
    }
    PartRow row = {function_of_terms(work->model->pool, 0, all, count + 1, curved),
                   side == SLT_LOWER ? limit : -INFINITY, side == SLT_UPPER ? limit : INFINITY};
    PUSH(work->pool, work->rows, row);
}

/* The result lies on one side of factor · x, for each operand x. */
static void add_row_each(Translation *work, double factor, slt_side side)
{
    for (int k = 0; k < work->operands.count; k++) {
        add_row(work, &(Term){work->operands.items[k], -factor}, 1, NULL, side, 0);
    }
}

static Kept keep_extremum(Translation *work, slt_side side)
{
    add_row_each(work, 1, side);
    for (int k = 0; k < work->source->numbers.count; k++) {
        add_row(work, NULL, 0, NULL, side, work->source->numbers.items[k]);
    }
    return KEPT_HALF;
}

static Kept keep_logic(Translation *work, bool is_and)
{
    int count = work->operands.count;
    Term *terms = NEW(work->pool, Term, count);
    for (int k = 0; k <= count; k++) {
        Variable *variable =
            &work->model->variables[k < count ? work->operands.items[k] : work->result];
        variable->integer = true;
        variable->lower = fmax(variable->lower, 0);
        variable->upper = fmin(variable->upper, 1);
    }
    for (int k = 0; k < count; k++) {
        terms[k] = (Term){work->operands.items[k], -1};
    }
    add_row_each(work, 1, is_and ? SLT_UPPER : SLT_LOWER);
    add_row(work, terms, count, NULL, is_and ? SLT_LOWER : SLT_UPPER, is_and ? 1 - count : 0);
    return KEPT_WHOLE;
}

/* The first and last pieces go on without end. Two points with one x make a jump. */
static Kept keep_piecewise(Translation *work)
{
    const double *points = work->source->numbers.items;
    int pieces = work->source->numbers.count / 2 - 1;
    if (pieces < 1) {
        return KEPT_NOTHING;
    }
    double *slopes = NEW(work->pool, double, pieces);
    bool convex = true;
    bool concave = true;
    for (int k = 0; k < pieces; k++) {
        const double *point = points + k + k;
        slopes[k] = (point[3] - point[1]) / (point[2] - point[0]);
        if (!(point[2] > point[0]) || !isfinite(point[1] - slopes[k] * point[0])) {
            return KEPT_NOTHING;
        }
        convex &= k == 0 || slopes[k] >= slopes[k - 1];
        concave &= k == 0 || slopes[k] <= slopes[k - 1];
    }
    for (int k = 0; k < pieces && (convex || concave); k++) {
        const double *point = points + k + k;
        add_row(work, &(Term){work->operands.items[0], -slopes[k]}, 1, NULL,
                convex ? SLT_LOWER : SLT_UPPER, point[1] - slopes[k] * point[0]);
        if (convex && concave) {
            work->rows.items[0].upper = work->rows.items[0].lower;
            return KEPT_WHOLE;
        }
    }
    return convex || concave ? KEPT_HALF : KEPT_NOTHING;
}

static const Expression *scaled(Pool *pool, double factor, const Expression *operand)
{
    return expression_sum(pool, 0, &operand, &factor, 1);
}

static const Expression *polynomial(Translation *work, const Expression *x)
{
    Pool *pool = work->model->pool;
    int count = work->source->numbers.count / 2;
    const Expression **terms = NEW(work->pool, const Expression *, count);
    for (int k = 0; k < count; k++) {
        const double *term = work->source->numbers.items + k + k;
        const Expression *pair[] = {x, expression_constant(pool, term[1])};
        terms[k] = term[1] == 0
                       ? expression_constant(pool, term[0])
                       : scaled(pool, term[0],
                                term[1] == 1 ? x : expression_apply(pool, OP_POWER, pair, 2));
    }
    return expression_sum(pool, 0, terms, NULL, count);
}

/* NULL for a function that is never convex or concave, or is not known. */
static const Expression *formula(Translation *work)
{
    Pool *pool = work->model->pool;
    const GeneralConstraint *source = work->source;
    int count = work->operands.count;
    const Expression **x = NEW(work->pool, const Expression *, count);
    for (int k = 0; k < count; k++) {
        x[k] = expression_variable(pool, work->operands.items[k]);
        x[k] = word_is(source->order, "1") ? expression_apply(pool, OP_ABS, &x[k], 1) : x[k];
    }
    double log_base = source->numbers.count > 0 ? log(source->numbers.items[0]) : 1;
    if (word_is(source->order, "1|2")) {
        return word_is(source->order, "1") ? expression_sum(pool, 0, x, NULL, count)
                                           : expression_apply(pool, OP_NORM, x, count);
    }
    if (count == 1 && word_is(source->function, "poly|pow")) {
        return polynomial(work, x[0]);
    }
    if (count != 1 || !isfinite(log_base) || log_base == 0) {
        return NULL;
    }
    if (word_is(source->function, "exp|expa")) {
        return expression_apply(pool, OP_EXP, (const Expression *[]){scaled(pool, log_base, x[0])},
                                1);
    }
    return word_is(source->function, "log")
               ? scaled(pool, 1 / log_base, expression_apply(pool, OP_LOG, x, 1))
               : NULL;
}

static Kept keep_formula(Translation *work)
{
    Pool *pool = work->model->pool;
    const Expression *expression = formula(work);
    if (!expression) {
        return KEPT_NOTHING;
    }
    Function negated = function_of_expression(pool, scaled(pool, -1, expression));
    slt_curvature curvature = function_curvature(work->pool, work->model, &negated);
    if (curvature == SLT_UNPROVED || !function_is_finite(&negated)) {
        return KEPT_NOTHING;
    }
    add_row(work, negated.terms, negated.term_count, negated.curved,
            curvature == SLT_CONVEX ? SLT_UPPER : SLT_LOWER, -negated.constant + 0.0);
    if (!negated.curved) {
        work->rows.items[0].upper = work->rows.items[0].lower;
    }
    return negated.curved ? KEPT_HALF : KEPT_WHOLE;
}

static Kept translate(Translation *work)
{
    Word function = work->source->function;
    if (word_is(function, "max|min")) {
        return keep_extremum(work, word_is(function, "max") ? SLT_LOWER : SLT_UPPER);
    }
    if (work->operands.count == 0) {
        return KEPT_NOTHING;
    }
    if (word_is(function, "abs") || word_is(work->source->order, "inf|infinity")) {
        add_row_each(work, 1, SLT_LOWER);
        add_row_each(work, -1, SLT_LOWER);
        return KEPT_HALF;
    }
    if (word_is(function, "and|or")) {
        return keep_logic(work, word_is(function, "and"));
    }
    return word_is(function, "pwl") ? keep_piecewise(work) : keep_formula(work);
}

/* They define the result, as an equality would, so a repair may not move the linear ones. */
static void append_rows(Draft *draft, const Translation *work, int number)
{
    Model *model = work->model;
    Word given = work->source->name;
    Text name = text_new(work->pool);
    for (int k = 0; k < work->rows.count; k++) {
        name.length = 0;
        if (given.length > 0) {
            text_add_bytes(&name, given.start, given.length);
        } else {
            text_format(&name, "GC%d", number);
        }
        if (work->rows.count > 1) {
            text_format(&name, "#%d", k + 1);
        }
        while (slt_model_find_constraint(model, name.bytes) >= 0) {
            text_add_char(&name, '_');
        }
        const PartRow *part = &work->rows.items[k];
        int row = model_add_constraint(model, name.bytes, part->lower, part->upper, part->body);
        draft_place_row(draft, work->source->function.start, row);
        model->constraints[row].mark = part->body.curved ? SLT_UNMARKED : SLT_HARD;
    }
}

/* `part` leads the constraint's name in a phrase. */
static void report_left_out(const Draft *draft, const Tally *tally, const char *part)
{
    Model *model = draft->model;
    if (tally->count == 0) {
        return;
    }
    const char *phrase = pool_format(
        draft->pool, "%s general constraint '%.*s'%s", part, SHOWN(tally->first),
        tally->count > 1 ? pool_format(draft->pool, " (and %d more)", tally->count - 1) : "");
    model_warn(model, "%s:%d: %s was left out" RELAXED, draft->source->name,
               source_line(draft->source, tally->first.start), phrase);
    const char *earlier = model->info.left_out;
    model->info.left_out =
        pool_format(model->pool, "%s%s%s", earlier ? earlier : "", earlier ? " and " : "", phrase);
}

void add_general_constraints(Draft *draft, GeneralList constraints)
{
    Tally tallies[KEPT_WHOLE + 1] = {0};
    for (int i = 0; i < constraints.count; i++) {
        watch_check(draft->watch, "reading");
        const GeneralConstraint *source = &constraints.items[i];
        Translation work = {
            pool_new(draft->pool), draft->model, source,
            .result = source->result.length > 0 ? draft_find_column(draft, source->result) : -1};
        bool known = work.result >= 0;
        for (int k = 0; k < source->operands.count; k++) {
            PUSH(work.pool, work.operands, draft_find_column(draft, source->operands.items[k]));
            known &= work.operands.items[k] >= 0;
        }
        tally_add(&tallies[known ? translate(&work) : KEPT_NOTHING],
                  source->name.length > 0 ? source->name : source->function);
        append_rows(draft, &work, i);
        pool_free(work.pool);
    }
    report_left_out(draft, &tallies[KEPT_HALF], "the nonconvex half of the");
    report_left_out(draft, &tallies[KEPT_NOTHING], "the");
}
