/* Collects terms on a stack, and turns them into functions and expression nodes. */
#include "language/evaluate/addends.h"

#include <math.h>

void push_addend(Reader *reader, const Node *place, Addend addend)
{
    if (reader->addends.count == LIMIT_NONZEROS) {
        reject_limit(reader->document, place->at, LIMIT_NONZEROS, "nonzeros");
    }
    PUSH(reader->pool, reader->addends, addend);
}

double push_expression(Reader *reader, const Node *place, const Expression *expression)
{
    if (expression->op == OP_CONSTANT) {
        if (isnan(expression->number)) {
            reject_at(reader->document, place->at, "this is undefined");
        }
        return expression->number;
    }
    bool plain = expression->op == OP_VARIABLE;
    push_addend(reader, place, (Addend){plain ? NULL : expression, expression->variable, 1});
    return 0;
}

double scale_addends(Reader *reader, const Node *place, int mark, double constant, Join join,
                     double factor)
{
    if (isinf(factor) && join == JOIN_TIMES && reader->addends.count > mark) {
        reject_at(reader->document, place->at, "a coefficient cannot be infinite");
    }
    constant = numbers_join(reader, place, constant, join, factor);
    if (factor == 0 || isinf(factor)) {
        reader->addends.count = mark;
    }
    for (int i = mark; i < reader->addends.count && factor != 1; i++) {
        Addend *addend = &reader->addends.items[i];
        addend->weight = numbers_join(reader, place, addend->weight, join, factor);
    }
    return constant;
}

/* Adds up the repeats of each variable among the addends from `mark` on, and drops zeros. */
static void merge_addends(Reader *reader, const Node *place, int mark)
{
    Addend *addends = reader->addends.items;
    int count = mark;
    for (int i = mark; i < reader->addends.count; i++) {
        Addend addend = addends[i];
        int earlier = addend.nonlinear ? 0 : reader->term_places[addend.variable];
        if (earlier > 0) {
            double *weight = &addends[earlier - 1].weight;
            *weight = numbers_join(reader, place, *weight, JOIN_PLUS, addend.weight);
            continue;
        }
        addends[count++] = addend;
        if (!addend.nonlinear) {
            reader->term_places[addend.variable] = count;
        }
    }
    reader->addends.count = mark;
    for (int i = mark; i < count; i++) {
        if (!addends[i].nonlinear) {
            reader->term_places[addends[i].variable] = 0;
        }
        if (addends[i].weight != 0) {
            addends[reader->addends.count++] = addends[i];
        }
    }
}

void push_operand(Reader *reader, const Expression *operand)
{
    PUSH(reader->pool, reader->operand_stack, operand);
}

/* Checks the limits for a new node over the operands from `mark` on, and pops them. */
static const Expression *const *pop_operands(Reader *reader, const Node *place, int mark)
{
    reader->operands += reader->operand_stack.count - mark;
    if (++reader->nodes > LIMIT_EXPANDED_TERMS) {
        reject_limit(reader->document, place->at, LIMIT_EXPANDED_TERMS, "expanded terms");
    }
    if (reader->operands > LIMIT_NONZEROS) {
        reject_limit(reader->document, place->at, LIMIT_NONZEROS, "nonzeros");
    }
    for (int i = mark; i < reader->operand_stack.count; i++) {
        const Expression *operand = reader->operand_stack.items[i];
        if (operand->depth >= LIMIT_NESTING) {
            reject_limit(reader->document, place->at, LIMIT_NESTING, "levels of nesting");
        }
    }
    reader->operand_stack.count = mark;
    return reader->operand_stack.items + mark;
}

static const Expression *operand_for(Reader *reader, Addend addend)
{
    if (addend.nonlinear) {
        return addend.nonlinear;
    }
    const Expression **node = &reader->variable_nodes[addend.variable];
    *node = *node ? *node : expression_variable(reader->model->pool, addend.variable);
    return *node;
}

