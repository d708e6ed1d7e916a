#include "io/lp/token.h"

#include "base/text/number.h"

#include <math.h>
#include <string.h>

/* Subscripts longer than this are not looked for, which keeps scanning linear. */
enum { LONGEST_SUBSCRIPT = 1000 };

LpScanner lp_scanner(const Source *source)
{
    static const char GUROBI[] = "\\ LP format - for model browsing";
    enum { HEADER_BYTES = 4096 };
    size_t length = source->length < HEADER_BYTES ? source->length : HEADER_BYTES;
    return (LpScanner){source, memmem(source->text, length, GUROBI, strlen(GUROBI)) != NULL, false};
}

/* Signs pasted from a typeset page. */
static LpKind typeset_kind(const char *at)
{
    static const struct {
        const char *text;
        LpKind kind;
    } SIGNS[] = {{"−", LP_MINUS},    {"–", LP_MINUS},   {"≤", LP_AT_MOST},
                 {"≥", LP_AT_LEAST}, {"⩽", LP_AT_MOST}, {"⩾", LP_AT_LEAST}};
    for (int i = 0; *at == '\xe2' && i < (int)(sizeof SIGNS / sizeof *SIGNS); i++) {
        if (strncmp(at, SIGNS[i].text, strlen(SIGNS[i].text)) == 0) {
            return SIGNS[i].kind;
        }
    }
    return LP_NAME;
}

/* The bracket that closes the one at `open` on this line, or NULL. Any character may stand in
 * x[...], as in flow[New York,1:2], and any but a space in x(...). */
static const char *subscript_end(const char *open)
{
    char closing = *open == '[' ? ']' : ')';
    int depth = 0;
    for (const char *at = open; *at && *at != '\n' && at - open < LONGEST_SUBSCRIPT; at++) {
        if (closing == ')' && is_blank(*at)) {
            break;
        }
        depth += (*at == *open) - (*at == closing);
        if (depth == 0) {
            return at;
        }
    }
    return NULL;
}

static const char *name_end(const char *start, bool spaced, bool colons)
{
    for (const char *at = start;; at++) {
        switch (*at) {
        case '[':
        case '(': {
            const char *end = at > start ? subscript_end(at) : NULL;
            if (!end && *at == '[') {
                return at;
            }
            at = end ? end : at;
            break;
        }
        case '+':
        case '-':
        case '*':
            if (!spaced) {
                return at;
            }
            break;
        case ':':
            if ((unsigned char)at[1] <= ' ' || at[1] == ':' ||
                (!colons && (!spaced || is_digit(at[1])))) {
                return at;
            }
            break;
        case '\xe2':
            if (!spaced && typeset_kind(at) != LP_NAME) {
                return at;
            }
            break;
        case '<':
        case '>':
        case '=':
        case '^':
        case ']':
        case '\\':
        case '\n':
        case '\0':
            return at;
        default:
            if (is_blank(*at)) {
                return at;
            }
        }
    }
}

static LpToken symbol_at(const char *at)
{
    static const struct {
        char text[4];
        LpKind kind;
    } SYMBOLS[] = {
        {"+", LP_PLUS},     {"->", LP_IMPLIES},  {"-", LP_MINUS},     {":", LP_COLON},
        {"<=", LP_AT_MOST}, {"<->", LP_IMPLIES}, {"<", LP_AT_MOST},   {">=", LP_AT_LEAST},
        {">", LP_AT_LEAST}, {"=<", LP_AT_MOST},  {"=>", LP_AT_LEAST}, {"==", LP_EQUAL},
        {"=", LP_EQUAL},    {"**", LP_POWER},    {"*", LP_TIMES},     {"^", LP_POWER},
        {"/", LP_DIVIDE},   {"[", LP_OPEN},      {"]", LP_CLOSE},
    };
    for (size_t i = 0; i < sizeof SYMBOLS / sizeof *SYMBOLS; i++) {
        const char *text = SYMBOLS[i].text;
        if (*at == *text && (!text[1] || strncmp(at, text, strlen(text)) == 0)) {
            return (LpToken){.kind = SYMBOLS[i].kind, .text = {at, strlen(text)}};
        }
    }
    return (LpToken){.kind = typeset_kind(at), .text = {at, strlen("−")}};
}

static LpToken number_at(const LpScanner *scanner, const char *at)
{
    const Source *source = scanner->source;
    LpToken token = {.kind = LP_NUMBER, .text = {at, 0}};
    token.text.length =
        number_scan(at, (size_t)(source->text + source->length - at), &token.number);
    const char *end = word_end(token.text);
    if (token.text.length == 0 ||
        (scanner->spaced && name_end(end, false, false) > end && *end != ',')) {
        token.kind = LP_NAME;
    } else if ((*end == ',' || *end == '.' || *end == '\'') && is_digit(end[1])) {
        fail_at(SLT_ERROR_INPUT, source, at,
                "'%.*s' is not a number; write a decimal point, and nothing between the thousands",
                SHOWN(word_at(at)));
    }
    return token;
}

LpToken lp_token_at(const LpScanner *scanner, const char *at)
{
    bool starts_line = at == scanner->source->text;
    for (at = skip_blanks(at); *at == '\n' || *at == '\\'; at = skip_blanks(next_line(at))) {
        starts_line = true;
    }
    LpToken token = {.kind = LP_NAME};
    if (!*at) {
        return (LpToken){LP_END_OF_TEXT, {at, 0}, 0, true};
    }
    if (is_digit(*at) || *at == '.') {
        token = number_at(scanner, at);
    } else if (!is_letter(*at)) {
        token = symbol_at(at);
    }
    if (token.kind == LP_NAME) {
        token.text = (Word){at, (size_t)(name_end(at, scanner->spaced, scanner->colons) - at)};
    }
    token.starts_line = starts_line;
    return token;
}

Word lp_label_at(const LpScanner *scanner, const LpToken *token, const char **after)
{
    const char *start = token->text.start;
    const char *end = name_end(start, false, scanner->colons);
    while (*end == '-' || *end == '+' || *end == '*' || (*end == '\xe2' && end > start)) {
        end = name_end(end + 1, false, scanner->colons);
    }
    /* A word that ends with a colon is a label, whatever else it holds. */
    Word word = word_at(start);
    if (word.length > 1 && word_end(word)[-1] == ':' && word_end(word)[-2] != ':' &&
        word_end(word) > end && !memchr(start, '\\', word.length)) {
        end = word_end(word) - 1;
    }
    const char *colon = skip_blanks(end);
    if (end == start || *colon != ':' || colon[1] == ':') {
        return (Word){start, 0};
    }
    *after = colon + 1;
    return (Word){start, (size_t)(end - start)};
}
