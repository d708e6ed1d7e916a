/* The expression graphs of an .nl file: one node a line, each operator before its operands. */
#include "base/limits.h"
#include "io/nl/reader.h"

#include <math.h>

enum {
    NL_PLUS = 0,
    NL_MINUS = 1,
    NL_REMAINDER = 4,
    NL_EXCESS = 6, /* a less b */
    NL_NEGATE = 16,
    NL_AT_LEAST = 28,
    NL_GREATER = 29,
    NL_UNEQUAL = 30,
    NL_SUM = 54,
    NL_QUOTIENT = 55,
    NL_PIECEWISE = 64,
    NL_SQUARE = 77,
    NL_CODES = 100,
    LISTED = -1, /* the number of operands is on the next line */
};

static const struct {
    Operator op;
    int operands; /* 0 for a code that is not supported */
} OPERATORS[NL_CODES] = {
    [2] = {OP_MULTIPLY, 2},
    [3] = {OP_DIVIDE, 2},
    [NL_REMAINDER] = {OP_DIVIDE, 2},
    [5] = {OP_POWER, 2},
    [NL_EXCESS] = {OP_MAX, 2},
    [11] = {OP_MIN, LISTED},
    [12] = {OP_MAX, LISTED},
    [13] = {OP_FLOOR, 1},
    [14] = {OP_CEIL, 1},
    [15] = {OP_ABS, 1},
    [20] = {OP_OR, 2},
    [21] = {OP_AND, 2},
    [22] = {OP_LESS, 2},
    [23] = {OP_LESS_EQUAL, 2},
    [24] = {OP_EQUAL, 2},
    [NL_AT_LEAST] = {OP_LESS_EQUAL, 2},
    [NL_GREATER] = {OP_LESS, 2},
    [NL_UNEQUAL] = {OP_EQUAL, 2},
    [34] = {OP_NOT, 1},
    [35] = {OP_IF, 3},
    [37] = {OP_TANH, 1},
    [38] = {OP_TAN, 1},
    [39] = {OP_SQRT, 1},
    [40] = {OP_SINH, 1},
    [41] = {OP_SIN, 1},
    [42] = {OP_LOG10, 1},
    [43] = {OP_LOG, 1},
    [44] = {OP_EXP, 1},
    [45] = {OP_COSH, 1},
    [46] = {OP_COS, 1},
    [47] = {OP_ATANH, 1},
    [48] = {OP_ATAN2, 2},
    [49] = {OP_ATAN, 1},
    [50] = {OP_ASINH, 1},
    [51] = {OP_ASIN, 1},
    [52] = {OP_ACOSH, 1},
    [53] = {OP_ACOS, 1},
    [NL_QUOTIENT] = {OP_DIVIDE, 2},
    [76] = {OP_POWER, 2},
    [NL_SQUARE] = {OP_POWER, 1},
    [78] = {OP_POWER, 2},
};

static const Expression *take_graph(NlReader *reader, int depth);

static const Expression *apply_one(Pool *pool, Operator op, const Expression *operand)
{
    return expression_apply(pool, op, &operand, 1);
}

static const Expression *apply_two(Pool *pool, Operator op, const Expression *first,
                                   const Expression *second)
{
    return expression_apply(pool, op, (const Expression *[]){first, second}, 2);
}

static const Expression *difference(Pool *pool, const Expression *first, const Expression *second)
{
    return expression_sum(pool, 0, (const Expression *[]){first, second}, (double[]){1, -1}, 2);
}

/* Towards zero. */
static const Expression *truncated(Pool *pool, const Expression *value)
{
    const Expression *operands[] = {apply_two(pool, OP_LESS, value, expression_constant(pool, 0)),
                                    apply_one(pool, OP_CEIL, value),
                                    apply_one(pool, OP_FLOOR, value)};
    return expression_apply(pool, OP_IF, operands, LENGTH(operands));
}

