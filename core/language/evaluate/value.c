/* The values of expressions without variables. */
#include "base/text/number.h"
#include "language/evaluate/arithmetic.h"
#include "language/evaluate/reader.h"
#include "language/spelling.h"

#include <math.h>
#include <string.h>

enum { STEPS_PER_POLL = 1 << 13, LIMIT_JOINED_BYTES = 1000 };

void reader_step(Reader *reader, const Node *node)
{
    if (++reader->steps % STEPS_PER_POLL == 0) {
        watch_check(reader->watch, "expanding the model");
        if (reader->steps > LIMIT_STEPS) {
            reject_limit(reader->document, node->at, LIMIT_STEPS, "steps of evaluation");
        }
    }
}

void reader_descend(Reader *reader, const Node *node)
{
    reader_step(reader, node);
    if (reader->depth++ > DEEPEST_NODE) {
        reject_limit(reader->document, node->at, LIMIT_NESTING, "levels of nesting");
    }
}

void reader_count_terms(Reader *reader, const char *at, double count)
{
    reader->expanded_terms += count;
    if (reader->expanded_terms > LIMIT_EXPANDED_TERMS) {
        reject_limit(reader->document, at, LIMIT_EXPANDED_TERMS, "expanded terms");
    }
}

const char *reader_spell(Reader *reader, const char *family, const Atom *tuple, int dimension)
{
    reader->name.length = 0;
    spell_member(&reader->name, family, tuple, dimension);
    return reader->name.bytes;
}

static double join_unchecked(double first, Join join, double second)
{
    switch (join) {
    case JOIN_MINUS:
        return decimal_sum(first, -second);
    case JOIN_LESS:
        return first > second ? decimal_sum(first, -second) : 0;
    case JOIN_TIMES:
        return decimal_product(first, second);
    case JOIN_DIVIDE:
        return decimal_quotient(first, second);
    case JOIN_DIV:
        return trunc(decimal_quotient(first, second));
    case JOIN_MOD:
        if (fabs(first) < 0x1p53 && first == floor(first) && second == floor(second)) {
            return fmod(first, second);
        }
        return decimal_sum(first, -decimal_product(second, trunc(decimal_quotient(first, second))));
    case JOIN_MAX:
        return fmax(first, second);
    case JOIN_MIN:
        return fmin(first, second);
    case JOIN_NORM:
        return hypot(first, second);
    case JOIN_POWER:
        return decimal_power(first, second);
    default:
        return decimal_sum(first, second);
    }
}

double numbers_join(Reader *reader, const Node *place, double first, Join join, double second)
{
    if (second == 0 && (join == JOIN_DIVIDE || join == JOIN_DIV || join == JOIN_MOD)) {
        reject_at(reader->document, place->at, "division by zero");
    }
    double result = join_unchecked(first, join, second);
    if (isnan(result) || (isinf(result) && isfinite(first) && isfinite(second))) {
        char one[NUMBER_TEXT_SIZE];
        char other[NUMBER_TEXT_SIZE];
        reject_at(reader->document, place->at, "the result is %s here, for %s and %s",
                  isnan(result) ? "undefined" : "too large", number_text(first, one),
                  number_text(second, other));
    }
    return result;
}

static double as_number(Reader *reader, const Node *place, Atom atom)
{
    if (atom.text) {
        reject_at(reader->document, place->at, "expected a number, but this is the name '%s'",
                  atom.text);
    }
    return atom.number;
}

double number_of(Reader *reader, const Node *node)
{
    return as_number(reader, node, value_of(reader, node));
}

void subscripts_of(Reader *reader, const Node *reference, Atom *tuple)
{
    for (int i = 0; i < reference->count; i++) {
        tuple[i] = value_of(reader, reference->children[i]);
    }
}

void tuple_of(Reader *reader, const Node *node, Atom *tuple)
{
    if (node->kind == NODE_TUPLE) {
        subscripts_of(reader, node, tuple);
    } else {
        *tuple = value_of(reader, node);
    }
}

bool atoms_compare(Reader *reader, const Node *place, Atom first, Join relation, Atom second)
{
    if (relation == JOIN_EQUAL || relation == JOIN_UNEQUAL) {
        return atoms_equal(first, second) == (relation == JOIN_EQUAL);
    }
    bool names = first.text && second.text;
    double left = names ? (double)strcmp(first.text, second.text) : as_number(reader, place, first);
    double right = names ? 0 : as_number(reader, place, second);
    return left == right ? relation == JOIN_AT_MOST || relation == JOIN_AT_LEAST
                         : (left < right) == (relation <= JOIN_AT_MOST);
}

static bool is_subset(Reader *reader, Node *part, Node *whole)
{
    Set set = set_of(reader, part);
    reader_count_terms(reader, part->at, set.count);
    bool within = true;
    for (int i = 0; within && i < set.count; i++) {
        Atom tuple[LIMIT_DIMENSION];
        set_member(set, i, tuple);
        within = set_contains(reader, whole, tuple);
    }
    set_release(set);
    return within;
}

static bool holds_of_set(Reader *reader, const Node *node)
{
    Node *set = node->children[1];
    if (set->join >= JOIN_WITHIN) {
        return is_subset(reader, node->children[0], set) == (set->join == JOIN_WITHIN);
    }
    Atom tuple[LIMIT_DIMENSION];
    tuple_of(reader, node->children[0], tuple);
    return set_contains(reader, set, tuple) == (set->join == JOIN_IN);
}

