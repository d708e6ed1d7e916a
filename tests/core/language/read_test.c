/* Declarations, expressions, sets and commands. */
#include "base/text/text.h"
#include "support.h"

#include <math.h>

static double constant(Pool *pool, const char *declarations, const char *expression)
{
    const char *text = pool_format(pool, "%s var answer := %s;", declarations, expression);
    const slt_model *model = model_with(pool, text, NULL);
    return slt_model_variable(model, slt_model_find_variable(model, "answer"))->start;
}

static const char *members(Pool *pool, const char *declarations, const char *set)
{
    return columns_of(
        pool, model_with(pool, pool_format(pool, "%s var x{%s};", declarations, set), NULL));
}

static void reads_a_model_by_columns(Pool *pool)
{
    const slt_model *model =
        model_with(pool, read_whole(pool, "tests/stored/format-1-columns.slt"), NULL);
    assert_string_equal(rows_of(pool, model),
                        "need[1]: 1 <= 4*x[1] + 6*x[2] <= 9; need[2]: 1 <= 8*x[2] <= 9; "
                        "cap: y + x[1] + x[2] <= 5");
    model = model_after(pool, model, "var z obj cost 7 coeff need[2] 0.5");
    assert_string_equal(slt_model_about(model)->left_out, "the general constraint 'g'");
    assert_string_equal(keep_string(pool, slt_model_formula(model, SLT_OBJECTIVE, NULL)),
                        "y - x[1] - 2*x[2] + 7*z");
    assert_contains(rows_of(pool, model), "8*x[2] + z <= 9");
    assert_reads_back(pool, model);
    assert_rows(pool, "var to_come; var obj; c: to_come + obj <= 1;", "c: to_come + obj <= 1");
}

static void reads_a_dispatch_model(Pool *pool)
{
    const slt_model *model =
        model_with(pool,
                   "param T := 2; param demand{1..T};\n"
                   "var coal{1..T} >= 0, <= 80, := 10; var gas{1..T} >= 0 <= 50;\n"
                   "minimize cost: sum{t in 1..T} (0.02*coal[t]^2 + 30*gas[t]);\n"
                   "subject to balance{t in 1..T}: coal[t] + gas[t] = demand[t];\n"
                   "s.t. ramp{t in 2..T}: -20 <= coal[t] - coal[t-1] <= 20; /* a comment */\n"
                   "co2: sum{t in 1..T} 0.4*gas[t] <= 60; # another\n"
                   "hard ramp; data; param demand := 1 70  2 110;",
                   NULL);
    assert_string_equal(columns_of(pool, model),
                        "coal[1] [0,80] 10; coal[2] [0,80] 10; gas[1] [0,50]; gas[2] [0,50]");
    assert_string_equal(
        rows_of(pool, model),
        "balance[1]: 70 <= coal[1] + gas[1] <= 70; balance[2]: 110 <= coal[2] + gas[2] <= 110; "
        "ramp[2]: -20 <= -coal[1] + coal[2] <= 20; co2: 0.4*gas[1] + 0.4*gas[2] <= 60");
    assert_int_equal(slt_model_constraint(model, 2)->mark, SLT_HARD);
    assert_string_equal(keep_string(pool, slt_model_formula(model, SLT_OBJECTIVE, NULL)),
                        "0.02*coal[1]^2 + 0.02*coal[2]^2 + 30*gas[1] + 30*gas[2]");
}

static void keeps_the_side_that_the_file_states(Pool *pool)
{
    assert_rows(pool,
                "var x; var y; a: x + 1 <= y; b: 3 >= x; c: 2 <= x; d: 5 >= x + 1 >= 2; e: 1 <= 3; "
                "f: x <= Infinity;",
                "a: x - y <= -1; b: x <= 3; c: 2 <= x; d: 1 <= x <= 4; e: 0 <= 2; f: x");
}

static void keeps_what_was_typed(Pool *pool)
{
    assert_rows(
        pool,
        "var x; a: x + 0.1 <= 0.3; b: 0.1*3*x >= 1.1^2; c: 0.1*x + 0.2*x = 0.7/0.1; d: 3*x/10 <= "
        "1/3;",
        "a: x <= 0.2; b: 1.21 <= 0.3*x; c: 7 <= 0.3*x <= 7; d: 0.3*x <= 0.3333333333333333");
    assert_rows(pool, "var x; var y; a: 0.1*x + 0.2*x - 0.3*x + y <= 1;", "a: y <= 1");
    assert_string_equal(members(pool, "", "0.1..0.4 by 0.1"), "x[0.1]; x[0.2]; x[0.3]; x[0.4]");
}

