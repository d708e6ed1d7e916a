/* The lexer, for the model and for data sections. */
#include "language/parse/token.h"

#include "base/text/number.h"

#include <math.h>
#include <string.h>

enum { LONGEST_SHOWN = 40, LONGEST_FORTRAN_NUMBER = 64 };

#define MINUS_SIGN "\u2212"

/* Longer signs come before their beginnings. */
static const struct {
    const char *text;
    int kind;
    double number;
} SIGNS[] = {
    {":=", TOKEN_ASSIGN, 0},
    {"..", TOKEN_RANGE, 0},
    {"<=", TOKEN_AT_MOST, 0},
    {">=", TOKEN_AT_LEAST, 0},
    {"=<", TOKEN_AT_MOST, 0},
    {"=>", TOKEN_AT_LEAST, 0},
    {"==>", TOKEN_IMPLIES, 0},
    {"==", '=', 0},
    {"**", '^', 0},
    {"!=", TOKEN_UNEQUAL, 0},
    {"<>", TOKEN_UNEQUAL, 0},
    {"&&", TOKEN_AND, 0},
    {"||", TOKEN_OR, 0},
    {"<<", TOKEN_OPEN_PIECES, 0},
    {">>", TOKEN_CLOSE_PIECES, 0},
    {"≤", TOKEN_AT_MOST, 0},
    {"⩽", TOKEN_AT_MOST, 0},
    {"≥", TOKEN_AT_LEAST, 0},
    {"⩾", TOKEN_AT_LEAST, 0},
    {"≠", TOKEN_UNEQUAL, 0},
    {MINUS_SIGN, '-', 0},
    {"\u2013", '-', 0},
    {"×", '*', 0},
    {"\u00b7", '*', 0},
    {"\u22c5", '*', 0},
    {"\u2217", '*', 0},
    {"²", TOKEN_POWER_SIGN, 2},
    {"³", TOKEN_POWER_SIGN, 3},
    {"∞", TOKEN_NUMBER, INFINITY},
};

static bool is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

static bool starts_with(const char *text, const char *start)
{
    return *text == *start && strncmp(text, start, strlen(start)) == 0;
}

/* Stops at a byte that does not continue the character, so it never passes the final NUL. */
static size_t decode(const char *text, unsigned *code)
{
    const unsigned char *bytes = (const unsigned char *)text;
    size_t wanted = bytes[0] < 0xC0 ? 1 : bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    *code = wanted == 1 ? bytes[0] : bytes[0] & (0x7FU >> wanted);
    size_t length = 1;
    for (; length < wanted && (bytes[length] & 0xC0) == 0x80; length++) {
        *code = *code << 6 | (bytes[length] & 0x3FU);
    }
    return length;
}

static bool is_wide_blank(unsigned code)
{
    return code == 0xA0 || (code >= 0x2000 && code <= 0x200B) || code == 0x202F || code == 0x3000 ||
           code == 0xFEFF;
}

size_t blank_length(const char *text)
{
    if ((unsigned char)*text < 0x80) {
        return *text == ' ' || (*text >= '\t' && *text <= '\r');
    }
    unsigned code;
    size_t length = decode(text, &code);
    return is_wide_blank(code) ? length : 0;
}

/* Beyond ASCII, all but the blocks of punctuation and mathematical signs counts as a letter. */
static size_t letter_length(const char *text)
{
    if ((unsigned char)*text < 0x80) {
        return ((*text | 0x20) >= 'a' && (*text | 0x20) <= 'z') || *text == '_';
    }
    unsigned code;
    size_t length = decode(text, &code);
    bool subscript = code >= 0x2080 && code <= 0x209C;
    bool sign = (code < 0xC0 && code != 0xB5) || code == 0xD7 || code == 0xF7 ||
                (code >= 0x2000 && code <= 0x2BFF && !subscript);
    return sign || is_wide_blank(code) ? 0 : length;
}

size_t word_length(const char *text)
{
    size_t length = letter_length(text);
    for (size_t step = length; step > 0; length += step) {
        step = is_digit(text[length]) ? 1 : letter_length(text + length);
    }
    return length;
}

static const char *skip_blanks(const Document *document, const char *at)
{
    for (;;) {
        size_t blank = blank_length(at);
        if (blank > 0) {
            at += blank;
        } else if (*at == '#') {
            at = strchrnul(at, '\n');
        } else if (at[0] == '/' && at[1] == '*') {
            const char *end = at + 2;
            while (*end && !starts_with(end, "*/")) {
                end++;
            }
            if (!*end) {
                reject_at(document, at, "this comment has no closing '*/'");
            }
            at = end + 2;
        } else {
            return at;
        }
    }
}

static Token quoted_token(const Document *document, const char *start)
{
    char quote = *start;
    for (const char *at = start + 1; *at; at++) {
        if (*at == '\n' && quote != '`' && at[-1] != '\\') {
            break;
        }
        if (*at == quote && *++at != quote) {
            return (Token){quote == '`' ? TOKEN_BACKQUOTED : TOKEN_STRING, start, at, 0};
        }
    }
    reject_at(document, start, "this %c is never closed", quote);
}