static bool comparison_holds(Reader *reader, const Node *node)
{
    if (node->children[1]->join >= JOIN_IN) {
        return holds_of_set(reader, node);
    }
    Atom left = value_of(reader, node->children[0]);
    for (int i = 1; i < node->count; i++) {
        Atom right = value_of(reader, node->children[i]);
        if (!atoms_compare(reader, node, left, node->children[i]->join, right)) {
            return false;
        }
        left = right;
    }
    return true;
}

static bool logic_holds(Reader *reader, const Node *node)
{
    bool decisive = node->children[1]->join == JOIN_OR;
    for (int i = 0; i < node->count; i++) {
        if ((number_of(reader, node->children[i]) != 0) == decisive) {
            return decisive;
        }
    }
    return !decisive;
}

static bool quantifier_holds(Reader *reader, const Node *node)
{
    bool decisive = node->over == JOIN_OR;
    for (Iterator *iterator = iterate_steps(reader, node->children[0]); iterator_next(iterator);) {
        if ((number_of(reader, node->children[1]) != 0) == decisive) {
            iterator_stop(iterator);
            return decisive;
        }
    }
    return !decisive;
}

static double iterated_number(Reader *reader, const Node *node)
{
    if (node->over == JOIN_OR || node->over == JOIN_AND) {
        return quantifier_holds(reader, node);
    }
    double total = node->over == JOIN_MAX   ? -INFINITY
                   : node->over == JOIN_MIN ? INFINITY
                                            : (double)(node->over == JOIN_TIMES);
    check_constant_size(reader, node);
    /* One sum must be within the limit on terms, but constants do not use it up. */
    for (Iterator *iterator = iterate_terms(reader, node->children[0]); iterator_next(iterator);) {
        reader->expanded_terms--;
        total = numbers_join(reader, node, total, node->over, number_of(reader, node->children[1]));
    }
    return total;
}

static double chain_number(Reader *reader, const Node *node)
{
    double total = number_of(reader, node->children[0]);
    for (int i = 1; i < node->count; i++) {
        const Node *child = node->children[i];
        total = numbers_join(reader, child, total, child->join, number_of(reader, child));
    }
    return total;
}

static Atom concatenation(Reader *reader, const Node *node)
{
    Text text = text_new(reader->pool);
    for (int i = 0; i < node->count; i++) {
        Atom part = value_of(reader, node->children[i]);
        if (part.text) {
            text_add(&text, part.text);
        } else {
            text_add_number(&text, part.number);
        }
        if (text.length > LIMIT_JOINED_BYTES) {
            reject_limit(reader->document, node->at, LIMIT_JOINED_BYTES, "bytes in a joined name");
        }
    }
    Atom joined = {syntax_intern(reader->syntax, text.bytes, text.length), 0};
    pool_release(text.bytes);
    return joined;
}

static double compound_number(Reader *reader, const Node *node)
{
    switch (node->kind) {
    case NODE_NEGATE:
        return -number_of(reader, node->children[0]);
    case NODE_NOT:
        return number_of(reader, node->children[0]) == 0;
    case NODE_SUM:
    case NODE_PRODUCT:
    case NODE_POWER:
        return chain_number(reader, node);
    case NODE_LOGIC:
        return logic_holds(reader, node);
    case NODE_COMPARE:
        return comparison_holds(reader, node);
    case NODE_ITERATED:
        return iterated_number(reader, node);
    case NODE_TO_COME:
        reject_at(reader->document, node->at, "'to_come' stands for terms, not for a number");
    case NODE_SUFFIX:
        reject_at(reader->document, node->at, "the suffix '.%s' is not supported", node->text);
    default:
        reject_at(reader->document, node->at, "a piecewise-linear term must be of a variable");
    }
}

static Atom compound_value(Reader *reader, const Node *node)
{
    switch (node->kind) {
    case NODE_NAME:
    case NODE_MEMBER:
        if (node->kind == NODE_MEMBER || node->declaration->kind == STATEMENT_VAR) {
            return (Atom){NULL, reader_start(reader, node)};
        }
        return cell_of(reader, node).atom;
    case NODE_CALL:
        return value_of_call(reader, node);
    case NODE_CONCATENATE:
        return concatenation(reader, node);
    case NODE_IF: {
        const Node *branch = chosen_branch(reader, node);
        return branch ? value_of(reader, branch) : (Atom){0};
    }
    default:
        return (Atom){NULL, compound_number(reader, node)};
    }
}

Node *chosen_branch(Reader *reader, const Node *conditional)
{
    int branch = number_of(reader, conditional->children[0]) != 0 ? 1 : 2;
    return branch < conditional->count ? conditional->children[branch] : NULL;
}

Atom value_of(Reader *reader, const Node *node)
{
    reader_descend(reader, node);
    Atom value = node->kind == NODE_NUMBER   ? (Atom){NULL, node->number}
                 : node->kind == NODE_DUMMY  ? reader->dummies[node->slot]
                 : node->kind == NODE_STRING ? (Atom){node->text, 0}
                                             : compound_value(reader, node);
    reader->depth--;
    return value;
}
