/* Moving through an LP file, and telling its section headers from variables of the same names. */
#include "io/lp/reader.h"

#include <string.h>

static const struct {
    const char *first, *second;
    LpSection section;
} HEADERS[] = {
    {"subject", "to", LP_CONSTRAINTS},
    {"such", "that", LP_CONSTRAINTS},
    {"lazy", "constraints", LP_FURTHER_CONSTRAINTS},
    {"user|model", "cuts", LP_FURTHER_CONSTRAINTS},
    {"delayed", "rows", LP_FURTHER_CONSTRAINTS},
    {"general", "constraint|constraints|constrs", LP_GENERAL_CONSTRAINTS},
    {"semi", "continuous", LP_SEMI_CONTINUOUS},
    {"semi", "integer|integers", LP_SEMI_INTEGERS},
    {"partial", "integer|integers", LP_PARTIAL_INTEGERS},
    {"min|minimize|minimise|minimum", NULL, LP_MINIMIZE},
    {"max|maximize|maximise|maximum", NULL, LP_MAXIMIZE},
    {"st|s.t.|st.|s.t|subjectto|suchthat", NULL, LP_CONSTRAINTS},
    {"bounds|bound", NULL, LP_BOUNDS},
    {"gen|gens|general|generals|int|ints|integer|integers", NULL, LP_GENERALS},
    {"bin|bins|binary|binaries", NULL, LP_BINARIES},
    {"semi|semis|semicontinuous|s.c.", NULL, LP_SEMI_CONTINUOUS},
    {"s.i.", NULL, LP_SEMI_INTEGERS},
    {"p.i.", NULL, LP_PARTIAL_INTEGERS},
    {"sos|sos1|sos2", NULL, LP_SOS},
    {"gencons|genconstr", NULL, LP_GENERAL_CONSTRAINTS},
    {"pwl|pwlobj|scenario", NULL, LP_UNSUPPORTED},
    {"end", NULL, LP_END},
};

bool lp_is_keyword(Word word)
{
    for (int i = 0; i < LENGTH(HEADERS); i++) {
        if (!HEADERS[i].second && word_is(word, HEADERS[i].first)) {
            return true;
        }
    }
    return word_is(word, "subject|such|free|inf|infinity|nan");
}

void lp_advance(LpReader *reader)
{
    draft_tick(&reader->draft);
    reader->token = lp_peek(reader);
}

LpToken lp_peek(const LpReader *reader)
{
    return lp_token_at(&reader->scanner, word_end(reader->token.text));
}

static Word letters_at(const char *at)
{
    const char *end = at;
    while (is_letter(*end) || is_digit(*end) || *end == '.') {
        end++;
    }
    return (Word){at, (size_t)(end - at)};
}

static size_t indent_of(const LpReader *reader, const char *at)
{
    size_t indent = 0;
    while (at - indent > reader->draft.source->text && at[-1 - (ptrdiff_t)indent] != '\n') {
        indent++;
    }
    return indent;
}

/* In a list of names only the layout tells the variable `bin` from the header: writers indent the
 * names, or else spell their headers out, with capitals. */
static bool laid_out_as_header(const LpReader *reader, Word word, const LpToken *next)
{
    enum { ABBREVIATED = 4 };
    Word above = reader->header;
    bool same_case = (*word.start < 'a') == (*above.start < 'a');
    bool same_style = (word.length <= ABBREVIATED) == (above.length <= ABBREVIATED);
    return next->starts_line && indent_of(reader, word.start) <= indent_of(reader, above.start) &&
           same_case && (same_style || word_is(word, "sos"));
}

