#include "io/nl/names.h"

#include "base/text/text.h"
#include "io/format.h"
#include "io/word.h"

#include <unistd.h>

static const char *find_beside(Pool *pool, const char *path, const char *extension)
{
    static const char *const ENDINGS[] = {"", ".gz"};
    for (int i = 0; path && i < LENGTH(ENDINGS); i++) {
        const char *beside = pool_format(pool, "%.*s.%s%s", (int)path_stem_length(path), path,
                                         extension, ENDINGS[i]);
        if (access(beside, F_OK) == 0) {
            return beside;
        }
    }
    return NULL;
}

StringList nl_names(Pool *pool, const Input *input, const char *extension, int fewest, int most,
                    Model *model)
{
    StringList names = {0};
    const char *path = find_beside(pool, input->path, extension);
    if (!path) {
        return names;
    }
    StringList warnings = {0};
    Source source =
        decode(pool, path, load_file(pool, path, input->watch), &warnings, input->watch);
    NameTable seen = {0};
    for (const char *line = source.text; *line && names.count <= most; line = next_line(line)) {
        Word name = word_trimmed(line, next_line(line));
        if (name.length == 0) {
            continue;
        }
        const char *copy = pool_substring(pool, name.start, name.length);
        if (names.count < fewest && names_find(&seen, name.start, name.length) >= 0) {
            model_warn(model, "%s has the name '%s' twice, so it was ignored", path, copy);
            return (StringList){0};
        }
        names_set(pool, &seen, copy, names.count);
        PUSH(pool, names, copy);
    }
    /* Some programs leave the files empty when names were not asked for. */
    if (names.count > 0 && (names.count < fewest || names.count > most)) {
        model_warn(model, "%s has too %s names for this model, so it was ignored", path,
                   names.count < fewest ? "few" : "many");
        return (StringList){0};
    }
    for (int i = 0; i < warnings.count; i++) {
        model_warn(model, "%s", warnings.items[i]);
    }
    return names;
}
