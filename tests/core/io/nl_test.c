#include "model/integer.h"
#include "reading.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Two variables, one row, one objective and one defined variable. */
#define HEADER_WITH(sizes, nonlinear, functions, discrete, nonzeros)                               \
    "g3 1 1 0\t# problem t\n " sizes "\n " nonlinear "\n 0 0\n 1 1 1\n " functions "\n " discrete  \
    "\n " nonzeros "\n 0 0\n 1 0 0 0 0\n"
#define HEADER(nonzeros) HEADER_WITH("2 1 1 0 0", "1 1", "0 0 0 1", "0 0 0 0 0", nonzeros)
#define SEGMENTS                                                                                   \
    "S0 1 priority\n0 5\nV2 1 0\n0 2\nn1\nC0\t#row\no5\t#^\nv2\nn2\nO0 "                           \
    "1\no0\nn7\no16\no2\nv0\nv0\n"                                                                 \
    "d1\n0 1\nx1\n1 0.5\nr\n1 9\nb\n0 -1 1e20\n4 3\nk1\n1\nJ0 2\n0 0\n1 3\nG0 1\n1 -1\n"
#define WHOLE HEADER("2 1") SEGMENTS

static const char *with_objective(Pool *pool, const char *graph)
{
    return pool_format(pool, HEADER("0 0") "C0\nn0\nO0 0\n%s\nr\n3\nb\n3\n3\n", graph);
}

static void release_evaluator(void *evaluator)
{
    slt_evaluator_free(evaluator);
}

static double objective_at(Pool *pool, const char *graph, double x, double y)
{
    slt_evaluator *evaluator =
        slt_evaluator_new(parsed(pool, "t.nl", with_objective(pool, graph)), NULL);
    assert_non_null(evaluator);
    pool_defer(pool, release_evaluator, evaluator);
    return slt_evaluate(evaluator, SLT_OBJECTIVE, (double[]){x, y});
}

static void reads_every_segment(Pool *pool)
{
    const slt_model *model = parsed(pool, "t.nl", WHOLE);
    assert_string_equal(
        described(pool, model),
        "max _sobj[1]: -1 _svar[2] -1 _svar[1]*_svar[1] +7; _scon[1]: 4 _svar[1] 3 _svar[2] "
        "4 _svar[1]*_svar[1] +1 in -inf..9; _svar[1] in -1..inf; _svar[2] in 3..3");
    assert_near(model->variables[1].start, 0.5, 0);
    assert_string_equal(warnings_of(pool, model), "");
}

static void evaluates_every_operator(Pool *pool)
{
    const double x = 0.7;
    const double y = -2.5;
    const struct {
        const char *graph;
        double value;
    } cases[] = {
        {"o1\nv0\no1\nv1\nn1", x - (y - 1)},
        {"o3\nv0\nv1", x / y},
        {"o4\nv1\nv0", fmod(y, x)},
        {"o5\nv0\nv1", pow(x, y)},
        {"o6\nv0\nv1", x - y},
        {"o6\nv1\nv0", 0},
        {"o11\n3\nv0\nv1\nn0", y},
        {"o12\n2\nv0\nv1", x},
        {"o13\nv1", -3},
        {"o14\nv1", -2},
        {"o15\nv1", -y},
        {"o37\nv0", tanh(x)},
        {"o38\nv0", tan(x)},
        {"o39\nv0", sqrt(x)},
        {"o40\nv0", sinh(x)},
        {"o41\nv0", sin(x)},
        {"o42\nv0", log10(x)},
        {"o43\nv0", log(x)},
        {"o44\nv0", exp(x)},
        {"o45\nv0", cosh(x)},
        {"o46\nv0", cos(x)},
        {"o47\nv0", atanh(x)},
        {"o48\nv0\nv1", atan2(x, y)},
        {"o49\nv0", atan(x)},
        {"o50\nv0", asinh(x)},
        {"o51\nv0", asin(x)},
        {"o52\no16\nv1", acosh(-y)},
        {"o53\nv0", acos(x)},
        {"o54\n3\nv0\no16\nv1\nl4", x - y + 4},
        {"o55\nv1\nv0", -3},
        {"o77\nv1", y * y},
        {"o35\no22\nv0\nv1\nn1\nn2", 2},
        {"o35\no23\nv0\nv0\nn1\nn2", 1},
        {"o35\no28\nv0\nv1\nn1\nn2", 1},
        {"o35\no29\nv1\nv0\nn1\nn2", 2},
        {"o35\no21\no30\nv0\nv1\no34\no24\nv0\nv1\nn1\nn2", 1},
        {"o35\no20\no24\nv0\nv1\no22\nv0\nv1\nn1\nn2", 2},
        {"o64\n3\nn-2\nn-1\nn1\nn0.5\nn3\nv0", 0.5 + 3 * (x - 0.5)},
        {"o64\n3\nn-2\nn-1\nn1\nn0.5\nn3\nv1", -1 - 2 * (y + 1)},
    };
    for (int i = 0; i < LENGTH(cases); i++) {
        assert_near(objective_at(pool, cases[i].graph, x, y), cases[i].value, 1e-14);
    }
}

