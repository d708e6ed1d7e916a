/* Errors and limits. */
#include "base/text/text.h"
#include "support.h"

#include <string.h>

typedef struct Refusal {
    const char *text; /* with @ before the place of the error */
    const char *cause;
} Refusal;

static void check_refusals(Pool *pool, const Refusal *refusals, int count, slt_error_code code)
{
    for (int i = 0; i < count; i++) {
        const char *text = refusals[i].text;
        int column = (int)strcspn(text, "@");
        slt_error error =
            error_of(pool_format(pool, "%.*s%s", column, text, text + column + 1), NULL);
        if (error.code != code || error.column != column + 1 ||
            !strstr(error.message, refusals[i].cause)) {
            fail_msg("%s gave %s", text, error.message);
        }
    }
}

static void shows_the_line_and_a_caret(Pool *pool)
{
    slt_error error = error_of(read_whole(pool, "tests/cases/typo.slt"), NULL);
    assert_string_equal(error.message,
                        "m.slt:3:18: 'powre' is not declared; did you mean 'power'?\n"
                        "  subject to need: powre >= 2;\n"
                        "                   ^");
    assert_contains(error_of("var x >= 0\nvar y;", NULL).message, "m.slt:1:11: a ';' is missing");
}

static void explains_slips_of_syntax(Pool *pool)
{
    static const Refusal REFUSALS[] = {
        {"var x; c: x >= 2@,5;", "decimal point"},
        {"var x >= 2@,5;", "decimal point"},
        {"var x; c: x >= @(2,5);", "decimal point"},
        {"var x; c: 2@x >= 1;", "as in 2*x"},
        {"var x; c: x @< 1;", "write '<='"},
        {"var x @> 0;", "write '>='"},
        {"var x; c: x@;", "'<=', '>=' or '='"},
        {"var x; c: 1 <= x @>= 0;", "double inequality"},
        {"var x; c: x <= 1@", "the text ends here"},
        {"var x; c: (x + 1 <= 2@;", "')'"},
        {"@/* open", "no closing"},
        {"var x := @'a;", "never closed"},
        {"var x; @minimze f: x;", "did you mean 'minimize'?"},
        {"var x; minimize x @+ 1;", "':' after the name"},
        {"var x; @x <= 1;", "needs a name"},
        {"var x, @y;", "a statement of its own"},
        {"var x; c: @ln(x) <= 1;", "did you mean 'log'?"},
        {"var x{1..2}; c: @x(1) <= 1;", "square brackets"},
        {"var x; c: @sqrt(x, 1) <= 1;", "takes 1 argument"},
        {"var x[@1..3];", "braces"},
        {"var x{i @= 1..3};", "'in'"},
        {"var x <= @1e999;", "too large"},
        {"var x; c: x @$ 1;", "found '$'"},
        {"var x; var @x;", "already declared, at m.slt:1"},
        {"param p; param @p := 1;", "'data;' first"},
        {"var x >= 0, @>= 1;", "already a lower side"},
        {"var @x >= 0, = 1;", "':='"},
    };
    check_refusals(pool, REFUSALS, LENGTH(REFUSALS), SLT_ERROR_INPUT);
}

