#include "certificate/exact/equations.h"

#include <math.h>

bool member_is_linear(const Model *model, Member member)
{
    return isfinite(member_limit(model, member)) &&
           (member.kind == SLT_BOUND || model->constraints[member.index].linear);
}

Function member_body(const Model *model, Member member, Term *bound)
{
    *bound = (Term){member.index, 1};
    return member.kind == SLT_BOUND ? (Function){.term_count = 1, .terms = bound}
                                    : model->bodies[member.index];
}

SparseMatrix member_equations(Pool *pool, const Model *model, const Member *members, int count)
{
    int *numbers = NEW(pool, int, model->info.variable_count); /* of their equations, from 1 */
    int variables = 0;
    Term bound;
    for (int i = 0; i < count; i++) {
        Function body = member_body(model, members[i], &bound);
        for (int k = 0; k < body.term_count; k++) {
            int *number = &numbers[body.terms[k].variable];
            *number = *number ? *number : ++variables;
        }
    }
    SparseMatrix equations = {.size = variables};
    while (sparse_pass(pool, &equations)) {
        for (int i = 0; i < count; i++) {
            Function body = member_body(model, members[i], &bound);
            for (int k = 0; k < body.term_count; k++) {
                sparse_add(&equations, numbers[body.terms[k].variable] - 1, i,
                           side_sign(members[i].side) * body.terms[k].coefficient);
            }
        }
    }
    return equations;
}
