#include "study/setting.h"

#include "support/memory.h"
#include "support/numeral.h"

#include <math.h>
#include <string.h>

#define AT(field) offsetof(slt_settings, field)

const Setting SETTINGS[] = {
    {"method", "NAME",
     "classic, adaptive, kelley, level, subgradient, quadratic-penalty or barrier", SETTING_METHOD,
     AT(method)},
    {"penalty", "N1", "the first penalty N (1)", SETTING_POSITIVE, AT(penalty)},
    {"epsilon", "E1", "the first margin ε (1)", SETTING_POSITIVE, AT(margin)},
    {"proximal-weight", "W", "the weight on the distance from the centre (1)", SETTING_POSITIVE,
     AT(proximal_weight)},
    {"steps", "K", "take at most K steps; trace takes exactly K", SETTING_COUNT, AT(step_limit)},
    {"time-limit", "S", "stop after S seconds with the best answer so far", SETTING_SECONDS,
     AT(time_limit)},
    {"tol", "T", "the objective's gap, relative to max(1, |f|) (1e-6; less if f is small)",
     SETTING_POSITIVE, AT(tolerance)},
    {"feas-tol", "T", "the violation that counts as none (1e-7; less in a small row)",
     SETTING_POSITIVE, AT(feasibility_tolerance)},
    {"norm", "NAME", "of repairs: l1 (the default), l2, linf or count", SETTING_NORM, AT(norm)},
    {"integers", "HOW", "relax, respect (in verdicts and repairs) or optimise", SETTING_INTEGERS,
     AT(integers)},
    {"gap", "G", "end an integer search at this relative gap, if above --tol", SETTING_SHARE,
     AT(integer_gap)},
    {"threads", "N", "use at most N threads (one for each core); answers do not change",
     SETTING_COUNT, AT(threads)},
    {0},
};

static const char *const INTEGER_WORDS[] = {
    [SLT_RELAX_INTEGERS] = "relax",
    [SLT_RESPECT_INTEGERS] = "respect",
    [SLT_OPTIMISE_INTEGERS] = "optimise",
};

const Setting *setting_find(const char *name)
{
    for (const Setting *setting = SETTINGS; setting->name; setting++) {
        if (strcmp(setting->name, name) == 0) {
            return setting;
        }
    }
    return NULL;
}

/* NULL, or what the value should have been. */
static const char *assign(SettingKind kind, void *field, const char *value)
{
    double number = 0;
    int count = 0;
    switch (kind) {
    case SETTING_POSITIVE:
        if (!parse_number(value, &number) || number <= 0) {
            return "a positive number";
        }
        *(double *)field = number;
        return NULL;
    case SETTING_SHARE:
        if (!parse_number(value, &number) || number < 0 || number > 1) {
            return "a number from 0 to 1, such as 0.01 for 1%";
        }
        *(double *)field = number;
        return NULL;
    case SETTING_INTEGERS:
        for (int i = 0; i < COUNT_OF(INTEGER_WORDS); i++) {
            if (strcmp(strcmp(value, "optimize") == 0 ? "optimise" : value, INTEGER_WORDS[i]) ==
                0) {
                *(slt_integers *)field = (slt_integers)i;
                return NULL;
            }
        }
        return "relax, respect or optimise";
    case SETTING_SECONDS:
        if (strcmp(value, "none") == 0) {
            number = INFINITY;
        } else if (!parse_number(value, &number) || number < 0) {
            return "a number of seconds";
        }
        *(double *)field = number;
        return NULL;
    case SETTING_COUNT:
        if (strcmp(value, "automatic") != 0 && (!parse_count(value, &count) || count == 0)) {
            return "a whole number of at least 1";
        }
        *(int *)field = count;
        return NULL;
    case SETTING_METHOD:
        for (slt_method method = 0; slt_method_name(method); method++) {
            if (strcmp(value, slt_method_name(method)) == 0) {
                *(slt_method *)field = method;
                return NULL;
            }
        }
        return setting_find("method")->help;
    case SETTING_NORM:
        for (slt_norm norm = 0; slt_norm_name(norm); norm++) {
            if (strcmp(value, slt_norm_name(norm)) == 0) {
                *(slt_norm *)field = norm;
                return NULL;
            }
        }
        break;
    }
    return "l1, l2, linf or count";
}

char *setting_assign(const Setting *setting, slt_settings *settings, const char *value)
{
    const char *wanted = assign(setting->kind, (char *)settings + setting->offset, value);
    return wanted ? must_format("%s must be %s, not '%s'", setting->name, wanted, value) : NULL;
}

char *setting_give(const Setting *setting, slt_settings *settings, const char *value)
{
    if (setting->offset != AT(tolerance) && setting->offset != AT(feasibility_tolerance)) {
        return setting_assign(setting, settings, value);
    }
    slt_settings defaults = slt_default_settings();
    bool gap = setting->offset == AT(tolerance);
    double *field = gap ? &settings->tolerance : &settings->feasibility_tolerance;
    double usual = gap ? defaults.tolerance : defaults.feasibility_tolerance;
    if (strcmp(value, "default") == 0) {
        *field = usual;
        return NULL;
    }
    char *problem = setting_assign(setting, settings, value);
    *field = !problem && *field == usual ? nextafter(usual, 1) : *field;
    return problem;
}

char *setting_value(const Setting *setting, const slt_settings *settings)
{
    const void *field = (const char *)settings + setting->offset;
    if (setting->kind == SETTING_METHOD) {
        return must_copy(slt_method_name(settings->method));
    }
    if (setting->kind == SETTING_NORM) {
        return must_copy(slt_norm_name(settings->norm));
    }
    if (setting->kind == SETTING_INTEGERS) {
        return must_copy(INTEGER_WORDS[settings->integers]);
    }
    if (setting->kind == SETTING_COUNT) {
        int count = *(const int *)field;
        return count ? must_format("%d", count) : must_copy("automatic");
    }
    double number = *(const double *)field;
    return must_copy(isinf(number) ? "none" : exact_numeral(number).text);
}