const Expression *pop_expression(Reader *reader, const Node *place, int mark, double constant)
{
    merge_addends(reader, place, mark);
    int count = reader->addends.count - mark;
    reader->addends.count = mark;
    if (count == 0) {
        return expression_constant(reader->model->pool, constant);
    }
    if (isinf(constant)) {
        reject_at(reader->document, place->at, "a function cannot have Infinity inside it");
    }
    const Addend *addends = reader->addends.items + mark;
    if (count == 1 && constant == 0 && addends->weight == 1) {
        return operand_for(reader, *addends);
    }
    int first = reader->operand_stack.count;
    for (int i = 0; i < count; i++) {
        push_operand(reader, operand_for(reader, addends[i]));
        PUSH(reader->pool, reader->numbers, addends[i].weight);
    }
    reader->numbers.count -= count;
    return expression_sum(reader->model->pool, constant, pop_operands(reader, place, first),
                          reader->numbers.items + reader->numbers.count, count);
}

double push_function(Reader *reader, const Node *place, const Function *function)
{
    reader_count_terms(reader, place->at, function->term_count);
    if (function->curved) {
        push_expression(reader, place, function->curved);
    }
    for (int i = 0; i < function->term_count; i++) {
        Term term = function->terms[i];
        push_addend(reader, place, (Addend){NULL, term.variable, term.coefficient});
    }
    return function->constant;
}

const Expression *apply_to_operands(Reader *reader, const Node *place, Operator op, int mark)
{
    int count = reader->operand_stack.count - mark;
    if (count == 0) {
        return expression_constant(reader->model->pool, empty_value(op));
    }
    const Expression *const *operands = pop_operands(reader, place, mark);
    int first = reader->numbers.count;
    bool infinite = false;
    for (int i = 0; i < count; i++) {
        if (operands[i]->op == OP_CONSTANT) {
            PUSH(reader->pool, reader->numbers, operands[i]->number);
            infinite |= isinf(operands[i]->number);
        }
    }
    bool constant = reader->numbers.count == first + count;
    reader->numbers.count = first;
    if (constant) {
        double number = operator_number(reader, place, op, reader->numbers.items + first, count);
        return expression_constant(reader->model->pool, number);
    }
    if (infinite) {
        reject_at(reader->document, place->at, "a function cannot have Infinity inside it");
    }
    return expression_apply(reader->model->pool, op, operands, count);
}

const Expression *apply_to_pair(Reader *reader, const Node *place, Operator op,
                                const Expression *first, const Expression *second)
{
    int mark = reader->operand_stack.count;
    push_operand(reader, first);
    if (second) {
        push_operand(reader, second);
    }
    return apply_to_operands(reader, place, op, mark);
}

double positive_part(Reader *reader, const Node *place, int mark, double constant)
{
    const Expression *inside = pop_expression(reader, place, mark, constant);
    const Expression *zero = expression_constant(reader->model->pool, 0);
    return push_expression(reader, place, apply_to_pair(reader, place, OP_MAX, inside, zero));
}

/* Flattens the sums among the nonlinear addends, such as those of defined variables. */
static const Expression *pop_nonlinear(Reader *reader, const Node *place, int mark,
                                       double *constant)
{
    int end = reader->addends.count;
    bool has_sum = false;
    for (int i = mark; i < end; i++) {
        Addend addend = reader->addends.items[i];
        if (addend.nonlinear) {
            has_sum |= addend.nonlinear->op == OP_SUM;
            reader->addends.items[i].weight = 0;
            push_addend(reader, place, addend);
        }
    }
    if (reader->addends.count == end) {
        return NULL;
    }
    const Expression *nonlinear = pop_expression(reader, place, end, 0);
    if (!has_sum) {
        return nonlinear;
    }
    Function opened = function_of_expression(reader->model->pool, nonlinear);
    nonlinear = opened.curved;
    reader_count_terms(reader, place->at,
                       nonlinear && nonlinear->op == OP_SUM ? nonlinear->count : 0);
    opened.curved = NULL;
    *constant =
        numbers_join(reader, place, *constant, JOIN_PLUS, push_function(reader, place, &opened));
    return nonlinear;
}

Function pop_function(Reader *reader, const Node *place, int mark, double constant)
{
    const Expression *nonlinear = pop_nonlinear(reader, place, mark, &constant);
    merge_addends(reader, place, mark);
    reader->terms.count = 0;
    for (int i = mark; i < reader->addends.count; i++) {
        Addend addend = reader->addends.items[i];
        PUSH(reader->pool, reader->terms, (Term){addend.variable, addend.weight});
    }
    reader->addends.count = mark;
    return function_of_terms(reader->model->pool, constant + 0.0, reader->terms.items,
                             reader->terms.count, nonlinear);
}
