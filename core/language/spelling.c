/* Writes names and subscripts, quoting those that would not read back. */
#include "language/spelling.h"

#include "base/guard.h"
#include "base/text/number.h"
#include "language/parse/token.h"

#include <slater/files.h>
#include <string.h>

static const char *const RESERVED[] = {
    "Infinity", "and",  "bounds", "by",  "cross", "diff",    "div",  "else",  "if",     "in",
    "inter",    "less", "mod",    "not", "or",    "symdiff", "then", "union", "within",
};

void spell_string(Text *text, const char *string, char quote)
{
    text_add_char(text, quote);
    for (; *string; string++) {
        if (*string == quote) {
            text_add_char(text, quote);
        }
        text_add_char(text, *string);
    }
    text_add_char(text, quote);
}

static bool needs_no_quotes(const char *string)
{
    size_t length = word_length(string);
    for (size_t step = length; step > 0; length += step) {
        step = strspn(string + length, "0123456789+-.");
        step += word_length(string + length + step);
    }
    return length > 0 && !string[length] && strcmp(string, "Infinity") != 0;
}

void spell_atom(Text *text, Atom atom)
{
    if (!atom.text) {
        text_add_number(text, atom.number);
    } else if (needs_no_quotes(atom.text)) {
        text_add(text, atom.text);
    } else {
        spell_string(text, atom.text, '\'');
    }
}

void spell_member(Text *text, const char *family, const Atom *tuple, int dimension)
{
    text_add(text, family);
    for (int i = 0; i < dimension; i++) {
        text_add_char(text, i == 0 ? '[' : ',');
        spell_atom(text, tuple[i]);
    }
    if (dimension > 0) {
        text_add_char(text, ']');
    }
}

static size_t plain_word_length(const char *text)
{
    Token word = {TOKEN_WORD, text, text + word_length(text), 0};
    for (int i = 0; i < LENGTH(RESERVED); i++) {
        if (*text == *RESERVED[i] && token_is(word, RESERVED[i])) {
            return 0;
        }
    }
    return (size_t)(word.end - word.start);
}

/* Only a subscript that reads back with the same spelling counts. */
static size_t plain_subscript_length(const char *text)
{
    size_t length = strcspn(text, ",]");
    if (*text == '\'') {
        length = 1 + strcspn(text + 1, "'\n");
        const char *blank = memchr(text, ' ', length);
        bool must_be_quoted = blank || word_length(text + 1) == 0;
        return text[length] == '\'' && must_be_quoted ? length + 1 : 0;
    }
    size_t digits = strspn(text, "0123456789");
    if (digits == length && length < 10) {
        return *text == '0' && length > 1 ? 0 : length;
    }
    double number;
    char shortest[NUMBER_TEXT_SIZE];
    if (length > 0 && number_scan(text, length, &number) == length) {
        number_text(number, shortest);
        return strlen(shortest) == length && memcmp(shortest, text, length) == 0 ? length : 0;
    }
    return plain_word_length(text);
}

static bool is_plain(const char *name)
{
    const char *at = name + plain_word_length(name);
    if (at == name || *at != '[') {
        return at > name && !*at;
    }
    int count = 0;
    do {
        size_t length = plain_subscript_length(++at);
        if (length == 0 || ++count > LIMIT_DIMENSION) {
            return false;
        }
        at += length;
    } while (*at == ',');
    return strcmp(at, "]") == 0;
}

void spell_name(Text *text, const char *name)
{
    if (is_plain(name)) {
        text_add(text, name);
    } else {
        spell_string(text, name, '`');
    }
}

char *slt_quote_name(const char *name)
{
    Guard guard;
    GUARD(&guard, NULL, NULL);
    if (!name) {
        fail(SLT_ERROR_ARGUMENT, "no name was given");
    }
    Text text = text_new(guard.scratch);
    spell_name(&text, name);
    char *quoted = string_for_caller(text.bytes);
    guard_leave(&guard);
    return quoted;
}
