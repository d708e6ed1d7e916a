#include "model/convexity/implied_bounds.h"

#include "model/convexity/convexity.h"
#include "model/expression/graph.h"

#include <math.h>

/* Whether the row narrows the bounds of one variable, and leaves it a value. */
static bool narrowed_by_row(const Model *model, int constraint, Variable *narrowed)
{
    const Constraint *row = &model->constraints[constraint];
    const Function *body = &model->bodies[constraint];
    if (!row->linear || body->term_count != 1) {
        return false;
    }
    Term term = body->terms[0];
    const Variable *old = &model->variables[term.variable];
    bool rises = term.coefficient > 0;
    *narrowed = *old;
    narrowed->lower = fmax(old->lower, (rises ? row->lower : row->upper) / term.coefficient);
    narrowed->upper = fmin(old->upper, (rises ? row->upper : row->lower) / term.coefficient);
    return narrowed->lower <= narrowed->upper && narrowed->lower < INFINITY &&
           narrowed->upper > -INFINITY &&
           (narrowed->lower > old->lower || narrowed->upper < old->upper);
}

/* Flags the variables in the nonlinear terms of the functions that the rules do not prove. */
static const bool *unproved_variables(Pool *pool, const Model *model)
{
    bool *unproved = NEW(pool, bool, model->info.variable_count);
    for (int i = SLT_OBJECTIVE; i < model->info.constraint_count; i++) {
        const Function *function = model_function(model, i);
        if (function->curved && !sides_are_proved(pool, model, i)) {
            Graph graph = graph_new(pool, &(Function){.curved = function->curved}, 0);
            for (int k = 0; k < graph.variable_count; k++) {
                unproved[graph.variables[k]] = true;
            }
        }
    }
    return unproved;
}

IntList rows_needed_as_bounds(Pool *pool, const Model *model)
{
    Pool *scratch = pool_new(pool);
    const bool *unproved = unproved_variables(scratch, model);
    Model *bounded = model_derive(scratch, model);
    IntList rows = {0};
    for (int i = 0; i < model->info.constraint_count; i++) {
        Variable narrowed;
        if (narrowed_by_row(bounded, i, &narrowed) &&
            unproved[model->bodies[i].terms[0].variable]) {
            bounded->variables[model->bodies[i].terms[0].variable] = narrowed;
            PUSH(pool, rows, i);
        }
    }
    if (rows.count > 0 && !model_convexity(scratch, bounded, NULL).proved) {
        rows.count = 0;
    }
    pool_free(scratch);
    return rows;
}