static void follows_the_precedence_of_ampl(Pool *pool)
{
    static const struct {
        const char *text;
        double value;
    } CASES[] = {
        {"-2^2", -4},
        {"2^3^2", 512},
        {"2**-1", 0.5},
        {"1 - 2 - 3", -4},
        {"12/2/3", 2},
        {"- - 3", 3},
        {"sum{i in 1..3} i + 1", 7},
        {"2*sum{i in 1..3} i*2", 24},
        {"prod{i in 1..5} i", 120},
        {"7 div 2 + 7 mod 4", 6},
        {"-7 mod 3", -1},
        {"0.7 mod 0.2", 0.1},
        {"3 less 5", 0},
        {"5 less 3", 2},
        {"1 + if 1 > 2 then 10 else 20 + 1", 22},
        {"if 1 > 2 then 5", 0},
        {"if not 1 = 2 and 3 <> 4 then 1", 1},
        {"if 1 < 2 < 1 || !(2 >= 2) then 1 else 2", 2},
        {"max(1, 5, 2) + min{i in 3..6} i", 8},
        {"max(0, {i in 1..4} i^2)", 16},
        {"norm(3, 4) + norm{i in {5, 12}} i", 18},
        {"floor(2.7) + ceil(2.1) + abs(-1)", 6},
        {"round(2.345, 2) + trunc(-1.9)", 1.35},
        {"log10(1000) + sqrt(4) + exp(0) + log(1)", 6},
        {"1.5d2 + 1D-1 + .5 + 2.", 152.6},
        {"4*atan(1) - atan2(0, -1) + atan(0, 1)", 0},
        {"min(3, Infinity)", 3},
        {"if exists{i in 1..5} i = 4 then 1", 1},
        {"if forall{i in 1..5} i < 5 then 1", 0},
        {"length('a' & 12) + if substr('north', 2, 3) = 'ort' then 1", 4},
        {"3² − 2×4", 1},
    };
    for (int i = 0; i < LENGTH(CASES); i++) {
        double value = constant(pool, "", CASES[i].text);
        if (value != CASES[i].value) {
            fail_msg("%s is %.17g", CASES[i].text, value);
        }
    }
}

static void works_with_sets(Pool *pool)
{
    const char *sets =
        "set A := {'a', 'b', 'c'}; set B := {'c', 'd'}; set L := {(1,2), (1,3), (2,3)};";
    assert_string_equal(members(pool, sets, "A union B"), "x[a]; x[b]; x[c]; x[d]");
    assert_string_equal(members(pool, sets, "A diff B union A inter B"), "x[a]; x[b]; x[c]");
    assert_string_equal(members(pool, sets, "A symdiff B"), "x[a]; x[b]; x[d]");
    assert_string_equal(members(pool, sets, "B cross 1..2"), "x[c,1]; x[c,2]; x[d,1]; x[d,2]");
    assert_string_equal(members(pool, sets, "i in 1..3, j in i+1..3"), "x[1,2]; x[1,3]; x[2,3]");
    assert_string_equal(members(pool, sets, "10..1 by -4"), "x[10]; x[6]; x[2]");
    assert_string_equal(members(pool, sets, "a in A: a not in B"), "x[a]; x[b]");
    assert_string_equal(members(pool, sets, "i in 1..2, (i,j) in L"), "x[1,2]; x[1,3]; x[2,3]");
    assert_string_equal(members(pool, sets, "(i,3) in L"), "x[1]; x[2]");
    assert_string_equal(members(pool, sets, "setof{(i,j) in L} (j + 1)"), "x[3]; x[4]");
    assert_string_equal(members(pool, sets, "union{i in 1..2} {(i,j) in L}"), "x[2]; x[3]");
    assert_string_equal(members(pool, sets, "if B within A then A else B"), "x[c]; x[d]");
    assert_string_equal(members(pool, sets, "'New York', '1', 1"), "x['New York']; x['1']; x[1]");
    assert_string_equal(
        members(pool, "param s symbolic := 'a'; set P := {('a',1), ('b',2)};", "(s,k) in P"),
        "x[1]");
    assert_string_equal(members(pool, "set N{i in 1..3} := 1..i;", "i in 2..2, N[i]"),
                        "x[2,1]; x[2,2]");
    assert_string_equal(members(pool, "set E dimen 2 default {};", "E"), "");
    assert_rows(pool, "var x; a{if 1 > 2}: x <= 1; b{if 2 > 1}: x <= 2;", "b: x <= 2");
}

