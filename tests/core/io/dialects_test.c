/* What particular programs write: lp_solve, PuLP, JuMP, and Gurobi's further sections. */
#include "reading.h"

#include <math.h>
#include <string.h>

static void reads_lp_solve_rows_and_bounds(Pool *pool)
{
    static const Reading READINGS[] = {
        {"/* a */ max: 3x + 2y // b\n - 4; c: x + y <= 4;",
         "max obj: 3 x 2 y -4; c: 1 x 1 y in -inf..4", NULL},
        {"-x;\n", "max obj: -1 x", "was maximised"},
        {"min: ; 3 x y >= 2 3 y - -4;\n", "min obj:; R1: 3 x -2 y in 6..inf", NULL},
        {"min: x; 2 * x >= 3; -x > -8; x >= 1; 4 >= y;\n", "min obj: 1 x; x in 1.5..8; y in 0..4",
         NULL},
        {"min: x; -5 <= 2 x + 1 <= 7; y >= -1e30;\n", "min obj: 1 x; x in -3..3; y in -inf..inf",
         NULL},
        {"min: x; c: x >= 1; y = -3; x + x >= 1;\n",
         "min obj: 1 x; c: 1 x in 1..inf; R2: 2 x in 1..inf; y in -3..-3", NULL},
        {"min: x; c: 6 >= x + y[1].a + 1 >= 2;\n", "min obj: 1 x; c: 1 x 1 y[1].a in 1..5", NULL},
        {"min: x; c: x + y >= 2; x - y < 1; c: <= 6; R2: >= 0;\n",
         "min obj: 1 x; c: 1 x 1 y in 2..6; R2: 1 x -1 y in 0..1", NULL},
        {"min: x; c: 0 x >= 3; 3d1 - 2e1 <= 16;\n", "min obj: 1 x; c: in 3..inf; d1 in 0..12",
         NULL},
    };
    check_readings(pool, "t.lp", READINGS, LENGTH(READINGS));
    assert_string_equal(described(pool, parsed(pool, "-", READINGS[0].text)),
                        READINGS[0].description);
}

static void reads_lp_solve_declarations(Pool *pool)
{
#define XYZ "min: x + y + z;\n"
#define READ "min obj: 1 x 1 y 1 z"
    static const Reading READINGS[] = {
        {XYZ "int x; bin y; free z;",
         READ "; x in 0..inf integer; y in 0..1 integer; z in -inf..inf", NULL},
        {XYZ "2 <= x <= 5; sec x;", READ "; x in 0..5 semi 2", NULL},
        {XYZ "sos2\n s: x:5, y:9, z:7;\n t: x, z;", READ "; s: 5 x 9 y 7 z sos2; t: 1 x 2 z sos2",
         NULL},
        {XYZ "sos\n s: x:5 y:9 <= 1:3;", READ "; s: 5 x 9 y sos1", NULL},
        {XYZ "free w;", READ, "'w' is declared, but is in no row"},
    };
    check_readings(pool, "t.lp", READINGS, LENGTH(READINGS));
}

static void refuses_bad_lp_solve_files(Pool *pool)
{
    static const Refusal REFUSALS[] = {
        {"c: x >= 1;\n", "t.lp:1:1: the objective comes first"},
        {"min: x;\nc: x >= 1\nd: x <= 2;", "t.lp:3:1: a ';' is missing"},
        {"min: x;\nc: x >= 1", "cut short: expected ';'"},
        {"min: x;\nc: x >= 1,5;", "t.lp:2:10: expected ';'"},
        {"min: x;\nc: x + >= 1;", "expected a number or a variable"},
        {"min: x;\nc: 1 <= x >= 2;", "two sides"},
        {"min: x;\nc: <= 2;", "no row 'c' above"},
        {"min: x;\nx >= 1e30;", "no value can be"},
        {"min: x; /* open", "never ends"},
    };
    check_refusals(pool, "t.lp", REFUSALS, LENGTH(REFUSALS));
}

