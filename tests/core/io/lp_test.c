#include "reading.h"

#define MIN_X "Minimize\n obj: x\nSubject To\n"

static void reads_what_each_tool_writes(Pool *pool)
{
    static const Reading READINGS[] = {
        /* Gurobi: only spaces end a name, and the constant is a fixed variable. */
        {"\\ Model m\n\\ LP format - for model browsing. Use MPS format to capture full model "
         "detail.\n"
         "Minimize\n  2 gas-plant - 2nd + 3 Constant + [ 2 f[a,1:2] ^2 - 4 f[a,1:2] * 2nd ] / 2 \n"
         "Subject To\n ramp-up[a:b]: gas-plant\n   + f[a,1:2] >= -1e-05\n qc0: [ 2nd ^2 ] <= 4\n"
         "Lazy Constraints 2\n late: 2nd <= 1\nBounds\n Constant = 1\n -infinity <= 2nd <= "
         "7\nEnd\n",
         "min obj: 2 gas-plant -1 2nd 3 Constant -2 2nd*f[a,1:2] 1 f[a,1:2]*f[a,1:2]; "
         "ramp-up[a:b]: 1 gas-plant 1 f[a,1:2] in -1e-5..inf; qc0: 1 2nd*2nd in -inf..4; "
         "late: 1 2nd in -inf..1; 2nd in -inf..7; Constant in 1..1",
         NULL},
        /* CPLEX */
        {"\\ENCODING=ISO-8859-1\n\\Problem name: p\n\nMaximize\n obj1: x#0 + 2 y({1,2}) + "
         "10\nSubject To\n"
         " r: x#0 - Rgr  = 1\nBounds\n-12 <= Rgr <= 0\n      y({1,2}) Free\n      x#0 >= "
         "-Inf\nEnd\n",
         "max obj1: 1 x#0 2 y({1,2}) +10; r: 1 x#0 -1 Rgr in 1..1; x#0 in -inf..inf; "
         "y({1,2}) in -inf..inf; Rgr in -12..0",
         NULL},
        /* HiGHS writes every header, even of an empty section. */
        {"\\ File written by HiGHS .lp file handler\nmin\n obj: +1 a +-0.0 b + [ +2 a * a ]/2\nst\n"
         " con1: +1 a -2 b >= +0\n con2: >= -1\nbounds\n a <= 3\nbin\ngen\nsemi\nend\n",
         "min obj: 1 a 1 a*a; con1: 1 a -2 b in 0..inf; con2: in -1..inf; a in 0..3", NULL},
        /* SCIP repeats names. */
        {"\\ SCIP STATISTICS\nMinimize\n Obj: +1 t_d,a +1 t_d,a\nSubject to\n cut: +1 t_d,a\n  >= "
         "+1\n"
         " cut: +3 t_d,a <= +9\nEnd\n",
         "min Obj: 2 t_d,a; cut: 1 t_d,a in 1..inf; cut#2: 3 t_d,a in -inf..9",
         "more than one row"},
        /* Xpress */
        {"\\Problem name: noname\nMinimize\n 3 - C1 + [ 2 C2^2\n + 2 C1 * C2 ] / 2\n\nSubject To\n"
         "R1: C1 + C2 >= -2.4 \n01: 1.1 C1 + 1.2 C2 = S1\n\nBounds\nC2 <= 6\nSemi-continuous\nC2 "
         ">= 3\nEnd\n",
         "min obj: -1 C1 1 C1*C2 1 C2*C2 +3; R1: 1 C1 1 C2 in -2.4..inf; 01: 1.1 C1 1.2 C2 sos1; "
         "C2 in 0..6 semi 3",
         NULL},
        /* PuLP indents nothing. */
        {"\\* p *\\\nMinimize\nOBJ: __dummy\nSubject To\n_C1: Route_('A',_1) + bin\n + gen >= 1\n"
         "Bounds\n__dummy = 0\n 0 <= gen\nGenerals\nbin\ngen\nBinaries\nRoute_('A',_1)\nEnd\n",
         "min OBJ: 1 __dummy; _C1: 1 Route_('A',_1) 1 bin 1 gen in 1..inf; __dummy in 0..0; "
         "Route_('A',_1) in 0..1 integer; bin in 0..inf integer; gen in 0..inf integer",
         NULL},
        /* Pyomo and linopy put each term on its own line. */
        {"min \no:\n+1 x(1)\n+ [\n+2 x(1) ^ 2\n] / 2\n\ns.t.\n\nr_l_c_:\n+1 x(1)\n-1 x(a-b)\n>= "
         "-2\n\n"
         "c1:\n-1.0 x(1)\n=\n+3.0\n\nbounds\n   -inf <= x(1) <= +inf\n+1 <= x(a-b) <= +inf\nend\n",
         "min o: 1 x(1) 1 x(1)*x(1); r_l_c_: 1 x(1) -1 x(a-b) in -2..inf; c1: -1 x(1) in 3..3; "
         "x(1) in -inf..inf; x(a-b) in 1..inf",
         NULL},
        /* JuMP */
        {"maximize\nobj: 1.5 + -1 x\nsubject to\nc: -1 <= 2 + 1 x + [ 1 x ^ 2 ] <= 5\n"
         "d: -inf <= 1 x <= 2\nBounds\nx free\nEnd\n",
         "max obj: -1 x +1.5; c: 1 x 1 x*x in -3..3; d: 1 x in -inf..2; x in -inf..inf", NULL},
        /* GLPK */
        {"\\* Problem: t *\\\n\nMinimize\n cost: + 0.2 x(San~Diego)\n\nSubject To\n"
         " r: + x(San~Diego) - ~r_1 = 2\n\nBounds\n 0 <= ~r_1 <= 3\n\nEnd\n",
         "min cost: 0.2 x(San~Diego); r: 1 x(San~Diego) -1 ~r_1 in 2..2; ~r_1 in 0..3", NULL},
    };
    check_readings(pool, "t.lp", READINGS, LENGTH(READINGS));
}