static void works_with_ordered_sets(Pool *pool)
{
    const char *sets = "set W ordered := {30, 10, 20}; set C circular := 1..4;";
    assert_near(constant(pool, sets, "first(W) + last(W) + card(W) + member(2, W)"), 63, 0);
    assert_near(constant(pool, sets, "sum{w in W: ord(w) > 1} prev(w)"), 40, 0);
    assert_near(constant(pool, sets, "next(30, W, 2) + nextw(20, W) + prevw(30, W) + ord0(7, W)"),
                70, 0);
    assert_near(constant(pool, sets, "sum{c in C} c*next(c)"), 24, 0);
    assert_near(constant(pool, "", "card(1..1e12)"), 1e12, 0);
}

static void computes_parameters_when_they_are_needed(Pool *pool)
{
    assert_near(
        constant(pool, "param f{i in 0..50000} := if i = 0 then 0 else f[i-1] + 2;", "f[50000]"),
        1e5, 0);
    assert_near(
        constant(pool, "param g{i in 0..50000} := if i = 50000 then 0 else g[i+1] + 1;", "g[0]"),
        5e4, 0);
    assert_near(constant(pool,
                         "param c{n in 0..40, k in 0..n} := if k = 0 or k = n then 1 else "
                         "c[n-1,k-1] + c[n-1,k];",
                         "c[40,20]"),
                137846528820, 0);
    assert_near(constant(pool, "param d{i in 1..1e6, j in 1..1e6} default i + j;", "d[7,1e6]"),
                1000007, 0);
    assert_near(
        constant(pool, "param a := b + 1; param b integer > 0, <= 5 := 2; param unused;", "a"), 3,
        0);
}

static void runs_commands_in_order(Pool *pool)
{
    assert_columns(
        pool,
        "param n default 1; param m := 2*n; var x{1..m}; let n := m; let {i in 1..m} x[i] := i/2;",
        "x[1] 0.5; x[2] 1; x[3] 1.5; x[4] 2");
    assert_columns(pool, "var x{1..3} := 1; for {i in 2..3} { let x[i] := x[i-1] + 1; display x; }",
                   "x[1] 1; x[2] 2; x[3] 3");
    assert_columns(pool, "var x{1..3} := 1; let {i in 2..3} x[i] := x[i-1] + 1;",
                   "x[1] 1; x[2] 2; x[3] 2");
    assert_columns(
        pool,
        "set S default {}; var x{S}; for {i in 1..4} if i mod 2 = 0 then let S := S union {i};",
        "x[2]; x[4]");
    assert_columns(pool,
                   "var x >= 0 := 3; var y; var z <= 1; fix x; fix y := 2; fix z := 5; unfix z;",
                   "x [3,3] 3; y [2,2] 2; z [-inf,1] 5");
    assert_columns(pool,
                   "var x; option solver 'a;b'; solve; printf \"%d;\\n\", x > out.txt; for {i in "
                   "1..2: x.lb > 0} display i; end; junk",
                   "x");
}

static void takes_a_script_as_a_model(Pool *pool)
{
    assert_rows(pool, "reset; model; var x 'amount'; c 'a limit' {1..1}: x <= 1; solve; quit; junk",
                "c[1]: x <= 1");
}

static void reads_nonlinear_forms(Pool *pool)
{
    assert_rows(pool,
                "var x{1..2}; var s = x[1] + x[2]; var q{i in 1..2} = x[i]^2 + 1; a: 2*s <= 1; b: "
                "s^2 + q[1] + q[2] <= 5;",
                "a: 2*x[1] + 2*x[2] <= 1; b: (x[1] + x[2])^2 + x[1]^2 + x[2]^2 <= 3");
    assert_rows(pool,
                "var x; a: 2*x*log(x) + 0*exp(x) <= 1; b: (x + 1)^1 - 3/x <= 2; c: if x > 0 then x "
                "else -x <= 1;",
                "a: 2*x*log(x) <= 1; b: -3/x + x <= 1; c: (if 0 < x then x else -x) <= 1");
    assert_rows(pool, "var x; a: <<2, 5; 1, 3, 4>> x <= 9; b: <<-1; -1, 1>> x <= 0;",
                "a: 2*max(x - 2, 0) + max(x - 5, 0) + x <= 9; b: 2*max(x + 1, 0) - x <= 2");
    assert_rows(pool, "var x; a: sum{i in 1..0} x^2 + prod{i in 1..2} (x + i) <= 1;",
                "a: (x + 1)*(x + 2) <= 1");
}

