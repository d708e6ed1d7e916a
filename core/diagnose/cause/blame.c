/* The differences from an earlier model that are to blame: delta debugging (Zeller, 1999), with the
 * model's feasibility as the test. The likeliest differences are undone first, until the model is
 * feasible. Then a deletion filter leaves those that it cannot do without. */
#include "base/guard.h"
#include "diagnose/cause/check/edit_oracle.h"
#include "diagnose/cause/describe.h"
#include "diagnose/cause/differences.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_TRIED_ALONE = 8 };

typedef struct BlameSearch {
    Pool *pool;
    const Diagnosis *diagnosis;
    Comparison comparison;
    EditOracle *oracle;
    IntList undone; /* differences, likeliest first */
    EditResult effect;
    bool irreducible;
} BlameSearch;

static EditList edits_of(Pool *pool, const BlameSearch *search, IntList differences)
{
    EditList edits = {0};
    for (int k = 0; k < differences.count; k++) {
        EditList undo = search->comparison.differences.items[differences.items[k]].undo;
        for (int e = 0; e < undo.count; e++) {
            PUSH(pool, edits, undo.items[e]);
        }
    }
    return edits;
}

static EditResult try_undoing(BlameSearch *search, IntList differences)
{
    Pool *scratch = pool_new(search->pool);
    EditResult result = try_edits(search->oracle, edits_of(scratch, search, differences));
    pool_free(scratch);
    return result;
}

static bool take_if_mending(BlameSearch *search, IntList differences, EditResult *result)
{
    *result = try_undoing(search, differences);
    if (*result >= EDITS_MEND_RELAXATION) {
        search->undone = differences;
        search->effect = *result;
    }
    return *result >= EDITS_MEND_RELAXATION;
}

static int by_weight(const void *first, const void *second, void *weights)
{
    double a = ((const double *)weights)[*(const int *)first];
    double b = ((const double *)weights)[*(const int *)second];
    return a != b ? (a > b ? -1 : 1) : *(const int *)first - *(const int *)second;
}

/* Those in a conflict come first, and then the largest changes. */
static IntList likeliest_first(const BlameSearch *search)
{
    Pool *pool = search->pool;
    const Model *model = search->comparison.model;
    const slt_answer *shown = &search->diagnosis->answer->shown;
    bool *in_conflict[] = {NEW(pool, bool, model->info.constraint_count),
                           NEW(pool, bool, model->info.variable_count)};
    for (int c = 0; c < shown->conflict_count; c++) {
        for (int m = 0; m < shown->conflicts[c]->member_count; m++) {
            Member member = shown->conflicts[c]->members[m];
            in_conflict[member.kind][member.index] = true;
        }
    }
    IntList order = {0};
    double *weights = NEW(pool, double, search->comparison.differences.count);
    for (int d = 0; d < search->comparison.differences.count; d++) {
        const Difference *difference = &search->comparison.differences.items[d];
        bool involved = false;
        for (int e = 0; e < difference->undo.count; e++) {
            involved |=
                in_conflict[difference->undo.items[e].kind][difference->undo.items[e].index];
        }
        double size = fabs(difference->to - difference->from) /
                      fmax(fabs(difference->to), fabs(difference->from));
        bool graded = difference->what <= SLT_PART_COEFFICIENT && isfinite(size);
        weights[d] = (graded ? fmin(size, 1) : 1) + 2 * involved;
        PUSH(pool, order, d);
    }
    if (order.count > 0) {
        qsort_r(order.items, (size_t)order.count, sizeof(int), by_weight, weights);
    }
    return order;
}

/* The result of the last try, which undoes all differences if no fewer will do. */
static EditResult undo_until_feasible(BlameSearch *search)
{
    IntList order = likeliest_first(search);
    EditResult result = EDITS_FAIL;
    for (int k = 0; k < order.count && k < MOST_TRIED_ALONE; k++) {
        if (take_if_mending(search, (IntList){.items = order.items + k, .count = 1}, &result)) {
            return result;
        }
    }
    for (int count = 1; count < order.count;) {
        count = 2 * count < order.count ? 2 * count : order.count;
        if (take_if_mending(search, (IntList){.items = order.items, .count = count}, &result)) {
            break;
        }
    }
    return result;
}

