/* The GENCONS section: a line with a function and a name, then the result and each operand. */
#include "io/mps/reader.h"

#include <math.h>

static void take_heading(MpsReader *reader)
{
    const Card *card = &reader->card;
    GeneralConstraint constraint = {card->fields[card->count - 1], .function = card->fields[0]};
    if (word_is(constraint.function, "norm") && card->count == 3) {
        constraint.order = card->fields[1];
    }
    PUSH(reader->draft.pool, reader->general_constraints, constraint);
}

void mps_take_general_constraint(MpsReader *reader)
{
    const Card *card = &reader->card;
    Word first = card->fields[0];
    bool is_column = draft_find_column(&reader->draft, first) >= 0;
    if (card->count > 1 &&
        (word_is(first, "max|min|abs|and|or|norm") ||
         (!is_column &&
          word_is(first, "pwl|poly|pow|exp|expa|log|loga|logistic|sin|cos|tan|nl")))) {
        take_heading(reader);
        return;
    }
    int count = reader->general_constraints.count;
    GeneralConstraint *constraint =
        count > 0 ? &reader->general_constraints.items[count - 1] : NULL;
    if (constraint && !word_is(constraint->function, "max|min|abs|and|or|norm")) {
        return; /* without a result, it is left out */
    }
    if (!constraint || card->count > 1) {
        FAIL_MPS(reader, first.start,
                 "a line of GENCONS should be: a function such as MAX and a name, or one operand");
    }
    double number;
    if (is_column && constraint->result.length == 0) {
        constraint->result = first;
    } else if (is_column) {
        PUSH(reader->draft.pool, constraint->operands, first);
    } else if (word_is(constraint->function, "max|min") && word_number(first, &number) &&
               isfinite(number)) {
        PUSH(reader->draft.pool, constraint->numbers, number);
    } else {
        FAIL_MPS(reader, first.start, "the column '%.*s' is not in COLUMNS", SHOWN(first));
    }
}