static const Expression *apply_code(Pool *pool, int code, const Expression **operands, int count)
{
    Operator op = OPERATORS[code].op;
    switch (code) {
    case NL_EXCESS:
        return apply_two(pool, op, difference(pool, operands[0], operands[1]),
                         expression_constant(pool, 0));
    case NL_AT_LEAST:
    case NL_GREATER:
        return apply_two(pool, op, operands[1], operands[0]);
    case NL_UNEQUAL:
        return apply_one(pool, OP_NOT, expression_apply(pool, op, operands, count));
    case NL_SQUARE:
        return apply_two(pool, op, operands[0], expression_constant(pool, 2));
    case NL_QUOTIENT:
        return truncated(pool, expression_apply(pool, op, operands, count));
    case NL_REMAINDER: {
        const Expression *quotient = apply_code(pool, NL_QUOTIENT, operands, count);
        return difference(pool, operands[0], apply_two(pool, OP_MULTIPLY, quotient, operands[1]));
    }
    default:
        return expression_apply(pool, op, operands, count);
    }
}

static int take_operand_count(NlReader *reader)
{
    nl_next_line(reader);
    int count = nl_count(reader);
    if (count == 0) {
        FAIL_NL(reader, "a list of operands cannot be empty");
    }
    return count;
}

static double constant_of_kind(NlReader *reader, char kind)
{
    return nl_finite(reader, kind == 'n'   ? NL_FIELD_REAL
                             : kind == 'l' ? NL_FIELD_INTEGER
                                           : NL_FIELD_SHORT);
}

static double take_constant(NlReader *reader)
{
    nl_next_line(reader);
    char kind = *reader->at++;
    if (kind != 'n' && kind != 'l' && kind != 's') {
        FAIL_NL(reader, "expected a constant");
    }
    return constant_of_kind(reader, kind);
}

/* Slopes s_i with breakpoints b_i between them, and the value 0 at 0:
 * s_0 x + Σ (s_i - s_{i-1}) (max(x - b_i, 0) - max(-b_i, 0)). */
static const Expression *take_piecewise(NlReader *reader, Pool *scratch, int depth)
{
    Pool *pool = reader->model->pool;
    int count = take_operand_count(reader);
    double *weights = NEW(scratch, double, count);
    double *breakpoints = NEW(scratch, double, count);
    double slope = weights[0] = take_constant(reader);
    for (int i = 1; i < count; i++) {
        breakpoints[i] = take_constant(reader);
        double next = take_constant(reader);
        weights[i] = next - slope;
        slope = next;
    }
    const Expression **terms = NEW(scratch, const Expression *, count);
    terms[0] = take_graph(reader, depth + 1);
    double constant = 0;
    for (int i = 1; i < count; i++) {
        const Expression *pair[] = {terms[0], expression_constant(pool, breakpoints[i])};
        terms[i] = apply_code(pool, NL_EXCESS, pair, 2);
        constant -= weights[i] * fmax(-breakpoints[i], 0);
    }
    return expression_sum(pool, constant, terms, weights, count);
}

/* Writers may spell a long sum as a chain of two-operand nodes, which is not nesting. The weights
 * of the operands still to come wait on a stack. */
static void push_summands(NlReader *reader, Pool *scratch, int code, double weight,
                          DoubleList *waiting)
{
    int count = code == NL_SUM ? take_operand_count(reader) : code == NL_NEGATE ? 1 : 2;
    if ((long)waiting->count + count > nl_bytes_left(reader)) {
        FAIL_NL(reader, "the file is cut short");
    }
    for (int i = 0; i < count; i++) {
        bool subtracted = i == 0 && (code == NL_MINUS || code == NL_NEGATE);
        PUSH(scratch, *waiting, subtracted ? -weight : weight);
    }
}

static bool is_additive(int code)
{
    return code == NL_PLUS || code == NL_MINUS || code == NL_NEGATE || code == NL_SUM;
}

