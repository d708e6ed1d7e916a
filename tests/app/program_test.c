/* The program from outside: arguments, streams and exit statuses. */
#include "base/text/json.h"
#include "support/fixture.h"
#include "support/process.h"

#include <string.h>

static const json_t *answer_of(Pool *pool, Finished finished)
{
    return parse_json(pool, "the answer", finished.out);
}

static double number_at(const json_t *object, const char *key)
{
    assert_true(json_is_number(json_object_get(object, key)));
    return json_number_value(json_object_get(object, key));
}

static void each_verdict_has_its_exit_status(Pool *pool)
{
    const struct {
        const char *file, *word;
        int status;
    } verdicts[] = {
        {"tests/cases/disc.slt", "Optimal", 0},
        {"tests/cases/cylinders.slt", "Infeasible", 3},
        {"tests/cases/unbounded.lp", "Unbounded", 4},
        {"tests/cases/saddle.slt", "Nonconvex", 5},
    };
    for (int i = 0; i < LENGTH(verdicts); i++) {
        Finished solved = RUN_SLATER(pool, "solve", verdicts[i].file);
        assert_int_equal(solved.status, verdicts[i].status);
        assert_contains(solved.out, verdicts[i].word);
    }
    assert_int_equal(RUN_SLATER(pool, "solve", "--steps=1", "--method", "classic", "garden").status,
                     6);
    assert_int_equal(RUN_SLATER(pool, "solve", "--time-limit", "0", "garden").status, 6);
}

static void misuse_is_explained(Pool *pool)
{
    const struct {
        const char *words[4], *complaint;
    } misuses[] = {
        {{"solve"}, "a file is missing"},
        {{"solv", "x.lp"}, "did you mean 'solve'"},
        {{"solve", "x.lp", "--jsno"}, "did you mean --json"},
        {{"solve", "x.lp", "--tol"}, "needs a value"},
        {{"solve", "x.lp", "--tol=0"}, "positive"},
        {{"solve", "x.lp", "--weight=cap"}, "GLOB=W"},
        {{"solve", "x.lp", "--csv"}, "trace"},
        {{"garden"}, "needs a terminal"},
        {{"solve", "x.mod", "x.dat"}, "--data x.dat"},
    };
    for (int i = 0; i < LENGTH(misuses); i++) {
        const char *const *words = misuses[i].words;
        Finished refused = RUN_SLATER(pool, words[0], words[1], words[2]);
        assert_int_equal(refused.status, 2);
        assert_contains(refused.err, misuses[i].complaint);
        assert_string_equal(refused.out, "");
    }
}

static void bad_input_names_its_place(Pool *pool)
{
    Finished typo = RUN_SLATER(pool, "solve", "--json", "tests/cases/typo.slt");
    assert_int_equal(typo.status, 1);
    assert_contains(typo.err, "typo.slt:3:18");
    assert_string_equal(typo.out, "");
    assert_contains(RUN_SLATER(pool, "solve", "absent.lp").err, "absent.lp");
    assert_contains(RUN_SLATER(pool, "solve", "garden", "--hard", "wal").err,
                    "slater: no constraint matches 'wal'");
}

static void options_change_the_model(Pool *pool)
{
    const json_t *hard = answer_of(pool, RUN_SLATER(pool, "--hard", "c*", "solve",
                                                    "tests/cases/parallel-planes.slt", "--json"));
    assert_near(number_at(hard, "least_violation"), 2, 1e-6);
    assert_int_equal(RUN_SLATER(pool, "solve", "two-discs", "--set", "radius=2.5").status, 0);
}

static void empty_hard_constraints_give_a_conflict_and_no_point(Pool *pool)
{
    Finished solved =
        RUN_SLATER(pool, "solve", "--json", "--hard", "*", "tests/cases/parallel-planes.slt");
    const json_t *answer = answer_of(pool, solved);
    assert_int_equal(solved.status, 3);
    assert_true(json_is_null(json_object_get(answer, "x")));
    assert_int_equal(json_array_size(json_object_get(answer, "conflicts")), 1);
    assert_contains(solved.err, "hard constraints");
}

static void a_model_comes_from_standard_input(Pool *pool)
{
    const char *model = read_whole(pool, "tests/cases/constant-on-left.lp");
    Finished solved = RUN(pool, model, slater_path(), "solve", "-", "--json");
    assert_near(number_at(answer_of(pool, solved), "objective"), 15, 1e-9);
}

static void a_trace_takes_exactly_the_steps_asked(Pool *pool)
{
    Finished traced = RUN_SLATER(pool, "trace", "overbooked", "--steps", "70", "--json");
    assert_contains(traced.out, "{\"k\": 70,");
    assert_lacks(traced.out, "{\"k\": 71,");
    assert_int_equal(RUN_SLATER(pool, "trace", "garden", "--steps", "1").status, 0);
    assert_contains(RUN_SLATER(pool, "trace", "garden", "--csv").out, "\"x.y\"\n1,2,1,1,");
}

static void written_models_are_what_they_claim(Pool *pool)
{
    const char *folder = scratch_folder(pool);
    const char *mended = pool_format(pool, "%s/mended.lp", folder);
    const char *core = pool_format(pool, "%s/core.slt", folder);
    assert_int_equal(
        RUN_SLATER(pool, "repair", "tests/cases/two-faults.lp", "--write", mended).status, 3);
    assert_near(
        number_at(answer_of(pool, RUN_SLATER(pool, "solve", mended, "--json")), "objective"), 5,
        1e-6);
    assert_int_equal(
        RUN_SLATER(pool, "conflict", "--all", "tests/cases/two-faults.lp", "--write", core).status,
        3);
    assert_int_equal(slt_model_about(model_from_file(pool, core))->constraint_count, 4);
    assert_contains(RUN_SLATER(pool, "conflict", mended, "--write", core).err, "not written");
    assert_contains(RUN_SLATER(pool, "diagnose", core, "--report", core).err,
                    "would replace the model");
}