static void explains_slips_of_meaning(Pool *pool)
{
    static const Refusal REFUSALS[] = {
        {"var x{1..2}; c: @x[3] <= 1;", "x[3] does not exist"},
        {"var x{1..2}; c: @x <= 1;", "takes 1 subscript, not 0"},
        {"var x{1..2}; c: x[@t] <= 1;", "'t' is not declared"},
        {"var x{{'north'}}; c: @x['nroth'] <= 1;", "did you mean 'north'?"},
        {"var x{1..2}; c: sum{i in 1..2} x[i] + x[@i] <= 1;", "'i' is not declared"},
        {"param p; var x <= @p;", "p has no value"},
        {"param p > 0 := @-1; var x <= p;", "must be > 0"},
        {"param p integer := @0.5; var x <= p;", "whole number"},
        {"param p := @p + 1; var x <= p;", "in terms of itself"},
        {"var x; var y <= @x;", "is a variable"},
        {"var x; c: @x <= 1 <= 2;", "outer sides"},
        {"var x; c: x/@0 <= 1;", "division by zero"},
        {"var x <= @log(0);", "log of 0"},
        {"var x; c: @sqrt(-1)*x <= 1;", "sqrt of -1"},
        {"var x; c: Infinity*@x <= 1;", "cannot be infinite"},
        {"var x >= @Infinity;", "nothing is"},
        {"var x; c: @x >= Infinity;", "infinite side"},
        {"var x <= 1e200*@1e200;", "too large"},
        {"set S := 1..2; var x <= @S;", "this is a set"},
        {"var x{i in @3};", "expected a set"},
        {"var x{(i,j) in @1..3};", "dimension 1, where 2"},
        {"var x <= @'a';", "the name 'a'"},
        {"var x{i in 1..2} <= @next(i);", "member 3 of a set of 2"},
        {"var x{@1..5 by 0};", "step"},
        {"param p{i in 1..3} := i; check{i in 1..3}: @p[i] < 3;", "fails for [3]"},
        {"var x; ramp: x <= 1; hard @rmap;", "did you mean 'ramp'?"},
        {"var x; ramp{1..2}: x <= 1; drop @rmap*;", "did you mean 'ramp'?"},
        {"var x; c: x^2 <= 1; hard @c;", "not linear"},
        {"var x; soft @x;", "soft bounds"},
        {"var x; c: x <= 1; weight c @0;", "positive"},
        {"var x; c: x <= 1; bound @c >= 0;", "'move'"},
        {"param rate; var x; let @rat := 1;", "did you mean 'rate'?"},
        {"var x; c: x <= 1; @delete c;", "for edits"},
    };
    check_refusals(pool, REFUSALS, LENGTH(REFUSALS), SLT_ERROR_INPUT);
}

static void explains_slips_in_data(Pool *pool)
{
    static const Refusal REFUSALS[] = {
        {"param demand{1..2}; data; param @demnd := 1 2;", "did you mean 'demand'?"},
        {"param d{1..2}; data; param d := 1 2@,5 2 3,5;", "decimal point"},
        {"param d{1..2}; data; param d := 1 5 2@;", "before the value of d[2]"},
        {"param d{1..2}; data; param d := 1 5 1 @6;", "given twice"},
        {"param d{1..2}; data; param d := 1 5 2 6@", "ends here"},
        {"param d{1..2}; data; param d := 1 @NaN;", "not a number"},
        {"param d{1..2}; data; param d: @1 2 := 5 6;", "two subscripts"},
        {"set S; param d{S} default 0; data; set S := north; param d := nroth @1;",
         "did you mean 'north'?"},
        {"set S; data; set S := a b @a;", "given twice"},
        {"set S; data; set S := @1..5;", "no braces or ranges"},
        {"set S; data; set S := @{a, b};", "no braces"},
        {"set A; set B within A; data; set A := 1; set @B := 2;", "lie within"},
        {"param d{1..2} >= 0; data; param d := 1 5 2 @-6;", "d[2] is -6, but must be >= 0"},
    };
    check_refusals(pool, REFUSALS, LENGTH(REFUSALS), SLT_ERROR_INPUT);
}

