/* Matches names against patterns, for edits, options and screens alike. */
#include "model/selector.h"

#include "base/text/match.h"

#include <string.h>

size_t stem_length(const char *name)
{
    return strcspn(name, "[(");
}

size_t slt_family_length(const char *name)
{
    size_t length = stem_length(name);
    bool subscripted = name[length];
    while (!subscripted && length > 0 && strchr("0123456789", name[length - 1])) {
        do {
            length--;
        } while (length > 0 && strchr("_.,-#", name[length - 1]));
    }
    return length > 0 ? length : strlen(name);
}

const char *slt_plain_name(const char *name, size_t *length)
{
    enum { PREFIX = 4 };
    *length = strlen(name);
    bool wrapped = *length > PREFIX + 1 && strchr("cr", name[0]) && name[1] == '_' &&
                   strchr("elu", name[2]) && name[3] == '_' && name[*length - 1] == '_';
    *length -= wrapped ? PREFIX + 1 : 0;
    return wrapped ? name + PREFIX : name;
}

bool name_matches(MatchRule rule, const char *pattern, const char *name)
{
    if (rule == MATCH_GLOB) {
        return glob_matches(pattern, name, false);
    }
    size_t length = strlen(pattern);
    return strncmp(name, pattern, length) == 0 &&
           (!name[length] || (rule == MATCH_FAMILY && stem_length(name) == length) ||
            (rule == MATCH_NUMBERED && slt_family_length(name) == length));
}

int model_name_count(const Model *model, bool rows)
{
    return rows ? model->info.constraint_count : model->info.variable_count;
}

const char *model_name_at(const Model *model, bool rows, int index)
{
    return rows ? model->constraints[index].name : model->variables[index].name;
}

static bool selection_matches(const Selection *selection, MatchRule rule, const char *name)
{
    enum { LONGEST_PLAIN_NAME = 1024 };
    char plain[LONGEST_PLAIN_NAME];
    if (selection->plain) {
        size_t length = 0;
        const char *start = slt_plain_name(name, &length);
        if (start == name || length >= sizeof plain) {
            return false;
        }
        plain[length] = '\0';
        name = memcpy(plain, start, length);
    }
    return name_matches(rule, selection->pattern, name);
}

void selection_next(Selection *selection)
{
    const Model *model = selection->model;
    int count = selection->rule == MATCH_NAME ? 0 : model_name_count(model, selection->rows);
    while (++selection->index < count) {
        if (selection_matches(selection, selection->rule,
                              model_name_at(model, selection->rows, selection->index))) {
            return;
        }
    }
    selection->index = -1;
}

Selection selection_start(const Model *model, bool rows, const char *pattern, MatchRule last)
{
    const NameTable *names = rows ? &model->constraint_names : &model->variable_names;
    Selection selection = {
        model, rows, pattern, MATCH_NAME, names_find(names, pattern, strlen(pattern)), false};
    while (selection.index < 0 && selection.rule < last) {
        selection.rule++;
        selection_next(&selection);
        if (selection.index < 0 && selection.rule == last && rows && !selection.plain) {
            selection.plain = true;
            selection.rule = MATCH_NAME;
        }
    }
    return selection;
}

static bool is_selected(slt_matching matching, const Selection *best, const char *name)
{
    const char *pattern = best->pattern;
    switch (matching) {
    case SLT_MATCH_ANY:
        return selection_matches(best, MATCH_NUMBERED, name) ||
               selection_matches(best, MATCH_GLOB, name);
    case SLT_MATCH_SEARCH:
        return strpbrk(pattern, "*?")
                   ? glob_matches(pattern, name, true) || selection_matches(best, MATCH_GLOB, name)
                   : strcasestr(name, pattern) != NULL;
    default:
        return best->index >= 0 && selection_matches(best, best->rule, name);
    }
}

int slt_model_select(const slt_model *model, const char *pattern, slt_matching matching,
                     bool *variables, bool *constraints)
{
    bool *const flags[] = {variables, constraints};
    /* A variable x must not bring in the rows x1 and x2 as well. */
    MatchRule last = MATCH_NUMBERED;
    for (int rows = 0; model && pattern && rows < 2; rows++) {
        if (flags[rows] && selection_start(model, rows, pattern, MATCH_GLOB).index >= 0) {
            last = MATCH_GLOB;
        }
    }
    int count = 0;
    for (int rows = 0; model && rows < 2; rows++) {
        Selection best = selection_start(model, rows, pattern ? pattern : "*", last);
        for (int i = 0; flags[rows] && i < model_name_count(model, rows); i++) {
            flags[rows][i] =
                !pattern || is_selected(matching, &best, model_name_at(model, rows, i));
            count += flags[rows][i];
        }
    }
    return count;
}
