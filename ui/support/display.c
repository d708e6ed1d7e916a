#include "support/display.h"

#include "support/buffer.h"

#include <langinfo.h>
#include <stdlib.h>
#include <string.h>
#include <wchar.h>

enum { REPLACEMENT = 0xFFFD, LAST_CODE_POINT = 0x10FFFF };

static const struct {
    uint32_t code;
    const char *ascii;
} SPELLINGS[] = {
    {U'ε', "eps"}, {U'φ', "phi"}, {U'ξ', "xi"},  {U'Σ', "sum"}, {U'μ', "mu"}, {U'λ', "lambda"},
    {U'≤', "<="},  {U'≥', ">="},  {U'≠', "!="},  {U'≈', "~"},   {U'−', "-"},  {U'–', "-"},
    {U'—', "-"},   {U'·', "*"},   {U'×', "*"},   {U'…', "..."}, {U'→', "->"}, {U'←', "<-"},
    {U'↑', "^"},   {U'↓', "v"},   {U'∞', "inf"}, {U'²', "^2"},  {U'‖', "||"}, {U'±', "+-"},
    {U'─', "-"},   {U'│', "|"},   {U'•', "*"},   {U'◆', "*"},   {U'‘', "'"},  {U'’', "'"},
    {U'“', "\""},  {U'”', "\""},  {0x303, "~"},  {0xA0, " "},
};

bool locale_is_utf8(void)
{
    return strcmp(nl_langinfo(CODESET), "UTF-8") == 0;
}

uint32_t next_code_point(const char **text)
{
    static const uint32_t SMALLEST[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*text)++;
    if (bytes[0] < 0x80) {
        return bytes[0];
    }
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8) {
        return REPLACEMENT;
    }
    int extra = 1 + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    uint32_t code = bytes[0] & (0x3FU >> extra);
    for (int i = 1; i <= extra; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return REPLACEMENT;
        }
        code = code << 6 | (bytes[i] & 0x3FU);
    }
    if (code < SMALLEST[extra] || code > LAST_CODE_POINT || (code >= 0xD800 && code < 0xE000)) {
        return REPLACEMENT;
    }
    *text += extra;
    return code;
}

/* Marks that turn the direction of writing would reorder the text around a name. */
static bool steers_text(uint32_t code)
{
    return (code >= 0x2028 && code <= 0x202E) || (code >= 0x2066 && code <= 0x2069);
}

void buffer_add_as_markup(Buffer *markup, const char *text, int most_characters)
{
    for (int count = 1; *text; count++) {
        const char *start = text;
        uint32_t code = next_code_point(&text);
        if (count >= most_characters && *text) {
            buffer_add(markup, "…");
            return;
        }
        if (code < ' ' || (code >= 0x7f && code < 0xa0) || code == 0xfffe || code == 0xffff ||
            steers_text(code)) {
            buffer_format(markup, "\\x%02x", code);
        } else if (code == '<' || code == '>' || code == '&' || code == REPLACEMENT) {
            buffer_format(markup, "&#%u;", code);
        } else {
            buffer_add_bytes(markup, start, (size_t)(text - start));
        }
    }
}

static const char *ascii_spelling(uint32_t code)
{
    for (int i = 0; i < COUNT_OF(SPELLINGS); i++) {
        if (SPELLINGS[i].code == code) {
            return SPELLINGS[i].ascii;
        }
    }
    return NULL;
}

static void add_unusual(Buffer *shown, uint32_t code, const char *start, const char *end)
{
    bool utf8 = locale_is_utf8();
    const char *spelling = utf8 ? NULL : ascii_spelling(code);
    if (code == '\t') {
        buffer_add(shown, " ");
    } else if (code < 0xA0) {
        buffer_format(shown, "\\x%02x", code);
    } else if (code == REPLACEMENT) {
        buffer_add(shown, utf8 ? "\uFFFD" : "?");
    } else if (spelling) {
        buffer_add(shown, spelling);
    } else if (!utf8 || steers_text(code) || wcwidth((wchar_t)code) < 0) {
        buffer_format(shown, "\\u%04x", code);
    } else {
        buffer_add_bytes(shown, start, (size_t)(end - start));
    }
}

char *displayable(const char *text)
{
    Buffer shown = {0};
    while (*text) {
        const char *start = text;
        while ((*text >= ' ' && *text <= '~') || *text == '\n') {
            text++;
        }
        buffer_add_bytes(&shown, start, (size_t)(text - start));
        if (*text) {
            start = text;
            uint32_t code = next_code_point(&text);
            add_unusual(&shown, code, start, text);
        }
    }
    return buffer_take(&shown);
}

void display(FILE *stream, const char *format, ...)
{
    Buffer text = {0};
    BUFFER_ADD_VARARGS(&text, format);
    char *shown = displayable(text.bytes);
    fputs(shown, stream);
    free(shown);
    free(text.bytes);
}

static int next_width(const char **text)
{
    int width = wcwidth((wchar_t)next_code_point(text));
    return width < 0 ? 1 : width;
}

int display_width(const char *line)
{
    int width = 0;
    while (*line) {
        width += next_width(&line);
    }
    return width;
}

/* Where to break a line: at the last space that fits, or inside a word that is too long. */
static const char *break_point(const char *line, int room)
{
    const char *last_space = NULL;
    int used = 0;
    for (const char *at = line; *at;) {
        const char *start = at;
        if (*at == ' ' && at > line) {
            last_space = at;
        }
        used += next_width(&at);
        if (used > room && start > line) {
            return last_space ? last_space : start;
        }
    }
    return line + strlen(line);
}

static void wrap_line(Strings *lines, const char *line, int width)
{
    int indent = (int)strspn(line, " ");
    line += indent;
    if (indent + display_width(line) > width && indent > width / 2) {
        indent = width / 2;
    }
    do {
        const char *end = break_point(line, width - indent);
        APPEND(*lines, must_format("%*s%.*s", indent, "", (int)(end - line), line));
        line = end + strspn(end, " ");
    } while (*line);
}

Strings display_wrap(const char *text, int width)
{
    Strings lines = {0};
    char *shown = displayable(text);
    for (char *rest = shown; rest && *rest;) {
        wrap_line(&lines, strsep(&rest, "\n"), width);
    }
    free(shown);
    return lines;
}
