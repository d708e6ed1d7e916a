/* Small random integer models against enumeration. $TRIALS and $SEED try more of them. */
#include "support/fixture.h"

#include "base/random.h"
#include "base/text/text.h"
#include "certificate/answer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_VARIABLES = 5, MOST_ROWS = 6, USUAL_TRIALS = 150, WIDER = 2 };

typedef struct SmallRow {
    int coefficients[MOST_VARIABLES];
    double sides[2];
    int indicator, value; /* -1 for none */
    int sos;              /* 1 or 2 for a set of all the variables */
    double weight;
} SmallRow;

/* All variables are integer, or else the last takes halves, and is continuous in the model. */
typedef struct SmallModel {
    int columns, rows;
    int bounds[MOST_VARIABLES][2], thresholds[MOST_VARIABLES], costs[MOST_VARIABLES];
    SmallRow row[MOST_ROWS];
    bool continuous;
} SmallModel;

static int between(Random *random, int low, int high)
{
    return low + random_below(random, high - low + 1);
}

static bool is_binary(const SmallModel *small, int j)
{
    bool continuous = small->continuous && j == small->columns - 1;
    return !continuous && small->bounds[j][0] == 0 && small->bounds[j][1] == 1;
}

static SmallRow random_row(Random *random, const SmallModel *small)
{
    SmallRow row = {.indicator = -1, .weight = between(random, 1, 3)};
    int scale = between(random, 1, 3);
    for (int j = 0; j < small->columns; j++) {
        row.coefficients[j] = random_below(random, 4) ? scale * between(random, -3, 3) : 0;
    }
    /* So the continuous variable's vertices lie on halves. */
    if (small->continuous) {
        row.coefficients[small->columns - 1] = between(random, -1, 1);
    }
    double side = between(random, -6, 14) / 2.0;
    int kind = random_below(random, 5);
    row.sides[SLT_LOWER] = kind < 2 ? -INFINITY : side;
    row.sides[SLT_UPPER] = kind < 2 ? side : kind < 4 ? INFINITY : side + between(random, 0, 2);
    int column = random_below(random, small->columns);
    if (random_below(random, 3) == 0 && is_binary(small, column)) {
        row.indicator = column;
        row.value = random_below(random, 2);
    } else if (random_below(random, 10) == 0) {
        row.sos = between(random, 1, 2);
    }
    return row;
}

static SmallModel random_model(Random *random, bool continuous)
{
    SmallModel small = {between(random, 2, MOST_VARIABLES), between(random, 1, MOST_ROWS),
                        .continuous = continuous};
    for (int j = 0; j < small.columns; j++) {
        int kind = random_below(random, 5);
        small.bounds[j][0] = kind == 3 ? between(random, -2, 1) : 0;
        small.bounds[j][1] = kind < 3 ? 1 : between(random, 2, 3);
        small.thresholds[j] = kind == 4 ? 2 : 0;
        small.costs[j] = between(random, -4, 4);
    }
    for (int i = 0; i < small.rows; i++) {
        small.row[i] = random_row(random, &small);
    }
    return small;
}

static void add_sum(Text *text, const int *coefficients, int count)
{
    for (int j = 0; j < count; j++) {
        text_format(text, " + %d*x%d", coefficients[j], j);
    }
}

static char *text_of(Pool *pool, const SmallModel *small)
{
    Text text = text_new(pool);
    for (int j = 0; j < small->columns; j++) {
        text_format(&text, "var x%d%s%s >= %d, <= %d;\n", j,
                    small->continuous && j == small->columns - 1 ? "" : " integer",
                    small->thresholds[j] ? " semicontinuous" : "",
                    small->thresholds[j] ? small->thresholds[j] : small->bounds[j][0],
                    small->bounds[j][1]);
    }
    text_add(&text, "minimize cost:");
    add_sum(&text, small->costs, small->columns);
    for (int i = 0; i < small->rows; i++) {
        const SmallRow *row = &small->row[i];
        text_format(&text, ";\nr%d: ", i);
        for (int j = 0; row->sos && j < small->columns; j++) {
            text_format(&text, "%sx%d%s",
                        j > 0           ? ""
                        : row->sos == 1 ? "sos1("
                                        : "sos2(",
                        j, j + 1 < small->columns ? ", " : ")");
        }
        if (row->indicator >= 0) {
            text_format(&text, "x%d = %d ==> ", row->indicator, row->value);
        }
        if (!row->sos) {
            text_add_number(&text, row->sides[SLT_LOWER]);
            text_add(&text, " <=");
            add_sum(&text, row->coefficients, small->columns);
            text_add(&text, " <= ");
            text_add_number(&text, row->sides[SLT_UPPER]);
        }
        text_format(&text, "; soft r%d; weight r%d %g", i, i, row->weight);
    }
    text_add(&text, ";\n");
    return text.bytes;
}

