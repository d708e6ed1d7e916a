/* The checked settings and the watch of one public call. */
#ifndef BASE_JOB_H
#define BASE_JOB_H

#include "base/watch.h"

#include <slater/settings.h>

/* Copy it to change settings for a subproblem; the copy shares the watch. */
typedef struct Job {
    slt_settings settings;
    Watch *watch;
    struct WarmStart *warm_start; /* that its linear solves share, or NULL */
    bool any_optimum;             /* of a linear program will do, vertex or not */
} Job;

/* Takes a caller's settings of any release, or NULL, and fails on values that make no sense. */
slt_settings settings_checked(const slt_settings *given);
/* Starts `watch`, which must outlive the job. */
Job job_start(const slt_settings *given, Watch *watch);

/* Copies a caller's struct that begins with its size over `own`, which holds the defaults. */
void take_sized_struct(void *own, size_t own_size, const void *given);

#endif
