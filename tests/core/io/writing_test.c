#include "base/random.h"
#include "reading.h"
#include "support/process.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

static const char *const FORMATS[] = {"lp", "mps", "slt"};

/* Names that some format or reader would stumble on, and that collide once they are mended. */
static const char *const AWKWARD[] = {
    "x[1]",     "x(1)",     "x 1",        "x_1", "Größe", "end", "end_", "free", "inf", "gen",
    "st",       "1st",      ".5",         "e1",  "a+b",   "a:b", "$a",   "*",    "RHS", "BOUND",
    "'MARKER'", "a\u00a0b", "slater~one", "(a",  "a\\b",  "obj", "c1",   "a\tb", "\"",  "ENDATA",
    "a;",       "s1",       "subject",    "to",  "semi",  "x[",  "nan",  "/2",   "<=",
};

typedef struct Recipe {
    bool quadratic, awkward, any_digits;
} Recipe;

static double random_number(Random *random, Recipe recipe)
{
    if (recipe.any_digits && random_below(random, 2)) {
        return random_normal(random) * pow(10, random_below(random, 25) - 12);
    }
    return (random_below(random, 81) - 40) / 10.0;
}

/* Mostly around 0, so that many models are feasible. */
static void random_limits(Random *random, Recipe recipe, double *lower, double *upper)
{
    double low = -fabs(random_number(random, recipe));
    double high = fabs(random_number(random, recipe));
    const double choices[][2] = {
        {0, INFINITY}, {low, INFINITY}, {-INFINITY, high}, {low, high},           {low, high},
        {0, high},     {low, low},      {-INFINITY, low},  {-INFINITY, INFINITY}, {0, low}};
    const double *choice = choices[random_below(random, LENGTH(choices) - !recipe.any_digits)];
    *lower = choice[0];
    *upper = choice[1];
}

static Function random_function(Model *model, Random *random, Recipe recipe)
{
    int columns = model->info.variable_count;
    Term terms[12];
    int count = random_below(random, LENGTH(terms));
    for (int k = 0; k < count; k++) {
        terms[k].variable = random_below(random, columns);
        terms[k].coefficient = random_number(random, recipe);
    }
    Product products[3];
    for (int k = 0; k < LENGTH(products); k++) {
        products[k].first = random_below(random, columns);
        products[k].second = random_below(random, columns);
        products[k].coefficient = 5 + fabs(random_number(random, recipe));
    }
    bool curved = recipe.quadratic && random_below(random, 2);
    return function_of_terms(model->pool, 0, terms, count,
                             curved ? expression_quadratic(model->pool, products, LENGTH(products))
                                    : NULL);
}

static const char *random_name(Pool *pool, Random *random, Recipe recipe, const NameTable *taken,
                               char letter)
{
    const char *name = AWKWARD[random_below(random, LENGTH(AWKWARD))];
    if (random_below(random, 10) == 0) {
        name = pool_format(pool, "n%0300d", (int)taken->count);
    }
    bool usable = recipe.awkward && names_find(taken, name, strlen(name)) < 0;
    return usable ? name : pool_format(pool, "%c%d", letter, (int)taken->count);
}

static Model *random_model(Pool *pool, uint64_t seed, Recipe recipe)
{
    Random random = {seed};
    Model *model = model_new(pool, "random");
    double lower;
    double upper;
    for (int j = 0, count = 1 + random_below(&random, 12); j < count; j++) {
        random_limits(&random, recipe, &lower, &upper);
        model_add_variable(model, random_name(pool, &random, recipe, &model->variable_names, 'v'),
                           lower, upper);
        model->variables[j].integer = random_below(&random, 4) == 0;
    }
    for (int count = random_below(&random, 7); count > 0; count--) {
        random_limits(&random, recipe, &lower, &upper);
        const char *name = random_name(pool, &random, recipe, &model->constraint_names, 'r');
        model_add_constraint(model, name, lower, upper, random_function(model, &random, recipe));
    }
    slt_sense sense = (slt_sense)random_below(&random, 3);
    if (sense != SLT_NO_OBJECTIVE) {
        Function objective = random_function(model, &random, recipe);
        objective.constant = random_below(&random, 2) ? random_number(&random, recipe) : 0;
        model_set_objective(model, "obj", sense, objective);
    }
    return model;
}

static char *written(Pool *pool, const slt_model *model, const char *path)
{
    slt_error error;
    char *notes;
    if (!slt_model_write(model, path, NULL, &notes, &error)) {
        fail_msg("%s", error.message);
    }
    return notes ? keep_string(pool, notes) : pool_string(pool, "");
}

/* A copy of `model` with the names of `named`. */
static Model *renamed(Pool *pool, const Model *model, const Model *named)
{
    assert_int_equal(model->info.variable_count, named->info.variable_count);
    assert_int_equal(model->info.constraint_count, named->info.constraint_count);
    Model *copy = model_derive(pool, model);
    copy->info.objective_name = named->info.objective_name;
    for (int j = 0; j < model->info.variable_count; j++) {
        copy->variables[j].name = named->variables[j].name;
    }
    for (int i = 0; i < model->info.constraint_count; i++) {
        copy->constraints[i].name = named->constraints[i].name;
    }
    return copy;
}

