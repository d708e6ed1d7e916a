/* Seeded small linear models, on the direct and the nonlinear route, against GLPK's simplex method
 * in rational arithmetic. Every number is a small integer times a power of 2, which that method
 * takes exactly. DIFFERENTIAL_COUNT=10000 asks for a longer run, and DIFFERENTIAL_FIRST for other
 * seeds. */
#include "base/random.h"
#include "base/text/text.h"
#include "model/model.h"
#include "solver/glpk/load.h"
#include "support/fixture.h"

#include <math.h>
#include <stdlib.h>

enum { SHORT_RUN = 1000, MOST_COLUMNS = 9, MOST_ROWS = 11, WIDEST_EXPONENT = 15 };

typedef enum Trial {
    AS_DRAWN,
    NONLINEAR_ROUTE, /* with z^4 for a new variable z in the objective */
    NEARLY_PARALLEL, /* a repeated row differs from the last by 2^-16 to 2^-44 of one entry */
    NEARLY_PARALLEL_NONLINEAR,
} Trial;

static double whole(Random *random, int low, int high)
{
    return low + random_below(random, high - low + 1);
}

/* Sides near the value, which often touch it, and miss it once in `rarity`. */
static void draw_sides(Random *random, double value, int rarity, double *lower, double *upper)
{
    const double slacks[] = {0, 0, whole(random, 1, 6), INFINITY, INFINITY};
    value += random_below(random, rarity) == 0 ? whole(random, -5, 5) : 0;
    *lower = value - slacks[random_below(random, LENGTH(slacks))];
    *upper = value + slacks[random_below(random, LENGTH(slacks))];
}

static Program draw_program(Pool *pool, int seed, bool nearly_parallel)
{
    Random random = {seed};
    Program program = {.pool = pool};
    int columns = 1 + random_below(&random, MOST_COLUMNS), rarity = 1 + random_below(&random, 8);
    int spread = (seed % 2 && !nearly_parallel) * random_below(&random, WIDEST_EXPONENT + 1);
    double x[MOST_COLUMNS], units[MOST_COLUMNS], entries[MOST_COLUMNS] = {0}, lower, upper;
    for (int j = 0; j < columns; j++) {
        x[j] = whole(&random, -3, 3);
        units[j] = exp2(whole(&random, -spread, spread));
        draw_sides(&random, x[j], rarity, &lower, &upper);
        program_add_column(&program, lower / units[j], upper / units[j],
                           whole(&random, -3, 3) * units[j]);
    }
    for (int rows = 1 + random_below(&random, MOST_ROWS); rows > 0; rows--) {
        bool repeats = random_below(&random, nearly_parallel ? 2 : 6) == 0;
        double factor = exp2(whole(&random, -spread, spread)), value = 0;
        int tilted = repeats && nearly_parallel ? random_below(&random, columns) : -1;
        factor = tilted >= 0 ? exp2(whole(&random, 16, 44)) : factor;
        TermList terms = {0};
        for (int j = 0; j < columns; j++) {
            entries[j] = repeats ? entries[j] : whole(&random, -4, 4) * whole(&random, 0, 1);
            value += entries[j] * x[j];
            if (entries[j] != 0) {
                PUSH(pool, terms, (Term){j, entries[j] * factor * units[j] + (j == tilted)});
            }
        }
        draw_sides(&random, value, rarity, &lower, &upper);
        program_add_row(&program, lower * factor, upper * factor, terms.items, terms.count);
    }
    return program;
}

static char *sides_text(Pool *pool, const char *body, double lower, double upper)
{
    return pool_format(pool, "%.17g <= %s <= %.17g", fmax(lower, -1e30), body, fmin(upper, 1e30));
}

/* In CPLEX's LP format, where 1e30 is infinite. */
static char *model_text(Pool *pool, const Program *program, bool maximise)
{
    Text text = text_new(pool);
    text_add(&text, maximise ? "Maximize\n" : "Minimize\n");
    for (int j = 0; j < program->columns.count; j++) {
        text_format(&text, " %+.17g x%d", (maximise ? -1 : 1) * program->columns.items[j].cost, j);
    }
    text_add(&text, "\nSubject To\n");
    for (int i = 0; i < program->rows.count; i++) {
        Row row = program->rows.items[i];
        Text body = text_new(pool);
        text_add(&body, row.term_count == 0 ? "0 x0" : "");
        for (int k = 0; k < row.term_count; k++) {
            text_format(&body, " %+.17g x%d", row.terms[k].coefficient, row.terms[k].variable);
        }
        text_format(&text, " r%d: %s\n", i, sides_text(pool, body.bytes, row.lower, row.upper));
    }
    text_add(&text, "Bounds\n");
    for (int j = 0; j < program->columns.count; j++) {
        Column column = program->columns.items[j];
        text_format(&text, " %s\n",
                    sides_text(pool, pool_format(pool, "x%d", j), column.lower, column.upper));
    }
    text_add(&text, "End\n");
    return text.bytes;
}

static slt_status exact_status(Pool *pool, const Program *program, double *objective)
{
    glp_prob *problem = glp_create_prob();
    load_program(problem, program, glpk_vector_new(pool, program));
    glp_smcp control;
    glp_init_smcp(&control);
    control.msg_lev = GLP_MSG_OFF;
    assert_int_equal(glp_exact(problem, &control), 0);
    int status = glp_get_status(problem);
    *objective = glp_get_obj_val(problem);
    glp_delete_prob(problem);
    glp_free_env();
    return status == GLP_OPT ? SLT_OPTIMAL : status == GLP_UNBND ? SLT_UNBOUNDED : SLT_INFEASIBLE;
}

