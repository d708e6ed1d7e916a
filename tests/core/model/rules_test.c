/* Seeded families of formulas on both sides of each rule's limit. Whatever a rule proves, and
 * whatever a rewriting claims, is checked at random points. */
#include "base/random.h"
#include "base/text/text.h"
#include "model/convexity/convexity.h"
#include "model/convexity/rounded_data.h"
#include "model/derivative/tape.h"
#include "support/fixture.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { VARIABLES = 3, SEEDS = 120, POINTS = 150 };

typedef struct Trial {
    Pool *pool;
    Random random;
    const char *text;
} Trial;

/* The text of one of the choices in {a|b|c}, which ends at the next | or }. */
static const char *random_choice(Trial *trial, const char *brace)
{
    int count = 1;
    for (const char *at = brace; *at != '}'; at++) {
        count += *at == '|';
    }
    for (int skip = random_below(&trial->random, count); skip > 0; skip--) {
        brace += 1 + strcspn(brace + 1, "|");
    }
    return brace + 1;
}

/* Replaces each {a|b|c} by one of its choices, and each A, B and C by a number that is the same
 * wherever that letter stands. */
static const Model *random_model_of(Trial *trial, const char *pattern)
{
    double numbers[3];
    for (int k = 0; k < LENGTH(numbers); k++) {
        numbers[k] = (1 + random_below(&trial->random, 30)) / 10.0;
    }
    Text text = text_new(trial->pool);
    for (const char *at = pattern; *at;) {
        if (*at == '{') {
            at = random_choice(trial, at);
        } else if (*at == '|' || *at == '}') {
            at += strcspn(at, "}") + 1;
        } else if (*at >= 'A' && *at <= 'C') {
            text_format(&text, "%g", numbers[*at++ - 'A']);
        } else {
            text_add_char(&text, *at++);
        }
    }
    trial->text = text.bytes;
    return model_from_text(trial->pool, text.bytes);
}

static void draw_point(Trial *trial, const Model *model, double *x)
{
    double scale = pow(10, random_between(&trial->random, -0.5, 1.2));
    for (int j = 0; j < VARIABLES; j++) {
        const Variable *variable = &model->variables[j];
        x[j] = scale * random_normal(&trial->random);
        x[j] = x[j] < variable->lower ? 2 * variable->lower - x[j] : x[j];
        x[j] = x[j] > variable->upper ? 2 * variable->upper - x[j] : x[j];
    }
}

static void check_midpoints(Trial *trial, const Model *model, int function, double sign)
{
    Tape *tape = tape_new(trial->pool, model_function(model, function), VARIABLES);
    for (int k = 0; k < POINTS; k++) {
        double a[VARIABLES], b[VARIABLES], middle[VARIABLES];
        draw_point(trial, model, a);
        draw_point(trial, model, b);
        for (int j = 0; j < VARIABLES; j++) {
            middle[j] = (a[j] + b[j]) / 2;
        }
        double ends[] = {tape_value(tape, a), tape_value(tape, b)};
        double noise =
            1e-9 * (1 + fabs(ends[0]) + fabs(ends[1])) +
            100 * (tape_rounding(tape, a) + tape_rounding(tape, b) + tape_rounding(tape, middle));
        if (sign * (tape_value(tape, middle) - (ends[0] + ends[1]) / 2) > noise) {
            fail_msg("a proof, but no convexity at a midpoint: %s", trial->text);
        }
    }
}

/* NAN where a row is undefined. */
static double violation_at(Trial *trial, const Model *model, int row, const double *x)
{
    double value = tape_value(tape_new(trial->pool, &model->bodies[row], VARIABLES), x);
    return isnan(value)
               ? NAN
               : fmax(model->constraints[row].lower - value, value - model->constraints[row].upper);
}

/* Where the linear rows hold, the form has the same feasible points and the same objective. */
static void check_equivalence(Trial *trial, const Model *written, const Model *form)
{
    Tape *objectives[] = {tape_new(trial->pool, &written->objective, VARIABLES),
                          tape_new(trial->pool, &form->objective, VARIABLES)};
    for (int k = 0; k < POINTS; k++) {
        double x[VARIABLES];
        draw_point(trial, written, x);
        bool inside = true;
        for (int i = 0; i < written->info.constraint_count; i++) {
            inside = inside &&
                     (!written->constraints[i].linear || violation_at(trial, written, i, x) <= 0);
        }
        for (int i = 0; inside && i < written->info.constraint_count; i++) {
            if ((violation_at(trial, written, i, x) <= 0) !=
                (violation_at(trial, form, i, x) <= 0)) {
                fail_msg("another feasible set at (%g, %g, %g): %s", x[0], x[1], x[2], trial->text);
            }
        }
        double value = tape_value(objectives[0], x);
        if (inside && isfinite(value)) {
            assert_near(tape_value(objectives[1], x), value, 1e-12 * fabs(value));
        }
    }
}

