/* The functions of the language. */
#ifndef LANGUAGE_PARSE_BUILTIN_H
#define LANGUAGE_PARSE_BUILTIN_H

#include "model/expression/expression.h"

typedef enum BuiltinKind {
    BUILTIN_OPERATOR, /* one of the model's operators, so it can take variables */
    BUILTIN_ROUND,
    BUILTIN_TRUNC,
    BUILTIN_LENGTH,
    BUILTIN_SUBSTR,
    BUILTIN_CARD, /* from here on, the second argument, or the only one, is a set */
    BUILTIN_FIRST,
    BUILTIN_LAST,
    BUILTIN_MEMBER,
    BUILTIN_ORD, /* from here on, the first argument is a member, and a dummy implies its set */
    BUILTIN_ORD0,
    BUILTIN_NEXT,
    BUILTIN_PREV,
    BUILTIN_NEXTW,
    BUILTIN_PREVW,
} BuiltinKind;

typedef struct Builtin {
    const char *name;
    BuiltinKind kind;
    int least, most; /* arguments */
    Operator op;
} Builtin;

/* These return NULL if there is none. */
const Builtin *builtin_named(const char *name);
const Builtin *builtin_for(Operator op);
const char *builtin_nearest(const char *name);

#endif