static void reads_what_people_type(Pool *pool)
{
    static const Reading READINGS[] = {
        {"MAXIMISE 3x+2*y-z subject to x+y=<4\n-x+z=>1 \\ why\n2e1z<1e2\nEND",
         "max obj: 3 x 2 y -1 z; c1: 1 x 1 y in -inf..4; c2: -1 x 1 z in 1..inf; c3: 20 z in "
         "-inf..100",
         NULL},
        {MIN_X " a: 5 >= x + y\n b: x + 1 <= 2 y + 3\n c: 8 >= x\n + y >= 2\n d: 0 >= 1\nEnd",
         "min obj: 1 x; a: 1 x 1 y in -inf..5; b: 1 x -2 y in -inf..2; c: 1 x 1 y in 2..8; d: in "
         "1..inf",
         NULL},
        {MIN_X " x\u00a0−\u00a0Größe ≥ −2\n f[New\u00a0York] + f[San Jose] ≤ 1\nEnd",
         "min obj: 1 x; c1: 1 x -1 Größe in -2..inf; c2: 1 f[New\u00a0York] 1 f[San Jose] in "
         "-inf..1",
         NULL},
        {"Minimize:\n x\nSubject To:\n x >= 1 c1: x <= 1e20\nBounds:\n 4 >= x\nEnd",
         "min obj: 1 x; c1_: 1 x in 1..inf; c1: 1 x in -inf..inf; x in 0..4", NULL},
        {"Subject To\n x + x - 2 x >= 0\nEnd", "none; c1: in 0..inf", NULL},
        {"Minimize\n obj:\nSubject To\nBounds\nEnd", "min obj:", NULL},
        {"Minimize\n [ x^2 ]\nEnd", "min obj: 1 x*x", "not halved"},
        {MIN_X "Bounds\n x <= -2\nEnd", "min obj: 1 x; x in 0..-2", "lower bound stays 0"},
        {MIN_X "Binaries\n x\nBounds\n -1 <= x <= 0\nEnd", "min obj: 1 x; x in 0..0 integer", NULL},
        {MIN_X "End\n x >= 1\n", "min obj: 1 x", "t.lp:5: 'x' and all else after End"},
        {MIN_X "Generals\n x\nOddities\nEnd",
         "min obj: 1 x; x in 0..inf integer; Oddities in 0..inf integer", "unknown section"},
    };
    check_readings(pool, "t.lp", READINGS, LENGTH(READINGS));
}

static void variables_may_be_named_like_keywords(Pool *pool)
{
    static const Reading READINGS[] = {
        {"min\n obj: gen + 2 end +\n st + 3 bounds\nst\n gen + end >= 1\n bounds - free <= 2\n"
         " end: min\n + 2 inf >= 3\n st >= 1\nbounds\n gen <= 4\n free free\n end >= 1\n bounds "
         "free\n"
         "bin\ngen\n gen\n end\nend\n",
         "min obj: 1 gen 2 end 1 st 3 bounds; c1: 1 gen 1 end in 1..inf; c2: 1 bounds -1 free in "
         "-inf..2; "
         "end: 1 min 2 inf in 3..inf; c4: 1 st in 1..inf; gen in 0..4 integer; end in 1..inf "
         "integer; "
         "bounds in -inf..inf; free in -inf..inf",
         NULL},
        {"Minimize\nOBJ: gen\nSubject To\nc: 2\n gen >= 1\nEnd",
         "min OBJ: 1 gen; c: 2 gen in 1..inf", NULL},
        {"Minimize\n gen + x\nSubject To\n- x >= -1\nEnd",
         "min obj: 1 gen 1 x; c1: -1 x in -1..inf", NULL},
        {"Minimize\n gen\nSubject To\n gen >= 1\nEnd", "min obj: 1 gen; c1: 1 gen in 1..inf", NULL},
        {"Minimize\n x + 5\nst\n - x >= -1\nBounds\n -1 <= x\nEnd",
         "min obj: 1 x +5; c1: -1 x in -1..inf; x in -1..inf", NULL},
        {"Minimize\n flow\nst\n flow >= 1\nBounds\n flwo free\nEnd",
         "min obj: 1 flow; c1: 1 flow in 1..inf; flwo in -inf..inf",
         "t.lp:6: 'flwo' has a bound, but"},
    };
    check_readings(pool, "t.lp", READINGS, LENGTH(READINGS));
}

