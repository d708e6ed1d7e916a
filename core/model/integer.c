#include "model/integer.h"

#include "model/submodel.h"

#include <math.h>
#include <stdlib.h>

void variable_make_semicontinuous(Variable *variable)
{
    variable->semi_threshold = variable->lower > 0   ? variable->lower
                               : variable->upper < 0 ? variable->upper
                                                     : 0;
    variable->lower = fmin(variable->lower, 0);
    variable->upper = fmax(variable->upper, 0);
}

static void give_logic(Constraint *row, slt_logic logic)
{
    row->logic = logic;
    row->logic_lower = row->lower;
    row->logic_upper = row->upper;
    row->lower = -INFINITY;
    row->upper = INFINITY;
}

void model_make_indicator(Model *model, int row, int variable, bool value)
{
    give_logic(&model->constraints[row], SLT_INDICATOR);
    model->constraints[row].indicator = variable;
    model->constraints[row].indicator_value = value;
}

void model_make_sos(Model *model, int row, int type)
{
    give_logic(&model->constraints[row], type == 1 ? SLT_SOS1 : SLT_SOS2);
    model->constraints[row].logic_lower = -INFINITY;
    model->constraints[row].logic_upper = type;
}

typedef struct Weighted {
    Term term;
    int place;
} Weighted;

static int by_weight(const void *first, const void *second)
{
    const Weighted *a = first;
    const Weighted *b = second;
    return a->term.coefficient == b->term.coefficient  ? a->place - b->place
           : a->term.coefficient < b->term.coefficient ? -1
                                                       : 1;
}

static Term *sorted_by_weight(Pool *pool, const Term *terms, int count)
{
    Weighted *order = NEW(pool, Weighted, count);
    for (int k = 0; k < count; k++) {
        order[k] = (Weighted){terms[k], k};
    }
    qsort(order, (size_t)count, sizeof *order, by_weight);
    Term *sorted = NEW(pool, Term, count);
    for (int k = 0; k < count; k++) {
        sorted[k] = order[k].term;
    }
    pool_release(order);
    return sorted;
}

Function sos_body(Pool *pool, const Term *members, int count)
{
    Pool *scratch = pool_new(pool);
    Term *sorted = sorted_by_weight(scratch, members, count);
    HashTable seen = {.pool = scratch};
    int kept = 0;
    bool usable = true;
    for (int k = 0; k < count; k++) {
        Term member = sorted[k];
        if (hash_find(&seen, (uint64_t)member.variable) < 0) {
            hash_set(&seen, (uint64_t)member.variable, k);
            usable = usable && member.coefficient != 0 && isfinite(member.coefficient) &&
                     (kept == 0 || sorted[kept - 1].coefficient < member.coefficient);
            sorted[kept++] = member;
        }
    }
    for (int k = 0; k < kept && !usable; k++) {
        sorted[k].coefficient = k + 1;
    }
    Function body = function_of_terms(pool, 0, sorted, kept, NULL);
    pool_free(scratch);
    return body;
}

Term *sos_members(Pool *pool, const Model *model, int row)
{
    return sorted_by_weight(pool, model->bodies[row].terms, model->bodies[row].term_count);
}

bool variable_is_binary(const Variable *variable)
{
    return variable->integer && variable->lower == 0 && variable->upper == 1;
}

bool constraint_is_sos(const Constraint *constraint)
{
    return constraint->logic == SLT_SOS1 || constraint->logic == SLT_SOS2;
}

bool logic_binds(const Constraint *constraint)
{
    return constraint->logic != SLT_ALWAYS &&
           (constraint->logic_lower > -INFINITY || constraint->logic_upper < INFINITY);
}

bool indicator_is_on(const Constraint *constraint, double value)
{
    return constraint->indicator_value ? value >= 1 : value <= 0;
}

bool slt_model_has_integers(const slt_model *model)
{
    for (int j = 0; j < model->info.variable_count; j++) {
        if (model->variables[j].integer || model->variables[j].semi_threshold != 0) {
            return true;
        }
    }
    for (int i = 0; i < model->info.constraint_count; i++) {
        if (logic_binds(&model->constraints[i])) {
            return true;
        }
    }
    return false;
}

static bool has_logic(const Model *model, Member member)
{
    return member.kind == SLT_CONSTRAINT && model->constraints[member.index].logic != SLT_ALWAYS;
}

double integer_limit(const Model *model, Member member)
{
    if (!has_logic(model, member)) {
        return member_limit(model, member);
    }
    const Constraint *row = &model->constraints[member.index];
    return member.side == SLT_UPPER ? row->logic_upper : row->logic_lower;
}

void set_integer_limit(Model *model, Member member, double limit)
{
    if (!has_logic(model, member)) {
        model_set_limit(model, member, limit);
        return;
    }
    Constraint *row = &model->constraints[member.index];
    *(member.side == SLT_UPPER ? &row->logic_upper : &row->logic_lower) = limit;
}

void add_integer_members(Pool *pool, MemberList *members, const Model *model, slt_kind kind,
                         int index)
{
    if (kind == SLT_BOUND && variable_is_binary(&model->variables[index])) {
        return;
    }
    for (slt_side side = SLT_LOWER; side <= SLT_UPPER; side++) {
        Member member = {kind, side, index, NAN};
        if (isfinite(integer_limit(model, member))) {
            PUSH(pool, *members, member);
        }
    }
}

static bool *variables_with_indicators(Pool *pool, const Model *model, const Member *members,
                                       int count)
{
    bool *used = variables_of_members(pool, model, members, count);
    for (int k = 0; k < count; k++) {
        if (members[k].kind == SLT_CONSTRAINT &&
            model->constraints[members[k].index].logic == SLT_INDICATOR) {
            used[model->constraints[members[k].index].indicator] = true;
        }
    }
    return used;
}