static const slt_model *with_quartic(Pool *pool, const Model *linear)
{
    Model *model = model_derive(pool, linear);
    const Expression *operands[] = {
        expression_variable(pool, model_add_variable(model, "z", -INFINITY, INFINITY)),
        expression_constant(pool, 4)};
    const Expression *power = expression_apply(pool, OP_POWER, operands, 2);
    Function objective = linear->objective;
    objective.curved = expression_sum(pool, 0, &power, &(double){model_objective_sign(linear)}, 1);
    model_set_objective(model, "f", linear->info.sense, objective);
    return model;
}

/* Among nearly parallel rows, a point within the tolerance may do better than any exact one. It
 * may never do worse, and the other verdicts must be true outright. */
static bool is_right(const slt_answer *answer, slt_status expected, double gain, double objective,
                     Trial trial)
{
    double tolerance = 1e-6 * fmax(1, fabs(objective));
    if (answer->status == SLT_LIMIT) {
        return trial != AS_DRAWN;
    }
    if (trial >= NEARLY_PARALLEL && answer->status != SLT_INFEASIBLE &&
        expected == SLT_INFEASIBLE) {
        return answer->max_violation > 0;
    }
    if (answer->marginal || answer->status != expected) {
        return answer->marginal && expected == SLT_INFEASIBLE;
    }
    return expected != SLT_OPTIMAL ||
           (gain >= -tolerance &&
            (gain <= tolerance || (trial >= NEARLY_PARALLEL && answer->max_violation > 0)));
}

static slt_status compare(Pool *pool, int seed, Trial trial)
{
    Program program = draw_program(pool, seed, trial >= NEARLY_PARALLEL);
    bool maximise = seed % 3 == 0, accepted = false;
    char *text = model_text(pool, &program, maximise), *folder = scratch_folder(pool);
    const slt_model *model = model_from_file(pool, write_scratch(pool, folder, "drawn.lp", text));
    if (trial == NONLINEAR_ROUTE || trial == NEARLY_PARALLEL_NONLINEAR) {
        model = with_quartic(pool, model);
    }
    slt_answer *answer = keep_answer(pool, slt_solve(model, NULL, NULL));
    double objective, sign = maximise ? -1 : 1;
    slt_status expected = exact_status(pool, &program, &objective);
    if (!is_right(answer, expected, objective - sign * answer->objective, objective, trial)) {
        fail_msg("seed %d: %s at %.12g, not %s at %.12g\n%s", seed, slt_status_name(answer->status),
                 answer->objective, slt_status_name(expected), sign * objective, text);
    }
    char *json = keep_string(pool, slt_answer_json(model, answer, NULL));
    char *audit = keep_string(pool, slt_verify(model, json, NULL, &accepted, NULL));
    if (!accepted) {
        fail_msg("seed %d: %s\n%s", seed, audit, text);
    }
    return answer->status;
}

static int number_from(const char *variable, int otherwise)
{
    const char *text = getenv(variable);
    return text ? (int)strtol(text, NULL, 10) : otherwise;
}

static void run_trials(Pool *pool, Trial trial, int usual_count, double most_limits)
{
    int first = number_from("DIFFERENTIAL_FIRST", 0);
    int count = number_from("DIFFERENTIAL_COUNT", usual_count), seen[SLT_NONCONVEX] = {0};
    for (int seed = first; seed < first + count; seed++) {
        Pool *scratch = pool_new(pool);
        seen[compare(scratch, seed, trial)]++;
        pool_free(scratch);
    }
    print_message("%d optimal, %d infeasible, %d unbounded, %d limit\n", seen[SLT_OPTIMAL],
                  seen[SLT_INFEASIBLE], seen[SLT_UNBOUNDED], seen[SLT_LIMIT]);
    assert_true(seen[SLT_LIMIT] <= most_limits * count);
    assert_true(seen[SLT_OPTIMAL] >= count / 20 && seen[SLT_INFEASIBLE] >= count / 20 &&
                seen[SLT_UNBOUNDED] >= count / 20);
}

static void verdicts_agree_with_exact_arithmetic(Pool *pool)
{
    run_trials(pool, AS_DRAWN, SHORT_RUN, 0);
}

static void so_do_those_of_the_nonlinear_route(Pool *pool)
{
    run_trials(pool, NONLINEAR_ROUTE, SHORT_RUN / 3, 0.02);
}

static void nearly_parallel_rows_give_no_wrong_verdict(Pool *pool)
{
    run_trials(pool, NEARLY_PARALLEL, SHORT_RUN / 2, 0.1);
}

static void nor_do_they_on_the_nonlinear_route(Pool *pool)
{
    run_trials(pool, NEARLY_PARALLEL_NONLINEAR, SHORT_RUN / 5, 0.2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(verdicts_agree_with_exact_arithmetic),
        TEST(so_do_those_of_the_nonlinear_route),
        TEST(nearly_parallel_rows_give_no_wrong_verdict),
        TEST(nor_do_they_on_the_nonlinear_route),
    };
    return RUN_TESTS(tests);
}
