#include "certificate/answer.h"
#include "reading.h"
#include "support/process.h"

#include <locale.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PLAN                                                                                       \
    "set S;\nparam p{S};\nvar x{s in S} >= 0, <= p[s];\nmaximize z: 1 + sum{s in S} x[s];\n"       \
    "s.t. c: 1 <= sum{s in S} 2 * x[s] <= 5;\n"

static void translates_mathprog(Pool *pool)
{
    static const Reading READINGS[] = {
        {PLAN "data;\nparam : S : p := a 1 'New York' 2;\nend;\n",
         "max z: 1 x[a] 1 x['New York'] +1; c: 2 x[a] 2 x['New York'] in 1..5; x[a] in 0..1; "
         "x['New York'] in 0..2",
         NULL},
        {"set E := setof{i in 1..2} (i, i + 1);\nvar b{E} binary;\ncheck card(E) = 2;\n"
         "c: sum{(i, j) in E} b[i, j] = 1;",
         "none; c: 1 b[1,2] 1 b[2,3] in 1..1; b[1,2] in 0..1 integer; b[2,3] in 0..1 integer",
         NULL},
    };
    check_readings(pool, "t.mod", READINGS, LENGTH(READINGS));
}

static void reads_data_files_and_tables(Pool *pool)
{
    const char *folder = scratch_folder(pool);
    const char *files[] = {write_scratch(pool, folder, "s.dat", "\xef\xbb\xbfset S := a;\r"),
                           write_scratch(pool, folder, "p.dat", "data;\nparam p := a 4;\nend;\n"),
                           NULL};
    slt_read_options options = {.size = sizeof options, .data_files = files};
    slt_error error;
    const slt_model *model = try_parse(pool, "t.mod", PLAN, strlen(PLAN), &options, &error);
    assert_non_null(model);
    assert_contains(described(pool, model), "x[a] in 0..4");

    write_scratch(pool, folder, "p.dat", "\nparam q := a 4;\n");
    assert_null(try_parse(pool, "t.mod", PLAN, strlen(PLAN), &options, &error));
    assert_contains(error.message, "p.dat:2:");

    const char *table = pool_format(pool,
                                    "set S;\nparam p{S};\ntable t IN 'CSV' '%s' : S <- [s], p;\n"
                                    "var x{s in S} >= 0, <= p[s];\nmaximize z: sum{s in S} x[s];\n",
                                    write_scratch(pool, folder, "p.csv", "s,p\nb,7\n"));
    assert_contains(described(pool, parsed(pool, "t.mod", table)), "x[b] in 0..7");
    assert_contains(refusal(pool, "t.mod", "set S;\ntable t IN 'CSV' 'absent.csv' : S <- [s];\n"),
                    "absent.csv");
}

static void refuses_side_effects_before_anything_runs(Pool *pool)
{
    static const struct {
        const char *before, *after, *message;
    } STATEMENTS[] = {
        {"printf 'a' > '", "';", "printf would write"},
        {"printf{i in 1..2}: '%d', i >> '", "';", "printf would write"},
        {"for {i in 1..2}: printf 'a;''#' /* ; */ > '", "';", "printf would write"},
        {"for {i in 1..2} { printf '%d', if i > 1 then 1 else 0 > '", "'; }", "printf would write"},
        {"# solve;\nparam s symbolic := '; solve;';\nprintf 'a' > '", "';", "printf would write"},
        {"table t {i in 1..2} OUT 'CSV' '", "' : i;", "table 't' would write"},
        {"for {i in 1..2} {} table t 'alias' {i in 1..2} OUT 'CSV' '", "' : i;", "would write"},
        {"set S; table t IN 'ODBC' '", "' 'DROP TABLE s' : S <- [s];", "database"},
        {"set S; table t IN 'CSV' & '' '", "' : S <- [s];", "database"},
    };
    const char *path = pool_format(pool, "%s/victim", scratch_folder(pool));
    for (int i = 0; i < LENGTH(STATEMENTS); i++) {
        const char *text = pool_format(pool, "var x;\nc: x >= 1;\n%s%s%s\nsolve;\n",
                                       STATEMENTS[i].before, path, STATEMENTS[i].after);
        assert_contains(refusal(pool, "t.mod", text), STATEMENTS[i].message);
    }
    parsed(pool, "t.mod",
           pool_format(
               pool,
               "var x;\nc: x >= 1;\nprintf '>%%d', if 2 > 1 then 1;\nsolve;\nprintf 'a' > '%s';\n"
               "table t {i in 1..2} OUT 'CSV' '%s' : i;\n",
               path, path));
    assert_int_not_equal(access(path, F_OK), 0);
}

