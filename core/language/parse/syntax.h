/* A parsed text: statements, and the trees of their expressions. */
#ifndef LANGUAGE_PARSE_SYNTAX_H
#define LANGUAGE_PARSE_SYNTAX_H

#include "base/hash_table.h"
#include "base/limits.h"
#include "base/watch.h"
#include "language/parse/document.h"

#include <stdint.h>

/* Dummy indices in scope at once: one bit each in Node.dummies. */
enum { LIMIT_DUMMIES = 64 };
/* Each level of nesting in the text may make a few levels of nodes. */
enum { DEEPEST_NODE = 5 * LIMIT_NESTING };

typedef enum NodeKind {
    NODE_NUMBER,
    NODE_STRING,
    NODE_DUMMY,
    NODE_NAME,   /* children: the subscripts */
    NODE_MEMBER, /* a variable that is found by its full name, as in a model from an MPS file */
    NODE_SUFFIX, /* x.lb */
    NODE_CALL,
    NODE_TUPLE,
    NODE_NEGATE,
    NODE_NOT,
    NODE_IF,        /* children: condition, then, and perhaps else */
    NODE_PIECEWISE, /* children: a tuple of breakpoints, one of slopes, the argument, its zero */
    /* Chains: each child but the first has the operator before it as its `join`. */
    NODE_LOGIC,
    NODE_COMPARE,
    NODE_SET_ALGEBRA,
    NODE_RANGE,
    NODE_CONCATENATE,
    NODE_SUM,
    NODE_PRODUCT,
    NODE_POWER,
    NODE_ITERATED, /* children: indexing, operand; `over` says how they are put together */
    NODE_INDEXING, /* children: items */
    NODE_ITEM,     /* children: the set, then a binder or a fixed value for each component */
    NODE_BINDER,
    NODE_LISTED_SET,
    NODE_TO_COME,
    /* children: a row, then a coefficient unless it is 1; `condition` is the indexing, or NULL */
    NODE_OBJ,
    NODE_COEFF,
} NodeKind;

/* An infix operator, or the way an iterated operator combines its values. */
typedef enum Join {
    JOIN_NONE,
    JOIN_OR,
    JOIN_AND,
    JOIN_BELOW,
    JOIN_AT_MOST,
    JOIN_EQUAL,
    JOIN_UNEQUAL,
    JOIN_AT_LEAST,
    JOIN_ABOVE,
    JOIN_IN,
    JOIN_NOT_IN,
    JOIN_WITHIN,
    JOIN_NOT_WITHIN,
    JOIN_UNION,
    JOIN_DIFF,
    JOIN_SYMDIFF,
    JOIN_INTER,
    JOIN_CROSS,
    JOIN_RANGE,
    JOIN_CONCATENATE,
    JOIN_PLUS,
    JOIN_MINUS,
    JOIN_LESS,
    JOIN_TIMES,
    JOIN_DIVIDE,
    JOIN_DIV,
    JOIN_MOD,
    JOIN_POWER,
    JOIN_MAX,
    JOIN_MIN,
    JOIN_NORM,
    JOIN_SETOF,
    JOIN_LIST, /* each value in turn, in a list of arguments */
} Join;

typedef struct Statement Statement;

typedef struct Node {
    uint8_t kind, join;
    /* Linking finds these four. */
    bool linked;
    bool varies;       /* it has a variable in it */
    uint8_t dimension; /* of a set's members; 0 for a value */
    uint64_t dummies;  /* the slots of those that it takes from outside */
    int count;
    struct Node **children;
    const char *at;
    union {
        double number;
        const char *text;
        int slot;
        Join over;
        const struct Builtin *builtin;
        struct Node *condition; /* of an indexing, or NULL */
    };
    union {
        Statement *declaration;   /* of a name */
        struct CachedSet *cached; /* the value of a set that takes no dummies */
    };
} Node;