static void reads_colons_empty_rows_and_several_objectives(Pool *pool)
{
    static const Reading READINGS[] = {
        {"Minimize\nOBJ: 2 a_8:00 + b:c\nSubject To\nat_8:00: a_8:00 >= 7\n b:c >= 1\n"
         "Bounds\n a_8:00 <= 9\nEnd",
         "min OBJ: 2 a_8:00 1 b:c; at_8:00: 1 a_8:00 in 7..inf; c2: 1 b:c in 1..inf; a_8:00 in "
         "0..9",
         NULL},
        {"Minimize\n o:2 x\nSubject To\n c:3 x >= 1\nEnd", "min o: 2 x; c: 3 x in 1..inf", NULL},
        {"min\n x\nst\n c: 1 <=  <= 5\nEnd", "min obj: 1 x; c: in 1..5", NULL},
        {"Minimize multi-objectives\n a: Priority=1 Weight=1 AbsTol=1e-06 RelTol=0\n x + 2\n"
         " none: Priority=0\n b: Priority=3 Weight=-2\n 3 y + 1\n c: Priority=3\n z\nst\nEnd",
         "max b: 3 y +1", "4 objectives; only the first by priority, 'b'"},
    };
    check_readings(pool, "t.lp", READINGS, LENGTH(READINGS));
}

static void reads_mps_with_quoted_spaces_split_columns_and_several_objectives(Pool *pool)
{
    static const Reading READINGS[] = {
        {"ROWS\n G need('a b',1)\n L \"c d\"\nCOLUMNS\n x[2,'e  f'] need('a b',1) 2 \"c d\" "
         "3\nENDATA",
         "none; need('a b',1): 2 x[2,'e  f'] in 0..inf; \"c d\": 3 x[2,'e  f'] in -inf..0", NULL},
        {"ROWS\n G '\nCOLUMNS\n ' ' 2\nENDATA", "none; ': 2 ' in 0..inf", NULL},
        {"ROWS\n G c(b')\nCOLUMNS\n x(a') c(b') 2\nENDATA", "none; c(b'): 2 x(a') in 0..inf", NULL},
        {"ROWS\n N o\n G c\nCOLUMNS\n x o 1\n y o 1\n x c 2\nENDATA",
         "min o: 1 x 1 y; c: 2 x in 0..inf", "t.mps:7: 'x' comes twice in COLUMNS"},
        {"ROWS\n N a 1 1 0 0\n N b 2 1 0 0\nCOLUMNS\n x a 1 b 2\nENDATA",
         "min b: 2 x; a: 1 x in -inf..inf", "only the first by priority, 'b'"},
    };
    check_readings(pool, "t.mps", READINGS, LENGTH(READINGS));
}

#define GENERAL(lines) "min\n r\nst\nGeneral Constraints\n" lines "\nEnd\n"
#define HALF "nonconvex half of the general constraint 'g' was left out"

