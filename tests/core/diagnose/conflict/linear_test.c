#include "checks.h"
#include "diagnose/conflict/linear/prove.h"
#include "dispatch.h"

#include <math.h>
#include <string.h>

static const slt_conflict *only_conflict(Pool *pool, const Model *model, slt_status status)
{
    slt_answer *answer = checked_conflicts(pool, model, NULL);
    assert_int_equal(answer->status, status);
    assert_int_equal(answer->marginal, status == SLT_FEASIBLE);
    assert_int_equal(answer->x != NULL, status == SLT_FEASIBLE);
    assert_int_equal(answer->conflict_count, 1);
    const slt_conflict *conflict = answer->conflicts[0];
    assert_true(conflict->exact && conflict->irreducible);
    assert_sums_to_contradiction(pool, model, conflict);
    return conflict;
}

static void assert_members(Pool *pool, const char *text, slt_status status, const char *expected)
{
    Model *model = model_from_text(pool, text);
    assert_string_equal(members_text(pool, model, only_conflict(pool, model, status)), expected);
}

static void plain_faults_have_plain_conflicts(Pool *pool)
{
    assert_members(pool, "var x >= 6, <= 4; a: x <= 50;", SLT_INFEASIBLE, "x>= x<=");
    assert_members(pool, "var x; var y; a: 5 <= x + y <= 4;", SLT_INFEASIBLE, "a>= a<=");
    assert_members(pool, "var x; fine: x <= 1; empty: 0*x = 3;", SLT_INFEASIBLE, "empty>=");
    assert_members(pool, "var x >= 0; var y >= 0; a: x + y = -1;", SLT_INFEASIBLE, "a<= x>= y>=");
    assert_members(pool, "var x; var y; a: x - y >= 1; b: y - x >= 1;", SLT_INFEASIBLE, "a>= b>=");
}

static void the_smaller_of_two_conflicts_is_chosen(Pool *pool)
{
    /* With free variables, bounds have nothing to propagate. The long way misses by more. */
    assert_members(pool,
                   "var x{0..12}; step{t in 1..12}: x[t] - x[t-1] <= 0;"
                   "rise: x[12] - x[0] >= 9; half: x[12] - x[6] <= 4; rest: x[6] - x[0] <= 4;",
                   SLT_INFEASIBLE, "rise>= half<= rest<=");
}

static void a_feasible_model_gets_a_point(Pool *pool)
{
    static const char *const MODELS[] = {
        "var x;",
        "var x >= 3; var y <= -2; minimize f: y; a: x + y = 7;",
        "var x; var y; a: x = 0.1; b: y = 0.2; c: x + y = 0.3;",
    };
    for (int i = 0; i < LENGTH(MODELS); i++) {
        slt_answer *answer = checked_conflicts(pool, model_from_text(pool, MODELS[i]), NULL);
        assert_int_equal(answer->status, SLT_FEASIBLE);
        assert_true(answer->x && !answer->marginal && answer->conflict_count == 0);
        assert_near(answer->max_violation, 0, 1e-12);
    }
}

static void a_miss_within_the_tolerance_is_marginal(Pool *pool)
{
    Model *thirds = model_from_file(pool, "tests/cases/thirds.lp");
    assert_near(only_conflict(pool, thirds, SLT_FEASIBLE)->excess, 1e-15, 1e-30);
    assert_members(pool, "var x >= 1; var y; a: x - y >= 1e-13; b: y - x >= 0;", SLT_FEASIBLE,
                   "a>= b>=");
    /* Here no number is larger than the miss. */
    assert_members(pool, "var x; var y; a: x - y >= 1e-13; b: y - x >= 0;", SLT_INFEASIBLE,
                   "a>= b>=");
    assert_members(pool, "var x; var y; a: x = 0.1; b: y = 0.2; c: x + y = 0.30000000000000004;",
                   SLT_FEASIBLE, "a<= b<= c>=");
    assert_members(pool, "var x >= 1.000000000001, <= 1;", SLT_FEASIBLE, "x>= x<=");
}

