/* The program in a hostile environment: little memory, a full disk, a closed pipe, Ctrl-C. */
#include "base/text/text.h"
#include "support/fixture.h"
#include "support/process.h"

/* Runs a shell script in which $0 is the program and $1 a scratch folder. */
static Finished run_script(Pool *pool, const char *folder, const char *script)
{
    return RUN(pool, NULL, "bash", "-c", script, slater_path(), folder);
}

/* AddressSanitizer reserves terabytes of address space, so it gets no cap on memory. */
#ifdef __SANITIZE_ADDRESS__
#define CAPS "ulimit -t 120; "
#else
#define CAPS "ulimit -t 60 -v 500000; "
#endif

static void limits_are_refused_by_name_under_caps(Pool *pool)
{
    const char *folder = scratch_folder(pool);
    const struct {
        const char *make, *limit;
    } excesses[] = {
        {"echo 'var x{1..1e12};'", "limit"},
        {"echo 'var x; minimize f: sum{i in 1..1e15} i*x;'", "expanded terms"},
        {"printf 'var x; minimize f: '; printf '(%.0s' {1..100000}", "nesting"},
        /* Gzip members add up, so 2.2 GB of spaces is one packed megabyte many times over. */
        {"printf '%1000000s' | gzip >$1/part; for i in {1..2200}; do echo $1/part; done | xargs "
         "cat",
         "unpack"},
    };
    for (int i = 0; i < LENGTH(excesses); i++) {
        Finished refused =
            run_script(pool, folder,
                       pool_format(pool, "{ %s; } >$1/big.slt; " CAPS "$0 solve $1/big.slt",
                                   excesses[i].make));
        assert_int_equal(refused.status, 1);
        assert_contains(refused.err, "limit");
        assert_contains(refused.err, excesses[i].limit);
    }
}

static void a_full_disk_is_an_error(Pool *pool)
{
    Finished full = run_script(pool, "", "$0 solve garden --json >/dev/full");
    assert_int_equal(full.status, 1);
    assert_contains(full.err, "standard output");
}

static void a_failed_write_leaves_the_old_file(Pool *pool)
{
    const char *folder = scratch_folder(pool);
    const char *path = write_scratch(pool, folder, "kept.mps", "the old text");
    Finished cut = run_script(pool, folder,
                              "ulimit -f 1; $0 convert tests/cases/storage-loop.slt $1/kept.mps");
    assert_int_equal(cut.status, 1);
    assert_contains(cut.err, "kept.mps");
    assert_string_equal(read_whole(pool, path), "the old text");
    assert_string_equal(RUN(pool, NULL, "ls", "-A", folder).out, "kept.mps\n");
}

static void a_closed_pipe_ends_a_trace(Pool *pool)
{
    Finished closed =
        run_script(pool, "", "set -o pipefail; $0 trace garden --steps 1000000000 | head -1");
    assert_int_equal(closed.status, 1);
    assert_contains(closed.err, "standard output");
}

static void an_interrupted_trace_still_gives_its_answer(Pool *pool)
{
    Finished stopped =
        run_script(pool, scratch_folder(pool),
                   "set -m; $0 trace garden --steps 1000000000 >$1/out & "
                   "until test -s $1/out; do sleep 0.01; done; "
                   "kill -INT $!; wait $!; status=$?; tail -40 $1/out; exit $status");
    assert_true(stopped.status == 6 || stopped.status == 0); /* the optimum may be proved by then */
    assert_contains(stopped.out, "distance");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(limits_are_refused_by_name_under_caps),       TEST(a_full_disk_is_an_error),
        TEST(a_failed_write_leaves_the_old_file),          TEST(a_closed_pipe_ends_a_trace),
        TEST(an_interrupted_trace_still_gives_its_answer),
    };
    return RUN_TESTS(tests);
}
