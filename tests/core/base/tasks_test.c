#include "base/tasks.h"
#include "support/fixture.h"

#include <math.h>
#include <pthread.h>

enum { TASKS = 50 };

static Watch watch_with(int threads, slt_progress_callback progress, void *context)
{
    Watch watch = watch_start(INFINITY, progress, context);
    watch.threads = threads;
    return watch;
}

static void square(void *results, int index, Pool *pool, Watch *watch)
{
    watch_charge(watch, index);
    ((int **)results)[index] = COPY(pool, int, &(int){index * index + (int)watch->work}, 1);
}

static void results_and_work_do_not_depend_on_the_threads(Pool *pool)
{
    for (int threads = 1; threads <= 4; threads++) {
        Watch watch = watch_with(threads, NULL, NULL);
        int *results[TASKS];
        run_tasks(pool, &watch, "testing", TASKS, square, results);
        for (int k = 0; k < TASKS; k++) {
            assert_int_equal(*results[k], k * k + k);
        }
        assert_near(watch.work, TASKS * (TASKS - 1) / 2.0, 0);
        assert_int_equal(watch.threads, threads);
    }
}

static void fail_from_seven_on(void *unused, int index, Pool *pool, Watch *watch)
{
    (void)unused, (void)pool, (void)watch;
    if (index >= 7) {
        fail(SLT_ERROR_SOLVER, "task %d", index);
    }
}

static bool survives(int threads, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, false);
    Watch watch = watch_with(threads, NULL, NULL);
    run_tasks(guard.scratch, &watch, "testing", TASKS, fail_from_seven_on, NULL);
    guard_leave(&guard);
    return true;
}

static void the_first_error_is_passed_on(Pool *pool)
{
    (void)pool;
    for (int threads = 1; threads <= 4; threads++) {
        slt_error error;
        assert_false(survives(threads, &error));
        assert_string_equal(error.message, "task 7");
    }
}

typedef struct Meeting {
    pthread_t caller;
    atomic_int arrived, strange_calls;
} Meeting;

static bool stop_once_all_run(const slt_progress *progress, void *context)
{
    (void)progress;
    Meeting *meeting = context;
    meeting->strange_calls += !pthread_equal(pthread_self(), meeting->caller);
    return meeting->arrived < 3;
}

static void run_until_stopped(void *context, int index, Pool *pool, Watch *watch)
{
    (void)index, (void)pool;
    ((Meeting *)context)->arrived++;
    while (!watch_stopped(watch, "testing")) {
        sched_yield();
    }
}

static void tasks_run_side_by_side_and_stop_with_the_caller(Pool *pool)
{
    Meeting meeting = {.caller = pthread_self()};
    Watch watch = watch_with(3, stop_once_all_run, &meeting);
    run_tasks(pool, &watch, "testing", 3, run_until_stopped, &meeting);
    assert_true(watch.stopped);
    assert_int_equal(meeting.strange_calls, 0);
}

static void an_unwanted_task_stops_alone(Pool *pool)
{
    (void)pool;
    atomic_bool unwanted = false, cancelled = false;
    Watch watch = watch_with(1, NULL, NULL);
    watch.unwanted = &unwanted;
    watch.cancelled = &cancelled;
    assert_false(watch_stopped(&watch, "testing"));
    unwanted = true;
    assert_true(watch_stopped(&watch, "testing"));
    assert_false(watch.stopped || cancelled);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(results_and_work_do_not_depend_on_the_threads),
        TEST(the_first_error_is_passed_on),
        TEST(tasks_run_side_by_side_and_stop_with_the_caller),
        TEST(an_unwanted_task_stops_alone),
    };
    return RUN_TESTS(tests);
}
