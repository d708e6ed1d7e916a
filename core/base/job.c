#include "base/job.h"

#include "base/guard.h"
#include "base/tasks.h"
#include "tolerances.h"

#include <math.h>
#include <string.h>

static const slt_settings DEFAULTS = {
    .size = sizeof(slt_settings),
    .method = SLT_AUTOMATIC,
    .penalty = 1,
    .margin = 1,
    .time_limit = INFINITY,
    .tolerance = DEFAULT_GAP_TOLERANCE,
    .feasibility_tolerance = DEFAULT_FEASIBILITY_TOLERANCE,
    .norm = SLT_NORM_L1,
    .threads = 1,
    .proximal_weight = 1,
};

const char *slt_method_name(slt_method method)
{
    static const char *const NAMES[] = {"automatic", "classic",     "adaptive",          "kelley",
                                        "level",     "subgradient", "quadratic-penalty", "barrier"};
    return (unsigned)method < LENGTH(NAMES) ? NAMES[method] : NULL;
}

const char *slt_norm_name(slt_norm norm)
{
    static const char *const NAMES[] = {"l1", "l2", "linf", "count"};
    return (unsigned)norm < LENGTH(NAMES) ? NAMES[norm] : NULL;
}

void slt_settings_init(slt_settings *settings, size_t size)
{
    memset(settings, 0, size);
    memcpy(settings, &DEFAULTS, size < sizeof DEFAULTS ? size : sizeof DEFAULTS);
    settings->size = size;
}

void take_sized_struct(void *own, size_t own_size, const void *given)
{
    if (!given) {
        return;
    }
    size_t size = *(const size_t *)given;
    if (size < sizeof size) {
        fail(SLT_ERROR_ARGUMENT, "a struct's `size` field was not set");
    }
    memcpy(own, given, size < own_size ? size : own_size);
    memcpy(own, &own_size, sizeof own_size);
}

static void require_positive(double value, const char *name)
{
    if (!(value > 0 && isfinite(value))) {
        fail(SLT_ERROR_ARGUMENT, "%s must be a positive number, not %g", name, value);
    }
}

slt_settings settings_checked(const slt_settings *given)
{
    slt_settings settings = DEFAULTS;
    take_sized_struct(&settings, sizeof settings, given);
    require_positive(settings.penalty, "the penalty N");
    require_positive(settings.margin, "the margin epsilon");
    require_positive(settings.proximal_weight, "the proximal weight");
    require_positive(settings.tolerance, "the tolerance");
    require_positive(settings.feasibility_tolerance, "the feasibility tolerance");
    if (!(settings.time_limit >= 0) || settings.step_limit < 0) {
        fail(SLT_ERROR_ARGUMENT, "the time limit and the step limit cannot be negative");
    }
    if (!slt_method_name(settings.method) || !slt_norm_name(settings.norm)) {
        fail(SLT_ERROR_ARGUMENT, "unknown method or norm");
    }
    if ((unsigned)settings.integers > SLT_OPTIMISE_INTEGERS || !(settings.integer_gap >= 0)) {
        fail(SLT_ERROR_ARGUMENT, "unknown treatment of integers, or a negative gap");
    }
    if (settings.threads < 0) {
        fail(SLT_ERROR_ARGUMENT, "the number of threads cannot be negative");
    }
    return settings;
}

Job job_start(const slt_settings *given, Watch *watch)
{
    slt_settings settings = settings_checked(given);
    *watch = watch_start(settings.time_limit, settings.progress, settings.progress_context);
    watch->threads = settings.threads > 0 ? settings.threads : core_count();
    return (Job){settings, .watch = watch};
}
