#include "diagnose/cause/differences.h"

#include "language/print/formula.h"
#include "model/integer.h"
#include "model/submodel.h"

#include <math.h>
#include <string.h>

typedef struct Comparer {
    Pool *pool;
    const Model *model, *earlier;
    Comparison result;
    int *numbers;      /* of the earlier model's variables, in the result's */
    bool *added;       /* by variable: the earlier model lacks it */
    bool *in_old_row;  /* by variable: it is in a row that the earlier model has */
    EditList *restore; /* by removed variable: the edits that put its terms back */
    double *old_terms; /* scratch, by variable */
} Comparer;

static Difference *add_difference(Comparer *comparer, slt_part what, Member member, Edit undo)
{
    Difference difference = {what, member, .variable = -1, .from = NAN, .to = NAN};
    PUSH(comparer->pool, difference.undo, undo);
    PUSH(comparer->pool, comparer->result.differences, difference);
    comparer->result.count++;
    return &comparer->result.differences.items[comparer->result.differences.count - 1];
}

static const char *earlier_sense(double lower, double upper)
{
    return lower == upper ? "it was an equality" : isfinite(upper) ? "it was <=" : "it was >=";
}

static void compare_sides(Comparer *comparer, slt_kind kind, int index, int old_index)
{
    double now[2], old[2];
    for (slt_side side = SLT_LOWER; side <= SLT_UPPER; side++) {
        now[side] = integer_limit(comparer->model, (Member){kind, side, index, NAN});
        old[side] = integer_limit(comparer->earlier, (Member){kind, side, old_index, NAN});
    }
    bool equality = now[SLT_LOWER] == now[SLT_UPPER];
    bool one_sided = isfinite(old[SLT_LOWER]) != isfinite(old[SLT_UPPER]);
    for (slt_side side = SLT_LOWER; side <= SLT_UPPER; side++) {
        bool turned = kind == SLT_CONSTRAINT && one_sided && isinf(old[side]) &&
                      isfinite(now[side]) && (isinf(now[!side]) || equality);
        bool whole = turned || (equality && old[SLT_LOWER] == old[SLT_UPPER]);
        if (!(side_sign(side) * now[side] < side_sign(side) * old[side])) {
            comparer->result.count += now[side] != old[side] && !equality &&
                                      (isfinite(now[side]) || isfinite(old[!side]));
            continue;
        }
        Member member = {kind, side, index, NAN};
        Difference *difference =
            add_difference(comparer,
                           turned              ? SLT_PART_SENSE
                           : kind == SLT_BOUND ? SLT_PART_BOUND
                                               : SLT_PART_SIDE,
                           member,
                           whole ? edit_of_sides(kind, index, old[SLT_LOWER], old[SLT_UPPER])
                                 : edit_of_side(member, old[side]));
        difference->equality = equality && whole;
        difference->from = now[side];
        difference->to = turned ? old[!side] : old[side];
        difference->reason = turned             ? earlier_sense(old[SLT_LOWER], old[SLT_UPPER])
                             : isinf(old[side]) ? "there was no such limit"
                                                : "it has changed";
        if (whole) {
            return;
        }
    }
}

static void compare_coefficient(Comparer *comparer, int row, int variable, double now, double old)
{
    Edit undo = edit_of_term(row, (Term){variable, old});
    if (variable >= comparer->model->info.variable_count) {
        PUSH(comparer->pool, comparer->restore[variable - comparer->model->info.variable_count],
             undo);
    } else if (comparer->added[variable]) {
        comparer->in_old_row[variable] = true;
    } else if (now != old) {
        Difference *difference = add_difference(comparer, SLT_PART_COEFFICIENT,
                                                (Member){SLT_CONSTRAINT, .index = row}, undo);
        difference->variable = variable;
        difference->from = now;
        difference->to = old;
        difference->reason = old == 0   ? "the term is new"
                             : now == 0 ? "the term has gone"
                                        : "it has changed";
    }
}

static void compare_terms(Comparer *comparer, int row, const Function *old)
{
    const Function *now = &comparer->model->bodies[row];
    for (int k = 0; k < old->term_count; k++) {
        comparer->old_terms[comparer->numbers[old->terms[k].variable]] = old->terms[k].coefficient;
    }
    for (int k = 0; k < now->term_count; k++) {
        int j = now->terms[k].variable;
        compare_coefficient(comparer, row, j, now->terms[k].coefficient, comparer->old_terms[j]);
        comparer->old_terms[j] = 0;
    }
    for (int k = 0; k < old->term_count; k++) {
        int j = comparer->numbers[old->terms[k].variable];
        if (comparer->old_terms[j] != 0) {
            compare_coefficient(comparer, row, j, 0, comparer->old_terms[j]);
        }
        comparer->old_terms[j] = 0;
    }
}