static void marks_integers_and_warns_of_objectives(Pool *pool)
{
    const slt_model *model =
        model_with(pool, "var n integer >= 1; var b binary; maximize a: n; minimize c: b;", NULL);
    assert_string_equal(columns_of(pool, model), "n [1,inf]; b [0,1]");
    assert_true(slt_model_variable(model, 0)->integer && slt_model_variable(model, 1)->integer);
    assert_int_equal(slt_model_about(model)->sense, SLT_MAXIMIZE);
    assert_contains(slt_model_about(model)->warnings[0], "2 objectives; the first, 'a'");
    model =
        model_with(pool, "var x; maximize a: x; minimize c{i in 1..1}: i*x; objective c;", NULL);
    assert_string_equal(slt_model_about(model)->objective_name, "c[1]");
    assert_int_equal(slt_model_about(model)->warning_count, 0);
}

static void applies_our_own_statements(Pool *pool)
{
    const slt_model *model = model_with(
        pool,
        "var x{1..2} >= 0; var y; r{i in 1..2, k in {'n', 's'}}: x[i] <= 1; round: y^2 <= 1; "
        "weight: y >= 0;\n"
        "hard r*; soft r[2,*]; weight r[1, 's'] 2.5; weight weight 3; drop r[2,n], round; restore "
        "round;\n"
        "soft bounds x; hard bounds x[2]; weight x[1] 4; bound y >= -1, <= 1; move r[1,n] = 7;",
        NULL);
    static const slt_mark MARKS[] = {SLT_HARD, SLT_HARD,     SLT_SOFT,
                                     SLT_SOFT, SLT_UNMARKED, SLT_UNMARKED};
    for (int i = 0; i < LENGTH(MARKS); i++) {
        const slt_constraint *row = slt_model_constraint(model, i);
        assert_int_equal(row->mark, MARKS[i]);
        assert_int_equal(row->dropped, i == 2);
        assert_near(row->weight, i == 1 ? 2.5 : i == 5 ? 3 : 1, 0);
    }
    assert_near(slt_model_constraint(model, 2)->dropped_upper, 1, 0);
    assert_contains(rows_of(pool, model),
                    "r[1,n]: 7 <= x[1] <= 7; r[1,s]: x[1] <= 1; r[2,n]: x[2];");
    assert_true(slt_model_variable(model, 0)->soft_bounds &&
                !slt_model_variable(model, 1)->soft_bounds);
    assert_near(slt_model_variable(model, 0)->weight, 4, 0);
    assert_contains(columns_of(pool, model), "y [-1,1]");
}

static void takes_any_name(Pool *pool)
{
    assert_rows(pool,
                "var `a b`; var `x``y`; var σ; var u[1,north]; var u[2,north]; var sum;\n"
                "`a b`: `a b` + `x``y` + σ + sum <= 1; c[1]: sum{t in 1..2} t*u[t,north] >= 0; "
                "drop `a ?`; restore `a b`;",
                "a b: `a b` + `x``y` + σ + sum <= 1; c[1]: 0 <= u[1,north] + 2*u[2,north]");
    assert_rows(pool, "var x{{'a-b', 'c'}}; r: `x[a-b]` + x[c] <= 1;", "r: `x[a-b]` + x[c] <= 1");
}

static void reads_pasted_signs(Pool *pool)
{
    assert_rows(pool, "var\u00a0x\u2009≥ 0; cap: (x − 3)² ≤ 2·x;", "cap: (x - 3)^2 - 2*x <= 0");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(reads_a_dispatch_model),
        TEST(reads_a_model_by_columns),
        TEST(keeps_the_side_that_the_file_states),
        TEST(keeps_what_was_typed),
        TEST(follows_the_precedence_of_ampl),
        TEST(works_with_sets),
        TEST(works_with_ordered_sets),
        TEST(computes_parameters_when_they_are_needed),
        TEST(runs_commands_in_order),
        TEST(takes_a_script_as_a_model),
        TEST(reads_nonlinear_forms),
        TEST(marks_integers_and_warns_of_objectives),
        TEST(applies_our_own_statements),
        TEST(takes_any_name),
        TEST(reads_pasted_signs),
    };
    return RUN_TESTS(tests);
}
