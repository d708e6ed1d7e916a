#include "view/activity.h"

#include "study/statements.h"

#include <math.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>

static int compare_families(const char *name, const char *other)
{
    size_t length = slt_family_length(name);
    size_t other_length = slt_family_length(other);
    return length != other_length ? (length > other_length) - (length < other_length)
                                  : memcmp(name, other, length);
}

static Activity variable_activity(const slt_model *model, int index)
{
    const slt_variable *variable = slt_model_variable(model, index);
    return (Activity){.name = variable->name,
                      .hardness = variable->soft_bounds ? HARDNESS_SOFT : HARDNESS_HARD,
                      .lower = variable->lower,
                      .upper = variable->upper};
}

static Activity constraint_activity(const Study *study, int index)
{
    const slt_constraint *row = slt_model_constraint(study_now(study)->model, index);
    return (Activity){.name = row->name,
                      .hardness = row->dropped                  ? HARDNESS_DROPPED
                                  : study_is_hard(study, index) ? HARDNESS_HARD
                                                                : HARDNESS_SOFT,
                      .lower = row->dropped                  ? row->dropped_lower
                               : row->logic == SLT_INDICATOR ? row->logic_lower
                                                             : row->lower,
                      .upper = row->dropped                  ? row->dropped_upper
                               : row->logic == SLT_INDICATOR ? row->logic_upper
                                                             : row->upper};
}

static int compare_activity_families(const void *first, const void *second)
{
    return compare_families(((const Activity *)first)->name, ((const Activity *)second)->name);
}

static void free_nothing(void *activity)
{
    (void)activity;
}

static void fold(ActivityTable *activities)
{
    void *families = NULL;
    Activity *rows = activities->rows.items;
    int count = 0;
    for (int i = 0; i < activities->rows.count; i++) {
        Activity member = rows[count] = rows[i];
        Activity *family =
            *(Activity **)must(tsearch(&rows[count], &families, compare_activity_families));
        if (family == &rows[count]) {
            count++;
            continue;
        }
        family->members++;
        family->in_conflict |= member.in_conflict;
        family->violated += member.violated;
        family->hardness = family->hardness == member.hardness ? member.hardness : HARDNESS_MIXED;
        family->slack = fmin(family->slack, member.slack);
        family->dual = fabs(member.dual) > fabs(family->dual) ? member.dual : family->dual;
    }
    tdestroy(families, free_nothing);
    activities->rows.count = count;
}

/* The sort key, in ascending order. */
static double rank(const Activity *activity, SortOrder order)
{
    switch (order) {
    case BY_VIOLATION:
        return activity->violated ? activity->slack : 0;
    case BY_SLACK:
        return activity->slack;
    case BY_DUAL:
        return isnan(activity->dual) ? 0 : -fabs(activity->dual);
    default:
        return 0;
    }
}

static int compare_activities(const void *first, const void *second, void *context)
{
    const Activity *a = first;
    const Activity *b = second;
    SortOrder order = *(const SortOrder *)context;
    /* In single precision, so that rounding errors do not shuffle rows that show as equal. */
    float rank_a = (float)rank(a, order);
    float rank_b = (float)rank(b, order);
    int sign =
        order == BY_NAME ? strverscmp(a->name, b->name) : (rank_a > rank_b) - (rank_a < rank_b);
    return sign ? sign : a->index - b->index;
}

/* Those that pass the query's filters, in the model's order and without their values. */
static ActivityTable select_activities(const Study *study, const ActivityQuery *query)
{
    const slt_model *model = study_now(study)->model;
    const slt_model_info *about = slt_model_about(model);
    int count = query->variables ? about->variable_count : about->constraint_count;
    bool *in_conflict = ALLOCATE(bool, count);
    for (int i = 0; study->diagnosis && i < study->diagnosis->conflict_count; i++) {
        const slt_conflict *conflict = study->diagnosis->conflicts[i];
        for (int j = 0; j < conflict->member_count; j++) {
            if ((conflict->members[j].kind == SLT_BOUND) == query->variables) {
                in_conflict[conflict->members[j].index] = true;
            }
        }
    }
    bool *found = ALLOCATE(bool, count);
    slt_model_select(model, query->filter, SLT_MATCH_SEARCH, query->variables ? found : NULL,
                     query->variables ? NULL : found);
    ActivityTable activities = {0};
    for (int i = 0; i < count; i++) {
        Activity activity =
            query->variables ? variable_activity(model, i) : constraint_activity(study, i);
        activity.index = i;
        activity.members = 1;
        activity.in_conflict = in_conflict[i];
        if (found[i] && (!query->family || compare_families(query->family, activity.name) == 0) &&
            (activity.in_conflict || !query->conflict_only)) {
            APPEND(activities.rows, activity);
        }
    }
    free(found);
    free(in_conflict);
    activities.count = activities.rows.count;
    return activities;
}

ActivityTable activity_table_new(const Study *study, const double *x, const double *duals,
                                 const ActivityQuery *query)
{
    const Version *now = study_now(study);
    double tolerance = slt_run_about(now->run)->settings.feasibility_tolerance;
    slt_check *check = must(slt_check_point(now->model, x, &now->settings, NULL));
    ActivityTable activities = select_activities(study, query);
    for (int i = 0; i < activities.count; i++) {
        Activity *activity = &activities.rows.items[i];
        int index = activity->index;
        activity->value = (query->variables ? x : check->activities)[index];
        activity->slack = (query->variables ? check->bound_slacks : check->slacks)[index];
        activity->dual = duals && !query->variables ? duals[index] : NAN;
        activity->violated = activity->slack < -tolerance;
        if (activity->violated) {
            activities.violated++;
            activities.largest = fmax(activities.largest, -activity->slack);
            activities.total -= activity->slack;
        }
    }
    free(check);
    if (query->folded && !query->family) {
        fold(&activities);
    }
    SortOrder order = query->order;
    if (activities.count > 0) {
        qsort_r(activities.rows.items, (size_t)activities.rows.count, sizeof(Activity),
                compare_activities, &order);
    }
    return activities;
}

static int count_with_prefix(const Study *study, bool variables, const char *name, size_t length)
{
    ActivityTable all = select_activities(study, &(ActivityQuery){.variables = variables});
    int count = 0;
    for (int i = 0; i < all.count; i++) {
        count += strncmp(all.rows.items[i].name, name, length) == 0;
    }
    free(all.rows.items);
    return count;
}

char *activity_statements(const Study *study, const ActivityQuery *query, const Activity *activity,
                          const char *keyword)
{
    Buffer statements = {0};
    if (activity->members == 1) {
        add_statement(&statements, keyword, activity->name, "");
        return buffer_take(&statements);
    }
    ActivityQuery family = *query;
    family.family = (char *)activity->name;
    ActivityTable members = select_activities(study, &family);
    size_t prefix = slt_family_length(activity->name);
    prefix += activity->name[prefix] == '[' || activity->name[prefix] == '(';
    /* A glob is shorter, but must name the members and nothing else. */
    bool globbed =
        count_with_prefix(study, query->variables, activity->name, prefix) == members.count;
    for (int i = 0; i < members.count; i++) {
        globbed &= strncmp(members.rows.items[i].name, activity->name, prefix) == 0;
    }
    char *glob = must_format("%.*s*", (int)prefix, activity->name);
    for (int i = 0; i < (globbed ? 1 : members.count); i++) {
        add_statement(&statements, keyword, globbed ? glob : members.rows.items[i].name, "");
    }
    free(glob);
    free(members.rows.items);
    return buffer_take(&statements);
}
