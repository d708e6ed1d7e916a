#include "model/submodel.h"

#include "base/guard.h"
#include "base/hash_table.h"
#include "model/domain_rows.h"
#include "model/expression/graph.h"
#include "model/integer.h"

#include <math.h>
#include <slater/modelling.h>

MemberList model_members(Pool *pool, const Model *model)
{
    MemberList members = {0};
    for (slt_kind kind = SLT_CONSTRAINT; kind <= SLT_BOUND; kind++) {
        int count = kind == SLT_BOUND ? model->info.variable_count : model->info.constraint_count;
        for (int i = 0; i < 2 * count; i++) {
            Member member = {kind, i % 2 ? SLT_UPPER : SLT_LOWER, i / 2, NAN};
            if (isfinite(member_limit(model, member))) {
                PUSH(pool, members, member);
            }
        }
    }
    return members;
}

Model *model_without_objective(Pool *pool, const Model *model)
{
    Model *part = model_derive(pool, model);
    model_set_objective(part, NULL, SLT_NO_OBJECTIVE, (Function){0});
    return part;
}

Model *model_of_members(Pool *pool, const Model *model, const Member *members, int count)
{
    Model *part = model_without_objective(pool, model);
    for (int i = 0; i < part->info.constraint_count; i++) {
        part->constraints[i].lower = -INFINITY;
        part->constraints[i].upper = INFINITY;
    }
    for (int j = 0; j < part->info.variable_count; j++) {
        part->variables[j].lower = -INFINITY;
        part->variables[j].upper = INFINITY;
    }
    for (int k = 0; k < count; k++) {
        model_set_limit(part, members[k], member_limit(model, members[k]));
    }
    return part;
}

typedef struct Substitution {
    Pool *pool, *scratch;
    const int *numbers; /* each variable's new one, or -1 */
    const double *x;
    HashTable seen;
    ExpressionList copies;
} Substitution;

static const Expression *substitute(Substitution *map, const Expression *expression);

static const Expression *substitute_variable(const Substitution *map, int variable)
{
    return map->numbers[variable] < 0 ? expression_constant(map->pool, map->x[variable])
                                      : expression_variable(map->pool, map->numbers[variable]);
}

static const Expression *substitute_quadratic(Substitution *map, const Expression *quadratic)
{
    ProductList products = {0};
    ExpressionList operands = {0};
    DoubleList weights = {0};
    double constant = 0;
    for (int i = 0; i < quadratic->count; i++) {
        Product product = quadratic->products[i];
        int first = map->numbers[product.first];
        int second = map->numbers[product.second];
        double weight = product.coefficient * (first < 0 ? map->x[product.first] : 1) *
                        (second < 0 ? map->x[product.second] : 1);
        if (first >= 0 && second >= 0) {
            PUSH(map->scratch, products, (Product){first, second, weight});
        } else if (first >= 0 || second >= 0) {
            PUSH(map->scratch, operands,
                 expression_variable(map->pool, first < 0 ? second : first));
            PUSH(map->scratch, weights, weight);
        } else {
            constant += weight;
        }
    }
    PUSH(map->scratch, operands, expression_quadratic(map->pool, products.items, products.count));
    PUSH(map->scratch, weights, 1);
    return expression_sum(map->pool, constant, operands.items, weights.items, operands.count);
}

static const Expression *substitute_node(Substitution *map, const Expression *node)
{
    switch (node->op) {
    case OP_CONSTANT:
        return expression_constant(map->pool, node->number);
    case OP_VARIABLE:
        return substitute_variable(map, node->variable);
    case OP_QUADRATIC:
        return substitute_quadratic(map, node);
    case OP_ORACLE:
        return expression_oracle(map->pool, node->oracle, node->context);
    default:
        break;
    }
    const Expression **operands = NEW(map->scratch, const Expression *, node->count);
    for (int i = 0; i < node->count; i++) {
        operands[i] = substitute(map, node->operands[i]);
    }
    return node->op == OP_SUM
               ? expression_sum(map->pool, node->number, operands, node->weights, node->count)
               : expression_apply(map->pool, node->op, operands, node->count);
}

static const Expression *substitute(Substitution *map, const Expression *expression)
{
    int known = hash_find(&map->seen, (uintptr_t)expression);
    if (known >= 0 && known < map->copies.count) {
        return map->copies.items[known];
    }
    const Expression *copy = substitute_node(map, expression);
    hash_set(&map->seen, (uintptr_t)expression, map->copies.count);
    PUSH(map->scratch, map->copies, copy);
    return copy;
}

static Function substitute_body(Substitution *map, const Function *body)
{
    Function curved = {0};
    if (body->curved) {
        curved = function_of_expression(map->pool, substitute(map, body->curved));
    }
    TermList terms = {0};
    for (int k = 0; k < curved.term_count; k++) {
        PUSH(map->scratch, terms, curved.terms[k]);
    }
    for (int k = 0; k < body->term_count; k++) {
        Term term = body->terms[k];
        if (map->numbers[term.variable] < 0) {
            curved.constant += term.coefficient * map->x[term.variable];
        } else {
            PUSH(map->scratch, terms, (Term){map->numbers[term.variable], term.coefficient});
        }
    }
    return function_of_terms(map->pool, curved.constant, terms.items, terms.count, curved.curved);
}

Function function_renumbered(Pool *pool, const Function *function, const int *numbers)
{
    Pool *scratch = pool_new(pool);
    Substitution map = {pool, scratch, numbers, NULL, .seen.pool = scratch};
    Function renumbered = substitute_body(&map, function);
    pool_free(scratch);
    return renumbered;
}