/* One pass from the least likely, in groups that double while they can go. True if any went. */
static bool filter_differences(BlameSearch *search)
{
    bool shrunk = false;
    search->irreducible = true;
    for (int end = search->undone.count, size = 1; end > 0 && search->undone.count > 1;) {
        if (edit_oracle_exhausted(search->oracle)) {
            search->irreducible = false;
            return false;
        }
        size = size < end ? size : end;
        IntList rest = {0};
        for (int k = 0; k < search->undone.count; k++) {
            if (k < end - size || k >= end) {
                PUSH(search->pool, rest, search->undone.items[k]);
            }
        }
        EditResult result = EDITS_FAIL;
        if (rest.count > 0 && take_if_mending(search, rest, &result)) {
            shrunk = true;
            end -= size;
            size *= 2;
            continue;
        }
        pool_release(rest.items);
        search->irreducible &= size > 1 || result == EDITS_FAIL;
        end -= size == 1;
        size = (size + 1) / 2;
    }
    return shrunk;
}

static const char *statements_of(Pool *pool, const BlameSearch *search, IntList differences)
{
    return edit_statements(pool, search->comparison.model,
                           search->diagnosis->model->info.variable_count,
                           edits_of(search->pool, search, differences));
}

static void describe_blame(const BlameSearch *search, slt_blame *blame)
{
    Pool *pool = search->diagnosis->answer->pool;
    blame->change_count = search->undone.count;
    blame->changes = NEW(pool, slt_suspect *, search->undone.count);
    blame->irreducible = search->irreducible;
    blame->statements = statements_of(pool, search, search->undone);
    for (int k = 0; k < search->undone.count; k++) {
        const Difference *difference =
            &search->comparison.differences.items[search->undone.items[k]];
        slt_suspect *change = blame->changes[k] =
            suspect_new(pool, search->comparison.model, difference->what, difference->member);
        change->index = difference->what == SLT_PART_REMOVED ? -1 : change->index;
        change->equality = difference->equality;
        change->variable = difference->variable;
        change->from = difference->from;
        change->to = difference->to;
        change->reason = difference->reason;
        change->effect = search->effect == EDITS_MEND ? SLT_MENDS_MODEL : SLT_MENDS_RELAXATION;
        change->statements =
            statements_of(pool, search, (IntList){.items = &search->undone.items[k], .count = 1});
    }
    add_sources(pool, search->diagnosis->model, blame->changes, blame->change_count,
                search->diagnosis->job.watch);
}

static void find_blame(BlameSearch *search, slt_blame *blame)
{
    Answer *answer = search->diagnosis->answer;
    search->oracle =
        edit_oracle_new(search->diagnosis, search->pool, search->comparison.model, true);
    EditResult result = undo_until_feasible(search);
    if (result >= EDITS_MEND_RELAXATION) {
        /* Undoing a coefficient can also tighten the model, so a later deletion may free an
         * earlier one. */
        while (filter_differences(search)) {
        }
        describe_blame(search, blame);
    } else if (result == EDITS_FAIL) {
        blame->earlier_infeasible = true;
        answer_warn(answer,
                    "the earlier model is infeasible too, so no difference from it is to blame");
    } else {
        answer_warn(answer,
                    "which differences from the earlier model are to blame was not settled");
    }
}

const slt_blame *slt_find_blame(const slt_model *model, const slt_model *earlier,
                                slt_answer *answer, const slt_settings *settings, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, NULL);
    if (!model || !earlier || !answer) {
        fail(SLT_ERROR_ARGUMENT, "a model, its answer and an earlier model are needed");
    }
    Watch watch;
    Job job = job_start(settings, &watch);
    Diagnosis diagnosis = diagnosis_start(model, (Answer *)answer, &job);
    BlameSearch search = {
        .pool = guard.scratch,
        .diagnosis = &diagnosis,
        .comparison = compare_models(guard.scratch, model, earlier),
    };
    slt_blame *blame = NEW(diagnosis.answer->pool, slt_blame, 1);
    blame->earlier = pool_string(diagnosis.answer->pool, earlier->info.name);
    blame->difference_count = search.comparison.count;
    blame->statements = "";
    if (answer->status == SLT_INFEASIBLE) {
        find_blame(&search, blame);
    }
    answer->blame = blame;
    answer->seconds += watch_seconds(&watch);
    guard_leave(&guard);
    return blame;
}