/* INFINITY for a set that does not hold. */
static double violation(const SmallModel *small, Member member, const double *x)
{
    double sign = side_sign(member.side);
    if (member.kind == SLT_BOUND) {
        return sign * (x[member.index] - small->bounds[member.index][member.side]);
    }
    const SmallRow *row = &small->row[member.index];
    double value = 0;
    int first = small->columns;
    int last = 0;
    for (int j = 0; j < small->columns; j++) {
        value += row->coefficients[j] * x[j];
        first = fabs(x[j]) > 1e-9 && j < first ? j : first;
        last = fabs(x[j]) > 1e-9 ? j : last;
    }
    if (row->sos) {
        return member.side == SLT_UPPER && last - first >= row->sos ? INFINITY : 0;
    }
    bool off = row->indicator >= 0 && x[row->indicator] != row->value;
    return off ? 0 : sign * (value - row->sides[member.side]);
}

static bool has_its_types(const SmallModel *small, const double *x)
{
    bool typed = true;
    for (int j = 0; j < small->columns; j++) {
        typed = typed && !(x[j] > 1e-9 && x[j] < small->thresholds[j] - 1e-9) &&
                (x[j] == round(x[j]) || (small->continuous && j == small->columns - 1)) &&
                (!is_binary(small, j) || x[j] == 0 || x[j] == 1);
    }
    return typed;
}

/* Steps through the box, widened by `margin`. Start with x[0] = NAN. */
static bool next_point(const SmallModel *small, int margin, double *x)
{
    bool first = isnan(x[0]);
    for (int j = 0; j < small->columns; j++) {
        x[j] += small->continuous && j == small->columns - 1 ? 0.5 : 1;
        if (!first && x[j] <= small->bounds[j][1] + margin) {
            return true;
        }
        x[j] = small->bounds[j][0] - margin;
    }
    return first;
}

static double total_at(const SmallModel *small, slt_norm norm, const double *x)
{
    double total = has_its_types(small, x) ? 0 : INFINITY;
    for (int k = 0; k < 2 * small->rows; k++) {
        double move = fmax(violation(small, (Member){SLT_CONSTRAINT, k % 2, k / 2, 0}, x), 0);
        double weight = small->row[k / 2].weight;
        total = isinf(move)              ? INFINITY
                : norm == SLT_NORM_LINF  ? fmax(total, weight * move)
                : norm == SLT_NORM_COUNT ? total + weight * (move > 1e-9)
                                         : total + weight * pow(move, norm == SLT_NORM_L2 ? 2 : 1);
    }
    return total;
}

typedef struct Enumerated {
    double optimum, least_total;
} Enumerated;

static Enumerated enumerate(const SmallModel *small, slt_norm norm)
{
    Enumerated found = {INFINITY, INFINITY};
    for (double x[MOST_VARIABLES] = {NAN}; next_point(small, 0, x);) {
        double total = total_at(small, norm, x);
        double cost = 0;
        for (int j = 0; j < small->columns; j++) {
            cost += small->costs[j] * x[j];
        }
        found.least_total = fmin(found.least_total, total);
        found.optimum = total == 0 ? fmin(found.optimum, cost) : found.optimum;
    }
    return found;
}

static bool satisfies(const SmallModel *small, const slt_conflict *conflict, int left_out,
                      const double *x)
{
    bool holds = has_its_types(small, x);
    for (int m = 0; m < conflict->member_count; m++) {
        holds = holds && (m == left_out || violation(small, conflict->members[m], x) <= 1e-6);
    }
    return holds;
}

#define require(truth) ((truth) ? (void)0 : fail_msg("%s fails for:\n%s", #truth, text))

