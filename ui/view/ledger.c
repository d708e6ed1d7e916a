#include "view/ledger.h"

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

static Entry variable_entry(const slt_model *model, int index)
{
    const slt_variable *variable = slt_model_variable(model, index);
    return (Entry){.name = variable->name,
                   .standing = variable->soft_bounds ? STANDING_SOFT : STANDING_HARD,
                   .lower = variable->lower,
                   .upper = variable->upper};
}

static Entry constraint_entry(const Study *study, int index)
{
    const slt_constraint *row = slt_model_constraint(study_now(study)->model, index);
    return (Entry){.name = row->name,
                   .standing = row->dropped                  ? STANDING_DROPPED
                               : study_is_hard(study, index) ? STANDING_HARD
                                                             : STANDING_SOFT,
                   .lower = row->dropped ? row->dropped_lower : row->lower,
                   .upper = row->dropped ? row->dropped_upper : row->upper};
}

static int compare_entry_families(const void *first, const void *second)
{
    return compare_families(((const Entry *)first)->name, ((const Entry *)second)->name);
}

static void leave_entry(void *entry)
{
    (void)entry;
}

static void fold(Ledger *ledger)
{
    void *families = NULL;
    Entry *entries = ledger->entries.items;
    int count = 0;
    for (int i = 0; i < ledger->entries.count; i++) {
        Entry member = entries[count] = entries[i];
        Entry *family =
            *(Entry **)must(tsearch(&entries[count], &families, compare_entry_families));
        if (family == &entries[count]) {
            count++;
            continue;
        }
        family->members++;
        family->in_conflict |= member.in_conflict;
        family->violated += member.violated;
        family->standing = family->standing == member.standing ? member.standing : STANDING_MIXED;
        family->slack = fmin(family->slack, member.slack);
        family->dual = fabs(member.dual) > fabs(family->dual) ? member.dual : family->dual;
    }
    tdestroy(families, leave_entry);
    ledger->entries.count = count;
}

/* Less comes first. */
static double rank(const Entry *entry, Order order)
{
    switch (order) {
    case BY_VIOLATION:
        return entry->violated ? entry->slack : 0;
    case BY_SLACK:
        return entry->slack;
    case BY_DUAL:
        return isnan(entry->dual) ? 0 : -fabs(entry->dual);
    default:
        return 0;
    }
}

static int compare_entries(const void *first, const void *second, void *context)
{
    const Entry *a = first;
    const Entry *b = second;
    Order order = *(const Order *)context;
    /* In single precision, so that rounding errors do not shuffle rows that show as equal. */
    float rank_a = (float)rank(a, order);
    float rank_b = (float)rank(b, order);
    int sign =
        order == BY_NAME ? strverscmp(a->name, b->name) : (rank_a > rank_b) - (rank_a < rank_b);
    return sign ? sign : a->index - b->index;
}

/* Those that pass the query's filters, in the model's order and without their values. */
static Ledger select_entries(const Study *study, const Query *query)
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
    Ledger ledger = {0};
    for (int i = 0; i < count; i++) {
        Entry entry = query->variables ? variable_entry(model, i) : constraint_entry(study, i);
        entry.index = i;
        entry.members = 1;
        entry.in_conflict = in_conflict[i];
        if (found[i] && (!query->family || compare_families(query->family, entry.name) == 0) &&
            (entry.in_conflict || !query->conflict_only)) {
            APPEND(ledger.entries, entry);
        }
    }
    free(found);
    free(in_conflict);
    ledger.count = ledger.entries.count;
    return ledger;
}

Ledger ledger_new(const Study *study, const double *x, const double *duals, const Query *query)
{
    const Version *now = study_now(study);
    double tolerance = slt_run_about(now->run)->settings.feasibility_tolerance;
    slt_evaluator *evaluator = must(slt_evaluator_new(now->model, NULL));
    Ledger ledger = select_entries(study, query);
    for (int i = 0; i < ledger.count; i++) {
        Entry *entry = &ledger.entries.items[i];
        double value =
            query->variables ? x[entry->index] : slt_evaluate(evaluator, entry->index, x);
        entry->value = value;
        entry->dual = duals && !query->variables ? duals[entry->index] : NAN;
        entry->slack = entry->standing == STANDING_DROPPED ? INFINITY
                       : isnan(value)                      ? -INFINITY
                                      : fmin(entry->upper - value, value - entry->lower);
        entry->violated = entry->slack < -tolerance;
        if (entry->violated) {
            ledger.violated++;
            ledger.largest = fmax(ledger.largest, -entry->slack);
            ledger.total -= entry->slack;
        }
    }
    slt_evaluator_free(evaluator);
    if (query->folded && !query->family) {
        fold(&ledger);
    }
    Order order = query->order;
    if (ledger.count > 0) {
        qsort_r(ledger.entries.items, (size_t)ledger.entries.count, sizeof(Entry), compare_entries,
                &order);
    }
    return ledger;
}

static int count_with_prefix(const Study *study, bool variables, const char *name, size_t length)
{
    Ledger all = select_entries(study, &(Query){.variables = variables});
    int count = 0;
    for (int i = 0; i < all.count; i++) {
        count += strncmp(all.entries.items[i].name, name, length) == 0;
    }
    free(all.entries.items);
    return count;
}

char *entry_statements(const Study *study, const Query *query, const Entry *entry,
                       const char *keyword)
{
    Buffer statements = {0};
    if (entry->members == 1) {
        add_statement(&statements, keyword, entry->name, "");
        return buffer_take(&statements);
    }
    Query family = *query;
    family.family = (char *)entry->name;
    Ledger members = select_entries(study, &family);
    size_t prefix = slt_family_length(entry->name);
    prefix += entry->name[prefix] == '[' || entry->name[prefix] == '(';
    /* A glob is shorter, but must name the members and nothing else. */
    bool globbed = count_with_prefix(study, query->variables, entry->name, prefix) == members.count;
    for (int i = 0; i < members.count; i++) {
        globbed &= strncmp(members.entries.items[i].name, entry->name, prefix) == 0;
    }
    char *glob = must_format("%.*s*", (int)prefix, entry->name);
    for (int i = 0; i < (globbed ? 1 : members.count); i++) {
        add_statement(&statements, keyword, globbed ? glob : members.entries.items[i].name, "");
    }
    free(glob);
    free(members.entries.items);
    return buffer_take(&statements);
}
