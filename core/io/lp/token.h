/* The tokens of an LP file. */
#ifndef IO_LP_TOKEN_H
#define IO_LP_TOKEN_H

#include "base/text/source.h"
#include "io/word.h"

typedef enum LpKind {
    LP_END_OF_TEXT,
    LP_NAME,
    LP_NUMBER, /* without a sign */
    LP_PLUS,
    LP_MINUS,
    LP_AT_MOST,
    LP_AT_LEAST,
    LP_EQUAL,
    LP_IMPLIES,
    LP_COLON,
    LP_TIMES,
    LP_POWER,
    LP_DIVIDE,
    LP_OPEN,
    LP_CLOSE,
} LpKind;

typedef struct LpToken {
    LpKind kind;
    Word text;
    double number;
    bool starts_line;
} LpToken;

typedef struct LpScanner {
    const Source *source;
    bool spaced; /* as Gurobi has it: "a-b" and "2x" are names */
    bool colons; /* as PuLP has it: "load_08:00" is a name */
} LpScanner;

LpScanner lp_scanner(const Source *source);
/* The first token at or after `at`. */
LpToken lp_token_at(const LpScanner *scanner, const char *at);
/* The name of a row that begins at this token, which may hold more than a variable's may, with
 * `after` set past its colon. Empty if there is none. */
Word lp_label_at(const LpScanner *scanner, const LpToken *token, const char **after);

static inline bool lp_is_sign(const LpToken *token)
{
    return token->kind == LP_PLUS || token->kind == LP_MINUS;
}

static inline bool lp_is_relation(const LpToken *token)
{
    return token->kind >= LP_AT_MOST && token->kind <= LP_EQUAL;
}

/* The relation with its sides exchanged. */
static inline LpKind lp_mirrored(LpKind relation)
{
    return relation == LP_EQUAL ? LP_EQUAL : relation == LP_AT_MOST ? LP_AT_LEAST : LP_AT_MOST;
}

#endif
