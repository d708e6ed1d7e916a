#include "base/watch.h"

#include "base/guard.h"

#include <math.h>
#include <time.h>

static const double REPORT_INTERVAL = 0.02;

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

Watch watch_start(double time_limit, slt_progress_callback progress, void *context)
{
    return (Watch){progress,    context,          now(),
                   time_limit,  -REPORT_INTERVAL, .work_limit = INFINITY,
                   .threads = 1};
}

double watch_seconds(const Watch *watch)
{
    return now() - watch->started;
}

bool watch_stopped(Watch *watch, const char *stage)
{
    if (!watch || watch->stopped) {
        return watch != NULL;
    }
    double seconds = watch_seconds(watch);
    watch->stopped = seconds >= watch->time_limit || (watch->cancelled && *watch->cancelled);
    if (!watch->stopped && watch->progress && seconds - watch->last_report >= REPORT_INTERVAL) {
        watch->last_report = seconds;
        watch->stopped =
            !watch->progress(&(slt_progress){stage, seconds, watch->known}, watch->context);
    }
    if (watch->stopped && watch->cancelled) {
        *watch->cancelled = true;
    }
    return watch->stopped || watch->work > watch->work_limit ||
           (watch->unwanted && *watch->unwanted);
}

void watch_announce(Watch *watch, const struct slt_answer *known, const char *stage)
{
    watch->known = known;
    watch->last_report = -REPORT_INTERVAL;
    watch_stopped(watch, stage);
}

double watch_limit_work(Watch *watch, double work)
{
    double outer_limit = watch->work_limit;
    watch->work_limit = fmin(outer_limit, watch->work + work);
    return outer_limit;
}

bool watch_lift_limit(Watch *watch, double outer_limit)
{
    bool met = watch->work > watch->work_limit;
    /* How far the work ran past its limit can depend on the threads. */
    if (met && watch->work_limit < outer_limit) {
        watch->work = watch->work_limit;
    }
    watch->work_limit = outer_limit;
    return met;
}

void watch_check(Watch *watch, const char *stage)
{
    if (watch_stopped(watch, stage)) {
        fail(SLT_ERROR_INTERRUPTED, "stopped while %s", stage);
    }
}