static void random_models_read_back_exactly(Pool *pool)
{
    const char *folder = scratch_folder(pool);
    for (uint64_t seed = 0; seed < 400; seed++) {
        Pool *scratch = pool_new(pool);
        Recipe recipe = {.quadratic = seed & 1, .awkward = seed & 2, .any_digits = true};
        const Model *model = random_model(scratch, seed, recipe);
        for (int f = 0; f < LENGTH(FORMATS); f++) {
            const char *path =
                pool_format(scratch, "%s/m.%s%s", folder, FORMATS[f], seed % 7 ? "" : ".gz");
            bool names_changed = strstr(written(scratch, model, path), "changed to suit") != NULL;
            assert_true(recipe.awkward || !names_changed);
            const Model *back = model_from_file(scratch, path);
            assert_string_equal(
                described(scratch, renamed(scratch, model, names_changed ? back : model)),
                described(scratch, back));
            assert_string_equal(described(scratch, renamed(scratch, back, model)),
                                described(scratch, model));
            assert_int_equal(back->info.warning_count, 0);
        }
        pool_free(scratch);
    }
}

static void glpsol_reads_our_output_to_the_same_optimum(Pool *pool)
{
    require_program(pool, "glpsol");
    const char *folder = scratch_folder(pool);
    int solved = 0;
    for (uint64_t seed = 0; seed < 80; seed++) {
        const Model *model = random_model(pool, seed, (Recipe){.awkward = true});
        double optimum = our_optimum(pool, model);
        solved += !isnan(optimum);
        /* GLPK 5.0 does not know OBJSENSE. */
        for (int f = 0; f < (model->info.sense == SLT_MAXIMIZE ? 1 : 2); f++) {
            const char *path = pool_format(pool, "%s/m.%s", folder, FORMATS[f]);
            written(pool, model, path);
            double theirs = glpsol_optimum(pool, f == 0 ? "--lp" : "--freemps", path);
            assert_int_equal(isnan(theirs), isnan(optimum));
            if (!isnan(optimum)) {
                assert_near(theirs, optimum, 1e-7 * fmax(1, fabs(optimum)));
            }
        }
    }
    assert_true(solved >= 20);
}

static void a_name_that_can_stay_does(Pool *pool)
{
    const slt_model *model = parsed(
        pool, "t.lp", "Minimize\n z: x[1] + 2 x(1) + 3 x[2]\nSubject To\n z: x[1] >= 1\nEnd");
    const char *path = pool_format(pool, "%s/m.lp", scratch_folder(pool));
    assert_contains(written(pool, model, path),
                    "3 names were changed to suit the LP format, such as 'x[1]' to 'x(1)#1'");
    assert_string_equal(described(pool, model_from_file(pool, path)),
                        "min z#2: 1 x(1)#1 2 x(1) 3 x(2); z: 1 x(1)#1 in 1..inf");
}

static void notes_what_is_lost(Pool *pool)
{
    const char *folder = scratch_folder(pool);
    const slt_model *model =
        model_from_text(pool, "var x := 2, <= 1e25;\nc: (x - 1)^2 <= 4;\nd: x >= 0;\nhard d;\n");
    const char *path = pool_format(pool, "%s/m.mps", folder);
    const char *notes = written(pool, model, path);
    assert_contains(notes, "starting values");
    assert_contains(notes, "hard and soft marks");
    assert_contains(notes, "1e20");
    assert_contains(described(pool, model_from_file(pool, path)), "c: -2 x 1 x*x in -inf..3");
    assert_string_equal(written(pool, model, pool_format(pool, "%s/m.slt", folder)), "");
}

static void refuses_what_a_format_cannot_hold(Pool *pool)
{
    const char *folder = scratch_folder(pool);
    const struct {
        const char *text, *file, *message;
    } cases[] = {
        {"var x;\ncurve: exp(x) <= 2;", "m.lp", "'curve' cannot be written"},
        {"var x;\nminimize size: abs(x);", "m.mps", "'size' cannot be written"},
        {"var x >= 1e21;", "m.mps", "limits of 'x'"},
        {"var x;", "m.nl", ".slt, .lp or .mps"},
        {"var x;", "m", ".slt, .lp or .mps"},
    };
    for (int i = 0; i < LENGTH(cases); i++) {
        const char *path = pool_format(pool, "%s/%s", folder, cases[i].file);
        slt_error error;
        assert_false(
            slt_model_write(model_from_text(pool, cases[i].text), path, NULL, NULL, &error));
        assert_contains(error.message, cases[i].message);
        assert_int_not_equal(access(path, F_OK), 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(random_models_read_back_exactly),   TEST(glpsol_reads_our_output_to_the_same_optimum),
        TEST(a_name_that_can_stay_does),         TEST(notes_what_is_lost),
        TEST(refuses_what_a_format_cannot_hold),
    };
    return RUN_TESTS(tests);
}