/* Takes 1..3 as a range, and the Fortran exponent of 1.5d-3. */
static size_t number_length(const char *text, size_t available, double *number)
{
    size_t length = number_scan(text, available, number);
    if (length > 0 && text[length - 1] == '.' && text[length] == '.') {
        return length - 1;
    }
    if (length > 0 && length < LONGEST_FORTRAN_NUMBER && (text[length] | 0x20) == 'd') {
        char copy[2 * LONGEST_FORTRAN_NUMBER];
        size_t copied = available < sizeof copy ? available : sizeof copy;
        memcpy(copy, text, copied);
        copy[length] = 'e';
        return number_scan(copy, copied, number);
    }
    return length;
}

static Token number_token(const Document *document, const char *start, size_t length, double number)
{
    if (isinf(number)) {
        reject_at(document, start, "this number is too large; for no limit, write Infinity");
    }
    return (Token){TOKEN_NUMBER, start, start + length, number};
}

static Token sign_token(const char *at)
{
    if (!strchr("+-/^()[]{},;", *at)) {
        for (int i = 0; i < LENGTH(SIGNS); i++) {
            if (starts_with(at, SIGNS[i].text)) {
                return (Token){SIGNS[i].kind, at, at + strlen(SIGNS[i].text), SIGNS[i].number};
            }
        }
        if (!strchr("*:<>=!&.", *at)) {
            unsigned code;
            return (Token){TOKEN_STRAY, at, at + decode(at, &code), 0};
        }
    }
    return (Token){*at, at, at + 1, 0};
}

Token token_at(const Document *document, const char *at)
{
    at = skip_blanks(document, at);
    if (!*at) {
        return (Token){TOKEN_END, at, at, 0};
    }
    size_t length = starts_with(at, "s.t.") ? strlen("s.t.") : word_length(at);
    if (length > 0) {
        Token word = {TOKEN_WORD, at, at + length, 0};
        return token_is(word, "Infinity") ? (Token){TOKEN_NUMBER, at, word.end, INFINITY} : word;
    }
    if (is_digit(*at) || (*at == '.' && is_digit(at[1]))) {
        double number = 0;
        length = number_length(at, (size_t)(document_end(document) - at), &number);
        return number_token(document, at, length, number);
    }
    return *at == '\'' || *at == '"' || *at == '`' ? quoted_token(document, at) : sign_token(at);
}

static bool ends_data_word(const char *at)
{
    return !*at || strchr(",;:=()[]*#'\"`", *at) || blank_length(at) > 0 || starts_with(at, "/*");
}

Token token_in_data(const Document *document, const char *at)
{
    at = skip_blanks(document, at);
    if (ends_data_word(at)) {
        return *at == '*' ? (Token){'*', at, at + 1, 0} : token_at(document, at);
    }
    Token word = {TOKEN_WORD, at, at, 0};
    while (!ends_data_word(word.end)) {
        word.end++;
    }
    size_t minus = starts_with(at, MINUS_SIGN) ? strlen(MINUS_SIGN) : *at == '-';
    Token digits = {TOKEN_WORD, at + minus + (*at == '+'), word.end, 0};
    size_t length = (size_t)(digits.end - digits.start);
    double sign = minus ? -1 : 1;
    if (token_is(digits, "Infinity")) {
        return (Token){TOKEN_NUMBER, at, word.end, sign * INFINITY};
    }
    if ((is_digit(*digits.start) || *digits.start == '.') &&
        number_length(digits.start, length, &digits.number) == length) {
        return number_token(document, at, (size_t)(word.end - at), sign * digits.number);
    }
    return word;
}

bool token_is(Token token, const char *word)
{
    size_t length = (size_t)(token.end - token.start);
    return token.kind == TOKEN_WORD && *token.start == *word && strlen(word) == length &&
           memcmp(token.start, word, length) == 0;
}

void token_add_text(Text *text, Token token)
{
    if (token.kind != TOKEN_STRING && token.kind != TOKEN_BACKQUOTED) {
        text_add_bytes(text, token.start, (size_t)(token.end - token.start));
        return;
    }
    for (const char *at = token.start + 1; at < token.end - 1; at++) {
        text_add_char(text, *at);
        at += *at == *token.start;
    }
}

void reject_decimal_comma(const Document *document, const char *comma)
{
    if (comma > document->text.bytes && *comma == ',' && is_digit(comma[-1]) &&
        is_digit(comma[1])) {
        reject_at(document, comma,
                  "a comma cannot stand in a number: write a decimal point, as in 2.5, and "
                  "nothing between thousands");
    }
}

void reject_token(const Document *document, Token token, const char *wanted)
{
    reject_decimal_comma(document, token.start);
    if (token.start > document->text.bytes) {
        reject_decimal_comma(document, token.start - 1);
    }
    if (token.kind == TOKEN_END) {
        const char *last = token.start;
        while (last > document->text.bytes && blank_length(last - 1) == 1) {
            last--;
        }
        reject_at(document, last, "expected %s, but the text ends here", wanted);
    }
    int shown = token.end - token.start > LONGEST_SHOWN ? 0 : (int)(token.end - token.start);
    if (shown == 0) {
        reject_at(document, token.start, "expected %s here", wanted);
    }
    bool curly = starts_with(token.start, "\u2018") || starts_with(token.start, "\u201c");
    reject_at(document, token.start, "expected %s, but found '%.*s'%s", wanted, shown, token.start,
              curly ? "; write straight quotes" : "");
}
