/* Functions of numbers, of names and of ordered sets. Every set keeps its members in the order
 * given. */
#include "base/text/number.h"
#include "language/evaluate/reader.h"
#include "language/parse/builtin.h"
#include "language/spelling.h"
#include "model/expression/operation.h"

#include <math.h>

static void push_number(Reader *reader, const Node *node)
{
    double number = number_of(reader, node);
    PUSH(reader->pool, reader->numbers, number);
}

int push_numbers(Reader *reader, const Node *list)
{
    int mark = reader->numbers.count;
    for (int i = 0; i < list->count; i++) {
        const Node *value = list->children[i];
        if (!is_indexed_list(value)) {
            push_number(reader, value);
            continue;
        }
        for (Iterator *iterator = iterate_terms(reader, value->children[0]);
             iterator_next(iterator);) {
            push_number(reader, value->children[1]);
        }
    }
    return reader->numbers.count - mark;
}

double empty_value(Operator op)
{
    return op == OP_MAX ? -INFINITY : op == OP_MIN ? INFINITY : 0;
}

double operator_number(Reader *reader, const Node *place, Operator op, const double *numbers,
                       int count)
{
    if (op == OP_POWER || op == OP_DIVIDE) {
        return numbers_join(reader, place, numbers[0], op == OP_POWER ? JOIN_POWER : JOIN_DIVIDE,
                            numbers[1]);
    }
    double result = operation_value(op, numbers, count);
    bool may_be_infinite = isinf(numbers[0]) || op == OP_MAX || op == OP_MIN;
    if (isnan(result) || (isinf(result) && !may_be_infinite)) {
        const Builtin *builtin = builtin_for(op);
        char text[NUMBER_TEXT_SIZE];
        reject_at(reader->document, place->at, "%s of %s is undefined or too large",
                  builtin ? builtin->name : "this function", number_text(numbers[0], text));
    }
    return result;
}

static double numeric_call(Reader *reader, const Node *call)
{
    int count = push_numbers(reader, call);
    reader->numbers.count -= count;
    if (count == 0) {
        return empty_value(call->builtin->op);
    }
    return operator_number(reader, call, call->builtin->op,
                           reader->numbers.items + reader->numbers.count, count);
}

static double rounded(Reader *reader, const Node *call)
{
    double number = number_of(reader, call->children[0]);
    double places = call->count > 1 ? trunc(number_of(reader, call->children[1])) : 0;
    double scale = numbers_join(reader, call, 10, JOIN_POWER, places);
    double scaled = numbers_join(reader, call, number, JOIN_TIMES, scale);
    double whole = call->builtin->kind == BUILTIN_ROUND ? round(scaled) : trunc(scaled);
    return numbers_join(reader, call, whole, JOIN_DIVIDE, scale);
}

/* Lengths and positions count characters, from 1. */
static Atom text_call(Reader *reader, const Node *call)
{
    Atom atom = value_of(reader, call->children[0]);
    char digits[NUMBER_TEXT_SIZE];
    const char *text = atom.text ? atom.text : number_text(atom.number, digits);
    double first = call->count > 1 ? number_of(reader, call->children[1]) : 1;
    double end = call->count > 2 ? first + number_of(reader, call->children[2]) : INFINITY;
    reader->name.length = 0;
    int position = 0;
    for (; *text; text++) {
        reader_step(reader, call);
        position += ((unsigned char)*text & 0xC0) != 0x80;
        if (position >= first && position < end) {
            text_add_char(&reader->name, *text);
        }
    }
    if (call->builtin->kind == BUILTIN_LENGTH) {
        return (Atom){NULL, position};
    }
    return (Atom){syntax_intern(reader->syntax, reader->name.bytes, reader->name.length), 0};
}

static double position_of_argument(Reader *reader, const Node *call, Set set)
{
    Atom member = value_of(reader, call->children[0]);
    double position = set_position(set, &member);
    if (position < 0 && call->builtin->kind != BUILTIN_ORD0) {
        reader->name.length = 0;
        spell_atom(&reader->name, member);
        reject_at(reader->document, call->at, "%s is not in the set", reader->name.bytes);
    }
    return position;
}

/* From 0; it may lie outside the set. */
static double wanted_position(Reader *reader, const Node *call, Set set)
{
    BuiltinKind kind = call->builtin->kind;
    if (kind == BUILTIN_FIRST || kind == BUILTIN_LAST) {
        return kind == BUILTIN_FIRST ? 0 : set.count - 1;
    }
    if (kind == BUILTIN_MEMBER) {
        return number_of(reader, call->children[0]) - 1;
    }
    double distance = call->count > 2 ? number_of(reader, call->children[2]) : 1;
    bool backward = kind == BUILTIN_PREV || kind == BUILTIN_PREVW;
    double position = position_of_argument(reader, call, set) + (backward ? -distance : distance);
    if (set.circular || kind >= BUILTIN_NEXTW) {
        position -= set.count * floor(position / set.count);
    }
    return position;
}

static Atom set_call(Reader *reader, const Node *call)
{
    BuiltinKind kind = call->builtin->kind;
    Set set = set_of(reader, call->children[call->count > 1]);
    Atom result = {NULL, set.count};
    if (kind == BUILTIN_ORD || kind == BUILTIN_ORD0) {
        result.number = position_of_argument(reader, call, set) + 1;
    } else if (kind != BUILTIN_CARD) {
        double position = wanted_position(reader, call, set);
        if (!(position >= 0 && position < set.count && position == floor(position))) {
            reject_at(reader->document, call->at, "'%s' asks for member %.0f of a set of %.0f",
                      call->builtin->name, position + 1, set.count);
        }
        set_member(set, position, &result);
    }
    set_release(set);
    return result;
}

Atom value_of_call(Reader *reader, const Node *call)
{
    if (call->builtin->kind >= BUILTIN_CARD) {
        return set_call(reader, call);
    }
    if (call->builtin->kind >= BUILTIN_LENGTH) {
        return text_call(reader, call);
    }
    bool rounds = call->builtin->kind != BUILTIN_OPERATOR;
    return (Atom){NULL, rounds ? rounded(reader, call) : numeric_call(reader, call)};
}
