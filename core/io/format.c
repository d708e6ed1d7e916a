#include "io/format.h"

#include "base/guard.h"
#include "io/word.h"

#include <string.h>

static Format format_of_word(Word word)
{
    static const char *const NAMES[] = {
        [FORMAT_SLT] = "slt", [FORMAT_LP] = "lp", [FORMAT_MPS] = "mps|qps",
        [FORMAT_MOD] = "mod", [FORMAT_NL] = "nl",
    };
    for (int format = FORMAT_SLT; format < LENGTH(NAMES); format++) {
        if (word_is(word, NAMES[format])) {
            return (Format)format;
        }
    }
    return FORMAT_UNKNOWN;
}

Format format_named(const char *name)
{
    Format format = format_of_word(word_of(name + (*name == '.')));
    if (format == FORMAT_UNKNOWN) {
        fail(SLT_ERROR_ARGUMENT, "unknown format '%s'; the formats are slt, lp, mps, mod and nl",
             name);
    }
    return format;
}

/* Without its dot; empty, at the path's end, if there is none. */
static Word extension(Word path)
{
    const char *dot = memrchr(path.start, '.', path.length);
    Word after = dot ? (Word){dot + 1, (size_t)(word_end(path) - dot - 1)} : path;
    return dot && !memchr(after.start, '/', after.length) ? after : (Word){word_end(path), 0};
}

bool path_is_packed(const char *path)
{
    return word_is(extension(word_of(path)), "gz");
}

static Word unpacked_path(const char *path)
{
    return (Word){path, strlen(path) - (path_is_packed(path) ? strlen(".gz") : 0)};
}

size_t path_stem_length(const char *path)
{
    Word unpacked = unpacked_path(path);
    size_t length = extension(unpacked).length;
    return unpacked.length - (length > 0 ? length + 1 : 0);
}

Format format_of_path(const char *path)
{
    return format_of_word(extension(unpacked_path(path)));
}

/* Whether a word ends with a semicolon, as statements do and names in an LP file hardly ever. */
static bool has_statements(const char *text)
{
    for (const char *at = strchr(text, ';'); at; at = strchr(at + 1, ';')) {
        if (!at[1] || strchr(" \t\n#", at[1])) {
            return true;
        }
    }
    return false;
}

static bool opens_cplex(Word first)
{
    return word_is(first, "min|minimize|minimise|minimum|max|maximize|maximise|maximum|"
                          "subject|such|st|s.t.|st.");
}

/* Whether the first thing after any comments is "max:" or the like. */
static bool opens_lp_solve(const char *at)
{
    for (at += strspn(at, " \t\n"); *at == '/' && (at[1] == '/' || at[1] == '*');
         at += strspn(at, " \t\n")) {
        const char *close = at[1] == '*' ? strstr(at + 2, "*/") : NULL;
        at = close ? close + 2 : next_line(at);
    }
    Word first = {at, strcspn(at, ": \t\n")};
    return word_is(first, "min|minimize|minimise|max|maximize|maximise") &&
           *skip_blanks(word_end(first)) == ':';
}

bool is_lp_solve(const char *text)
{
    Word first = word_at(text + strspn(text, " \t\n"));
    return *first.start == '/' ||
           (*first.start != '\\' && (opens_lp_solve(text) || !opens_cplex(first)) &&
            has_statements(text));
}

bool has_nl_header(const char *text, const char *letters)
{
    Word first = word_at(text);
    return first.length > 0 && strchr(letters, *first.start) &&
           strspn(first.start + 1, "0123456789\r") >= first.length - 1 &&
           is_digit(*skip_blanks(next_line(text)));
}

Format format_of_content(const Source *source)
{
    const char *line = source->text;
    while (*line && word_at(line).length == 0) {
        line = next_line(line);
    }
    Word first = word_at(line);
    if (first.length == 0) {
        return FORMAT_UNKNOWN;
    }
    if (has_nl_header(line, "g")) {
        return FORMAT_NL;
    }
    if (*first.start == '\\') {
        return FORMAT_LP;
    }
    if (*first.start == '*' ||
        (word_is(first, "name|rows|objsense|objname") && *skip_blanks(word_end(first)) != ':')) {
        return FORMAT_MPS;
    }
    bool statements = has_statements(line);
    return (statements ? opens_lp_solve(line) : opens_cplex(first)) ? FORMAT_LP : FORMAT_UNKNOWN;
}