static char *repeated(Pool *pool, const char *part, int count, const char *last)
{
    Text text = text_new(pool);
    for (int i = 0; i < count; i++) {
        text_add(&text, part);
    }
    text_add(&text, last);
    return text.bytes;
}

static void a_chain_of_additions_is_not_nesting(Pool *pool)
{
    assert_near(objective_at(pool, repeated(pool, "o0\nv0\n", 50000, "v1"), 1, 2), 50002, 0);
    assert_contains(
        refusal(pool, "t.nl", with_objective(pool, repeated(pool, "o44\n", 50000, "v0"))),
        "limit of 1000 levels of nesting");
}

static void finds_the_integer_variables(Pool *pool)
{
    const slt_model *model = parsed(
        pool, "t.nl", HEADER_WITH("2 1 1 0 0", "1 1", "0 0 0 1", "0 0 1 0 0", "2 1") SEGMENTS);
    assert_true(model->variables[0].integer && !model->variables[1].integer);
    model = parsed(pool, "t.nl",
                   HEADER_WITH("2 1 1 0 0", "1 1", "0 0 0 1", "0 1 0 0 0", "2 1") SEGMENTS);
    assert_true(!model->variables[0].integer && model->variables[1].integer);
}

static void takes_names_from_the_files_beside_it(Pool *pool)
{
    const char *folder = scratch_folder(pool);
    const char *path = write_scratch(pool, folder, "m.v2.nl", WHOLE);
    write_scratch(pool, folder, "m.v2.row", "cap['New York']\r\nprofit\r\n");
    write_scratch(pool, folder, "m.v2.col", "a\nb");
    const slt_model *model = model_from_file(pool, path);
    assert_string_equal(model->constraints[0].name, "cap['New York']");
    assert_string_equal(model->info.objective_name, "profit");
    assert_string_equal(model->variables[1].name, "b");

    write_scratch(pool, folder, "m.v2.col", "a\nb\nc\n");
    model = model_from_file(pool, path);
    assert_string_equal(model->variables[1].name, "_svar[2]");
    assert_contains(warnings_of(pool, model), "too many names");

    write_scratch(pool, folder, "m.v2.col", "");
    write_scratch(pool, folder, "m.v2.row", "");
    assert_string_equal(warnings_of(pool, model_from_file(pool, path)), "");
}

static void put_field(Text *text, uint64_t bits, int size, bool big_endian)
{
    for (int i = 0; i < size; i++) {
        text_add_char(text, (char)(bits >> 8 * (big_endian ? size - 1 - i : i)));
    }
}

/* WHOLE, with a dot before each double, a colon before each short and a quote before each byte. */
static Text binary_form(Pool *pool, bool short_codes, bool big_endian)
{
    const char *at =
        "'S 0 1 3 'r'e'f 0 -5 'V 2 1 0 0 .2 's:1 'C 0 'oo5 'v 2 'l 2 'O 0 1 'oo0 'n.7 "
        "'oo16 'oo2 'v 0 'v 0 'd 1 0 .1 'x 1 1 .0.5 'r '1.9 'b '0.-1 .1e20 '4.3 'k 1 1 "
        "'J 0 2 0 .0 1 .3 'G 0 1 1 .-1";
    Text text = text_new(pool);
    text_format(&text, HEADER_WITH("2 1 1 0 0", "1 1", "0 0 %d 1", "0 0 0 0 0", "2 1"),
                1 + big_endian);
    text.bytes[0] = short_codes ? 'z' : 'b';
    while (*(at += strspn(at, " "))) {
        char kind = *at;
        if (kind == '\'') {
            text_add_char(&text, at[1]);
            at += 2;
            continue;
        }
        char *end;
        double number = strtod(at + (strchr(".:o", kind) != NULL), &end);
        uint64_t bits;
        memcpy(&bits, &number, sizeof bits);
        int size = kind == '.' ? 8 : kind == ':' || (kind == 'o' && short_codes) ? 2 : 4;
        put_field(&text, kind == '.' ? bits : (uint64_t)(int64_t)number, size, big_endian);
        at = end;
    }
    return text;
}

