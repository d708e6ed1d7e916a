/* The integer searches count their work on the watch, in entries of a program visited. */
#ifndef SOLVER_INTEGER_WORK_H
#define SOLVER_INTEGER_WORK_H

#include "base/job.h"

#include <math.h>

#define INTEGER_STAGE "searching for an integer point"

/* The watch's units for one entry. */
static const double ENTRY_UNITS = 4;
/* A rough rate, for dividing up a time limit. */
static const double ENTRIES_A_SECOND = 1e8;
/* This many entries take a few seconds. */
static const double USUAL_WORK = 1e9;

static inline void work_add(Watch *watch, double entries)
{
    watch_charge(watch, ENTRY_UNITS * entries);
}

static inline double work_done(const Watch *watch)
{
    return watch->work / ENTRY_UNITS;
}

static inline double work_left(const Watch *watch)
{
    return (watch->work_limit - watch->work) / ENTRY_UNITS;
}

static inline bool work_is_over(Watch *watch)
{
    return watch_stopped(watch, INTEGER_STAGE);
}

/* These two return what watch_lift_limit() takes. */
static inline double work_cap(Watch *watch, double entries)
{
    return watch_limit_work(watch, ENTRY_UNITS * entries);
}

/* A time limit takes the place of this one. */
static inline double work_cap_by_default(const Job *job, double entries)
{
    return work_cap(job->watch, isfinite(job->settings.time_limit) ? INFINITY : entries);
}

#endif
