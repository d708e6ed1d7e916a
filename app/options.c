#include "options.h"

#include "study/setting.h"
#include "study/statements.h"
#include "support/display.h"
#include "support/numeral.h"

#include <stdlib.h>
#include <string.h>

typedef enum Effect {
    SET_FLAG,
    SET_TEXT,
    ADD_WORD,
    ADD_PARAMETER,
    ADD_MARK,
    ADD_BOUND_MARK,
    ADD_WEIGHT,
} Effect;

typedef struct Option {
    const char *name, *value_name, *help;
    const char *commands; /* that take it, between spaces; NULL for all */
    Effect effect;
    size_t offset;
} Option;

#define AT(field) offsetof(Options, field)

static const Option OPTIONS[] = {
    {"json", NULL, "print JSON", " solve trace conflict repair diagnose verify ", SET_FLAG,
     AT(json)},
    {"csv", NULL, "print CSV", " trace ", SET_FLAG, AT(csv)},
    {"full", NULL, "list every value, member and change", " solve conflict repair diagnose ",
     SET_FLAG, AT(full)},
    {"all", NULL, "find separate conflicts until the rest is feasible", " conflict diagnose ",
     SET_FLAG, AT(settings.all_conflicts)},
    {"relax", NULL, "ignore integer restrictions, as solve does", NULL, SET_FLAG, AT(relax)},
    {"integer", NULL, "find the integer optimum", NULL, SET_FLAG, AT(integer)},
    {"write", "OUT", "save the conflict or the repaired model", " conflict repair ", SET_TEXT,
     AT(write)},
    {"report", "OUT", "save the report as a web page (.html) or Markdown",
     " solve conflict repair diagnose ", SET_TEXT, AT(report)},
    {"against", "EARLIER", "find what changed since this model or .dat file", " diagnose ",
     SET_TEXT, AT(against)},
    {"hard", "GLOB", "keep these linear constraints whatever happens", NULL, ADD_MARK, 0},
    {"soft", "GLOB", "let these constraints be violated or moved", NULL, ADD_MARK, 0},
    {"soft-bounds", "GLOB", "the same for these variables' bounds", NULL, ADD_BOUND_MARK, 0},
    {"hard-bounds", "GLOB", "never doubt these variables' bounds", NULL, ADD_BOUND_MARK, 0},
    {"weight", "GLOB=W", "the price of moving these in a repair (1)", NULL, ADD_WEIGHT, 0},
    {"set", "PARAM=VALUE", "override a parameter", NULL, ADD_PARAMETER, AT(parameters)},
    {"data", "FILE", "read a data file too", NULL, ADD_WORD, AT(data_files)},
    {"format", "NAME", "of the input: slt, lp, mps, mod or nl", NULL, SET_TEXT, AT(format)},
    {"help", NULL, "show this help", NULL, SET_FLAG, AT(help)},
    {"version", NULL, "show the version", NULL, SET_FLAG, AT(version)},
};

static const Option *find_option(const char *name)
{
    for (int i = 0; i < COUNT_OF(OPTIONS); i++) {
        if (strcmp(OPTIONS[i].name, name) == 0) {
            return &OPTIONS[i];
        }
    }
    return NULL;
}

static bool takes(const Option *option, const char *command)
{
    if (!option->commands || !command) {
        return true;
    }
    char *word = must_format(" %s ", command);
    bool listed = strstr(option->commands, word) != NULL;
    free(word);
    return listed;
}

static char *add_weight(Options *options, const char *value)
{
    const char *equals = strrchr(value, '=');
    double weight = 0;
    if (!equals || equals == value || !parse_number(equals + 1, &weight) || weight <= 0) {
        return must_format("--weight takes GLOB=W with a positive W, not '%s'", value);
    }
    char *glob = must_format("%.*s", (int)(equals - value), value);
    add_statement(&options->marks, "weight", glob, exact_numeral(weight).text);
    free(glob);
    return NULL;
}

static char *apply(Options *options, const Option *option, const char *value)
{
    void *field = (char *)options + option->offset;
    if (option->effect != SET_FLAG && option->effect != SET_TEXT) {
        buffer_format(&options->edits, "%s--%s %s", options->edits.length ? " " : "", option->name,
                      value);
    }
    switch (option->effect) {
    case SET_FLAG:
        *(bool *)field = true;
        break;
    case SET_TEXT:
        *(const char **)field = value;
        break;
    case ADD_PARAMETER:
    case ADD_WORD:
        if (option->effect == ADD_PARAMETER && !strchr(value, '=')) {
            return must_format("--set takes PARAM=VALUE, not '%s'", value);
        }
        APPEND(*(Words *)field, value);
        break;
    case ADD_MARK:
        add_statement(&options->marks, option->name, value, "");
        break;
    case ADD_BOUND_MARK:
        add_statement(&options->marks, option->name[0] == 'h' ? "hard bounds" : "soft bounds",
                      value, "");
        break;
    case ADD_WEIGHT:
        return add_weight(options, value);
    }
    return NULL;
}

