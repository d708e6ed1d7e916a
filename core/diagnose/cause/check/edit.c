#include "diagnose/cause/check/edit.h"

#include "model/elastic.h"
#include "model/integer.h"

#include <math.h>
#include <stdlib.h>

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

static int compare_variable(const void *variable, const void *term)
{
    return *(const int *)variable - ((const Term *)term)->variable;
}

const Term *find_term(const Function *body, int variable)
{
    return body->term_count == 0 ? NULL
                                 : bsearch(&variable, body->terms, (size_t)body->term_count,
                                           sizeof(Term), compare_variable);
}

const Term *terms_with(Pool *pool, const Term *terms, bool owned, int *count, Term term)
{
    const Term *old = find_term(&(Function){.term_count = *count, .terms = terms}, term.variable);
    if (owned && old && term.coefficient != 0) {
        *(Term *)old = term;
        return terms;
    }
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
    pool_release(owned ? (Term *)terms : NULL);
    return edited;
}

/* `own_terms` marks the rows whose terms an earlier edit has copied. */
static void apply_edit(Model *copy, Edit edit, bool *own_terms)
{
    if (!isnan(edit.lower)) {
        set_integer_limit(copy, (Member){edit.kind, SLT_LOWER, edit.index, NAN}, edit.lower);
    }
    if (!isnan(edit.upper)) {
        set_integer_limit(copy, (Member){edit.kind, SLT_UPPER, edit.index, NAN}, edit.upper);
    }
    if (edit.body) {
        model_set_body(copy, edit.index, *edit.body);
        own_terms[edit.index] = false;
        copy->constraints[edit.index].mark = edit.body->curved ? SLT_UNMARKED : SLT_HARD;
    }
    if (edit.term.variable >= 0) {
        Function body = copy->bodies[edit.index];
        body.terms =
            terms_with(copy->pool, body.terms, own_terms[edit.index], &body.term_count, edit.term);
        own_terms[edit.index] = true;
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
    bool *own_terms = NEW(copy->pool, bool, model->info.constraint_count);
    for (int k = 0; k < edits.count; k++) {
        apply_edit(copy, edits.items[k], own_terms);
    }
    return copy;
}