static void near_the_tolerance_the_verdict_is_the_one_that_solve_gives(Pool *pool)
{
    assert_members(pool, "var x <= 1; var y <= 1; a: x + y >= 2.00000015;", SLT_INFEASIBLE,
                   "a>= x<= y<=");
    assert_members(pool, "var x; var y; a: x + y >= 2.00000015; b: x <= 1; c: y <= 1;",
                   SLT_FEASIBLE, "a>= b<= c<=");
}

static void a_near_conflict_does_not_hide_a_real_one(Pool *pool)
{
    assert_members(pool,
                   "var x >= 1.000000000001, <= 1; var y; var z; a: y >= 1e-9; b: y <= 0;"
                   "c: x + z >= 5; d: z <= 1;",
                   SLT_INFEASIBLE, "c>= d<= x<=");
}

static void rounded_coefficients_still_get_an_exact_proof(Pool *pool)
{
    /* The columns sum to about 1e-17, so the reference row belongs to the exact conflict. */
    assert_members(pool,
                   "var a; var b; var c; var g <= 1; reference: c = 0;"
                   "n1: 0.30000000000000004*a - 0.1*b - 0.2*c = g; n2: -0.1*a + 0.8*b - 0.7*c = -1;"
                   "n3: -0.2*a - 0.7*b + 0.8999999999999999*c = -1;",
                   SLT_INFEASIBLE, "reference<= n1<= n2<= n3<= g<=");
}

static void a_ray_that_is_slightly_off_is_mended(Pool *pool)
{
    Model *model = model_from_text(pool, "var x; var y; cap: 3*x + 3.0000000000000004*y <= 3;"
                                         "need: x + y >= 2; floor: y >= 0;");
    LinearSystem *system = system_of_model(pool, model, NULL);
    Candidates candidates = candidates_new(pool, 1e-7);
    TermList ray = {.items = (Term[]){{0, 1}, {1, -3}}, .count = 2};
    const Candidate *candidate = candidates_offer(&candidates, system, ray);
    assert_non_null(candidate);
    bool abandoned;
    Conflict *conflict = prove_candidate(pool, system, candidate, &abandoned);
    assert_non_null(conflict);
    assert_string_equal(members_text(pool, model, &conflict->shown), "cap<= need>= floor>=");
}

static void all_finds_the_separate_faults(Pool *pool)
{
    Model *model = model_from_text(pool, "var w >= 2, <= 1; var x <= 1; var y; fine: x + y <= 90;"
                                         "a: x >= 2; b: x >= 3; c: y >= 7; d: y <= 3;");
    slt_answer *answer = all_conflicts_of(pool, model);
    assert_int_equal(answer->conflict_count, 4);
    assert_int_equal(answer->warning_count, 0);
    bool *used = NEW(pool, bool, model->info.constraint_count);
    for (int i = 0; i < answer->conflict_count; i++) {
        const slt_conflict *conflict = answer->conflicts[i];
        assert_sums_to_contradiction(pool, model, conflict);
        for (int k = 0; k < conflict->member_count; k++) {
            if (conflict->members[k].kind == SLT_CONSTRAINT) {
                assert_false(used[conflict->members[k].index]);
                used[conflict->members[k].index] = true;
            }
        }
    }
    assert_false(used[slt_model_find_constraint(model, "fine")]);
}

static void shortages_are_found_where_they_are(Pool *pool)
{
    Model *model = dispatch_model(pool, (Dispatch){.hours = 200, .zones = 4, .shortages = 3});
    slt_answer *answer = all_conflicts_of(pool, model);
    assert_int_equal(answer->conflict_count, 3);
    for (int i = 0; i < answer->conflict_count; i++) {
        assert_sums_to_contradiction(pool, model, answer->conflicts[i]);
        /* Five hours of two rows and at most seven bounds, and the battery's level at both ends. */
        assert_in_range(answer->conflicts[i]->member_count, 30, 47);
    }
    assert_irreducible(pool, model, answer->conflicts[0]);
}

