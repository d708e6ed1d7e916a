#include "model/domain_rows.h"

#include "base/text/text.h"
#include "model/elastic.h"
#include "model/expression/range.h"
#include "model/expression/structure.h"

#include <math.h>

static bool bounds_ensure(const Model *model, const Function *condition)
{
    Range range = {condition->constant, condition->constant};
    for (int k = 0; k < condition->term_count; k++) {
        Term term = condition->terms[k];
        range =
            range_add(range, range_scale(variable_range(model, term.variable), term.coefficient));
    }
    return range.low >= 0;
}

DomainList model_domains(Pool *pool, const Model *model)
{
    DomainList domains = {0};
    for (int i = SLT_OBJECTIVE; i < model->info.constraint_count; i++) {
        const Function *function = model_function(model, i);
        if (!function->curved ||
            (i != SLT_OBJECTIVE && !constraint_binds(&model->constraints[i]))) {
            continue;
        }
        /* Without the bounds, which may hide a condition that they contradict. */
        FunctionList conditions = function_domain(pool, NULL, function);
        for (int k = 0; k < conditions.count; k++) {
            const Function *condition = &conditions.items[k];
            if (!condition->curved && !bounds_ensure(model, condition)) {
                PUSH(pool, domains,
                     (slt_domain){i, condition->term_count, condition->terms,
                                  0 - condition->constant, NAN});
            }
        }
    }
    return domains;
}

Model *model_with_domains(Pool *pool, const Model *model, const slt_domain *domains, int count)
{
    Model *copy = model_derive(pool, model);
    for (int k = 0; k < count; k++) {
        add_hard_row(copy, domains[k].lower, INFINITY,
                     (Function){0, domains[k].term_count, domains[k].terms, NULL});
        copy->constraints[copy->info.constraint_count - 1].name = pool_format(
            copy->pool, "domain %d of %s", k + 1, model_function_name(model, domains[k].function));
    }
    return copy;
}