static bool is_header_here(const LpReader *reader, LpSection section, Word word)
{
    LpToken next = lp_token_at(&reader->scanner, word_end(word));
    bool in_objective = reader->section == LP_MINIMIZE || reader->section == LP_MAXIMIZE;
    if (reader->section == LP_NO_SECTION) {
        return true;
    }
    if (section <= LP_CONSTRAINTS && !(section == LP_CONSTRAINTS && in_objective)) {
        return false;
    }
    /* The constraints are still to come, so this is the objective's one term. */
    if (in_objective && (word_is(next.text, "subject|such") ||
                         (section != LP_CONSTRAINTS && word_is(next.text, "st|s.t.|st.")))) {
        return false;
    }
    if (next.kind == LP_COLON) {
        return section == LP_CONSTRAINTS ||
               (section == LP_BOUNDS &&
                lp_token_at(&reader->scanner, word_end(next.text)).starts_line);
    }
    bool known = draft_find_column(&reader->draft, word) >= 0;
    if (lp_is_relation(&next) || next.kind == LP_TIMES || next.kind == LP_POWER) {
        return section == LP_CONSTRAINTS && next.starts_line;
    }
    if (lp_is_sign(&next)) {
        return section <= LP_BOUNDS && (next.starts_line || !known);
    }
    if (reader->section == LP_BOUNDS && !next.starts_line && word_is(next.text, "free")) {
        return false;
    }
    if (reader->section < LP_GENERALS || !known) {
        return true;
    }
    return section == LP_END ? next.kind == LP_END_OF_TEXT
                             : laid_out_as_header(reader, word, &next);
}

LpSection lp_header(const LpReader *reader, Word *header)
{
    enum { LONGEST_KEYWORD = 15 };
    const LpToken *token = &reader->token;
    bool may_share_line = reader->section <= LP_MAXIMIZE;
    if (token->kind != LP_NAME || token->text.length > LONGEST_KEYWORD ||
        !(token->starts_line || may_share_line)) {
        return LP_NO_SECTION;
    }
    Word first = letters_at(token->text.start);
    const char *gap = word_end(first);
    Word second = letters_at(*gap == '-' ? gap + 1 : skip_blanks(gap));
    for (int i = 0; i < LENGTH(HEADERS); i++) {
        if (!word_is(first, HEADERS[i].first)) {
            continue;
        }
        if (HEADERS[i].second && word_is(second, HEADERS[i].second)) {
            *header = (Word){first.start, (size_t)(word_end(second) - first.start)};
            return HEADERS[i].section;
        }
        if (!HEADERS[i].second && first.length == token->text.length) {
            *header = first;
            return is_header_here(reader, HEADERS[i].section, first) ? HEADERS[i].section
                                                                     : LP_NO_SECTION;
        }
    }
    return LP_NO_SECTION;
}

bool lp_at_section_end(const LpReader *reader)
{
    Word header;
    return reader->token.kind == LP_END_OF_TEXT || lp_header(reader, &header) != LP_NO_SECTION;
}

void lp_fail_expecting(const LpReader *reader, const char *expected)
{
    const Source *source = reader->draft.source;
    Word found = reader->token.text;
    if (reader->token.kind == LP_END_OF_TEXT) {
        FAIL_LP(reader, found.start - (source->length > 0 && found.start[-1] == '\n'),
                "the file is cut short: expected %s", expected);
    }
    FAIL_LP(reader, found.start, "expected %s, not '%.*s'", expected, SHOWN(found));
}

double lp_take_signs(LpReader *reader)
{
    double sign = 1;
    for (; lp_is_sign(&reader->token); lp_advance(reader)) {
        sign = reader->token.kind == LP_MINUS ? -sign : sign;
    }
    return sign;
}

int lp_column(LpReader *reader, Word name)
{
    int column = draft_column(&reader->draft, name);
    if (column == reader->sole_uses.count) {
        PUSH(reader->draft.pool, reader->sole_uses, (Word){0});
    }
    reader->sole_uses.items[column].length = 0;
    return column;
}

int lp_take_column(LpReader *reader)
{
    Word name = reader->token.text;
    if (reader->token.kind != LP_NAME || strchr(".,;)", *name.start)) {
        lp_fail_expecting(reader, "a variable");
    }
    if (*name.start == '(' && !memchr(name.start, ')', name.length)) {
        FAIL_LP(reader, name.start, "the LP format has no parentheses; multiply this out");
    }
    int column = lp_column(reader, name);
    lp_advance(reader);
    return column;
}