/* Each family must give both models that are proved and models that are not. */
static void check_families(Pool *pool, const char *const *patterns, int count)
{
    for (int p = 0; p < count; p++) {
        int proved = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Trial trial = {.pool = pool_new(pool), .random = {(uint64_t)seed}};
            const Model *model = random_model_of(&trial, patterns[p]);
            ConvexForm form = convex_form(trial.pool, model, NULL);
            proved += form.proved;
            for (int i = SLT_OBJECTIVE; form.proved && i < model->info.constraint_count; i++) {
                for (slt_side side = SLT_LOWER; side <= SLT_UPPER; side++) {
                    bool present = i == SLT_OBJECTIVE
                                       ? side == SLT_UPPER
                                       : isfinite(member_limit(
                                             form.model, (Member){SLT_CONSTRAINT, side, i, 0}));
                    if (present && model_function(form.model, i)->curved) {
                        check_midpoints(&trial, form.model, i, convex_sign(model, i, side));
                    }
                }
            }
            if (form.rewritings.count > 0) {
                check_equivalence(&trial, model, form.model);
            }
            pool_free(trial.pool);
        }
        if (proved == 0 || proved == SEEDS) {
            fail_msg("%d of %d are proved: %s", proved, SEEDS, patterns[p]);
        }
    }
}

#define FREE "var x; var y; var z; "
#define POSITIVE "var x >= 0; var y >= 0; var z >= 0; "

static void pieces_must_join_with_rising_slopes(Pool *pool)
{
    static const char *const PATTERNS[] = {
        FREE "minimize f: if abs(x - B*y + 1) <= A then (x - B*y + 1)^2 "
             "else {2|2|1.5|3}*A*abs(x - B*y + 1) - {1|1|0.5|2}*A^2;",
        FREE "minimize f: if x^2 < A^2 then x^2/2 else A*(abs({x|x|y}) - A/{2|2|3});",
        POSITIVE "{minimize|maximize} f: if x + y <= 2 then A*(x + y) else if x + y <= 5 then "
                 "2*A + B*(x + y - 2) else 2*A + 3*B + C*(x + y - {5|5|4});",
        FREE "minimize f: if x {<|<=|=|>=} A then {0|x - A|1|exp(x - A) - 1} else {0|B*(x - A)|(x "
             "- A)^2};",
        FREE "{minimize|maximize} f: A*abs(x) - B*max(x, 0) + {0|1}*min(abs(x), C)*(2*abs(x) - "
             "min(abs(x), C));",
    };
    check_families(pool, PATTERNS, LENGTH(PATTERNS));
}

static void means_and_likelihoods_keep_their_limits(Pool *pool)
{
    static const char *const PATTERNS[] = {
        POSITIVE "{maximize|minimize} f: (A*x^({0.5|-1|-2|0.3|2}) + B*y^({0.5|-1|-2|0.3|2}) {+ 0|+ "
                 "C|- C})^({2|-1|-0.5|3|0.5|1.5});",
        POSITIVE "maximize f: (x^0.5 + A*y^0.5)^{1|1.5|2}*z^{0.25|0.5|0.75};",
        POSITIVE "maximize f: (1/x + A/{y|sqrt(y)|y^2})^(-{1|0.5|2})*{1|z^0.5};",
        "var x >= 0; var y {>=|<=} 0; var z; {maximize|minimize} f: x*y/(A*x {+|-} B*y {+ 0|+ 0|+ "
        "1});",
        FREE "{maximize|minimize} f: log({1|1|2} - {1|exp(A*x - y)|exp(z)}/({1|1|0.5} + exp(A*x - "
             "y) + {0|0|exp(z)}));",
    };
    check_families(pool, PATTERNS, LENGTH(PATTERNS));
}

static void cones_keep_their_feasible_set(Pool *pool)
{
    static const char *const PATTERNS[] = {
        "var x; var y; var z {>= 0|<= 0|>= -1|>= 2}; c: A*(x - 1)^2 + (x + B*y)^2 {+ 0|+ C|- C|+ "
        "y} <= (C*z {+ 0|+ 1|- 1})^2;",
        "var x {>= 0|<= 0|>= -1}; var y {>= 0|<= 0|>= -9}; var z; c: A*x*y >= {B|z^2|z^2 + "
        "B|z|-B|0};",
        FREE "c: x^2 + {2|-2|1}*x*y + y^2 + {4|5|3} - 4*z^2 {- 4*z - 1|+ 0|+ z*x} <= 4; l: z {+ "
             "0|+ 0|- x|+ y} {>=|<=} {0|A|-A};",
        FREE "c: x^2 <= {y*z|(y + 1)*(z - y)|y*(y + z)}; l: y >= {0|A|-A}; m: z {- y|+ 0|+ y} >= "
             "{0|B|-B};",
    };
    check_families(pool, PATTERNS, LENGTH(PATTERNS));
}

