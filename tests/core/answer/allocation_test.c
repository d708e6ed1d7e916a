/* Fails the library's allocations one at a time. The linker sends its calls of malloc, calloc and
 * realloc here; AddressSanitizer finds what a failure leaks. */
#include "base/text/text.h"
#include "support/fixture.h"

#include <stdlib.h>

void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *block, size_t size);

static long allocations;
static long failing_allocation = -1;

static bool fails_now(void)
{
    return allocations++ == failing_allocation;
}

void *__wrap_malloc(size_t size)
{
    return fails_now() ? NULL : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size)
{
    return fails_now() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t size)
{
    return fails_now() ? NULL : __real_realloc(block, size);
}

typedef struct Work {
    bool (*run)(const struct Work *work, slt_error *error);
    const char *path, *output;
    slt_status status;
} Work;

/* Each failure gives an error that says so, or the work recovers and its result is still right. */
static void fail_allocations_in(Work work)
{
    enum { MOST_TRIALS = 250 };
    slt_error error;
    allocations = 0;
    assert_true(work.run(&work, &error));
    long total = allocations;
    int refusals = 0;
    for (long failing = 0; failing < total; failing += 1 + total / MOST_TRIALS) {
        allocations = 0;
        failing_allocation = failing;
        bool done = work.run(&work, &error);
        failing_allocation = -1;
        if (!done && error.code != SLT_ERROR_MEMORY) {
            fail_msg("%s, allocation %ld: %s", work.path, failing, error.message);
        }
        refusals += !done;
    }
    assert_true(refusals > 0);
}

static bool diagnose_and_verify(const Work *work, slt_error *error)
{
    bool accepted = false;
    slt_model *model = slt_model_read(work->path, NULL, error);
    slt_answer *answer = model ? slt_diagnose(model, NULL, error) : NULL;
    char *json = answer ? slt_answer_json(model, answer, error) : NULL;
    char *account = json ? slt_verify(model, json, NULL, &accepted, error) : NULL;
    bool done = account != NULL;
    bool right = !done || (accepted && answer->status == work->status);
    free(account);
    free(json);
    slt_answer_free(answer);
    slt_model_free(model);
    assert_true(right);
    return done;
}

static void a_diagnosis_survives(Pool *pool)
{
    (void)pool;
    fail_allocations_in(
        (Work){diagnose_and_verify, "tests/cases/two-faults.lp", NULL, SLT_INFEASIBLE});
    fail_allocations_in(
        (Work){diagnose_and_verify, "tests/cases/cylinders.slt", NULL, SLT_INFEASIBLE});
    fail_allocations_in(
        (Work){diagnose_and_verify, "tests/cases/hidden-equality.slt", NULL, SLT_OPTIMAL});
    fail_allocations_in((Work){diagnose_and_verify, "tests/cases/packed.lp.gz", NULL, SLT_OPTIMAL});
}

static bool edit_and_write(const Work *work, slt_error *error)
{
    slt_model *model = slt_model_read(work->path, NULL, error);
    slt_model *edited =
        model ? slt_model_edit(model, "var extra >= 1; soft *", NULL, NULL, error) : NULL;
    bool done = edited && slt_model_write(edited, work->output, NULL, NULL, error);
    slt_model_free(edited);
    slt_model_free(model);
    return done;
}

static void editing_and_writing_survive_and_leave_a_whole_file(Pool *pool)
{
    const char *folder = scratch_folder(pool);
    const char *const jobs[][2] = {{"samples/7-dispatch.slt", "out.lp"},
                                   {"tests/cases/island.mps", "out.slt"},
                                   {"tests/cases/windows-utf16.lp", "out.mps"}};
    for (int i = 0; i < LENGTH(jobs); i++) {
        const char *output = pool_format(pool, "%s/%s", folder, jobs[i][1]);
        fail_allocations_in((Work){edit_and_write, jobs[i][0], output, SLT_LIMIT});
        assert_true(slt_model_find_variable(model_from_file(pool, output), "extra") >= 0);
    }
}

static bool step_branch_and_store(const Work *work, slt_error *error)
{
    slt_model *model = slt_model_read(work->path, NULL, error);
    slt_run *run = model ? slt_run_new(model, NULL, error) : NULL;
    bool stepped = run != NULL;
    for (int k = 0; stepped && k < 4; k++) {
        stepped = slt_run_step(run, error);
        assert_int_equal(slt_run_about(run)->step_count, k + stepped);
    }
    slt_branch changes = {.size = sizeof changes, .penalty = 3};
    slt_run *branch = stepped ? slt_run_branch(run, 2, &changes, error) : NULL;
    char *json = branch ? slt_run_json(branch, error) : NULL;
    slt_run *again = json ? slt_run_from_json(model, json, NULL, NULL, error) : NULL;
    bool done = again != NULL;
    slt_run_free(again);
    free(json);
    slt_run_free(branch);
    slt_run_free(run);
    slt_model_free(model);
    return done;
}

static void a_run_survives(Pool *pool)
{
    (void)pool;
    fail_allocations_in(
        (Work){step_branch_and_store, "tests/cases/cylinders.slt", NULL, SLT_LIMIT});
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(a_diagnosis_survives),
        TEST(editing_and_writing_survive_and_leave_a_whole_file),
        TEST(a_run_survives),
    };
    return RUN_TESTS(tests);
}
