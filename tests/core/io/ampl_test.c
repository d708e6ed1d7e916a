/* The AMPL solver protocol, from outside. */
#include "reading.h"
#include "support/process.h"

#include <unistd.h>

typedef struct Variation {
    const char *options, *integers, *objective, *row, *bounds;
} Variation;

/* Maximise 3x + 2y with 2x + 2y <= 9, x <= 3 and y >= 0, unless varied. Returns the stub. */
static char *write_stub(Pool *pool, Variation varied)
{
    const char *folder = scratch_folder(pool);
    write_scratch(
        pool, folder, "m.nl",
        pool_format(pool,
                    "g3 %s\n 2 1 1 0 0\n 0 %d\n 0 0\n 0 %d 0\n 0 0 0 1\n 0 %s 0 0 0\n 2 2\n 0 0\n"
                    " 0 0 0 0 0\nC0\nn0\nO0 1\n%s\nr\n%s\nb\n%s\n2 0\nk1\n1\nJ0 2\n0 2\n1 2\n"
                    "G0 2\n0 3\n1 2\n",
                    varied.options ? varied.options : "1 1 0", !!varied.objective,
                    !!varied.objective, varied.integers ? varied.integers : "0",
                    varied.objective ? varied.objective : "n0", varied.row ? varied.row : "1 9",
                    varied.bounds ? varied.bounds : "0 0 3"));
    return pool_format(pool, "%s/m", folder);
}

static char *solution_of(Pool *pool, const char *stub)
{
    return read_whole(pool, pool_format(pool, "%s.sol", stub));
}

static const struct {
    Variation variation;
    const char *code;
} OUTCOMES[] = {
    {{0}, "0\n"},
    {{.options = "1 3 0 1e-9"}, "0\n"},
    {{.integers = "1"}, "100\n"},
    {{.row = "1 -1"}, "200\n"},
    {{.row = "2 9"}, "300\n"},
    {{.objective = "o5\nv0\nn2"}, "500\n"},
};

static void every_verdict_has_its_code_and_exit_status_0(Pool *pool)
{
    for (int i = 0; i < LENGTH(OUTCOMES); i++) {
        const char *stub = write_stub(pool, OUTCOMES[i].variation);
        assert_int_equal(
            RUN_SLATER(pool, i % 2 ? stub : pool_format(pool, "%s.nl", stub), "-AMPL").status, 0);
        assert_contains(solution_of(pool, stub),
                        pool_format(pool, "\nobjno 0 %s", OUTCOMES[i].code));
    }
}

static void the_solution_has_the_standard_layout(Pool *pool)
{
    const char *stub = write_stub(pool, (Variation){0});
    assert_contains(RUN_SLATER(pool, stub, "-AMPL").out, "optimal solution; objective 12");
    assert_contains(solution_of(pool, stub),
                    "12\n\nOptions\n3\n1\n1\n0\n1\n1\n2\n2\n1\n3\n1.5\nobjno 0 0\n");
}

static void the_ampl_solver_library_reads_the_solution(Pool *pool)
{
#ifdef ASL_READER
    for (int i = 0; i < LENGTH(OUTCOMES); i++) {
        const char *stub = write_stub(pool, OUTCOMES[i].variation);
        assert_int_equal(RUN_SLATER(pool, stub, "-AMPL").status, 0);
        Finished run = RUN(pool, NULL, ASL_READER, stub);
        assert_int_equal(run.status, 0);
        assert_contains(run.out, "Slater ");
        assert_contains(run.out, pool_format(pool, "code %s", OUTCOMES[i].code));
        if (*OUTCOMES[i].code < '2') {
            assert_contains(run.out, "value 3\nvalue 1.5\ndual 1\n");
        }
    }
#else
    (void)pool;
    skip_for_missing("libamplsolver");
#endif
}

static void takes_options_from_the_environment_and_the_command_line(Pool *pool)
{
    const char *stub = write_stub(pool, (Variation){.objective = "o16\no44\nv0"});
    const char *options =
        "slater_options=method classic steps = 1 feas_tol=\"1e-8\" wantsol=1 outlev=0";
    Finished run = RUN(pool, NULL, "env", options, slater_path(), stub, "-AMPL");
    assert_int_equal(run.status, 0);
    assert_string_equal(run.out, "");
    assert_contains(solution_of(pool, stub), "objno 0 400\n");
    RUN(pool, NULL, "env", options, slater_path(), stub, "-AMPL", "steps=500", "method=adaptive",
        "weight=_scon*=2");
    assert_contains(solution_of(pool, stub), "objno 0 0\n");
}

static void explains_an_infeasible_model_on_request(Pool *pool)
{
    const char *stub = write_stub(pool, (Variation){.row = "1 -1"});
    assert_contains(RUN_SLATER(pool, stub, "-AMPL").out, "diagnose=1");
    assert_contains(RUN_SLATER(pool, stub, "-AMPL", "diagnose=1").out, "_scon[1]");
    assert_contains(solution_of(pool, stub), "objno 0 200\n");
}

static void a_fault_gives_no_solution_and_a_failing_status(Pool *pool)
{
    const char *stub = write_stub(pool, (Variation){.bounds = "0 0 nan"});
    Finished run = RUN_SLATER(pool, stub, "-AMPL");
    assert_int_equal(run.status, 1);
    assert_contains(run.err, "m.nl:18:5:");
    run = RUN_SLATER(pool, stub, "-AMPL", "stepps=3");
    assert_int_equal(run.status, 2);
    assert_contains(run.err, "steps");
    assert_int_equal(RUN_SLATER(pool, "-AMPL").status, 2);
    assert_int_not_equal(access(pool_format(pool, "%s.sol", stub), F_OK), 0);
    assert_contains(RUN_SLATER(pool, "-v").out, slt_version());
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(every_verdict_has_its_code_and_exit_status_0),
        TEST(the_solution_has_the_standard_layout),
        TEST(the_ampl_solver_library_reads_the_solution),
        TEST(takes_options_from_the_environment_and_the_command_line),
        TEST(explains_an_infeasible_model_on_request),
        TEST(a_fault_gives_no_solution_and_a_failing_status),
    };
    return RUN_TESTS(tests);
}
