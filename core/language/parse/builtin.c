/* The table of built-in functions. */
#include "language/parse/builtin.h"

#include "base/text/match.h"

#include <limits.h>
#include <string.h>

static const Builtin BUILTINS[] = {
    {"abs", BUILTIN_OPERATOR, 1, 1, OP_ABS},       {"sqrt", BUILTIN_OPERATOR, 1, 1, OP_SQRT},
    {"exp", BUILTIN_OPERATOR, 1, 1, OP_EXP},       {"log", BUILTIN_OPERATOR, 1, 1, OP_LOG},
    {"log10", BUILTIN_OPERATOR, 1, 1, OP_LOG10},   {"max", BUILTIN_OPERATOR, 1, INT_MAX, OP_MAX},
    {"min", BUILTIN_OPERATOR, 1, INT_MAX, OP_MIN}, {"norm", BUILTIN_OPERATOR, 1, INT_MAX, OP_NORM},
    {"sin", BUILTIN_OPERATOR, 1, 1, OP_SIN},       {"cos", BUILTIN_OPERATOR, 1, 1, OP_COS},
    {"tan", BUILTIN_OPERATOR, 1, 1, OP_TAN},       {"asin", BUILTIN_OPERATOR, 1, 1, OP_ASIN},
    {"acos", BUILTIN_OPERATOR, 1, 1, OP_ACOS},     {"atan", BUILTIN_OPERATOR, 1, 1, OP_ATAN},
    {"atan2", BUILTIN_OPERATOR, 2, 2, OP_ATAN2},   {"sinh", BUILTIN_OPERATOR, 1, 1, OP_SINH},
    {"cosh", BUILTIN_OPERATOR, 1, 1, OP_COSH},     {"tanh", BUILTIN_OPERATOR, 1, 1, OP_TANH},
    {"asinh", BUILTIN_OPERATOR, 1, 1, OP_ASINH},   {"acosh", BUILTIN_OPERATOR, 1, 1, OP_ACOSH},
    {"atanh", BUILTIN_OPERATOR, 1, 1, OP_ATANH},   {"floor", BUILTIN_OPERATOR, 1, 1, OP_FLOOR},
    {"ceil", BUILTIN_OPERATOR, 1, 1, OP_CEIL},     {.name = "round", BUILTIN_ROUND, 1, 2},
    {.name = "trunc", BUILTIN_TRUNC, 1, 2},        {.name = "length", BUILTIN_LENGTH, 1, 1},
    {.name = "substr", BUILTIN_SUBSTR, 2, 3},      {.name = "card", BUILTIN_CARD, 1, 1},
    {.name = "first", BUILTIN_FIRST, 1, 1},        {.name = "last", BUILTIN_LAST, 1, 1},
    {.name = "member", BUILTIN_MEMBER, 2, 2},      {.name = "ord", BUILTIN_ORD, 2, 2},
    {.name = "ord0", BUILTIN_ORD0, 2, 2},          {.name = "next", BUILTIN_NEXT, 2, 3},
    {.name = "prev", BUILTIN_PREV, 2, 3},          {.name = "nextw", BUILTIN_NEXTW, 2, 3},
    {.name = "prevw", BUILTIN_PREVW, 2, 3},
};

const Builtin *builtin_named(const char *name)
{
    for (int i = 0; i < LENGTH(BUILTINS); i++) {
        if (strcmp(BUILTINS[i].name, name) == 0) {
            return &BUILTINS[i];
        }
    }
    return NULL;
}

const Builtin *builtin_for(Operator op)
{
    for (int i = 0; i < LENGTH(BUILTINS); i++) {
        if (BUILTINS[i].kind == BUILTIN_OPERATOR && BUILTINS[i].op == op) {
            return &BUILTINS[i];
        }
    }
    return NULL;
}

const char *builtin_nearest(const char *name)
{
    Suggestion suggestion = {.word = name};
    for (int i = 0; i < LENGTH(BUILTINS); i++) {
        suggestion_consider(&suggestion, BUILTINS[i].name);
    }
    return strcmp(name, "ln") == 0 ? "log" : suggestion.best;
}
