/* The tokens of models and of data sections. Reading one has no state, so looking ahead is free. */
#ifndef LANGUAGE_PARSE_TOKEN_H
#define LANGUAGE_PARSE_TOKEN_H

#include "language/parse/document.h"

/* A sign of one character is its own kind. */
enum {
    TOKEN_END = 0,
    TOKEN_WORD = 256,
    TOKEN_BACKQUOTED,
    TOKEN_STRING,
    TOKEN_NUMBER,
    TOKEN_POWER_SIGN, /* ² or ³, with its number */
    TOKEN_ASSIGN,
    TOKEN_RANGE,
    TOKEN_AT_MOST,
    TOKEN_AT_LEAST,
    TOKEN_UNEQUAL,
    TOKEN_AND,
    TOKEN_OR,
    TOKEN_IMPLIES,
    TOKEN_OPEN_PIECES,
    TOKEN_CLOSE_PIECES,
    TOKEN_STRAY, /* a character that means nothing */
};

typedef struct Token {
    int kind;
    const char *start, *end;
    double number;
} Token;

/* The first token at or after `at`. */
Token token_at(const Document *document, const char *at);
/* The same for data, where a number has its sign and a word is any run of characters. */
Token token_in_data(const Document *document, const char *at);
bool token_is(Token token, const char *word);
/* Appends the token's text, without its quotes. */
void token_add_text(Text *text, Token token);

/* The bytes of the word that starts here, or 0. */
size_t word_length(const char *text);
/* The bytes of the white space character here, or 0. */
size_t blank_length(const char *text);

/* Fails at a token that is not what is `wanted`, with the likeliest cause. */
_Noreturn void reject_token(const Document *document, Token token, const char *wanted);
/* Fails if `comma` is a comma between two digits. */
void reject_decimal_comma(const Document *document, const char *comma);

#endif
