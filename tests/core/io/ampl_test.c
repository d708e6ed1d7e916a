/* The AMPL solver protocol, from outside. */
#include "reading.h"
#include "support/process.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct Variation {
    const char *options, *integers, *objective, *row, *bounds, *suffixes;
} Variation;

/* Maximise 3x + 2y with 2x + 2y <= 9, x <= 3 and y >= 0, unless varied. Returns the stub. */
static char *write_stub(Pool *pool, Variation varied)
{
    const char *folder = scratch_folder(pool);
    write_scratch(
        pool, folder, "m.nl",
        pool_format(pool,
                    "g3 %s\n 2 1 1 0 0\n 0 %d\n 0 0\n 0 %d 0\n 0 0 0 1\n 0 %s 0 0 0\n 2 2\n 0 0\n"
                    " 0 0 0 0 0\n%sC0\nn0\nO0 1\n%s\nr\n%s\nb\n%s\n2 0\nk1\n1\nJ0 2\n0 2\n1 2\n"
                    "G0 2\n0 3\n1 2\n",
                    varied.options ? varied.options : "1 1 0", !!varied.objective,
                    !!varied.objective, varied.integers ? varied.integers : "0",
                    varied.suffixes ? varied.suffixes : "",
                    varied.objective ? varied.objective : "n0", varied.row ? varied.row : "1 9",
                    varied.bounds ? varied.bounds : "0 0 3"));
    return pool_format(pool, "%s/m", folder);
}

