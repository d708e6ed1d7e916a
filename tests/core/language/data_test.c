/* Data sections, data files and overrides. */
#include "base/text/text.h"
#include "support.h"

#define OPTIONS(...) (&(slt_read_options){.size = sizeof(slt_read_options), __VA_ARGS__})
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static void reads_every_form_of_a_table(Pool *pool)
{
    static const char *const FORMS[] = {
        "param p := a 1 11  a 2 12  b 1 21  b 2 22;",
        "param p a, 1, 11, a, 2, 12, 'b', 1, 21, \"b\", 2, 22;",
        "param p: 1 2 := a 11 12  b 21 22;",
        "param p := : 1 := a 11 b 21 : 2 := a 12 b 22;",
        "param p (tr): a b := 1 11 21  2 12 22;",
        "param p := [a,*] 1 11 2 12 [*,1] b 21 [b,2] 22;",
        "param p default 22: 1 2 := a 11 12  b 21 .;",
        "param: p := a 1 11  a 2 12  b 1 21  b 2 22;",
        "param default 12 : p := a 1 11  b 1 21  b 2 22;",
        "param p: 1 2 := a +11 1.2e1 b 21 0; let p['b',2] := 22;",
    };
    for (int i = 0; i < LENGTH(FORMS); i++) {
        const char *text = pool_format(
            pool,
            "set S; param p{S, 1..2}; var x{s in S, i in 1..2} := p[s,i]; data; set S := a b; %s",
            FORMS[i]);
        assert_columns(pool, text, "x[a,1] 11; x[a,2] 12; x[b,1] 21; x[b,2] 22");
    }
}

static void reads_slices_of_three_subscripts(Pool *pool)
{
    static const char *const FORMS[] = {
        "param p := [*,1,*]: 1 2 := 1 1 2  [*,2,*] (tr): 1 := 1 3  2 4;",
        "param p: 1 2 := 1 1 1 2  1 2 3 4;",
        "param p: 1 1 2 2 : 1 2 1 2 := 1  1 2 3 4;",
    };
    for (int i = 0; i < LENGTH(FORMS); i++) {
        const char *text = pool_format(
            pool, "param p{1..1, 1..2, 1..2}; var x{j in 1..2, k in 1..2} := p[1,j,k]; data; %s",
            FORMS[i]);
        assert_columns(pool, text, "x[1,1] 1; x[1,2] 2; x[2,1] 3; x[2,2] 4");
    }
}

static void reads_every_form_of_a_set(Pool *pool)
{
    static const char *const FORMS[] = {
        "set L := (a,b) (a,c) (b,c);",      "set L := a b, a c, b c;",
        "set L := (a,*) b c (*,c) b;",      "set L: b c := a + +  b - +;",
        "set L (tr): a b := b + -  c + +;",
    };
    for (int i = 0; i < LENGTH(FORMS); i++) {
        const char *text = pool_format(
            pool, "set N; set L within N cross N; var x{L}; data; set N := a b c; %s", FORMS[i]);
        assert_columns(pool, text, "x[a,b]; x[a,c]; x[b,c]");
    }
    assert_columns(
        pool,
        "set S{1..2}; var x{i in 1..2, S[i]}; data; set S[1] := San-Diego 18REG; set S[2] := ;",
        "x[1,San-Diego]; x[1,'18REG']");
}

static void reads_tables_of_several_parameters(Pool *pool)
{
    assert_columns(
        pool,
        "set F; param low{F}; param high{F} default 9; var x{f in F} >= low[f], <= high[f];\n"
        "data; param: F: low high x := beef 1 Infinity 2  fish −2 . .;",
        "x[beef] [1,inf] 2; x[fish] [-2,9]");
    assert_columns(pool,
                   "param n; param s symbolic; var x{{s}}; var y{1..n}; data; param n 2; param s "
                   ":= north; var y := 1 5 2 6;",
                   "x[north]; y[1] 5; y[2] 6");
}