static void verify_tells_by_its_exit_status(Pool *pool)
{
    const char *answer = RUN_SLATER(pool, "diagnose", "two-discs", "--json").out;
    assert_int_equal(RUN(pool, answer, slater_path(), "verify", "two-discs", "-").status, 0);
    Finished other =
        RUN(pool, answer, slater_path(), "verify", "two-discs", "-", "--set", "radius=3", "--json");
    assert_int_equal(other.status, 1);
    assert_true(json_is_false(json_object_get(answer_of(pool, other), "accepted")));
}

/* These files are never regenerated: they stand for what users have stored. */
static void answers_of_format_one_are_accepted(Pool *pool)
{
    const char *const models[] = {
        "cylinders.slt", "disc.slt",           "nonsmooth.slt", "saddle.slt",
        "two-faults.lp", "unbounded.lp",       "cones.slt",     "log-utility-negative-budget.slt",
        "sos2-curve.lp", "disc-small-cost.slt"};
    for (int i = 0; i < LENGTH(models); i++) {
        Finished verified =
            RUN_SLATER(pool, "verify", pool_format(pool, "tests/cases/%s", models[i]),
                       pool_format(pool, "tests/stored/format-1-%s.json", models[i]));
        assert_int_equal(verified.status, 0);
    }
}

static void a_scripts_failure_gives_its_line(Pool *pool)
{
    Finished failed = RUN(pool, "# a comment\r\nstep 2\r\n\r\ndrop wal\r\nstep\r\n", slater_path(),
                          "shell", "garden");
    assert_int_equal(failed.status, 1);
    assert_contains(failed.err, "line 4");
    assert_contains(failed.out, "k = 2");
    assert_lacks(failed.out, "k = 3");
    assert_int_equal(
        RUN(pool, "drop wall\nquit\nnonsense", slater_path(), "shell", "garden").status, 0);
}

static void escape_codes_in_names_never_reach_the_terminal(Pool *pool)
{
    const char *model =
        "var `x\033[2J` >= 0; minimize cost: `x\033[2J`; `c\033]0;t\007`: `x\033[2J` <= -1;";
    const char *path = write_scratch(pool, scratch_folder(pool), "odd.slt", model);
    const char *const commands[][2] = {
        {"diagnose", "--full"}, {"diagnose", "--json"}, {"trace", "--csv"}, {"shell", NULL}};
    for (int i = 0; i < LENGTH(commands); i++) {
        Finished shown = RUN(pool, "show model\nshow variables\nshow constraints\n", slater_path(),
                             commands[i][0], path, commands[i][1]);
        assert_contains(shown.out, "[2J");
        assert_null(strpbrk(shown.out, "\033\007"));
        assert_null(strpbrk(shown.err, "\033\007"));
    }
}

static void a_search_for_iis_finds_the_conflict_command(Pool *pool)
{
    assert_contains(RUN_SLATER(pool, "--help").out, "conflict FILE      an IIS");
    assert_contains(RUN(pool, "help", slater_path(), "shell").out, "conflict (an IIS)");
    assert_contains(read_whole(pool, "packaging/slater.1"), "subsystem (IIS)");
}

static void every_option_is_in_the_manual(Pool *pool)
{
    const char *manual = read_whole(pool, "docs/command-line.md");
    const char *man_page = RUN(pool, NULL, "sed", "s/\\\\-/-/g", "packaging/slater.1").out;
    const char *help = RUN_SLATER(pool, "--help").out;
    assert_contains(help, "\n  --json");
    for (const char *at = help; (at = strstr(at, "\n  --")); at++) {
        const char *option = pool_substring(pool, at + 3, strcspn(at + 3, " "));
        assert_contains(manual, option);
        assert_contains(man_page, option);
    }
}

static void a_large_diagnosis_prints_each_section_once(Pool *pool)
{
    static const char MODEL[] = "var x{1..3000} >= 0, <= 5; minimize cost: sum{i in 1..3000} x[i];"
                                "need{i in 1..3000}: x[i] >= if i = 7 then 400 else 4;";
    Finished run = RUN(pool, MODEL, slater_path(), "diagnose", "--format", "slt", "-");
    assert_int_equal(run.status, 3);
    const char *const PARTS[] = {"Infeasible:", "\nConflict:", "\nRepair with", "\nThe nearest"};
    const char *at = run.out;
    for (int k = 0; k < LENGTH(PARTS); k++) {
        assert_contains(at, PARTS[k]);
        at = strstr(at, PARTS[k]) + 1;
        assert_lacks(at, PARTS[k]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(each_verdict_has_its_exit_status),
        TEST(misuse_is_explained),
        TEST(bad_input_names_its_place),
        TEST(options_change_the_model),
        TEST(empty_hard_constraints_give_a_conflict_and_no_point),
        TEST(a_model_comes_from_standard_input),
        TEST(a_trace_takes_exactly_the_steps_asked),
        TEST(written_models_are_what_they_claim),
        TEST(verify_tells_by_its_exit_status),
        TEST(answers_of_format_one_are_accepted),
        TEST(a_scripts_failure_gives_its_line),
        TEST(escape_codes_in_names_never_reach_the_terminal),
        TEST(a_search_for_iis_finds_the_conflict_command),
        TEST(every_option_is_in_the_manual),
        TEST(a_large_diagnosis_prints_each_section_once),
    };
    return RUN_TESTS(tests);
}
