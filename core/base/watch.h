/* The time limit and the caller's wish to stop, shared by all the work of one public call. */
#ifndef BASE_WATCH_H
#define BASE_WATCH_H

#include <slater/common.h>
#include <stdatomic.h>

typedef struct Watch {
    slt_progress_callback progress;
    void *context;
    double started, time_limit, last_report;
    bool stopped;
    const struct slt_answer *known; /* for the progress callback */
    /* Work that the solvers have counted, in units of about a nanosecond. Unlike time it is the
     * same on every machine, so a limit on it keeps answers repeatable. */
    double work, work_limit;
    int threads;                 /* that run_tasks() may use */
    atomic_bool *cancelled;      /* shared by the watches of tasks that run side by side, or NULL */
    const atomic_bool *unwanted; /* stops this task alone, once another has made it needless */
} Watch;

/* The time limit may be INFINITY. */
Watch watch_start(double time_limit, slt_progress_callback progress, void *context);
double watch_seconds(const Watch *watch);
/* True, from then on, once the work should stop. Long work asks at least every 0.1 s; a call
 * costs one reading of the clock. A NULL watch never stops. A stage reads like "solving". */
bool watch_stopped(Watch *watch, const char *stage);
/* For a loop whose turns are too short for the clock: asks only at every few thousandth `turn`. */
static inline bool watch_stopped_at(Watch *watch, long turn, const char *stage)
{
    enum { TURNS_BETWEEN_LOOKS = 4096 };
    return (turn + 1) % TURNS_BETWEEN_LOOKS == 0 && watch_stopped(watch, stage);
}
/* Shows the caller a partial answer at once, and in later reports until it is replaced. */
void watch_announce(Watch *watch, const struct slt_answer *known, const char *stage);

static inline void watch_charge(Watch *watch, double work)
{
    if (watch) {
        watch->work += work;
    }
}
/* Makes watch_stopped() true after this much more work, until watch_lift_limit() gets the result.
 * Limits nest. */
double watch_limit_work(Watch *watch, double work);
/* True if the limit was met. */
bool watch_lift_limit(Watch *watch, double outer_limit);

/* For work that has no partial result: fails with SLT_ERROR_INTERRUPTED instead. */
void watch_check(Watch *watch, const char *stage);

#endif
