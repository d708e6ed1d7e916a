/* What the workbench's prompt and the shell share: completion and history. */
#include "command/table.h"
#include "study/setting.h"
#include "support/display.h"
#include "support/paths.h"

#include <stdlib.h>
#include <string.h>

#include <readline/history.h>
#include <readline/readline.h>

enum { HISTORY_LINES = 1000 };

/* Readline's callbacks take no context. */
static Session *completing;
static Strings matches;

static void offer(const char *start, const char *candidate)
{
    if (!candidate || strncmp(candidate, start, strlen(start)) != 0) {
        return;
    }
    /* Readline prints matches as they are, so a name with control characters is left out. */
    char *shown = displayable(candidate);
    if (strcmp(shown, candidate) == 0) {
        APPEND(matches, shown);
    } else {
        free(shown);
    }
}

static void offer_choices(const char *start, Choices choices)
{
    for (int i = 0; i < choices.count; i++) {
        offer(start, choices.items[i]);
    }
    free(choices.items);
}

static void offer_names(const char *start)
{
    enum { LARGEST_LISTED = 20000 }; /* the listing gives parameters, but takes time to make */
    if (!completing->study) {
        return;
    }
    const slt_model *model = study_now(completing->study)->model;
    const slt_model_info *about = slt_model_about(model);
    for (int i = 0; i < about->variable_count; i++) {
        offer(start, slt_model_variable(model, i)->name);
    }
    for (int i = 0; i < about->constraint_count; i++) {
        offer(start, slt_model_constraint(model, i)->name);
    }
    bool small = about->variable_count + about->constraint_count <= LARGEST_LISTED;
    slt_listing *listing = small ? slt_model_listing(model, NULL) : NULL;
    for (int i = 0; listing && i < listing->statement_count; i++) {
        offer(start, listing->statements[i]->name);
    }
    slt_listing_free(listing);
}

static void offer_paths(const char *start)
{
    char *path = NULL;
    for (int state = 0; (path = rl_filename_completion_function(start, state)); state++) {
        APPEND(matches, path);
    }
}

static void offer_samples(const char *start)
{
    Resources samples = list_samples();
    for (int i = 0; i < samples.count; i++) {
        offer(start, samples.items[i].name);
    }
    resources_free(&samples);
}

static void offer_methods(const char *start)
{
    for (slt_method method = SLT_CLASSIC; slt_method_name(method); method++) {
        offer(start, slt_method_name(method));
    }
}

static void offer_settings(const char *start, bool first)
{
    if (first) {
        for (const Setting *setting = SETTINGS; setting->name; setting++) {
            offer(start, setting->name);
        }
        offer_names(start);
    } else if (strstr(rl_line_buffer, "norm")) {
        offer_choices(start, norm_choices());
    } else if (strstr(rl_line_buffer, "method")) {
        offer_methods(start);
    }
}

static void offer_arguments(Completion completion, const char *start, bool first)
{
    switch (completion) {
    case COMPLETE_NOTHING:
        break;
    case COMPLETE_TOPIC:
        offer_choices(start, topic_choices());
        offer_names(start);
        break;
    case COMPLETE_NAME:
        offer_names(start);
        break;
    case COMPLETE_MODEL:
        offer_samples(start);
        offer_paths(start);
        break;
    case COMPLETE_EXPORT:
    case COMPLETE_PATH:
        if (completion == COMPLETE_EXPORT && first) {
            offer_choices(start, export_choices());
        }
        if (matches.count == 0) {
            offer_paths(start);
        }
        break;
    case COMPLETE_COMMAND:
        offer_choices(start, command_choices());
        break;
    case COMPLETE_SETTING:
        offer_settings(start, first);
        break;
    case COMPLETE_METHOD:
        offer_methods(start);
        break;
    case COMPLETE_NORM:
        offer_choices(start, norm_choices());
        break;
    case COMPLETE_EVENT:
        offer_choices(start, first ? event_choices() : (Choices){0});
        break;
    }
}

static char *next_match(const char *text, int state)
{
    (void)text;
    (void)state;
    return matches.count > 0 ? matches.items[--matches.count] : NULL;
}

static char **complete(const char *text, int start, int end)
{
    (void)end;
    const char *line = rl_line_buffer + strspn(rl_line_buffer, " ");
    const char *after_word = line + strcspn(line, " ");
    if (rl_line_buffer + start == line) {
        offer_choices(text, command_choices());
        if (matches.count == 0) {
            offer_names(text);
        }
    } else {
        char *word = must(strndup(line, (size_t)(after_word - line)));
        const Command *command = command_named(word);
        bool first = rl_line_buffer + start <= after_word + strspn(after_word, " ");
        offer_arguments(command ? command->completion : COMPLETE_NAME, text, first);
        free(word);
    }
    rl_attempted_completion_over = 1;
    char **found = rl_completion_matches(text, next_match);
    strings_free(&matches);
    return found;
}

void prompt_start(Session *session)
{
    /* Brackets and commas belong to names such as flow[3,7]; "-" and "/" to paths. */
    static char breaks[] = " \t+*^<>=:;";
    completing = session;
    rl_readline_name = "slater";
    rl_attempted_completion_function = complete;
    rl_completer_word_break_characters = breaks;
    using_history();
    stifle_history(HISTORY_LINES);
    char *path = state_path("history");
    if (path) {
        history_truncate_file(path, HISTORY_LINES);
        read_history(path);
    }
    free(path);
}

static void remember(const char *line)
{
    const HIST_ENTRY *last = history_get(history_base + history_length - 1);
    if (!line[strspn(line, " ")] || (last && strcmp(last->line, line) == 0)) {
        return;
    }
    add_history(line);
    char *path = state_path("history");
    /* Appending lets several programs share the file. */
    if (path && append_history(1, path) != 0) {
        write_history(path);
    }
    free(path);
}

Strings prompt_lines(const char *entered)
{
    Strings lines = {0};
    const char *separators = strchr(entered, ';') ? "" : "\r\n";
    while (*(entered += strspn(entered, separators))) {
        char *line = must(strndup(entered, strcspn(entered, separators)));
        entered += strlen(line);
        if (!strpbrk(line, "\r\n")) {
            remember(line);
        }
        APPEND(lines, line);
    }
    return lines;
}