static void level_sets_keep_their_feasible_set(Pool *pool)
{
    static const char *const PATTERNS[] = {
        POSITIVE "c: {A|-A}*x^B*y^{1|2|0.5|-1}*{z|1|z^-2|(z + 1)} {>=|<=} {C|z^3|z + 1|-1};",
        "var x {>= 0|<= 0|>= -1}; var y {>= 0|<= 0}; var z; c: x^{3|2|4}*y {>=|<=} {A|-A|z^4|z^6 + "
        "1};",
        "var x; var y {>= 0|<= 0|>= -1|>= 1}; var z; c: (x + A*z)/(y {+ 0|+ 1}) {>=|<=} "
        "{B|-B|0|z};",
        FREE "c: {0|-1|A} <= {x^2|x^2 + y^2|exp(x)|abs(x) - 1} <= 4;",
    };
    check_families(pool, PATTERNS, LENGTH(PATTERNS));
}

static void linear_rows_settle_signs(Pool *pool)
{
    static const char *const PATTERNS[] = {
        FREE "minimize f: {1/x|x^3|x^3 - A*x^2|y^2/x|x*exp(x)} + z^2; l: {1|-1}*x >= {B|0|-B};",
        FREE "minimize f: 1/(x - y) + {0|1/z|z^3}; l: {1|0.5|2}*y <= x - {A|0|-A}; m: y {>=|<=} 0; "
             "n: z >= y;",
        FREE "minimize f: x^2; c: 1/(A - x - y) + z^3 <= 5; l: x + y + {0|1}*z <= {A|B}; m: z >= "
             "{0|x|-1};",
    };
    check_families(pool, PATTERNS, LENGTH(PATTERNS));
}

/* x·Sx for a random S of rank 3, less `dent` on one diagonal entry, with its entries as printed. */
static Model *covariance_model(Pool *pool, Random *random, int size, const char *format,
                               double dent, double factor)
{
    enum { RANK = 3 };
    double *loadings = NEW(pool, double, size *RANK);
    Model *model = model_new(pool, "covariance");
    for (int j = 0; j < size * RANK; j++) {
        loadings[j] = 0.1 * random_normal(random);
    }
    ProductList products = {0};
    for (int i = 0; i < size; i++) {
        model_add_variable(model, NULL, -1, 1);
        for (int j = 0; j < size; j++) {
            double entry = i + j == 0 ? -dent : 0;
            for (int k = 0; k < RANK; k++) {
                entry += loadings[RANK * i + k] * loadings[RANK * j + k];
            }
            const char *digits = strcmp(format, "f") == 0 ? pool_format(pool, "%.5f", entry)
                                                          : pool_format(pool, "%.4g", entry);
            PUSH(pool, products, (Product){i, j, factor * strtod(digits, NULL)});
        }
    }
    model_set_objective(
        model, "risk", SLT_MINIMIZE,
        (Function){.curved = expression_quadratic(pool, products.items, products.count)});
    return model;
}

static void only_rounding_is_forgiven(Pool *pool)
{
    static const double FACTORS[] = {1, 0.5, 2.5};
    for (int seed = 0; seed < 60; seed++) {
        Random random = {(uint64_t)seed};
        int size = 6 + seed % 20;
        const char *format = seed % 2 ? "f" : "g";
        double factor = FACTORS[seed % 3];
        NearestConvex nearest =
            nearest_convex_model(pool, covariance_model(pool, &random, size, format, 0, factor));
        assert_null(model_convexity(pool, nearest.model, NULL).witness);
        assert_true(nearest.count == 0 || model_convexity(pool, nearest.model, NULL).proved);
        assert_true(nearest.shift <= size * factor * 5e-5);
        assert_int_equal(
            nearest_convex_model(pool, covariance_model(pool, &random, size, format, 0.01, factor))
                .count,
            0);
    }
    static const char *const TYPED[] = {"x^2 + y^2 - 2.001*x*y", "x^2 + y^2 + z^2 + 3*x*y",
                                        "0.1*x^2 + 0.3*x*y + 0.2*y^2 + 0.1*z^2"};
    for (int k = 0; k < LENGTH(TYPED); k++) {
        const Model *model =
            model_from_text(pool, pool_format(pool, FREE "minimize f: %s;", TYPED[k]));
        assert_int_equal(nearest_convex_model(pool, model).count, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(pieces_must_join_with_rising_slopes),
        TEST(means_and_likelihoods_keep_their_limits),
        TEST(cones_keep_their_feasible_set),
        TEST(level_sets_keep_their_feasible_set),
        TEST(linear_rows_settle_signs),
        TEST(only_rounding_is_forgiven),
    };
    return RUN_TESTS(tests);
}