typedef enum StatementKind {
    STATEMENT_SET,
    STATEMENT_PARAM,
    STATEMENT_VAR,
    STATEMENT_OBJECTIVE,
    STATEMENT_CONSTRAINT, /* the last of the declarations */
    STATEMENT_CHECK,
    STATEMENT_DATA_MODE,
    STATEMENT_DATA,
    STATEMENT_SKIPPED,
    STATEMENT_FOR,
    STATEMENT_IF,
    STATEMENT_CHOOSE_OBJECTIVE,
    STATEMENT_DELETE,
    STATEMENT_LET, /* the first of those that adjust a finished model */
    STATEMENT_FIX,
    STATEMENT_UNFIX,
    STATEMENT_BOUND,
    STATEMENT_HARD_BOUNDS,
    STATEMENT_SOFT_BOUNDS,
    STATEMENT_WEIGHT_BOUNDS,
    STATEMENT_WEIGHT, /* from here on they are about constraints */
    STATEMENT_HARD,
    STATEMENT_SOFT,
    STATEMENT_DROP,
    STATEMENT_RESTORE,
    STATEMENT_MOVE,
} StatementKind;

typedef LIST(Statement *) StatementList;

struct Statement {
    StatementKind kind;
    const char *keyword;
    const char *name; /* what it declares, gives data for, or has as its only target; or NULL */
    const char *name_at;
    Span span;
    Span value_span; /* of `value`, or failing that of `fallback`, or of a scalar's data */
    Node *indexing;
    Node *value;    /* after := or =; an objective; a constraint's comparison; a condition */
    Node *fallback; /* a default, or a variable's start */
    Node *lower, *upper;
    Node *condition; /* of an indicator constraint */
    Node *checks;  /* a tuple of what each value must be compared with, or lie in, by its `join` */
    Node *phrases; /* a tuple of a variable's `obj`, `coeff` and `cover` phrases */
    Node *targets; /* a tuple of names */
    StatementList *body, *otherwise;
    bool integer, binary, semicontinuous, symbolic, circular, maximize;
    int sos_type; /* 1 or 2 if the constraint is an SOS set, whose members are `value`'s children */
    bool nested, linked;
    int dimension; /* of a set's members */
    /* What reading finds out. */
    struct Store *store;
    int first_variable;
    bool dropped; /* an objective */
};

typedef struct Syntax {
    Pool *pool;
    const Document *document;
    StatementList statements;
    const char *end; /* of the text that counts: at `end;` if there is one */
    /* Each to the index of its statement. A row may share its name with a column, as in MPS. */
    NameTable values, rows, objectives;
    NameTable loose_families; /* `x`, where `x[1]` is declared by itself */
    NameTable string_numbers;
    LIST(const char *) strings;
    char *spare; /* nodes are cut from blocks */
    size_t spare_size;
} Syntax;

/* In an edit the last statement needs no semicolon. */
Syntax *syntax_parse(Pool *pool, const Document *document, bool is_edit, Watch *watch);
/* Finds what each name stands for, and checks sets against values. */
void syntax_link(Syntax *syntax);
/* The slots of the dummies that an indexing brings into scope. */
uint64_t bound_dummies(const Node *indexing);
/* Where the text's `end;` starts, or its end. */
const char *syntax_find_end(const Document *document);

/* Zeroed, and aligned for any of the structs here. */
__attribute__((returns_nonnull)) void *syntax_alloc(Syntax *syntax, size_t size);
Node *syntax_node(Syntax *syntax, NodeKind kind, const char *at, Node *const *children, int count);
const char *syntax_intern(Syntax *syntax, const char *text, size_t length);
/* The declaration in one of the tables, or NULL. */
Statement *syntax_find(const Syntax *syntax, const NameTable *table, const char *name);
/* The index of the statement that declares a name or its family, or -1. */
int declaring_index(const NameTable *table, const char *name);
/* Fails with the nearest name of a set, parameter or variable. */
_Noreturn void reject_undeclared(const Syntax *syntax, const char *at, const char *name);
/* "; did you mean 'x'?", or "" for NULL. */
const char *did_you_mean(Pool *pool, const char *name);

static inline bool is_declaration(const Statement *statement)
{
    return statement->kind <= STATEMENT_CONSTRAINT;
}

static inline bool is_defined_variable(const Statement *statement)
{
    return statement->kind == STATEMENT_VAR && statement->value;
}

static inline bool is_indexed_list(const Node *node)
{
    return node->kind == NODE_ITERATED && node->over == JOIN_LIST;
}

/* How many subscripts it takes, once linked. */
static inline int subscript_count(const Statement *declaration)
{
    return declaration->indexing ? declaration->indexing->dimension : 0;
}

#endif