static void refuses_by_name(Pool *pool)
{
    static const Refusal REFUSALS[] = {
        {"var x; @reset;", "'reset' after"},
        {"@node n;", "'node' is not supported"},
        {"@repeat { solve; }", "'repeat' is not supported"},
        {"@include other.mod;", "'include' is not supported"},
        {"data @other.dat;", "--data"},
        {"var x := @Uniform01();", "'Uniform01' is not supported"},
        {"var x; c: x >= 0 @complements x <= 1;", "'complements'"},
        {"var x; var y <= x.@ub;", "suffix '.ub'"},
        {"var x; c: x mod @2 <= 1;", "'mod' of variables"},
        {"set S ordered @by Reals;", "'ordered by'"},
        {"var x coeff @c[2] 1; c{i in 1..1}: to_come <= 1;", "no constraint c[2]"},
        {"var x obj @cots 1; minimize cost;", "no objective 'cots'"},
        {"var x; minimize @x;", "this objective has no terms"},
        {"var x; var y = @to_come; c: y <= 1;", "'to_come' belongs in a constraint"},
    };
    check_refusals(pool, REFUSALS, LENGTH(REFUSALS), SLT_ERROR_INPUT);
}

static void refuses_past_a_limit(Pool *pool)
{
    static const Refusal REFUSALS[] = {
        {"var x@{1..1e12};", "10000000 columns"},
        {"var x@{1..1e4, 1..1e4};", "columns"},
        {"var x{1..5e6}; var y@{1..6e6};", "columns"},
        {"var x; c{1..1e3}: sum{1..1e3} sum@{1..1e3} x^2 <= 1;", "expanded terms"},
        {"var x@{i in 1..1e5, j in i..1e5};", "columns"},
        {"var x; c@{1..Infinity}: x <= 1;", "10000000 rows"},
        {"var x; c: sum@{i in 1..1e15} x <= 1;", "10000000 expanded terms"},
        {"var x; c: sum@{i in 1..1e6, j in 1..1e6: i = j} x <= 1;", "steps of evaluation"},
        {"set S := 1..1e5 cross @1..1e5; var x{S};", "expanded terms"},
        {"var x := sum{i in 1..1e6} sum@{j in 1..1e6} i*j;", "steps of evaluation"},
        {"for @{1..1e9} let x := 1;", "expanded terms"},
    };
    check_refusals(pool, REFUSALS, LENGTH(REFUSALS), SLT_ERROR_LIMIT);
}

static const char *nested(Pool *pool, const char *open, const char *close, int depth)
{
    Text text = text_new(pool);
    text_add(&text, "var x; c: ");
    for (int i = 0; i < 2 * depth + 1; i++) {
        text_add(&text, i < depth ? open : i == depth ? "x" : close);
    }
    text_add(&text, " <= 1;");
    return text.bytes;
}

static void counts_nesting_but_not_length(Pool *pool)
{
    static const char *const NESTS[][2] = {
        {"(", ")"}, {"abs(", ")"}, {"2^", ""}, {"sum{1..1} ", ""}, {"if 1 then ", ""}};
    for (int i = 0; i < LENGTH(NESTS); i++) {
        assert_contains(error_of(nested(pool, NESTS[i][0], NESTS[i][1], 100000), NULL).message,
                        "1000 levels of nesting");
        model_with(pool, nested(pool, NESTS[i][0], NESTS[i][1], 990), NULL);
    }
    assert_rows(pool, nested(pool, "x + ", " - 1*1", 100000), "c: 100001*x <= 100001");
}

static bool refuse_to_go_on(const slt_progress *progress, void *context)
{
    (void)progress;
    return ++*(int *)context < 3;
}

static void stops_when_asked(Pool *pool)
{
    (void)pool;
    int calls = 0;
    slt_read_options options = {sizeof options, .progress = refuse_to_go_on,
                                .progress_context = &calls};
    const char *text = "var x{i in 1..20000, j in 1..20000: i = j};";
    assert_int_equal(error_of(text, &options).code, SLT_ERROR_INTERRUPTED);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(shows_the_line_and_a_caret),
        TEST(explains_slips_of_syntax),
        TEST(explains_slips_of_meaning),
        TEST(explains_slips_in_data),
        TEST(refuses_by_name),
        TEST(refuses_past_a_limit),
        TEST(counts_nesting_but_not_length),
        TEST(stops_when_asked),
    };
    return RUN_TESTS(tests);
}
