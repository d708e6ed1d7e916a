/* Repairs of seeded random models, judged by one another, by plain solves and by trying all sets.
 */
#include "core/diagnose/repair_checks.h"

#include "base/random.h"
#include "base/text/text.h"
#include "model/elastic.h"

#include <math.h>

enum { NORMS = SLT_NORM_COUNT + 1, VARIABLES = 3 };

typedef struct Family {
    int models, rows;
    bool curved, weighted;
} Family;

static void add_linear(Text *text, Random *random)
{
    for (int j = 1; j <= VARIABLES; j++) {
        text_format(text, " + (%d)*x[%d]", random_below(random, 9) - 4, j);
    }
}

static void add_row(Text *text, Random *random, int row, bool curved)
{
    text_format(text, "c%d: 0", row);
    int side = random_below(random, 12) - 3;
    if (curved && random_below(random, 2)) {
        for (int j = 1; j <= VARIABLES; j++) {
            text_format(text, " + (x[%d] - (%d))^2", j, random_below(random, 7) - 3);
        }
        text_format(text, " <= %d;\n", 1 + random_below(random, 6));
    } else {
        add_linear(text, random);
        text_format(text, " %s %d;\n", random_below(random, 6) ? ">=" : "=", side);
    }
}

static const Model *random_model(Pool *pool, Random *random, Family family)
{
    Text text = text_new(pool);
    text_format(&text, "var x{1..%d} >= -4, <= 4;\n%s goal: 0", VARIABLES,
                random_below(random, 2) ? "minimize" : "maximize");
    add_linear(&text, random);
    text_add(&text, ";\n");
    for (int row = 0; row < family.rows; row++) {
        add_row(&text, random, row, family.curved);
        if (family.weighted) {
            text_format(&text, "weight c%d %d;\n", row, 1 + random_below(random, 3));
        }
    }
    return model_from_text(pool, text.bytes);
}

/* Each repair is one that the other norms could have chosen. */
static void check_totals(const Model *model, const slt_answer *const answers[NORMS])
{
    for (slt_norm norm = SLT_NORM_L1; norm < (int)NORMS; norm++) {
        const slt_repair *own = answers[norm]->repair;
        assert_true(own->least);
        for (int other = 0; other < NORMS; other++) {
            double rival = total_in(model, answers[other]->repair, norm);
            assert_true(own->total <= rival + 2e-6 * fmax(1, rival));
        }
    }
}

/* No lighter set of sides will do, and none as light gives a better objective. */
static void check_against_all_sets(Pool *pool, const Model *model, const slt_answer *answer)
{
    MemberList sides = soft_sides(pool, model, answer->equalities_softened);
    for (unsigned set = 1; set < 1U << sides.count; set++) {
        double weight = 0;
        for (int s = 0; s < sides.count; s++) {
            weight += (set >> s & 1) * side_weight(model, sides.items[s]);
        }
        if (weight > answer->repair->total) {
            continue;
        }
        Model *rest = hardened_copy(pool, model, NULL);
        for (int s = 0; s < sides.count; s++) {
            if (set >> s & 1) {
                remove_side(rest, sides.items[s]);
            }
        }
        const slt_answer *solved = solution_of(rest->pool, rest);
        if (solved->status != SLT_INFEASIBLE) {
            assert_true(weight == answer->repair->total);
            assert_true(model_objective_sign(model) * (solved->objective - answer->objective) >=
                        -1e-5 * fmax(1, fabs(solved->objective)));
        }
        pool_free(rest->pool);
    }
}

static void check_model(Pool *pool, const Model *model, const slt_answer *solved, Family family)
{
    const slt_answer *answers[NORMS];
    for (slt_norm norm = SLT_NORM_L1; norm < (int)NORMS; norm++) {
        answers[norm] = repair_of(pool, model, norm);
        assert_repaired(pool, model, answers[norm]);
        assert_int_equal(answers[norm]->equalities_softened, solved->equalities_softened);
        if (norm != SLT_NORM_COUNT) {
            const Model *short_of_it = repaired_model(pool, model, answers[norm]->repair, 0.99);
            assert_int_equal(solution_of(pool, short_of_it)->status, SLT_INFEASIBLE);
        }
    }
    check_totals(model, answers);
    if (!family.weighted) {
        double least = solved->least_violation;
        assert_near(answers[SLT_NORM_LINF]->repair->total, least, 3e-6 * fmax(1, least));
    }
    if (!family.weighted && !family.curved) {
        assert_near(answers[SLT_NORM_LINF]->objective, solved->objective, 1e-4);
    }
    if (!family.curved) {
        check_against_all_sets(pool, model, answers[SLT_NORM_COUNT]);
    }
}

static void check_family(Pool *pool, uint64_t seed, Family family)
{
    Random random = {seed};
    for (int checked = 0; checked < family.models;) {
        Pool *scratch = pool_new(pool);
        const Model *model = random_model(scratch, &random, family);
        const slt_answer *solved = solution_of(scratch, model);
        if (solved->status == SLT_INFEASIBLE) {
            check_model(scratch, model, solved, family);
            checked++;
        }
        pool_free(scratch);
    }
}

static void linear_models(Pool *pool)
{
    check_family(pool, 1, (Family){.models = 80, .rows = 8});
}

static void weighted_linear_models(Pool *pool)
{
    check_family(pool, 2, (Family){.models = 80, .rows = 8, .weighted = true});
}

static void quadratic_models(Pool *pool)
{
    check_family(pool, 3, (Family){.models = 15, .rows = 4, .curved = true});
}

static void weighted_quadratic_models(Pool *pool)
{
    check_family(pool, 4, (Family){.models = 15, .rows = 4, .curved = true, .weighted = true});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(linear_models),
        TEST(weighted_linear_models),
        TEST(quadratic_models),
        TEST(weighted_quadratic_models),
    };
    return RUN_TESTS(tests);
}