static void check_conflict(const SmallModel *small, const char *text, const slt_conflict *conflict)
{
    for (double x[MOST_VARIABLES] = {NAN}; next_point(small, WIDER, x);) {
        require(!satisfies(small, conflict, -1, x));
    }
    require(conflict->irreducible);
    for (int m = 0; conflict->integer && m < conflict->member_count; m++) {
        require(satisfies(small, conflict, m, ((const Conflict *)conflict)->points_without[m]));
    }
}

static void check_verified(Pool *pool, const slt_model *model, const slt_answer *answer,
                           const char *text)
{
    bool accepted = false;
    char *json = keep_string(pool, slt_answer_json(model, answer, NULL));
    char *report = keep_string(pool, slt_verify(model, json, NULL, &accepted, NULL));
    if (!accepted) {
        fail_msg("%s\nfor:\n%s", report, text);
    }
}

/* The same model after a trip through another format. */
static const slt_model *converted(Pool *pool, const slt_model *model, const char *path)
{
    assert_true(slt_model_write(model, path, NULL, NULL, NULL));
    return model_from_file(pool, path);
}

/* True if only the integers make it infeasible. */
static bool check_model(Pool *pool, const SmallModel *small, slt_norm norm, const char *path)
{
    const char *text = text_of(pool, small);
    const slt_model *model = model_from_text(pool, text);
    Enumerated truth = enumerate(small, norm);
    slt_settings settings = slt_default_settings();
    settings.norm = norm;
    settings.integers = SLT_OPTIMISE_INTEGERS;
    const slt_answer *copy =
        keep_answer(pool, slt_solve(converted(pool, model, path), &settings, NULL));
    const slt_answer *answer = keep_answer(pool, slt_diagnose(model, &settings, NULL));
    check_verified(pool, model, answer, text);
    require(copy->status == answer->status);
    if (isfinite(truth.optimum)) {
        require(answer->status == SLT_OPTIMAL && fabs(answer->objective - truth.optimum) < 1e-5);
        require(fabs(copy->objective - truth.optimum) < 1e-5);
        require(total_at(small, SLT_NORM_L1, answer->x) < 1e-6);
        return false;
    }
    require(answer->status == SLT_INFEASIBLE && answer->conflict_count > 0);
    for (int c = 0; c < answer->conflict_count; c++) {
        check_conflict(small, text, answer->conflicts[c]);
    }
    const slt_repair *repair = answer->repair;
    require(isfinite(truth.least_total) == (repair != NULL));
    /* In the norms l2 and linf, a continuous variable's best value need not be a half. */
    bool on_grid = !small->continuous || norm == SLT_NORM_L1 || norm == SLT_NORM_COUNT;
    if (repair) {
        double slack = 1e-4 * fmax(1, truth.least_total);
        require(repair->least && repair->total <= truth.least_total + slack);
        require(!on_grid || repair->total >= truth.least_total - slack);
        require(has_its_types(small, repair->x));
    }
    return answer->conflicts[0]->integer;
}

static int from_environment(const char *name, int otherwise)
{
    const char *value = getenv(name);
    return value ? (int)strtol(value, NULL, 10) : otherwise;
}

static void verdicts_conflicts_optima_and_repairs_agree_with_enumeration(Pool *pool)
{
    static const char *const FILES[] = {"m.lp", "m.mps", "m.slt"};
    const char *folder = scratch_folder(pool);
    int trials = from_environment("TRIALS", USUAL_TRIALS);
    int seed = from_environment("SEED", 0);
    int integer_faults = 0;
    for (int trial = seed; trial < seed + trials; trial++) {
        Pool *scratch = pool_new(pool);
        Random random = {(uint64_t)trial};
        SmallModel small = random_model(&random, random_below(&random, 3) == 0);
        const char *path = pool_format(scratch, "%s/%s", folder, FILES[trial % LENGTH(FILES)]);
        integer_faults += check_model(scratch, &small, (slt_norm)(trial % 4), path);
        pool_free(scratch);
    }
    assert_true(integer_faults >= trials / 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(verdicts_conflicts_optima_and_repairs_agree_with_enumeration),
    };
    return RUN_TESTS(tests);
}