static void reads_binary_files_in_either_byte_order(Pool *pool)
{
    const char *expected = described(pool, parsed(pool, "t.nl", WHOLE));
    for (int form = 0; form < 4; form++) {
        Text bytes = binary_form(pool, form / 2, form % 2);
        slt_error error = {0};
        const slt_model *model = try_parse(pool, "-", bytes.bytes, bytes.length, NULL, &error);
        assert_string_equal(model ? described(pool, model) : error.message, expected);
        for (size_t size = strlen(HEADER("2 1")) + 1; size < bytes.length; size++) {
            assert_null(try_parse(pool, "t.nl", bytes.bytes, size, NULL, &error));
            assert_contains(error.message, "t.nl: at byte ");
            assert_contains(error.message, "cut short");
        }
    }
}

static void takes_sos_sets_from_the_suffixes(Pool *pool)
{
    const slt_model *model = parsed(
        pool, "t.nl", HEADER("2 1") "S4 2 ref\n0 7.5\n1 2\nS0 2 sosno\n0 -3\n1 -3\n" SEGMENTS);
    assert_int_equal(model->info.constraint_count, 2);
    assert_int_equal(model->constraints[1].logic, SLT_SOS2);
    assert_int_equal(sos_members(pool, model, 1)[0].variable, 1);
    model = parsed(pool, "t.nl", HEADER("2 1") "S0 2 sosno\n0 1\n1 2\n" SEGMENTS);
    assert_int_equal(model->info.constraint_count, 3);
    assert_int_equal(model->constraints[2].logic, SLT_SOS1);
}

static void refuses_what_it_cannot_hold(Pool *pool)
{
    const Refusal refusals[] = {
        {"h3 1 1 0\n 2 1 1 0 0\n", "64-bit counts"},
        {HEADER_WITH("2 1 1 0 0 1", "1 1", "0 0 0 1", "0 0 0 0 0", "2 1") SEGMENTS,
         "logical constraints"},
        {HEADER_WITH("2 1 1 0 0", "1 1 1 0 0 0", "0 0 0 1", "0 0 0 0 0", "2 1") SEGMENTS,
         "complementarity"},
        {HEADER_WITH("2 1 1 0 0", "1 1", "0 1 0 1", "0 0 0 0 0", "2 1") SEGMENTS,
         "imported functions"},
        {HEADER_WITH("2 1 1 0 0", "1 1", "0 0 0 1", "2 1 0 0 0", "2 1") SEGMENTS,
         "more integer variables"},
        {HEADER_WITH("1e12 1 1 0 0", "1 1", "0 0 0 1", "0 0 0 0 0", "2 1"),
         "limit of 10000000 columns"},
        {HEADER_WITH("9999999 1 1 0 0", "1 1", "0 0 0 1", "0 0 0 0 0", "2 1"), "cut short"},
        {WHOLE "Z0\n", "t.nl:43:1: unknown segment"},
        {WHOLE "C0\nn0\n", "comes twice"},
        {with_objective(pool, "nnan"), "expected a number, not 'nan'"},
        {with_objective(pool, "o43\nn-1"), "no finite value"},
        {with_objective(pool, "o3\nv0\nn0"), "no finite value"},
        {with_objective(pool, "v2"), "before its V segment"},
        {with_objective(pool, "v3"), "whole number below 3"},
        {with_objective(pool, "o74\n2\nv0\nv1"), "o74 is not supported"},
    };
    check_refusals(pool, "t.nl", refusals, LENGTH(refusals));
}

static void a_file_cut_short_is_refused(Pool *pool)
{
    check_every_cut_is_refused(pool, "t.nl", WHOLE, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(reads_every_segment),
        TEST(evaluates_every_operator),
        TEST(a_chain_of_additions_is_not_nesting),
        TEST(finds_the_integer_variables),
        TEST(takes_names_from_the_files_beside_it),
        TEST(reads_binary_files_in_either_byte_order),
        TEST(takes_sos_sets_from_the_suffixes),
        TEST(refuses_what_it_cannot_hold),
        TEST(a_file_cut_short_is_refused),
    };
    return RUN_TESTS(tests);
}