/* A model that is never shown has empty names. */
static const char *name_or_none(const char *name)
{
    return name[0] ? name : NULL;
}

Model *model_part(Pool *pool, const Model *model, const bool *rows, const bool *kept,
                  const double *x)
{
    Model *part = model_new(pool, model->info.name);
    Pool *scratch = pool_new(pool);
    int *numbers = NEW(scratch, int, model->info.variable_count);
    for (int j = 0; j < model->info.variable_count; j++) {
        Variable variable = model->variables[j];
        numbers[j] = kept[j] ? model_add_variable(part, name_or_none(variable.name), 0, 0) : -1;
        if (kept[j]) {
            variable.name = part->variables[numbers[j]].name;
            part->variables[numbers[j]] = variable;
        }
    }
    Substitution map = {part->pool, scratch, numbers, x, .seen.pool = scratch};
    for (int i = 0; i < model->info.constraint_count; i++) {
        const Constraint *row = &model->constraints[i];
        if ((rows && !rows[i]) || !constraint_binds(row)) {
            continue;
        }
        Function body = substitute_body(&map, &model->bodies[i]);
        /* A row of fixed variables alone says nothing about the kept ones. */
        if (body.term_count == 0 && !body.curved &&
            (model->bodies[i].term_count > 0 || model->bodies[i].curved)) {
            continue;
        }
        int index =
            model_add_constraint(part, name_or_none(row->name), row->lower, row->upper, body);
        part->constraints[index].mark = row->mark;
        part->constraints[index].weight = row->weight;
    }
    pool_free(scratch);
    return part;
}

Model *model_in_variables(Pool *pool, const Model *model, const bool *kept, const double *x)
{
    return model_part(pool, model, NULL, kept, x);
}

static void check_members(const Model *model, const Member *members, int member_count)
{
    if (!model || member_count < 0 || (member_count > 0 && !members)) {
        fail(SLT_ERROR_ARGUMENT, "a model and a conflict of it are needed");
    }
    for (int k = 0; k < member_count; k++) {
        Member member = members[k];
        int count = member.kind == SLT_BOUND        ? model->info.variable_count
                    : member.kind == SLT_CONSTRAINT ? model->info.constraint_count
                                                    : 0;
        if (member.index < 0 || member.index >= count ||
            (member.side != SLT_LOWER && member.side != SLT_UPPER) ||
            !isfinite(integer_limit(model, member))) {
            fail(SLT_ERROR_ARGUMENT, "member %d of the conflict is no side or bound of this model",
                 k);
        }
    }
}

bool *variables_of_members(Pool *pool, const Model *model, const Member *members, int count)
{
    bool *used = NEW(pool, bool, model->info.variable_count);
    for (int k = 0; k < count; k++) {
        int index = members[k].index;
        if (members[k].kind == SLT_BOUND) {
            used[index] = true;
            continue;
        }
        Pool *scratch = pool_new(pool);
        Graph graph = graph_new(scratch, &model->bodies[index], model->info.variable_count);
        for (int i = 0; i < graph.variable_count; i++) {
            used[graph.variables[i]] = true;
        }
        pool_free(scratch);
    }
    return used;
}

/* The result has no parent pool. */
static Model *standalone_model(Pool *pool, const Model *model, const Member *members, int count)
{
    check_members(model, members, count);
    /* The members of an integer conflict have no multipliers, and need the binaries' ranges. */
    bool integer = false;
    for (int k = 0; k < count; k++) {
        integer = integer || isnan(members[k].multiplier) || isinf(member_limit(model, members[k]));
    }
    Model *part = integer && slt_model_has_integers(model)
                      ? integer_part(pool, model, members, count).model
                      : model_in_variables(pool, model_of_members(pool, model, members, count),
                                           variables_of_members(pool, model, members, count),
                                           NEW(pool, double, model->info.variable_count));
    pool_adopt(NULL, part->pool);
    return part;
}

/* Programs of release 0.1.0 pass conflicts of their own making, which end before the domains. */
slt_model *slt_conflict_model(const slt_model *model, const slt_conflict *conflict,
                              slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, NULL);
    Model *part = standalone_model(guard.scratch, model, conflict ? conflict->members : NULL,
                                   conflict ? conflict->member_count : -1);
    guard_leave(&guard);
    return part;
}

slt_model *slt_conflicts_model(const slt_model *model, const slt_answer *answer, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, NULL);
    check_members(model, NULL, answer ? 0 : -1);
    Pool *pool = guard.scratch;
    MemberList members = {0};
    DomainList domains = {0};
    for (int c = 0; c < answer->conflict_count; c++) {
        const slt_conflict *conflict = answer->conflicts[c];
        check_members(model, conflict->members, conflict->member_count);
        for (int k = 0; k < conflict->member_count; k++) {
            PUSH(pool, members, conflict->members[k]);
        }
        for (int k = 0; k < conflict->domain_count; k++) {
            int row = model->info.constraint_count + domains.count;
            PUSH(pool, members, (Member){SLT_CONSTRAINT, SLT_LOWER, row, 0});
            PUSH(pool, domains, conflict->domains[k]);
        }
    }
    const Model *whole =
        domains.count > 0 ? model_with_domains(pool, model, domains.items, domains.count) : model;
    Model *part = standalone_model(pool, whole, members.items, members.count);
    guard_leave(&guard);
    return part;
}