static void keeps_the_linear_half_of_a_general_constraint(Pool *pool)
{
    static const Reading READINGS[] = {
        {GENERAL("g: r = MAX ( x[1,2] ,\n y(a) , 1.5 )"),
         "min obj: 1 r; g#1: 1 r -1 x[1,2] in 0..inf; g#2: 1 r -1 y(a) in 0..inf; g#3: 1 r in "
         "1.5..inf",
         HALF},
        {GENERAL("g: r = MIN(x, -2)"),
         "min obj: 1 r; g#1: 1 r -1 x in -inf..0; g#2: 1 r in -inf..-2", HALF},
        {GENERAL("g: r = ABS ( x )"),
         "min obj: 1 r; g#1: 1 r -1 x in 0..inf; g#2: 1 r 1 x in 0..inf", HALF},
        {GENERAL("g: r = PWL ( x ) : (0, 0) (1, 2)\n (3, 3)"),
         "min obj: 1 r; g#1: 1 r -2 x in -inf..0; g#2: 1 r -0.5 x in -inf..1.5", HALF},
        {GENERAL("r = PWL ( x ) : (0, 1) (2, 5)"), "min obj: 1 r; GC0: 1 r -2 x in 1..1", NULL},
        {GENERAL(
             "g: r = PWL ( x ) : (0, 0) (1, 2) (2, 2) (3, 9)\n h: ( FuncPieces=-1 ) r = SIN ( x )\n"
             "n: r = NL : ( SIN , -1 , -1 ) ( VARIABLE , x , 0 )"),
         "min obj: 1 r", "t.lp:5: the general constraint 'g' (and 2 more) was left out"},
        {GENERAL("g: r = OR ( x , y )"),
         "min obj: 1 r; g#1: 1 r -1 x in 0..inf; g#2: 1 r -1 y in 0..inf; g#3: 1 r -1 x -1 y in "
         "-inf..0; "
         "r in 0..1 integer; x in 0..1 integer; y in 0..1 integer",
         NULL},
        {GENERAL("g: r = AND ( x , y )"),
         "min obj: 1 r; g#1: 1 r -1 x in -inf..0; g#2: 1 r -1 y in -inf..0; g#3: 1 r -1 x -1 y in "
         "-1..inf; "
         "r in 0..1 integer; x in 0..1 integer; y in 0..1 integer",
         NULL},
    };
    check_readings(pool, "t.lp", READINGS, LENGTH(READINGS));
    static const Reading MPS[] = {
        {"ROWS\n N o\nCOLUMNS\n r o 1\n x o 0\nGENCONS\n SIN h\n    x r\n MAX g\n    r\n    x\n    "
         "4\nENDATA",
         "min o: 1 r; g#1: 1 r -1 x in 0..inf; g#2: 1 r in 4..inf", "constraint 'h' was left out"},
    };
    check_readings(pool, "t.mps", MPS, LENGTH(MPS));
    check_every_cut_is_refused(pool, "t.lp", READINGS[3].text, strlen("\n"));
}

static void keeps_the_convex_half_of_a_curved_one(Pool *pool)
{
    static const struct {
        const char *sense, *function;
        double value; /* at x = 3, y = -4 */
    } CASES[] = {
        {"min", "NORM ( 2 ) ( x , y )", 5},      {"min", "NORM ( 1 ) ( x , y )", 7},
        {"min", "NORM ( INF ) ( x , y )", 4},    {"min", "EXPA ( 2 ^ x )", 8},
        {"min", "EXP ( y )", 0.0183156389},      {"max", "LOG_9 ( x )", 0.5},
        {"min", "POLY ( 2 x ^ 2 - x + 1 )", 16}, {"max", "POW ( x ^ 0.5 )", 1.7320508076},
    };
    for (int k = 0; k < LENGTH(CASES); k++) {
        const slt_model *model = parsed(pool, "t.lp",
                                        pool_format(pool,
                                                    "%s\n r\nst\n x = 3\n y = -4\nBounds\n y free\n"
                                                    "General Constraints\n g: r = %s\nEnd",
                                                    CASES[k].sense, CASES[k].function));
        assert_near(our_optimum(pool, model), CASES[k].value, 1e-4);
    }
}

static void a_verdict_says_what_was_left_out(Pool *pool)
{
    const slt_model *model = parsed(pool, "t.lp", GENERAL("g: r = ABS ( x )"));
    slt_model *edited = slt_model_edit(model, "c: x >= 2", NULL, NULL, NULL);
    const char *json = keep_string(
        pool, slt_answer_json(edited, keep_answer(pool, slt_solve(edited, NULL, NULL)), NULL));
    slt_model_free(edited);
    assert_contains(json, "\"left_out\"");
    const char *saved = pool_format(pool, "%s/m.slt", scratch_folder(pool));
    assert_true(slt_model_write(model, saved, NULL, NULL, NULL));
    assert_string_equal(model_from_file(pool, saved)->info.left_out,
                        "the nonconvex half of the general constraint 'g'");
    assert_null(parsed(pool, "t.lp", GENERAL("g: r = OR ( x , y )"))->info.left_out);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(reads_lp_solve_rows_and_bounds),
        TEST(reads_lp_solve_declarations),
        TEST(refuses_bad_lp_solve_files),
        TEST(reads_colons_empty_rows_and_several_objectives),
        TEST(reads_mps_with_quoted_spaces_split_columns_and_several_objectives),
        TEST(keeps_the_linear_half_of_a_general_constraint),
        TEST(keeps_the_convex_half_of_a_curved_one),
        TEST(a_verdict_says_what_was_left_out),
    };
    return RUN_TESTS(tests);
}
