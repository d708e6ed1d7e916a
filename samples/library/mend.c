/* Builds a transport model in memory, finds out why it is infeasible, and mends it.
 *
 *     cc mend.c $(pkg-config --cflags --libs slater) -o mend
 *
 * Two mills supply four towns. The third town's need was typed as 250, where 25 was meant.
 */
#include <math.h>
#include <slater/slater.h>
#include <stdio.h>
#include <stdlib.h>

enum { MILLS = 2, TOWNS = 4, ROUTES = MILLS * TOWNS, ROWS = MILLS + TOWNS };

static slt_model *transport_model(slt_error *error)
{
    static const char *const ROW_NAMES[ROWS] = {"stock[1]", "stock[2]", "need[1]",
                                                "need[2]",  "need[3]",  "need[4]"};
    static const double LEAST[ROWS] = {-INFINITY, -INFINITY, 20, 30, 250, 28};
    static const double MOST[ROWS] = {60, 70, INFINITY, INFINITY, INFINITY, INFINITY};
    static const double COSTS[ROUTES] = {2, 4, 5, 3, 3, 1, 2, 6};
    static const double ZEROS[ROUTES];

    /* Each route is a column with two entries: one in its mill's row, and one in its town's. */
    int starts[ROUTES + 1] = {0};
    int rows[2 * ROUTES];
    double values[2 * ROUTES];
    int count = 0;
    for (int route = 0; route < ROUTES; route++) {
        rows[count] = route / TOWNS;
        values[count++] = 1;
        rows[count] = MILLS + route % TOWNS;
        values[count++] = 1;
        starts[route + 1] = count;
    }
    slt_arrays arrays = {
        .size = sizeof arrays,
        .variable_count = ROUTES,
        .constraint_count = ROWS,
        .costs = COSTS,
        .matrix = {SLT_BY_COLUMNS, count, rows, starts, values},
        .row_lower = LEAST,
        .row_upper = MOST,
        .lower = ZEROS,
        .constraint_names = ROW_NAMES,
    };
    return slt_model_from_arrays(&arrays, error);
}

static const char *name_of(const slt_model *model, slt_kind kind, int index)
{
    return kind == SLT_BOUND ? slt_model_variable(model, index)->name
                             : slt_model_constraint(model, index)->name;
}

/* The mills cannot grow, so a repair may not move their rows. */
static slt_model *with_hard_stocks(const slt_model *model, slt_error *error)
{
    bool selected[ROWS];
    slt_update updates[ROWS];
    int count = 0;
    slt_model_select(model, "stock", SLT_MATCH_BEST, NULL, selected);
    for (int i = 0; i < ROWS; i++) {
        if (selected[i]) {
            updates[count++] = (slt_update){SLT_MAKE_HARD, SLT_CONSTRAINT, i, 0};
        }
    }
    return slt_model_update(model, updates, count, error);
}

static void print_diagnosis(const slt_model *model, const slt_answer *diagnosis)
{
    printf("The model is %s.\n", slt_status_name(diagnosis->status));
    for (int i = 0; i < diagnosis->conflict_count; i++) {
        const slt_conflict *conflict = diagnosis->conflicts[i];
        printf("These conflict:");
        for (int k = 0; k < conflict->member_count; k++) {
            printf(" %s", name_of(model, conflict->members[k].kind, conflict->members[k].index));
        }
        printf("\n");
    }
    for (int i = 0; i < diagnosis->suspect_count; i++) {
        const slt_suspect *suspect = diagnosis->suspects[i];
        if (suspect->stands_out) {
            printf("The %s of %s is suspect: %s.\n", slt_part_name(suspect->what), suspect->name,
                   suspect->reason);
        }
    }
    for (int i = 0; diagnosis->repair && i < diagnosis->repair->change_count; i++) {
        slt_change change = diagnosis->repair->changes[i];
        printf("The least repair moves %s from %g to %g.\n",
               name_of(model, change.member.kind, change.member.index), change.from, change.to);
    }
}

/* By correcting the number that looks mistyped, or else by the least repair. */
static slt_model *mended_model(const slt_model *model, const slt_answer *diagnosis,
                               slt_error *error)
{
    const slt_suspect *first = diagnosis->suspect_count > 0 ? diagnosis->suspects[0] : NULL;
    if (first && first->stands_out && first->effect == SLT_MENDS_MODEL) {
        printf("Taking %g for %g.\n", first->to, first->from);
        return slt_model_edit(model, first->statements, NULL, NULL, error);
    }
    return slt_apply_repair(model, diagnosis->repair, error);
}

static bool print_plan(const slt_model *model, slt_error *error)
{
    slt_answer *answer = slt_solve(model, NULL, error);
    slt_check *check = answer ? slt_check_point(model, answer->x, NULL, error) : NULL;
    bool solved = check && check->feasible && answer->status == SLT_OPTIMAL;
    if (solved) {
        printf("The mended model costs %g.\n", answer->objective);
        for (int i = 0; i < ROWS; i++) {
            printf("  %-8s %4g\n", name_of(model, SLT_CONSTRAINT, i), check->activities[i]);
        }
    }
    free(check);
    slt_answer_free(answer);
    return solved;
}

int main(void)
{
    slt_error error = {.message = "the mended model was not solved"};
    slt_model *typed = transport_model(&error);
    slt_model *model = typed ? with_hard_stocks(typed, &error) : NULL;
    slt_answer *diagnosis = model ? slt_diagnose(model, NULL, &error) : NULL;
    slt_model *mended = NULL;
    if (diagnosis) {
        print_diagnosis(model, diagnosis);
        mended = mended_model(model, diagnosis, &error);
    }
    bool done = mended && print_plan(mended, &error);
    if (!done) {
        fprintf(stderr, "%s\n", error.message);
    }
    slt_model_free(mended);
    slt_answer_free(diagnosis);
    slt_model_free(model);
    slt_model_free(typed);
    return !done;
}
