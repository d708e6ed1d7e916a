#include "base/text/source.h"

#include "base/guard.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* A long line is quoted only around the place. */
enum { SHOWN_BEFORE = 60, SHOWN_AFTER = 40, LONGEST_CAUSE = 500, LONGEST_NAME = 300 };

static bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xC0) == 0x80;
}

static int characters_between(const char *start, const char *end)
{
    int count = 0;
    for (; start < end; start++) {
        count += !continues_character(*start);
    }
    return count;
}

int source_line(const Source *source, const char *at)
{
    int line = 1;
    for (const char *byte = source->text; byte < at; byte++) {
        line += *byte == '\n';
    }
    return line;
}

void fail_at(slt_error_code code, const Source *source, const char *at, const char *format, ...)
{
    char cause[LONGEST_CAUSE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);

    const char *line = at;
    while (line > source->text && line[-1] != '\n') {
        line--;
    }
    const char *start = at - line > SHOWN_BEFORE ? at - SHOWN_BEFORE : line;
    while (start < at && continues_character(*start)) {
        start++;
    }
    const char *end = at;
    while (*end && *end != '\n' && (end - at < SHOWN_AFTER || continues_character(*end))) {
        end++;
    }
    char shown[SHOWN_BEFORE + SHOWN_AFTER + 8];
    snprintf(shown, sizeof shown, "%.*s", (int)(end - start), start);
    for (char *tab = strchr(shown, '\t'); tab; tab = strchr(tab, '\t')) {
        *tab = ' ';
    }

    const char *lead = start > line ? "..." : "";
    slt_error error = {code, source_line(source, at), characters_between(line, at) + 1, ""};
    snprintf(error.message, sizeof error.message, "%.*s:%d:%d: %s\n  %s%s%s\n  %*s^", LONGEST_NAME,
             source->name, error.line, error.column, cause, lead, shown,
             *end && *end != '\n' ? "..." : "", (int)strlen(lead) + characters_between(start, at),
             "");
    fail_with(&error);
}

void slt_error_drop_place(slt_error *error)
{
    char place[sizeof ":-2147483648:-2147483648: "];
    snprintf(place, sizeof place, ":%d:%d: ", error ? error->line : 0, error ? error->column : 0);
    const char *found = error && error->line > 0 ? strstr(error->message, place) : NULL;
    if (found) {
        const char *cause = found + strlen(place);
        slt_error bare = {.code = error->code};
        snprintf(bare.message, sizeof bare.message, "%.*s", (int)strcspn(cause, "\n"), cause);
        *error = bare;
    }
}