static void relaxes_discrete_constraints_with_a_warning(Pool *pool)
{
    static const Reading READINGS[] = {
        {MIN_X " on: b = 1 -> x + y <= 3\n c: x >= 1\nEnd",
         "min obj: 1 x; on: 1 x 1 y in -inf..3 if b=1; c: 1 x in 1..inf; b in 0..1 integer", NULL},
        {MIN_X "SOS\n s1: S1:: x:1 y:2\n s2: S2 :: x:5\n y : 0\nEnd",
         "min obj: 1 x; s1: 1 x 2 y sos1; s2: 2 x 1 y sos2", NULL},
        {MIN_X " s: 0 x + 3 y = S2\nEnd", "min obj: 1 x; s: 1 x 2 y sos2", NULL},
        {MIN_X "Bounds\n 2 <= x <= 5\nSemi-Continuous\n x\nEnd", "min obj: 1 x; x in 0..5 semi 2",
         NULL},
        {MIN_X "SOS\nSemis\nGeneral Constraints\nEnd", "min obj: 1 x", NULL},
    };
    check_readings(pool, "t.lp", READINGS, LENGTH(READINGS));
}

static void refuses_with_the_place_and_the_cause(Pool *pool)
{
    static const Refusal REFUSALS[] = {
        {MIN_X " c: x <= 1,5\nEnd", "t.lp:4:10: '1,5' is not a number; write a decimal point"},
        {MIN_X " c: x <= 1 000\nEnd", "t.lp:4:12: expected the end of the row"},
        {MIN_X " c: x <= nan\nEnd", "t.lp:4:10: 'nan' is not a finite number"},
        {MIN_X " c: x + inf y <= 1\nEnd", "'inf' is not a finite number"},
        {MIN_X " c: 1e999 x <= 1\nEnd", "must be finite"},
        {MIN_X " c: 1e308 x + 1e308 x <= 1\nEnd", "add up to infinity"},
        {MIN_X " c: x <= 50 kg\nEnd", "t.lp:4:13: 'kg' is not a number"},
        {MIN_X " c: x >= 1e30\nEnd", "at least +infinity"},
        {MIN_X " c: x y <= 1\nEnd", "t.lp:4:7: expected +, -, <=, >= or ="},
        {MIN_X " c: x <=\n d: x >= 1\nEnd", "the right side of the row above"},
        {MIN_X " c: x <=\nEnd", "the right side of the row above"},
        {MIN_X " c: 1 <= x >= 0\nEnd", "number <= terms <= number"},
        {MIN_X " c: x <= 2 x\n - x >= 0\nEnd", "continue the row above"},
        {MIN_X " c: 3 (x + y) <= 1\nEnd", "no parentheses"},
        {MIN_X " c: 3(x+y) <= 1\nEnd", "no parentheses"},
        {MIN_X " c: [ x^3 ] <= 1\nEnd", "the only power"},
        {MIN_X " c: x >= 1\nRanges\n c 4\nEnd", "t.lp:5:1: unknown section 'Ranges'"},
        {MIN_X "Bounds\n x <= 1\nOddities\n x\nEnd", "neither a bound nor a known section"},
        {MIN_X "Bounds\n 2 x <= 1\nEnd", "no coefficient"},
        {"Minimize\n x\nPWLObj\n x: (0, 0) (1, 1)\nEnd", "PWLObj is not supported"},
        {"Minimize\n x\nMaximize\n y\nEnd", "t.lp:3:1:"},
        {"NAME t\nROWS\n", "expected Minimize or Maximize"},
    };
    check_refusals(pool, "t.lp", REFUSALS, LENGTH(REFUSALS));
}

static void a_file_cut_short_is_refused(Pool *pool)
{
    check_every_cut_is_refused(
        pool, "t.lp",
        "Minimize\n obj: 12 x + [ x ^ 2 ] / 2\nSubject To\n c: x + yy >= 10\n"
        "Bounds\n 1 <= x <= 45\nGenerals\n yy\nEnd\n",
        1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(reads_what_each_tool_writes),
        TEST(reads_what_people_type),
        TEST(variables_may_be_named_like_keywords),
        TEST(relaxes_discrete_constraints_with_a_warning),
        TEST(refuses_with_the_place_and_the_cause),
        TEST(a_file_cut_short_is_refused),
    };
    return RUN_TESTS(tests);
}
