#include "diagnose/findings.h"

#include "linalg/parallel_rows.h"

#include <math.h>

/* Beyond this ratio within a row or column, the smallest term is lost in the usual tolerance of
 * 1e-7 on the largest. The same holds for a row or column that is all that far from 1. */
static const double WIDEST_RATIO = 1e7;
/* Multiples of a row differ from it by the rounding of their coefficients, and no more. */
static const double RATIO_NOISE = 1e-12;

typedef struct Range {
    double smallest, largest;
} Range;

static void note(Answer *answer, slt_finding finding)
{
    answer_add_finding(answer, COPY(answer->pool, slt_finding, &finding, 1));
}

static bool is_linear_row(const Model *model, int row)
{
    return model->constraints[row].linear && constraint_binds(&model->constraints[row]);
}

static void find_empty_rows(Answer *answer, const Model *model)
{
    for (int i = 0; i < model->info.constraint_count; i++) {
        if (is_linear_row(model, i) && model->bodies[i].term_count == 0) {
            note(answer, (slt_finding){SLT_EMPTY_ROW, i, -1, NAN, NAN});
        }
    }
}

/* Two rows that limit one sum from opposite sides make a range, and neither repeats the other. */
static void find_duplicate_rows(Pool *pool, Answer *answer, const Model *model)
{
    ParallelRows seen = {.places.pool = pool, .tolerance = RATIO_NOISE};
    /* For each set of parallel rows and each direction, 1 + the first row that limits it. */
    int *firsts = NEW(pool, int, 2 * (size_t)model->info.constraint_count);
    for (int i = 0; i < model->info.constraint_count; i++) {
        const Function *body = &model->bodies[i];
        if (!is_linear_row(model, i) || body->term_count == 0) {
            continue;
        }
        int set = parallel_rows_find(&seen, body->terms, body->term_count, i), original = -1;
        bool negated = body->terms[0].coefficient < 0;
        for (slt_side side = SLT_LOWER; side <= SLT_UPPER; side++) {
            if (isfinite(member_limit(model, (Member){SLT_CONSTRAINT, side, i, NAN}))) {
                int *first = &firsts[2 * set + ((side == SLT_UPPER) != negated)];
                original = *first > 0 ? *first - 1 : original;
                *first = *first > 0 ? *first : i + 1;
            }
        }
        if (original >= 0) {
            note(answer, (slt_finding){SLT_DUPLICATE_ROW, i, original, NAN, NAN});
        }
    }
}

static void widen(Range *range, double coefficient)
{
    double size = fabs(coefficient);
    range->smallest = range->largest > 0 ? fmin(range->smallest, size) : size;
    range->largest = fmax(range->largest, size);
}

static void judge_scale(Answer *answer, slt_flaw flaw, int index, Range range)
{
    if (range.largest > 0 &&
        (range.largest >= WIDEST_RATIO * range.smallest || range.smallest >= WIDEST_RATIO ||
         range.largest <= 1 / WIDEST_RATIO)) {
        note(answer, (slt_finding){flaw, index, -1, range.smallest, range.largest});
    }
}

static void find_bad_scaling(Pool *pool, Answer *answer, const Model *model)
{
    Range *columns = NEW(pool, Range, model->info.variable_count);
    for (int i = 0; i < model->info.constraint_count; i++) {
        const Function *body = &model->bodies[i];
        Range row = {0};
        for (int k = 0; k < body->term_count && is_linear_row(model, i); k++) {
            widen(&row, body->terms[k].coefficient);
            widen(&columns[body->terms[k].variable], body->terms[k].coefficient);
        }
        judge_scale(answer, SLT_BADLY_SCALED_ROW, i, row);
    }
    for (int j = 0; j < model->info.variable_count; j++) {
        judge_scale(answer, SLT_BADLY_SCALED_COLUMN, j, columns[j]);
    }
}

void add_findings(Answer *answer, const Model *model)
{
    Pool *pool = pool_new(answer->pool);
    find_empty_rows(answer, model);
    find_duplicate_rows(pool, answer, model);
    find_bad_scaling(pool, answer, model);
    pool_free(pool);
}