static void falls_back_on_our_own_reader(Pool *pool)
{
    assert_string_equal(described(pool, parsed(pool, "t.mod", "var x >= 0;\nminimize f: x^2;\n")),
                        "min f: 1 x*x");
    const char *text = "param p := 1;\nvar x >= p;\nminimize f: x;\n";
    slt_read_options options = {.size = sizeof options,
                                .parameters = (const char *[]){"p=3", NULL}};
    const slt_model *model = try_parse(pool, "t.mod", text, strlen(text), &options, NULL);
    assert_non_null(model);
    assert_near(model->variables[0].lower, 3, 0);
}

static void reports_the_reader_that_got_further(Pool *pool)
{
    static const Refusal REFUSALS[] = {
        {"var power;\nminimize f: power^2;\nc: powre >= 1;\n", "t.mod:3:4:"},
        {"var power;\nc: powre >= 1;\n", "power'"},
        {"param t := str2time('1', '%d');\nvar x;\n\nc: x >= ;\n", "t.mod:4:"},
        {"param p;\nvar x;\nc: x >= p;\nparam t := str2time('1', '%d');\n",
         "t.mod:3:1: no value for p"},
    };
    check_refusals(pool, "t.mod", REFUSALS, LENGTH(REFUSALS));
}

static void spares_the_translator_what_would_break_it(Pool *pool)
{
    enum { COUNT = 100000 };
    Text deep = text_new(pool);
    Text flat = text_new(pool);
    text_add(&deep, "var x;\nc: ");
    text_add(&flat, "var x >= 0;\nminimize f: x");
    for (int i = 1; i < COUNT; i++) {
        text_add(&deep, "(");
        text_add(&flat, " + x");
    }
    text_add(&flat, ";\n");
    assert_contains(refusal(pool, "t.mod", deep.bytes), "limit");
    assert_string_equal(described(pool, parsed(pool, "t.mod", flat.bytes)), "min f: 100000 x");
    assert_contains(refusal(pool, "t.mod", "var x{1..1e9};\n"), "limit");
    assert_contains(
        refusal(pool, "t.mod",
                "param n;\nvar x;\nc: sum{i in 1..n} i * x <= 1;\ndata;\nparam n := 2e9;"),
        "limit");
}

/* tests/core/io/check-mathprog runs all of the examples. */
static void agrees_with_glpsol_on_its_examples(Pool *pool)
{
    static const char *const NAMES[] = {"assign",  "bpp",  "cf12a",   "diet",  "egypt",
                                        "food",    "gap",  "maxflow", "plan",  "prod",
                                        "stigler", "todd", "train",   "transp"};
    require_program(pool, "glpsol");
    for (int i = 0; i < LENGTH(NAMES); i++) {
        const char *path = pool_format(pool, "/usr/share/doc/glpk-utils/examples/%s.mod", NAMES[i]);
        if (access(path, R_OK) != 0) {
            skip_for_missing(path);
        }
        double expected = glpsol_optimum(pool, "--math", path);
        assert_near(our_optimum(pool, model_from_file(pool, path)), expected,
                    1e-7 * fmax(1, fabs(expected)));
    }
}

