#include "diagnose/cause/check/edit.h"

#include "model/elastic.h"
#include "model/integer.h"

#include <math.h>

Edit edit_of_sides(slt_kind kind, int index, double lower, double upper)
{
    return (Edit){kind, index, lower, upper, .term.variable = -1};
}

Edit edit_of_side(Member side, double limit)
{
    return edit_of_sides(side.kind, side.index, side.side == SLT_LOWER ? limit : NAN,
                         side.side == SLT_UPPER ? limit : NAN);
}

Edit edit_of_term(int row, Term term)
{
    return (Edit){SLT_CONSTRAINT, row, NAN, NAN, .term = term};
}

EditList edits_joined(Pool *pool, EditList first, EditList second)
{
    EditList all = {0};
    for (int k = 0; k < first.count + second.count; k++) {
        PUSH(pool, all, k < first.count ? first.items[k] : second.items[k - first.count]);
    }
    return all;
}

const Term *terms_with(Pool *pool, const Term *terms, int *count, Term term)
{
    Term *edited = NEW(pool, Term, *count + 1);
    int kept = 0;
    int k = 0;
    while (k < *count && terms[k].variable < term.variable) {
        edited[kept++] = terms[k++];
    }
    k += k < *count && terms[k].variable == term.variable;
    if (term.coefficient != 0) {
        edited[kept++] = term;
    }
    while (k < *count) {
        edited[kept++] = terms[k++];
    }
    *count = kept;
    return edited;
}

static void apply_edit(Model *copy, Edit edit)
{
    if (!isnan(edit.lower)) {
        set_integer_limit(copy, (Member){edit.kind, SLT_LOWER, edit.index, NAN}, edit.lower);
    }
    if (!isnan(edit.upper)) {
        set_integer_limit(copy, (Member){edit.kind, SLT_UPPER, edit.index, NAN}, edit.upper);
    }
    if (edit.body) {
        model_set_body(copy, edit.index, *edit.body);
        copy->constraints[edit.index].mark = edit.body->curved ? SLT_UNMARKED : SLT_HARD;
    }
    if (edit.term.variable >= 0) {
        Function body = copy->bodies[edit.index];
        const Term *old = body.terms;
        body.terms = terms_with(copy->pool, old, &body.term_count, edit.term);
        model_set_body(copy, edit.index, body);
    }
    if (edit.continuous) {
        copy->variables[edit.index].integer = false;
    }
}

Model *edited_copy(Pool *pool, const Model *model, EditList edits)
{
    Model *copy = hardened_copy(pool, model, NULL);
    model_set_objective(copy, NULL, SLT_NO_OBJECTIVE, (Function){0});
    for (int k = 0; k < edits.count; k++) {
        apply_edit(copy, edits.items[k]);
    }
    return copy;
}
