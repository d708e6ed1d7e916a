#include "io/confusable_names.h"

#include "io/file/decode.h"

#include <string.h>

/* U+0300 to U+036F. */
static bool is_combining_mark(const char *at)
{
    return *at == '\xcc' || (*at == '\xcd' && (unsigned char)at[1] < 0xB0);
}

static bool has_combining_mark(const char *name)
{
    while (*name && !is_combining_mark(name)) {
        name++;
    }
    return *name != '\0';
}

/* The name with a ? for each accented or other character past ASCII, however it is encoded. */
static const char *skeleton_of(Pool *pool, const char *name)
{
    char *skeleton = NEW(pool, char, strlen(name) + 1);
    size_t length = 0;
    for (const char *at = name; *at; at++) {
        if (is_combining_mark(at) && length > 0) {
            skeleton[length - 1] = '?';
        } else if (!continues_character(*at)) {
            skeleton[length++] = (signed char)*at < 0 ? '?' : *at;
        }
    }
    return skeleton;
}

void warn_of_confusable_names(Pool *pool, Model *model)
{
    NameTable skeletons = {0};
    for (int j = 0; j < model->info.variable_count; j++) {
        if (has_combining_mark(model->variables[j].name)) {
            names_set(pool, &skeletons, skeleton_of(pool, model->variables[j].name), j);
        }
    }
    for (int j = 0; skeletons.count > 0 && j < model->info.variable_count; j++) {
        const char *name = model->variables[j].name;
        const char *skeleton = skeleton_of(pool, name);
        int other = names_find(&skeletons, skeleton, strlen(skeleton));
        if (other >= 0 && !has_combining_mark(name)) {
            model_warn(model,
                       "'%s' and '%s' are two variables: the accents of the second are characters "
                       "of their own. If they are meant as one, type the name again",
                       name, model->variables[other].name);
            return;
        }
    }
}