static bool stop_after_a_while(const slt_progress *progress, void *calls)
{
    (void)progress;
    return ++*(int *)calls < 3;
}

static void a_printing_loop_can_be_stopped(Pool *pool)
{
    static const char LOOP[] = "set T := 1..%d; var x >= 1; minimize cost: x;\n"
                               "for {s in T, t in T} { printf \"%%d %%d\\n\", s, t; }\n";
    int calls = 0;
    slt_read_options options = {
        .size = sizeof options, .progress = stop_after_a_while, .progress_context = &calls};
    slt_error error;
    const char *endless = pool_format(pool, LOOP, 100000);
    assert_null(try_parse(pool, "t.mod", endless, strlen(endless), &options, &error));
    assert_int_equal(error.code, SLT_ERROR_INTERRUPTED);
    const char *brief = pool_format(pool, LOOP, 2);
    assert_non_null(try_parse(pool, "t.mod", brief, strlen(brief), NULL, &error));
}

static void an_answer_is_utf8_whatever_the_names(Pool *pool)
{
    static const char CUT[] = "set C := setof{t in {\"Köln\", \"K€\"}} substr(t, 1, 2);\n"
                              "var x{C} <= 1, integer; need{c in C}: x[c] >= 2;\n";
    slt_error error;
    const slt_model *model = try_parse(pool, "caf\xe9.mod", CUT, strlen(CUT), NULL, &error);
    assert_non_null(model);
    assert_contains(slt_model_constraint(model, 0)->name, "K\\xC3");
    assert_contains(slt_model_constraint(model, 1)->name, "K\\xE2");
    slt_answer *answer = keep_answer(pool, slt_diagnose(model, NULL, &error));
    answer_warn((Answer *)answer, "from %s", slt_model_about(model)->name);
    const char *json = keep_string(pool, slt_answer_json(model, answer, &error));
    assert_contains(json, "caf\\\\xE9.mod");
    bool accepted = false;
    keep_string(pool, slt_verify(model, json, NULL, &accepted, &error));
    assert_true(accepted);
}

static void decimals_have_a_point_in_every_locale(Pool *pool)
{
    const char *folder = scratch_folder(pool);
    if (RUN(pool, NULL, "localedef", "-i", "de_DE", "-f", "ISO-8859-1",
            pool_format(pool, "%s/de_DE", folder))
            .status != 0) {
        skip_for_missing("the locale de_DE");
    }
    setenv("LOCPATH", folder, 1);
    assert_non_null(setlocale(LC_NUMERIC, "de_DE"));
    /* Only GLPK's translator has gmtime(), so our own reader cannot stand in. */
    static const char TEXT[] = "param now := gmtime(); var x{i in {0.5}} >= 1.25;\n"
                               "minimize z: x[0.5];\n";
    slt_error error;
    const slt_model *model = try_parse(pool, "t.mod", TEXT, strlen(TEXT), NULL, &error);
    char point = *localeconv()->decimal_point;
    setlocale(LC_NUMERIC, "C");
    unsetenv("LOCPATH");
    assert_int_equal(point, ',');
    assert_non_null(model);
    assert_string_equal(slt_model_variable(model, 0)->name, "x[0.5]");
    assert_near(slt_model_variable(model, 0)->lower, 1.25, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(translates_mathprog),
        TEST(reads_data_files_and_tables),
        TEST(refuses_side_effects_before_anything_runs),
        TEST(falls_back_on_our_own_reader),
        TEST(reports_the_reader_that_got_further),
        TEST(spares_the_translator_what_would_break_it),
        TEST(agrees_with_glpsol_on_its_examples),
        TEST(a_printing_loop_can_be_stopped),
        TEST(an_answer_is_utf8_whatever_the_names),
        TEST(decimals_have_a_point_in_every_locale),
    };
    return RUN_TESTS(tests);
}
