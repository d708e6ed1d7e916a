/* The reader's stacks of terms and of operands. A function being put together is the addends from
 * some `mark` on, plus a constant that the caller holds; a `double` result is that constant. */
#ifndef LANGUAGE_EVALUATE_ADDENDS_H
#define LANGUAGE_EVALUATE_ADDENDS_H

#include "language/evaluate/reader.h"

void push_addend(Reader *reader, const Node *place, Addend addend);
double push_expression(Reader *reader, const Node *place, const Expression *expression);
double push_function(Reader *reader, const Node *place, const Function *function);
/* Multiplies or divides the addends from `mark` on, and their constant. */
double scale_addends(Reader *reader, const Node *place, int mark, double constant, Join join,
                     double factor);
/* max(addends + constant, 0) */
double positive_part(Reader *reader, const Node *place, int mark, double constant);
/* Pops the addends from `mark` on, as one expression. */
const Expression *pop_expression(Reader *reader, const Node *place, int mark, double constant);
Function pop_function(Reader *reader, const Node *place, int mark, double constant);
void push_operand(Reader *reader, const Expression *operand);
/* Applies an operator to the operands from `mark` on, and pops them. */
const Expression *apply_to_operands(Reader *reader, const Node *place, Operator op, int mark);
/* The second operand may be NULL. */
const Expression *apply_to_pair(Reader *reader, const Node *place, Operator op,
                                const Expression *first, const Expression *second);

#endif
