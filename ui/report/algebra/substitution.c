/* Gaussian elimination by the rows d·x = 0 in which one variable v stands alone on its side, as in
 * total = a + b. Every other row becomes a - (a_v / d_v)·d. The multipliers y still prove the
 * conflict: Σ y·a = 0 holds in column v, so the multiples of d that are added come to y_d·d. */
#include "report/algebra/substitution.h"

#include "report/algebra/algebra.h"

#include <math.h>
#include <stdlib.h>

/* Terms written in all, which keeps a long chain of definitions from taking quadratic time. */
enum { MOST_WORK = 20000000 };
/* A sum this small beside its parts is what rounding leaves of 0. */
static const double CANCELLED = 1e-12;

typedef ARRAY(slt_term) Terms;

typedef struct Occurrences {
    ARRAY(int) rows; /* that hold the variable, or once did */
    bool bounded;    /* one of its bounds is a member, so it must stay */
} Occurrences;

typedef struct Elimination {
    Terms *rows; /* by member, in order of variable */
    Occurrences *columns;
    long work;
} Elimination;

static double coefficient_of(const Terms *row, int variable)
{
    for (int k = 0; k < row->count; k++) {
        if (row->items[k].variable == variable) {
            return row->items[k].coefficient;
        }
    }
    return 0;
}

/* The variable that the row defines, or -1. Of two, the later is defined by the earlier. */
static int defined_variable(const Elimination *elimination, const Terms *row)
{
    int negative = 0;
    for (int k = 0; k < row->count; k++) {
        negative += row->items[k].coefficient < 0;
    }
    for (int k = row->count - 1; k >= 0 && row->count > 1; k--) {
        const Occurrences *column = &elimination->columns[row->items[k].variable];
        bool alone = (row->items[k].coefficient < 0 ? negative : row->count - negative) == 1;
        /* A sum that is copied into several rows would make the conflict longer. */
        if (alone && !column->bounded && (row->count == 2 || column->rows.count <= 2)) {
            return row->items[k].variable;
        }
    }
    return -1;
}

/* row += factor·definition */
static void add_multiple(Elimination *elimination, int index, double factor,
                         const Terms *definition)
{
    Terms *row = &elimination->rows[index];
    Terms sum = {0};
    int own = 0;
    for (int k = 0; k < definition->count; k++) {
        slt_term term = {definition->items[k].variable, factor * definition->items[k].coefficient};
        for (; own < row->count && row->items[own].variable < term.variable; own++) {
            APPEND(sum, row->items[own]);
        }
        double added = fabs(term.coefficient);
        if (own < row->count && row->items[own].variable == term.variable) {
            term.coefficient += row->items[own++].coefficient;
        } else {
            APPEND(elimination->columns[term.variable].rows, index);
        }
        if (fabs(term.coefficient) > CANCELLED * added) {
            APPEND(sum, term);
        }
    }
    for (; own < row->count; own++) {
        APPEND(sum, row->items[own]);
    }
    elimination->work += sum.count;
    free(row->items);
    *row = sum;
}

static void forget_row(Occurrences *column, int row)
{
    int kept = 0;
    for (int k = 0; k < column->rows.count; k++) {
        if (column->rows.items[k] != row) {
            column->rows.items[kept++] = column->rows.items[k];
        }
    }
    column->rows.count = kept;
}

static bool eliminate(Elimination *elimination, int index)
{
    Terms *definition = &elimination->rows[index];
    int variable = defined_variable(elimination, definition);
    if (variable < 0 || elimination->work > MOST_WORK) {
        return false;
    }
    for (int k = 0; k < definition->count; k++) {
        Occurrences *column = &elimination->columns[definition->items[k].variable];
        elimination->work += column->rows.count;
        forget_row(column, index);
    }
    double pivot = coefficient_of(definition, variable);
    const Occurrences *column = &elimination->columns[variable];
    for (int k = 0; k < column->rows.count; k++) {
        int other = column->rows.items[k];
        double entry = coefficient_of(&elimination->rows[other], variable);
        if (entry != 0) {
            add_multiple(elimination, other, -entry / pivot, definition);
        }
    }
    return true;
}

/* False if some member is not a linear row or a bound with its multiplier. */
static bool load(Elimination *elimination, const slt_model *model, const slt_member *members,
                 int count)
{
    for (int m = 0; m < count; m++) {
        int index = members[m].index;
        if (isnan(members[m].multiplier) ||
            (members[m].kind != SLT_BOUND && !slt_model_constraint(model, index)->linear)) {
            return false;
        }
        if (members[m].kind == SLT_BOUND) {
            elimination->columns[index].bounded = true;
            continue;
        }
        int term_count = 0;
        const slt_term *terms = slt_model_terms(model, index, &term_count);
        for (int k = 0; k < term_count; k++) {
            APPEND(elimination->rows[m], terms[k]);
            APPEND(elimination->columns[terms[k].variable].rows, m);
        }
    }
    return true;
}

/* The variable's index in the new model, to which it is added at its first use. */
static int copy_variable(slt_model *copy, const slt_model *model, int index)
{
    const slt_variable *variable = slt_model_variable(model, index);
    if (slt_model_find_variable(copy, variable->name) < 0) {
        slt_model_add_variable(copy, variable->name, variable->lower, variable->upper, 0, NULL);
    }
    return slt_model_find_variable(copy, variable->name);
}

static bool copy_member(Substitution *result, const slt_model *model, slt_member member, Terms *row)
{
    if (member.kind == SLT_BOUND) {
        member.index = copy_variable(result->model, model, member.index);
        APPEND(result->members, member);
        return member.index >= 0;
    }
    for (int k = 0; k < row->count; k++) {
        row->items[k].variable = copy_variable(result->model, model, row->items[k].variable);
    }
    const slt_constraint *source = slt_model_constraint(model, member.index);
    member.index = slt_model_about(result->model)->constraint_count;
    APPEND(result->members, member);
    return slt_model_add_linear(result->model, source->name, source->lower, source->upper,
                                row->items, row->count, NULL);
}

Substitution substitute_definitions(const slt_model *model, const slt_member *members, int count)
{
    int variable_count = slt_model_about(model)->variable_count;
    Elimination elimination = {ALLOCATE(Terms, count), ALLOCATE(Occurrences, variable_count), 0};
    bool *gone = ALLOCATE(bool, count);
    Substitution result = {0};
    bool sound = load(&elimination, model, members, count);
    for (int m = 0; sound && m < count; m++) {
        gone[m] = member_of_equality(model, members[m]) && member_side(model, members[m]) == 0 &&
                  eliminate(&elimination, m);
        if (gone[m]) {
            APPEND(result.definitions, members[m]);
        }
    }
    result.model = result.definitions.count > 0 ? must(slt_model_new("steps", NULL)) : NULL;
    for (int m = 0; m < count; m++) {
        if (result.model && !gone[m] && sound) {
            sound = copy_member(&result, model, members[m], &elimination.rows[m]);
        }
        free(elimination.rows[m].items);
    }
    for (int j = 0; j < variable_count; j++) {
        free(elimination.columns[j].rows.items);
    }
    free(elimination.columns);
    free(elimination.rows);
    free(gone);
    if (!sound) {
        substitution_free(&result);
    }
    return result;
}

void substitution_free(Substitution *substitution)
{
    slt_model_free(substitution->model);
    free(substitution->definitions.items);
    free(substitution->members.items);
    *substitution = (Substitution){0};
}