static const char *formula_of(Pool *pool, const Model *model, const Function *body)
{
    Text text = text_new(pool);
    Printer printer = {.text = &text, .model = model, .numbers = {.pool = pool}};
    printer_survey(&printer, body);
    while (printer_define(&printer, ";")) {
    }
    print_function(&printer, body);
    return text.bytes;
}

static void compare_formulas(Comparer *comparer, int row, int old_row)
{
    Pool *scratch = pool_new(comparer->pool);
    const Function *old = &comparer->earlier->bodies[old_row];
    if (strcmp(formula_of(scratch, comparer->model, &comparer->model->bodies[row]),
               formula_of(scratch, comparer->earlier, old)) != 0) {
        Function body = function_renumbered(comparer->pool, old, comparer->numbers);
        Edit undo = edit_of_sides(SLT_CONSTRAINT, row, NAN, NAN);
        undo.body = COPY(comparer->pool, Function, &body, 1);
        add_difference(comparer, SLT_PART_FORMULA, (Member){SLT_CONSTRAINT, .index = row}, undo)
            ->reason = "its formula has changed";
    }
    pool_free(scratch);
}

static void compare_rows(Comparer *comparer)
{
    const Model *model = comparer->model;
    const Model *earlier = comparer->earlier;
    int removed = earlier->info.constraint_count;
    for (int i = 0; i < model->info.constraint_count; i++) {
        int old = slt_model_find_constraint(earlier, model->constraints[i].name);
        if (old < 0) {
            add_difference(comparer, SLT_PART_ADDED, (Member){SLT_CONSTRAINT, .index = i},
                           edit_of_sides(SLT_CONSTRAINT, i, -INFINITY, INFINITY))
                ->reason = "the constraint is new";
            continue;
        }
        removed--;
        if (model->constraints[i].linear && earlier->constraints[old].linear) {
            compare_terms(comparer, i, &earlier->bodies[old]);
        } else {
            compare_formulas(comparer, i, old);
        }
        compare_sides(comparer, SLT_CONSTRAINT, i, old);
    }
    comparer->result.count += removed;
}

static void compare_variable(Comparer *comparer, int j)
{
    const Variable *now = &comparer->model->variables[j];
    Member member = {SLT_BOUND, .index = j};
    if (comparer->added[j]) {
        if (comparer->in_old_row[j] || now->lower > 0 || now->upper < 0) {
            add_difference(comparer, SLT_PART_ADDED, member, edit_of_sides(SLT_BOUND, j, 0, 0))
                ->reason = "the variable is new";
        } else {
            comparer->result.count++;
        }
        return;
    }
    int old = slt_model_find_variable(comparer->earlier, now->name);
    compare_sides(comparer, SLT_BOUND, j, old);
    if (now->integer && !comparer->earlier->variables[old].integer) {
        Edit undo = edit_of_sides(SLT_BOUND, j, NAN, NAN);
        undo.continuous = true;
        add_difference(comparer, SLT_PART_TYPE, member, undo)->reason = "it was continuous";
    } else {
        comparer->result.count += now->integer != comparer->earlier->variables[old].integer;
    }
}

static void match_variables(Comparer *comparer)
{
    Model *joint = comparer->result.model;
    const Model *earlier = comparer->earlier;
    for (int j = 0; j < joint->info.variable_count; j++) {
        comparer->added[j] = true;
    }
    for (int old = 0; old < earlier->info.variable_count; old++) {
        int j = slt_model_find_variable(comparer->model, earlier->variables[old].name);
        if (j >= 0) {
            comparer->added[j] = false;
        } else {
            j = model_add_variable(joint, earlier->variables[old].name, 0, 0);
            joint->variables[j] = earlier->variables[old];
        }
        comparer->numbers[old] = j;
    }
}

Comparison compare_models(Pool *pool, const Model *model, const Model *earlier)
{
    int columns = model->info.variable_count;
    int old_columns = earlier->info.variable_count;
    Comparer comparer = {
        .pool = pool,
        .model = model,
        .earlier = earlier,
        .result.model = model_derive(pool, model),
        .numbers = NEW(pool, int, old_columns),
        .added = NEW(pool, bool, columns),
        .in_old_row = NEW(pool, bool, columns),
        .restore = NEW(pool, EditList, old_columns),
        .old_terms = NEW(pool, double, columns + old_columns),
    };
    match_variables(&comparer);
    compare_rows(&comparer);
    for (int j = 0; j < columns; j++) {
        compare_variable(&comparer, j);
    }
    for (int j = columns; j < comparer.result.model->info.variable_count; j++) {
        Difference removal = {
            SLT_PART_REMOVED,        {SLT_BOUND, .index = j},      false, -1, NAN, NAN,
            "the variable has gone", comparer.restore[j - columns]};
        if (removal.undo.count > 0) {
            PUSH(pool, comparer.result.differences, removal);
        }
        comparer.result.count++;
    }
    return comparer.result;
}
