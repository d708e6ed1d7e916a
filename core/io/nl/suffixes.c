/* The suffixes of an .nl file. Only the variables' sosno and ref count: variables with one sosno
 * form a set, of type 1 if that is positive and of type 2 if negative, in the order of ref. */
#include "base/text/text.h"
#include "io/nl/reader.h"
#include "model/integer.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>

void nl_take_suffix(NlReader *reader)
{
    int kind = nl_index(reader, INT_MAX);
    int count = nl_count(reader);
    Word name = nl_word(reader);
    nl_skip_rest(reader);
    bool of_variables = (kind & SUFFIX_OWNER_MASK) == SUFFIX_OF_VARIABLES;
    bool is_set = of_variables && word_is(name, "sosno");
    bool is_weight = of_variables && word_is(name, "ref");
    if (is_weight && !reader->set_weights) {
        reader->set_weights = NEW(reader->pool, double, reader->column_count);
    }
    NlField field = kind & SUFFIX_IS_REAL ? NL_FIELD_REAL : NL_FIELD_INTEGER;
    for (int k = 0; k < count; k++) {
        nl_next_line(reader);
        int index = nl_index(reader, is_set || is_weight ? reader->column_count : INT_MAX);
        double value = is_set || is_weight ? nl_finite(reader, field) : nl_field(reader, field);
        if (is_weight) {
            reader->set_weights[index] = value;
        } else if (is_set && value != 0) {
            PUSH(reader->pool, reader->set_numbers, (Term){index, value});
        }
        nl_skip_rest(reader);
    }
}

static int by_set(const void *left, const void *right)
{
    const Term *first = left;
    const Term *second = right;
    int order =
        (first->coefficient > second->coefficient) - (first->coefficient < second->coefficient);
    return order != 0 ? order : first->variable - second->variable;
}

void nl_add_special_sets(NlReader *reader)
{
    Model *model = reader->model;
    Term *members = reader->set_numbers.items;
    int count = reader->set_numbers.count;
    if (count > 0) {
        qsort(members, (size_t)count, sizeof *members, by_set);
    }
    for (int first = 0, end = 0, sets = 0; first < count; first = end) {
        double number = members[first].coefficient;
        for (; end < count && members[end].coefficient == number; end++) {
            members[end].coefficient =
                reader->set_weights ? reader->set_weights[members[end].variable] : 0;
        }
        int row =
            model_add_constraint(model, pool_format(reader->pool, "_sos[%d]", ++sets), -INFINITY,
                                 INFINITY, sos_body(model->pool, members + first, end - first));
        model_make_sos(model, row, number > 0 ? 1 : 2);
    }
}