static void goes_on_after_commands_in_data(Pool *pool)
{
    assert_columns(pool,
                   "param a; param b; data; param a := 1; let a := a + 1; param b := 3; var x := "
                   "a*b; model; var y := 1;",
                   "x 6; y 1");
}

static void warns_of_data_past_a_range(Pool *pool)
{
    const slt_model *model =
        model_with(pool, "param d{1..2}; var x := d[2];\ndata; param d := 1 5 2 6 3 7 4 8;", NULL);
    assert_int_equal(slt_model_about(model)->warning_count, 1);
    assert_contains(slt_model_about(model)->warnings[0], "m.slt:2: d[3] is outside the range");
    assert_contains(error_of("param d{1..2}; var x := d[3]; data; param d := 3 7;", NULL).message,
                    "d[3] does not exist");
}

static void reads_data_files(Pool *pool)
{
    const char *folder = scratch_folder(pool);
    const char *first = write_scratch(pool, folder, "a.dat", "data;\nset S := a b;\nend;\n");
    const char *second =
        write_scratch(pool, folder, "b.dat", "param p := a 1 b 2; # no final newline");
    const char *text = "set S; param p{S}; var x{s in S} := p[s];\nend;\n";
    const slt_model *model = model_with(pool, text, OPTIONS(.data_files = WORDS(first, second)));
    assert_string_equal(columns_of(pool, model), "x[a] 1; x[b] 2");
    assert_reads_back(pool, model);

    const char *wrong = write_scratch(pool, folder, "c.dat", "\nparam p := a 1\n  b two;");
    assert_contains(error_of(text, OPTIONS(.data_files = WORDS(first, wrong))).message,
                    "c.dat:3:5: 'two' is not a number");
}

static void sets_parameters(Pool *pool)
{
    const char *text = "param T := 3; # hours\nparam cap; param rate > 0; param who symbolic "
                       "default 'a';\nparam d{1..T} default 1;\n"
                       "var x{t in 1..T, w in {who}} <= cap*rate*d[t];\nlet x[3,who] := 1;\ndata; "
                       "param cap := 5;\n";
    const slt_model *model = model_with(
        pool, text,
        OPTIONS(.parameters = WORDS("T=2", "cap=-2.5", "rate=2", "who=b c", "d[2]=1/2")));
    assert_string_equal(columns_of(pool, model), "x[1,'b c'] [-inf,-5]; x[2,'b c'] [-inf,-2.5]");
    const char *listing = listing_of(pool, model);
    assert_contains(listing, "param T := 2; # hours\nparam cap; param rate > 0 := 2;");
    assert_contains(listing, "data; param cap := -2.5;\n");
    assert_reads_back(pool, model);

    assert_contains(error_of(text, OPTIONS(.parameters = WORDS("cpa=1"))).message,
                    "did you mean 'cap'?");
    assert_contains(error_of(text, OPTIONS(.parameters = WORDS("rate=-1"))).message,
                    "--set:1:13: rate is -1, but must be > 0");
    assert_contains(error_of(text, OPTIONS(.parameters = WORDS("rate=1,5"))).message, "decimal");
    assert_int_equal(error_of(text, OPTIONS(.parameters = WORDS("rate"))).code, SLT_ERROR_ARGUMENT);
    assert_int_equal(error_of(text, OPTIONS(.parameters = WORDS("rate=1; var z"))).code,
                     SLT_ERROR_ARGUMENT);
    assert_contains(
        error_of("param p := 1; var x; c: x <= p; hard d;", OPTIONS(.parameters = WORDS("p=1000")))
            .message,
        "m.slt:1:38: no constraint");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(reads_every_form_of_a_table),
        TEST(reads_slices_of_three_subscripts),
        TEST(reads_every_form_of_a_set),
        TEST(reads_tables_of_several_parameters),
        TEST(goes_on_after_commands_in_data),
        TEST(warns_of_data_past_a_range),
        TEST(reads_data_files),
        TEST(sets_parameters),
    };
    return RUN_TESTS(tests);
}