MemberList members_of_rows(Pool *pool, const Model *model, IntList rows)
{
    MemberList members = {0};
    for (int k = 0; k < rows.count; k++) {
        add_integer_members(pool, &members, model, SLT_CONSTRAINT, rows.items[k]);
    }
    bool *used = variables_with_indicators(pool, model, members.items, members.count);
    for (int j = 0; j < model->info.variable_count; j++) {
        const Variable *variable = &model->variables[j];
        /* A variable can have no value on its own, as an integer between 0.2 and 0.8. */
        bool suspect = variable->integer ? ceil(variable->lower) > variable->upper
                                         : variable->lower > variable->upper;
        suspect |= variable->semi_threshold > 0
                       ? variable->lower > 0
                       : variable->semi_threshold < 0 && variable->upper < 0;
        if (used[j] || suspect) {
            add_integer_members(pool, &members, model, SLT_BOUND, j);
        }
    }
    pool_release(used);
    return members;
}

Model *integer_model_of_members(Pool *pool, const Model *model, const Member *members, int count)
{
    Model *part = model_of_members(pool, model, NULL, 0);
    for (int i = 0; i < part->info.constraint_count; i++) {
        part->constraints[i].logic_lower = -INFINITY;
        part->constraints[i].logic_upper = INFINITY;
    }
    for (int j = 0; j < part->info.variable_count; j++) {
        if (variable_is_binary(&model->variables[j])) {
            part->variables[j] = model->variables[j];
        }
    }
    for (int k = 0; k < count; k++) {
        set_integer_limit(part, members[k], integer_limit(model, members[k]));
    }
    return part;
}

IntegerPart integer_part(Pool *pool, const Model *model, const Member *members, int count)
{
    Pool *scratch = pool_new(pool);
    Model *whole = integer_model_of_members(scratch, model, members, count);
    bool *used = variables_with_indicators(scratch, model, members, count);
    IntegerPart part = {0};
    int *row_numbers = NEW(scratch, int, model->info.constraint_count);
    int *column_numbers = NEW(scratch, int, model->info.variable_count);
    for (int j = 0; j < model->info.variable_count; j++) {
        if (used[j]) {
            column_numbers[j] = part.columns.count;
            PUSH(pool, part.columns, j);
        }
    }
    for (int i = 0; i < model->info.constraint_count; i++) {
        Constraint *row = &whole->constraints[i];
        if (logic_binds(row)) { /* so that model_in_variables() keeps it */
            row->lower = row->logic_lower;
            row->upper = row->logic_upper;
        }
        if (constraint_binds(row)) {
            row_numbers[i] = part.rows.count;
            PUSH(pool, part.rows, i);
        }
    }
    part.model =
        model_in_variables(pool, whole, used, NEW(scratch, double, model->info.variable_count));
    for (int i = 0; i < part.rows.count; i++) {
        const Constraint *row = &model->constraints[part.rows.items[i]];
        if (row->logic == SLT_INDICATOR) {
            model_make_indicator(part.model, i, column_numbers[row->indicator],
                                 row->indicator_value);
        } else if (constraint_is_sos(row)) {
            give_logic(&part.model->constraints[i], row->logic);
        }
    }
    for (int k = 0; k < count; k++) {
        Member member = members[k];
        member.index = (member.kind == SLT_BOUND ? column_numbers : row_numbers)[member.index];
        PUSH(pool, part.members, member);
    }
    pool_free(scratch);
    return part;
}

static void narrow(Variable *variable, double lower, double upper)
{
    variable->lower = fmax(variable->lower, lower);
    variable->upper = fmin(variable->upper, upper);
}

/* Keeps the window of members that holds the most of x. */
static void choose_window(Model *copy, int row, const double *x)
{
    int count = copy->bodies[row].term_count;
    int width = copy->constraints[row].logic == SLT_SOS1 ? 1 : 2;
    Term *members = sos_members(copy->pool, copy, row);
    int first = 0;
    double most = 0;
    for (int k = 0; k + width <= count; k++) {
        double held = fabs(x[members[k].variable]) + fabs(x[members[k + width - 1].variable]);
        first = held > most ? k : first;
        most = fmax(most, held);
    }
    for (int k = 0; k < count; k++) {
        if (k < first || k >= first + width) {
            narrow(&copy->variables[members[k].variable], 0, 0);
        }
    }
}

Model *model_with_choices(Pool *pool, const Model *model, const double *x)
{
    Model *copy = model_derive(pool, model);
    for (int j = 0; j < model->info.variable_count; j++) {
        Variable *variable = &copy->variables[j];
        double threshold = variable->semi_threshold;
        if (threshold != 0 && x[j] > threshold / 2) {
            narrow(variable, fmax(threshold, 0), INFINITY);
        } else if (threshold != 0) {
            narrow(variable, -INFINITY, fmin(threshold, 0));
        }
        variable->semi_threshold = 0;
    }
    for (int i = 0; i < model->info.constraint_count; i++) {
        Constraint *row = &copy->constraints[i];
        if (logic_binds(row) && constraint_is_sos(row)) {
            choose_window(copy, i, x);
        } else if (logic_binds(row)) {
            double value = round(x[row->indicator]);
            narrow(&copy->variables[row->indicator], value, value);
            if (indicator_is_on(row, value)) {
                row->lower = row->logic_lower;
                row->upper = row->logic_upper;
            }
        }
        row->logic = SLT_ALWAYS;
    }
    return copy;
}