static char *unknown_option(const char *name)
{
    Words known = {0};
    for (int i = 0; i < COUNT_OF(OPTIONS); i++) {
        APPEND(known, OPTIONS[i].name);
    }
    for (const Setting *setting = SETTINGS; setting->name; setting++) {
        APPEND(known, setting->name);
    }
    const char *nearest = slt_nearest_word(name, known.items, known.count);
    free(known.items);
    return nearest ? must_format("unknown option --%s; did you mean --%s?", name, nearest)
                   : must_format("unknown option --%s", name);
}

/* `value` is what followed "=", or NULL. A value that is a word of its own is taken from `*rest`.
 */
static char *take_option(Options *options, const char *name, const char *value, char ***rest)
{
    const Option *option = find_option(name);
    const Setting *setting = setting_find(name);
    if (!option && !setting) {
        return unknown_option(name);
    }
    if (option && !option->value_name) {
        APPEND(options->given, option->name);
        return value ? must_format("--%s takes no value", name) : apply(options, option, "");
    }
    if (!value && **rest) {
        value = *(*rest)++;
    }
    if (!value || !*value) {
        return must_format("--%s needs a value: --%s %s", name, name,
                           option ? option->value_name : setting->value_name);
    }
    if (option) {
        APPEND(options->given, option->name);
        return apply(options, option, value);
    }
    char *problem = setting_give(setting, &options->settings, value);
    char *message = problem ? must_format("--%s", problem) : NULL;
    free(problem);
    return message;
}

char *options_parse(Options *options, int argc, char **argv)
{
    *options = (Options){.settings = slt_default_settings()};
    options->settings.threads = 0;
    options->settings.integers = SLT_RESPECT_INTEGERS;
    char *problem = NULL;
    bool only_operands = false;
    for (char **rest = argv + (argc > 0); *rest && !problem;) {
        const char *word = *rest++;
        if (only_operands || word[0] != '-' || word[1] == '\0') {
            APPEND(options->operands, word);
        } else if (strcmp(word, "--") == 0) {
            only_operands = true;
        } else if (strcmp(word, "-h") == 0) {
            options->help = true;
        } else if (strcmp(word, "-v") == 0) {
            options->version = true;
        } else if (word[1] != '-') {
            problem = must_format("unknown option %s", word);
        } else {
            const char *end = strchrnul(word, '=');
            char *name = must_format("%.*s", (int)(end - word) - 2, word + 2);
            problem = take_option(options, name, *end ? end + 1 : NULL, &rest);
            free(name);
        }
    }
    if (options->relax || options->integer) {
        options->settings.integers = options->relax ? SLT_RELAX_INTEGERS : SLT_OPTIMISE_INTEGERS;
    }
    if (options->relax && options->integer && !problem) {
        problem = must_copy("choose one of --relax and --integer");
    }
    APPEND(options->data_files, NULL);
    APPEND(options->parameters, NULL);
    return problem;
}

char *options_check(const Options *options, const char *command)
{
    for (int i = 0; i < options->given.count; i++) {
        const Option *option = find_option(options->given.items[i]);
        if (!takes(option, command)) {
            return must_format("--%s goes with these commands only:%.*s", option->name,
                               (int)strlen(option->commands) - 1, option->commands);
        }
    }
    return options->json && options->csv ? must_copy("choose one of --json and --csv") : NULL;
}

void options_free(Options *options)
{
    free(options->operands.items);
    free(options->given.items);
    free(options->data_files.items);
    free(options->parameters.items);
    free(options->marks.bytes);
    free(options->edits.bytes);
}

static void print_option(const char *name, const char *value_name, const char *help)
{
    char *usage = must_format("--%s %s", name, value_name ? value_name : "");
    display(stdout, "  %-24s %s\n", usage, help);
    free(usage);
}

void print_options(const char *command)
{
    for (const Setting *setting = SETTINGS; setting->name; setting++) {
        print_option(setting->name, setting->value_name, setting->help);
    }
    for (int i = 0; i < COUNT_OF(OPTIONS); i++) {
        if (takes(&OPTIONS[i], command)) {
            print_option(OPTIONS[i].name, OPTIONS[i].value_name, OPTIONS[i].help);
        }
    }
}