/* Moves to a node's line, and gives its operator's code, or -1 for a leaf. */
static int take_code(NlReader *reader)
{
    nl_next_line(reader);
    if (*reader->at != 'o') {
        return -1;
    }
    reader->at++;
    return nl_code(reader, reader->operator_field, NL_CODES);
}

static const Expression *take_node(NlReader *reader, int code, int depth);

static const Expression *take_sum(NlReader *reader, Pool *scratch, int code, int depth)
{
    DoubleList waiting = {0};
    DoubleList weights = {0};
    ExpressionList operands = {0};
    push_summands(reader, scratch, code, 1, &waiting);
    while (waiting.count > 0) {
        double weight = waiting.items[--waiting.count];
        code = take_code(reader);
        if (is_additive(code)) {
            push_summands(reader, scratch, code, weight, &waiting);
        } else {
            PUSH(scratch, operands, take_node(reader, code, depth + 1));
            PUSH(scratch, weights, weight);
        }
    }
    return expression_sum(reader->model->pool, 0, operands.items, weights.items, operands.count);
}

static const Expression *take_operation(NlReader *reader, Pool *scratch, int code, int depth)
{
    int count = OPERATORS[code].operands;
    if (count == 0) {
        FAIL_NL(reader,
                "the operator o%d is not supported: it rounds, counts, or works on strings "
                "or on lists of logical terms",
                code);
    }
    count = count == LISTED ? take_operand_count(reader) : count;
    /* It grows with what is read, so that a false count costs nothing. */
    ExpressionList operands = {0};
    do {
        PUSH(scratch, operands, take_graph(reader, depth + 1));
    } while (operands.count < count);
    return apply_code(reader->model->pool, code, operands.items, count);
}

const Expression *nl_variable(NlReader *reader)
{
    int index = nl_index(reader, reader->column_count + reader->defined_count);
    if (!reader->values[index] && index >= reader->column_count) {
        FAIL_NL(reader, "the defined variable v%d is used before its V segment", index);
    }
    if (!reader->values[index]) {
        reader->values[index] = expression_variable(reader->model->pool, index);
    }
    return reader->values[index];
}

static const Expression *take_leaf(NlReader *reader)
{
    char kind = *reader->at++;
    switch (kind) {
    case 'n':
    case 'l':
    case 's':
        return expression_constant(reader->model->pool, constant_of_kind(reader, kind));
    case 'v':
        return nl_variable(reader);
    case 'f':
    case 'h':
        FAIL_NL(reader, "imported functions and strings are not supported");
    default:
        FAIL_NL(reader, "expected a node of an expression: o, n or v");
    }
}

static const Expression *take_node(NlReader *reader, int code, int depth)
{
    if (code < 0) {
        return take_leaf(reader);
    }
    const char *line = reader->line;
    if (depth >= LIMIT_NESTING) {
        nl_fail_at(reader, SLT_ERROR_LIMIT, line, "past the limit of %d levels of nesting",
                   LIMIT_NESTING);
    }
    Pool *scratch = pool_new(reader->pool);
    const Expression *node = is_additive(code)      ? take_sum(reader, scratch, code, depth)
                             : code == NL_PIECEWISE ? take_piecewise(reader, scratch, depth)
                                                    : take_operation(reader, scratch, code, depth);
    pool_free(scratch);
    bool finite = isfinite(node->number);
    for (int i = 0; node->op == OP_SUM && node->weights && i < node->count; i++) {
        finite &= isfinite(node->weights[i]) != 0;
    }
    if (!finite) {
        nl_fail_at(reader, SLT_ERROR_INPUT, line, "this operation has no finite value");
    }
    return node;
}

static const Expression *take_graph(NlReader *reader, int depth)
{
    return take_node(reader, take_code(reader), depth);
}

const Expression *nl_expression(NlReader *reader)
{
    return take_graph(reader, 0);
}