/* These are large enough to go to the interior-point solver. */
static void conflicts_that_span_the_model_are_exact(Pool *pool)
{
    Dispatch dispatch = {.hours = 200, .zones = 4};
    slt_error error;
    slt_answer *least = keep_answer(pool, slt_solve(dispatch_model(pool, dispatch), NULL, &error));
    dispatch.emission_cap = 0.99 * least->objective;
    Model *capped = dispatch_model(pool, dispatch);
    assert_contains(members_text(pool, capped, only_conflict(pool, capped, SLT_INFEASIBLE)),
                    "cap<=");
    dispatch.emission_cap = 1.01 * least->objective;
    assert_int_equal(checked_conflicts(pool, dispatch_model(pool, dispatch), NULL)->status,
                     SLT_FEASIBLE);

    Model *dry = dispatch_model(pool, (Dispatch){.hours = 200, .zones = 4, .dry = true});
    assert_contains(members_text(pool, dry, only_conflict(pool, dry, SLT_INFEASIBLE)),
                    "refilled>=");
}

static void a_stop_before_any_proof_claims_nothing(Pool *pool)
{
    slt_settings settings = slt_default_settings();
    settings.time_limit = 1e-9;
    Model *model = model_from_text(pool, "var x; var y; a: x - y >= 1; b: y - x >= 1;");
    slt_answer *answer = checked_conflicts(pool, model, &settings);
    assert_true(answer->status == SLT_LIMIT && answer->interrupted && answer->conflict_count == 0);
}

static void a_stop_after_one_gives_the_set_so_far(Pool *pool)
{
    slt_settings settings = slt_default_settings();
    settings.time_limit = 1e-9;
    /* Propagation meets this conflict before it first asks whether to stop. */
    Model *model = model_from_file(pool, "tests/cases/storage-loop.slt");
    slt_answer *answer = checked_conflicts(pool, model, &settings);
    assert_true(answer->status == SLT_INFEASIBLE && answer->interrupted);
    assert_false(answer->conflicts[0]->irreducible || answer->conflicts[0]->exact);
    assert_sums_to_contradiction(pool, model, answer->conflicts[0]);
    assert_contains(answer->warnings[0], "stopped");
}

static void a_conflict_becomes_a_model_of_its_own(Pool *pool)
{
    Pool *source = pool_new(pool);
    Model *model = model_from_text(source, "var idle >= 0; var x >= 0, <= 2; var y; minimize f: x;"
                                           "fine: idle <= 9; a: x + y = 5; b: 0 <= y <= 1;");
    slt_error error;
    slt_conflict conflict = *checked_conflicts(source, model, NULL)->conflicts[0];
    /* In a program of release 0.1.0 the struct ends after the excess, and anything may follow. */
    size_t released = offsetof(slt_conflict, excess) + sizeof conflict.excess;
    memset((char *)&conflict + released, 1, sizeof conflict - released);
    Model *part = slt_conflict_model(model, &conflict, &error);
    assert_non_null(part);
    pool_adopt(pool, part->pool);

    conflict.members = &(Member){SLT_BOUND, SLT_UPPER, 0, 1};
    conflict.member_count = 1;
    assert_null(slt_conflict_model(model, &conflict, &error));
    assert_int_equal(error.code, SLT_ERROR_ARGUMENT);
    pool_free(source);

    assert_true(part->info.variable_count == 2 && part->info.constraint_count == 2);
    assert_int_equal(part->info.sense, SLT_NO_OBJECTIVE);
    assert_true(isinf(part->variables[0].lower) && isinf(part->constraints[0].upper));
    assert_string_equal(members_text(pool, part, only_conflict(pool, part, SLT_INFEASIBLE)),
                        "a>= b<= x<=");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(plain_faults_have_plain_conflicts),
        TEST(the_smaller_of_two_conflicts_is_chosen),
        TEST(a_feasible_model_gets_a_point),
        TEST(a_miss_within_the_tolerance_is_marginal),
        TEST(near_the_tolerance_the_verdict_is_the_one_that_solve_gives),
        TEST(a_near_conflict_does_not_hide_a_real_one),
        TEST(rounded_coefficients_still_get_an_exact_proof),
        TEST(a_ray_that_is_slightly_off_is_mended),
        TEST(all_finds_the_separate_faults),
        TEST(shortages_are_found_where_they_are),
        TEST(conflicts_that_span_the_model_are_exact),
        TEST(a_stop_before_any_proof_claims_nothing),
        TEST(a_stop_after_one_gives_the_set_so_far),
        TEST(a_conflict_becomes_a_model_of_its_own),
    };
    return RUN_TESTS(tests);
}
