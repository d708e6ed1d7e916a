/* The settings by name, as `--tol 1e-8` and `set tol 1e-8` both take them. */
#ifndef STUDY_SETTING_H
#define STUDY_SETTING_H

#include <slater/slater.h>

typedef enum SettingKind {
    SETTING_POSITIVE,
    SETTING_SECONDS,
    SETTING_COUNT,
    SETTING_METHOD,
    SETTING_NORM,
    SETTING_INTEGERS,
    SETTING_SHARE,
} SettingKind;

typedef struct Setting {
    const char *name, *value_name, *help;
    SettingKind kind;
    size_t offset;
} Setting;

/* Ends with a NULL name. */
extern const Setting SETTINGS[];

const Setting *setting_find(const char *name);
/* NULL, or what is wrong with the value, to free(). */
char *setting_assign(const Setting *setting, slt_settings *settings, const char *value);
/* The same for a value that the user types. A tolerance is then absolute, even if it is the
 * default's number (see slt_settings), and "default" takes that back. */
char *setting_give(const Setting *setting, slt_settings *settings, const char *value);
/* To free(). */
char *setting_value(const Setting *setting, const slt_settings *settings);

#endif
