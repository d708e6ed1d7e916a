/* Expressions: immutable nodes that may be shared, so a walk must remember what it has seen. */
#ifndef MODEL_EXPRESSION_EXPRESSION_H
#define MODEL_EXPRESSION_EXPRESSION_H

#include "linalg/terms.h"

typedef enum Operator {
    OP_CONSTANT,
    OP_VARIABLE,
    OP_SUM,       /* number + Σ weights[i] · operands[i] */
    OP_QUADRATIC, /* Σ products, with first <= second, sorted and merged */
    OP_ORACLE,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_POWER,
    OP_MAX,
    OP_MIN,
    OP_NORM, /* Euclidean */
    OP_IF,   /* condition, then, else */
    OP_LESS, /* comparisons and logic give 0 or 1 */
    OP_LESS_EQUAL,
    OP_EQUAL,
    OP_AND,
    OP_OR,
    OP_NOT,
    OP_ABS,
    OP_SQRT,
    OP_EXP,
    OP_LOG,
    OP_LOG10,
    OP_SIN,
    OP_COS,
    OP_TAN,
    OP_ASIN,
    OP_ACOS,
    OP_ATAN,
    OP_ATAN2,
    OP_SINH,
    OP_COSH,
    OP_TANH,
    OP_ASINH,
    OP_ACOSH,
    OP_ATANH,
    OP_FLOOR,
    OP_CEIL,
} Operator;

enum { NOT_QUADRATIC = 3 };

typedef struct Expression {
    Operator op;
    int count; /* of operands, or of products */
    int depth; /* at most LIMIT_NESTING */
    int variable;
    unsigned char degree; /* as a polynomial: 0, 1, 2 or NOT_QUADRATIC */
    /* These two tell of the node and its operands at any depth. */
    bool holds_oracle;
    bool may_hold_kink; /* an abs, max, min, norm or root */
    double number;
    const struct Expression **operands;
    const double *weights;
    const Product *products;
    slt_oracle oracle;
    void *context;
} Expression;
typedef LIST(const Expression *) ExpressionList;

/* The makers copy their arrays and fold constants. A folded constant may be NAN or infinite: the
 * reader checks that, since it knows the place. */
const Expression *expression_constant(Pool *pool, double number);
const Expression *expression_variable(Pool *pool, int variable);
/* NULL weights are all 1. Make a long sum in one call: it is flat, whatever its length. */
const Expression *expression_sum(Pool *pool, double number, const Expression *const *operands,
                                 const double *weights, int count);
const Expression *expression_quadratic(Pool *pool, const Product *products, int count);
const Expression *expression_oracle(Pool *pool, slt_oracle oracle, void *context);
/* For OP_MULTIPLY and all after it. A constant factor or divisor gives an OP_SUM. */
const Expression *expression_apply(Pool *pool, Operator op, const Expression *const *operands,
                                   int count);

/* A balanced tree, so that a long product is not deeply nested. */
const Expression *expression_product(Pool *pool, const Expression *const *factors, int count);

/* Whether it is a square root, or a power with a constant exponent between 0 and 1. */
bool expression_is_root(const Expression *expression);

/* These sort in place, add up repeats, drop zeros and return the new count. */
int terms_merge(Term *terms, int count);
int products_merge(Product *products, int count);
/* For qsort(): by first, then by second. */
int products_compare(const void *left, const void *right);

/* constant + Σ terms + curved. Terms are sorted by variable, merged and not zero. */
typedef struct Function {
    double constant;
    int term_count;
    const Term *terms;
    const Expression *curved; /* NULL for an affine function */
} Function;

/* Sorts and merges a copy of the terms. */
Function function_of_terms(Pool *pool, double constant, const Term *terms, int count,
                           const Expression *curved);
/* Takes the affine part out of the top-level sums. Nothing is multiplied out. */
Function function_of_expression(Pool *pool, const Expression *expression);
const Expression *expression_of_function(Pool *pool, const Function *function);
Function function_scaled(Pool *pool, const Function *function, double factor);

/* A function's curved part as Σ weights[i] · operands[i]. It borrows from the function. */
typedef struct Summands {
    int count;
    const Expression *const *operands;
    const double *weights;
} Summands;
Summands function_summands(const Function *function);

#endif