static char *stub_folder(Pool *pool, const char *stub)
{
    return pool_substring(pool, stub, strlen(stub) - strlen("/m"));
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

/* Runs asl-reader, whose second argument may be NULL. */
static char *run_asl(Pool *pool, const char *stub, const char *binary_stub)
{
#ifdef ASL_READER
    Finished run = RUN(pool, NULL, ASL_READER, stub, binary_stub);
    assert_int_equal(run.status, 0);
    return run.out;
#else
    (void)pool, (void)stub, (void)binary_stub;
    skip_for_missing("libamplsolver");
    return NULL;
#endif
}

static void the_ampl_solver_library_reads_the_solution(Pool *pool)
{
    for (int i = 0; i < LENGTH(OUTCOMES); i++) {
        const char *stub = write_stub(pool, OUTCOMES[i].variation);
        assert_int_equal(RUN_SLATER(pool, stub, "-AMPL").status, 0);
        const char *read = run_asl(pool, stub, NULL);
        assert_contains(read, "Slater ");
        assert_contains(read, pool_format(pool, "code %s", OUTCOMES[i].code));
        if (*OUTCOMES[i].code < '2') {
            assert_contains(read, "value 3\nvalue 1.5\ndual 1\n");
        }
    }
}

static void a_binary_file_from_that_library_has_the_same_answer(Pool *pool)
{
    for (int i = 0; i < LENGTH(OUTCOMES); i++) {
        const char *stub = write_stub(pool, OUTCOMES[i].variation);
        const char *binary = pool_format(pool, "%s-binary", stub);
        run_asl(pool, stub, binary);
        assert_int_equal(*read_whole(pool, pool_format(pool, "%s.nl", binary)), 'b');
        RUN_SLATER(pool, stub, "-AMPL");
        assert_int_equal(RUN_SLATER(pool, binary, "-AMPL").status, 0);
        assert_string_equal(run_asl(pool, binary, NULL), run_asl(pool, stub, NULL));
    }
}

/* The library reads suffixes only from .nl files, and writes them only to .sol files. So ours go
 * to it as segments of the .nl file, and it must write them out just as we did. */
static char *suffixes_read_back(Pool *pool, Variation variation, bool binary)
{
    const char *stub = write_stub(pool, variation);
    const char *solved = binary ? pool_format(pool, "%s-binary", stub) : stub;
    if (binary) {
        run_asl(pool, stub, solved);
    }
    RUN_SLATER(pool, solved, "-AMPL");
    const char *solution = solution_of(pool, solved);
    Text model = text_new(pool);
    text_add(&model, read_whole(pool, pool_format(pool, "%s.nl", stub)));
    for (const char *at = solution; (at = strstr(at, "\nsuffix "));) {
        long head[5]; /* kind, entries, the sizes of the name and the table, the table's lines */
        char *end = strchr(at, ' ');
        for (int i = 0; i < LENGTH(head); i++) {
            head[i] = strtol(end, &end, 10);
        }
        const char *table = end + 1 + head[2];
        const char *entries = table + head[3];
        at = strstr(entries - 1, "\nsuffix ");
        at = at ? at : entries + strlen(entries) - 1;
        text_format(&model, "S%ld %ld %.*s%.*s", head[0], head[1], (int)head[2], end + 1,
                    (int)(at + 1 - entries), entries);
        if (head[3] > 0) {
            setenv("IIS_TABLE", pool_substring(pool, table, (size_t)head[3] - 1), true);
        }
    }
    write_scratch(pool, stub_folder(pool, stub), "m.nl", model.bytes);
    write_scratch(pool, stub_folder(pool, stub), "m.sol", solution);
    char *read = run_asl(pool, stub, NULL);
    unsetenv("IIS_TABLE");
    assert_string_equal(strstr(read_whole(pool, pool_format(pool, "%s.echo", stub)), "\nobjno"),
                        strstr(solution, "\nobjno"));
    return read;
}

static void that_library_reads_the_conflict(Pool *pool)
{
    for (int binary = 0; binary < 2; binary++) {
        assert_contains(suffixes_read_back(pool, (Variation){.row = "1 -1"}, binary),
                        "variable iis 1 1\nconstraint iis 4\n");
    }
    assert_contains(suffixes_read_back(pool, (Variation){.bounds = "0 3 2"}, false),
                    "variable iis 2 0\n");
    assert_contains(suffixes_read_back(pool, (Variation){.row = "4 9", .bounds = "0 5 6"}, false),
                    "variable iis 1 1\nconstraint iis 4\n");
}

static void that_library_reads_the_reduced_costs(Pool *pool)
{
    /* Maximising 3x - 3y puts x at its upper bound and y at its lower. */
    assert_contains(
        suffixes_read_back(pool, (Variation){.objective = "o2\nn-5\nv1"}, false),
        "variable upper_bound_duals 3 0\nvariable lower_bound_duals 0 -3\nvariable rc 3 -3\n");
}

static void honours_integers_and_sos_sets_unless_relaxed(Pool *pool)
{
    static const struct {
        Variation variation;
        const char *solution;
    } CASES[] = {
        {{.integers = "1"}, "objective 11.5\n"},
        {{.suffixes = "S0 2 sosno\n0 1\n1 1\n", .bounds = "0 0 3.5"}, "objective 10.5\n"},
    };
    for (int i = 0; i < LENGTH(CASES); i++) {
        const char *stub = write_stub(pool, CASES[i].variation);
        RUN_SLATER(pool, stub, "-AMPL");
        assert_contains(solution_of(pool, stub), CASES[i].solution);
        assert_contains(run_asl(pool, stub, NULL), "code 0\n");
        RUN_SLATER(pool, stub, "-AMPL", "relax=1");
        assert_contains(solution_of(pool, stub), "of the relaxation only");
        assert_contains(run_asl(pool, stub, NULL), "code 100\n");
    }
    const char *stub = write_stub(pool, (Variation){.integers = "2", .row = "4 9"});
    RUN_SLATER(pool, stub, "-AMPL");
    assert_contains(solution_of(pool, stub), "is _scon[1], given the integer");
    assert_contains(solution_of(pool, stub), "objno 0 200\n");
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

static void explains_an_infeasible_model_unasked(Pool *pool)
{
    const char *stub = write_stub(pool, (Variation){.row = "1 -1"});
    assert_contains(RUN_SLATER(pool, stub, "-AMPL").out, "diagnose=1");
    const char *message = solution_of(pool, stub);
    assert_contains(message, "is _scon[1], the lower bound of _svar[1] and the lower bound of");
    assert_contains(message, "suspect is the ");
    assert_contains(message, "symbolic_solver_labels=True");
    RUN_SLATER(pool, stub, "-AMPL", "iisfind=0");
    assert_lacks(solution_of(pool, stub), "iis");

    write_scratch(pool, stub_folder(pool, stub), "m.row", "need[New York]\n");
    Finished run = RUN_SLATER(pool, stub, "-AMPL", "soft=need[New York]");
    assert_contains(run.out, "is need[New York], ");
    assert_lacks(run.out, "symbolic_solver_labels");
}

static void a_value_may_hold_spaces_and_a_switch_may_be_a_word(Pool *pool)
{
    static const struct {
        const char *environment, *first, *second;
        int status;
        bool reports;
    } CASES[] = {
        {"", "diagnose", "tol=1e-6", 0, true},
        {"diagnose tol 1e-6", "full", NULL, 0, true},
        {"diagnose=1", "diagnose=False", "full=False", 0, false},
        {"diagnose = True", NULL, NULL, 0, true},
        {"", "diagnose", "0", 0, false},
        {"", "diagnose=maybe", NULL, 2, false},
        {"soft=\"all in all\"", "soft=all in all", NULL, 0, false},
        {"", "weight=all in a?l=2 diagnose=on", NULL, 0, true},
        {"", "soft=all in", NULL, 1, false},
        {"soft=\"c['\"a\" b']\"", NULL, NULL, 1, false}, /* no such row, but one option */
        {"soft-bounds=x[a tol=1] diagnose", NULL, NULL, 0, true},
    };
    const char *stub = write_stub(pool, (Variation){.row = "1 -1"});
    write_scratch(pool, stub_folder(pool, stub), "m.row", "all in all\n");
    write_scratch(pool, stub_folder(pool, stub), "m.col", "x[a tol=1]\ny\n");
    for (int i = 0; i < LENGTH(CASES); i++) {
        Finished run =
            RUN(pool, NULL, "env", pool_format(pool, "slater_options=%s", CASES[i].environment),
                slater_path(), stub, "-AMPL", CASES[i].first, CASES[i].second);
        assert_int_equal(run.status, CASES[i].status);
        assert_int_equal(strstr(run.out, "Infeasible") != NULL, CASES[i].reports);
    }
}

static void says_that_convexity_is_assumed(Pool *pool)
{
    /* -cosh(x)² (3 + tanh x) is concave here, which the rules do not see. */
    const char *stub = write_stub(
        pool, (Variation){.objective = "o2\no16\no45\nv0\no2\no45\nv0\no0\nn3\no37\nv0"});
    RUN_SLATER(pool, stub, "-AMPL");
    assert_contains(solution_of(pool, stub), "\nConvexity is assumed");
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
        TEST(a_binary_file_from_that_library_has_the_same_answer),
        TEST(that_library_reads_the_conflict),
        TEST(that_library_reads_the_reduced_costs),
        TEST(honours_integers_and_sos_sets_unless_relaxed),
        TEST(takes_options_from_the_environment_and_the_command_line),
        TEST(explains_an_infeasible_model_unasked),
        TEST(a_value_may_hold_spaces_and_a_switch_may_be_a_word),
        TEST(says_that_convexity_is_assumed),
        TEST(a_fault_gives_no_solution_and_a_failing_status),
    };
    return RUN_TESTS(tests);
}
