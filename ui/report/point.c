/* Points and directions by name: the solution, its violations and prices, and the ray. */
#include "report/algebra/algebra.h"
#include "report/fold.h"
#include "report/integer.h"
#include "report/names.h"
#include "report/rounded_point.h"
#include "report/sections.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { VALUES_LISTED = 10, ROWS_LISTED = 6 };

typedef struct SizedIndex {
    int index;
    double size;
} SizedIndex;
typedef ARRAY(SizedIndex) SizedIndices;

static int by_size(const void *first, const void *second)
{
    const SizedIndex *a = first;
    const SizedIndex *b = second;
    return a->size != b->size ? (a->size < b->size) - (a->size > b->size) : a->index - b->index;
}

/* The entries above noise, largest first. Those that print alike keep the model's order. */
static SizedIndices leading_entries(const double *values, int count)
{
    double largest = 0;
    for (int i = 0; i < count; i++) {
        largest = fmax(largest, fabs(values[i]));
    }
    SizedIndices entries = {0};
    for (int i = 0; i < count; i++) {
        if (fabs(values[i]) > NOISE * largest) {
            APPEND(entries, (SizedIndex){i, round(fabs(values[i]) / largest / NOISE)});
        }
    }
    if (entries.count > 1) {
        qsort(entries.items, (size_t)entries.count, sizeof(SizedIndex), by_size);
    }
    return entries;
}

static const char *cell(Writer *writer, double number, int digits)
{
    return phrase(writer, "%s", numeral(number, digits).text);
}

static const char *bound_note(const slt_variable *variable, double value)
{
    double near = NOISE * fabs(value);
    if (variable->lower == variable->upper) {
        return "fixed";
    }
    if (fabs(value - variable->upper) <= near) {
        return "at its upper bound";
    }
    return fabs(value - variable->lower) <= near ? "at its lower bound" : NULL;
}

/* Named numbers, of which a short report shows the leading ones or each family's range. */
typedef struct NamedValue {
    double value;
    TableRow row; /* as it reads by itself; the first cell is its name */
} NamedValue;
typedef ARRAY(NamedValue) NamedValues;

static void listing_add(NamedValues *listing, double value, TableRow row)
{
    APPEND(*listing, (NamedValue){value, row});
}

static TableRow family_row(Writer *writer, const NamedValues *listing, const Group *family)
{
    const char **names = ALLOCATE(const char *, family->count);
    double least = INFINITY;
    double most = -INFINITY;
    for (int k = 0; k < family->count; k++) {
        names[k] = listing->items[family->items[k]].row.cells[0];
        least = fmin(least, listing->items[family->items[k]].value);
        most = fmax(most, listing->items[family->items[k]].value);
    }
    const char *label =
        names_within(writer, names, family->count, writer->options.width - LINE_MARGIN);
    free(names);
    const char *from = cell(writer, least, USUAL_DIGITS);
    const char *to = cell(writer, most, USUAL_DIGITS);
    return (TableRow){{label, from, strcmp(from, to) ? phrase(writer, "to %s", to) : NULL}};
}

/* Returns how many of the numbers it left out. */
static int say_families(Writer *writer, const NamedValues *listing, int most_rows)
{
    int count = listing->count;
    const char **keys = ALLOCATE(const char *, count);
    for (int k = 0; k < count; k++) {
        const char *name = listing->items[k].row.cells[0];
        keys[k] = has_indices(name) ? name_skeleton(writer, name) : name;
    }
    Groups families = group_by_key(keys, count);
    TextTable table = {0};
    for (int g = 0; g < listed_count(writer, families.count, most_rows); g++) {
        APPEND(table, family_row(writer, listing, &families.items[g]));
        count -= families.items[g].count;
    }
    say_table(writer, &table, "nrl");
    groups_free(&families);
    free(keys);
    return count;
}

/* Writes and frees the listing. The rows one by one have that alignment. */
static void say_listing(Writer *writer, NamedValues *listing, int most_rows, const char *alignment,
                        const char *noun)
{
    if (listing->count > 0 && listed_count(writer, listing->count, most_rows) < listing->count) {
        say_more(writer, say_families(writer, listing, most_rows), noun);
    } else {
        TextTable table = {0};
        for (int k = 0; k < listing->count; k++) {
            APPEND(table, listing->items[k].row);
        }
        say_table(writer, &table, alignment);
    }
    free(listing->items);
}

void say_values(Writer *writer, const char *heading, const double *x)
{
    int count = slt_model_about(writer->model)->variable_count;
    if (count == 0) {
        return;
    }
    double *rounded = rounded_point(writer->model, x);
    int digits = writer->options.complete ? FULL_DIGITS : USUAL_DIGITS;
    bool all = listed_count(writer, count, VALUES_LISTED) == count;
    NamedValues listing = {0};
    for (int j = 0; j < count; j++) {
        const slt_variable *variable = slt_model_variable(writer->model, j);
        double value = writer->options.complete ? x[j] : rounded[j];
        bool whole = variable->integer && value == round(value);
        if (all || value != 0) {
            listing_add(&listing, value,
                        (TableRow){{variable->name, cell(writer, value, whole ? DBL_DIG : digits),
                                    bound_note(variable, rounded[j])}});
        }
    }
    free(rounded);
    int zeros = count - listing.count;
    say(writer, ROLE_HEADING, "%s%s", heading,
        zeros ? phrase(writer, ", without the %s at 0", counted(writer, zeros, "variable")) : "");
    say_listing(writer, &listing, VALUES_LISTED, "nrl", "variable");
}

void say_ray(Writer *writer, const slt_answer *answer)
{
    if (!answer->ray) {
        return;
    }
    const slt_model_info *info = slt_model_about(writer->model);
    SizedIndices entries = leading_entries(answer->ray, info->variable_count);
    int listed = listed_count(writer, entries.count, VALUES_LISTED);
    say(writer, ROLE_HEADING, "The direction");
    TextTable table = {0};
    for (int k = 0; k < listed; k++) {
        int j = entries.items[k].index;
        double step = answer->ray[j] / fabs(answer->ray[entries.items[0].index]);
        APPEND(table, (TableRow){{slt_model_variable(writer->model, j)->name,
                                  step > 0 ? "rises by" : "falls by",
                                  cell(writer, fabs(step), USUAL_DIGITS)}});
    }
    say_table(writer, &table, "nlr");
    say_more(writer, entries.count - listed, "variable");
    say(writer, ROLE_PROSE,
        "From the feasible point below, this step can be taken again and again. No constraint or "
        "bound ever stops it, and %s keeps improving. Look for a missing bound on %s, or a wrong "
        "sign in the objective.",
        info->objective_name, entries.count == 1 ? "this variable" : "one of these variables");
    free(entries.items);
}

/* How far each constraint, and then each variable, is above its upper side or (negative) below
 * its lower one. */
static double *overshoots_at(const slt_model *model, const double *x)
{
    const slt_model_info *info = slt_model_about(model);
    double *overshoots = ALLOCATE(double, info->constraint_count + info->variable_count);
    slt_check *check = must(slt_check_point(model, x, NULL, NULL));
    for (int i = 0; i < info->constraint_count; i++) {
        double value = check->activities[i];
        double slack = isnan(value) ? 0 : fmin(check->slacks[i], 0);
        overshoots[i] = value > slt_model_constraint(model, i)->upper ? -slack : slack;
    }
    for (int j = 0; j < info->variable_count; j++) {
        double slack = fmin(check->bound_slacks[j], 0);
        overshoots[info->constraint_count + j] =
            x[j] > slt_model_variable(model, j)->upper ? -slack : slack;
    }
    free(check);
    return overshoots;
}

static void say_violations(Writer *writer, const double *x)
{
    const slt_model *model = writer->model;
    int rows = slt_model_about(model)->constraint_count;
    double *overshoots = overshoots_at(model, x);
    SizedIndices entries =
        leading_entries(overshoots, rows + slt_model_about(model)->variable_count);
    say_also(writer, "These are the violations there:");
    NamedValues listing = {0};
    for (int k = 0; k < entries.count; k++) {
        int i = entries.items[k].index;
        slt_member member = {i < rows ? SLT_CONSTRAINT : SLT_BOUND,
                             overshoots[i] > 0 ? SLT_UPPER : SLT_LOWER, i < rows ? i : i - rows,
                             NAN};
        double side = member_side(model, member);
        int digits = digits_apart(side, side + overshoots[i]);
        const char *sign = member_of_equality(model, member) ? "=" : relation_sign(member.side);
        const char *detail =
            phrase(writer, "(%s, where %s %s is asked)", numeral(side + overshoots[i], digits).text,
                   sign, numeral(side, digits).text);
        double size = fabs(overshoots[i]);
        listing_add(
            &listing, size,
            (TableRow){{member_label(model, member), cell(writer, size, USUAL_DIGITS), detail}});
    }
    say_listing(writer, &listing, ROWS_LISTED, "nrl", "violated side");
    free(entries.items);
    free(overshoots);
}

static bool point_is_repaired(const slt_answer *answer)
{
    return answer->repair && answer->repair->change_count > 0 && answer->repair->x == answer->x;
}

void say_least_violation(Writer *writer, const slt_answer *answer)
{
    if (answer->status != SLT_INFEASIBLE || !answer->x || point_is_repaired(answer) ||
        !isfinite(answer->least_violation)) {
        return;
    }
    const slt_model_info *info = slt_model_about(writer->model);
    Numeral least = numeral(answer->least_violation, USUAL_DIGITS);
    Numeral proved = numeral(answer->least_violation_bound, USUAL_DIGITS);
    say(writer, ROLE_HEADING, "The nearest that the model comes");
    say(writer, ROLE_PROSE,
        "Every point within the hard constraints violates some soft one by %s or more.",
        isfinite(answer->least_violation_bound) ? proved.text : least.text);
    if (info->sense != SLT_NO_OBJECTIVE && isfinite(answer->objective) &&
        !isfinite(answer->bound)) {
        say_also(writer,
                 "One point that violates none by more than %s has %s at %s, and a better one may "
                 "exist.",
                 least.text, info->objective_name, edge_objective(writer, answer->objective));
    } else if (info->sense != SLT_NO_OBJECTIVE && isfinite(answer->objective)) {
        say_also(writer, "Of the points that violate none by more than %s, the best has %s at %s.",
                 least.text, info->objective_name, edge_objective(writer, answer->objective));
    } else if (info->sense != SLT_NO_OBJECTIVE) {
        say_also(writer,
                 "Among the points that violate none by more than %s, %s has no best value.",
                 least.text, info->objective_name);
    }
    for (int k = 0; k < 2 * info->constraint_count; k++) {
        slt_member side = {SLT_CONSTRAINT, k % 2 ? SLT_UPPER : SLT_LOWER, k / 2, NAN};
        if (side_is_rewritten(writer->model, answer, side)) {
            say_also(writer,
                     "This measures a constraint such as %s in its convex form, so its violation "
                     "as written differs.",
                     shown_name(writer, slt_model_constraint(writer->model, side.index)->name));
            break;
        }
    }
    if (answer->equalities_softened) {
        say_also(writer, "The equalities count as soft here, because they cannot all hold within "
                         "the bounds and the other hard constraints.");
    }
    /* This point violates any row that it gains by, so a conflict is the better guide. */
    if (answer->conflict_count == 0 || writer->options.complete) {
        say_violations(writer, answer->x);
    }
}

enum { FEW_LISTED = 5 };

static const char *rate_words(Writer *writer, double rate, const char *way)
{
    return isinf(rate) ? phrase(writer, "infeasible if %s", way)
                       : phrase(writer, "%s if %s", numeral(rate, USUAL_DIGITS).text, way);
}

/* Of the listed duals, those at a kink of the optimum's value. */
static void say_one_sided(Writer *writer, const slt_answer *answer, SizedIndices entries)
{
    TextTable table = {0};
    int count = 0, unchecked = 0;
    for (int k = 0; k < entries.count; k++) {
        int i = entries.items[k].index;
        double down = answer->rates_down[i], up = answer->rates_up[i];
        if (isnan(down) || isnan(up)) {
            unchecked++;
        } else if (down != up && (++count <= FEW_LISTED || writer->options.complete)) {
            APPEND(table, (TableRow){{slt_model_constraint(writer->model, i)->name,
                                      rate_words(writer, down, "lowered"),
                                      rate_words(writer, up, "raised")}});
        }
    }
    int listed = table.count;
    if (count > 0) {
        say(writer, ROLE_HEADING, "Prices that hold in one direction only");
    }
    say_table(writer, &table, "nrr");
    say_more(writer, count - listed, "such price");
    if (unchecked > 0) {
        say(writer, ROLE_PROSE,
            "Of these duals, %d were not checked for holding in both directions.", unchecked);
    }
}

static void say_prices(Writer *writer, const slt_answer *answer)
{
    const slt_model *model = writer->model;
    const slt_model_info *info = slt_model_about(model);
    SizedIndices entries = leading_entries(answer->duals, info->constraint_count);
    if (entries.count > 0) {
        say(writer, ROLE_HEADING, "Duals: the change in %s per unit of a constraint's side",
            info->objective_name);
    }
    NamedValues listing = {0};
    for (int k = 0; k < entries.count; k++) {
        int i = entries.items[k].index;
        listing_add(&listing, answer->duals[i],
                    (TableRow){{slt_model_constraint(model, i)->name,
                                cell(writer, answer->duals[i], USUAL_DIGITS)}});
    }
    say_listing(writer, &listing, ROWS_LISTED, "nr", "binding constraint");
    if (answer->rates_up) {
        say_one_sided(writer, answer, entries);
    }
    free(entries.items);
}

static void say_reduced_costs(Writer *writer, const slt_answer *answer)
{
    const slt_model_info *info = slt_model_about(writer->model);
    SizedIndices entries = leading_entries(answer->reduced_costs, info->variable_count);
    if (entries.count > 0) {
        say(writer, ROLE_HEADING, "Reduced costs: the change in %s per unit of a variable's bound",
            info->objective_name);
    }
    NamedValues listing = {0};
    for (int k = 0; k < entries.count; k++) {
        int j = entries.items[k].index;
        double cost = answer->reduced_costs[j];
        listing_add(&listing, cost,
                    (TableRow){{slt_model_variable(writer->model, j)->name,
                                cell(writer, cost, USUAL_DIGITS)}});
    }
    say_listing(writer, &listing, FEW_LISTED, "nr", "variable");
    free(entries.items);
}

void say_solution(Writer *writer, const slt_answer *answer)
{
    if (!answer->x || answer->status == SLT_NONCONVEX) {
        return;
    }
    const char *heading = "A feasible point";
    if (point_is_repaired(answer)) {
        heading = "The mended model's solution";
    } else if (answer->status == SLT_INFEASIBLE) {
        heading = "That nearest point";
    } else if (answer->status == SLT_LIMIT) {
        heading = "The best point so far";
    } else if (answer->status == SLT_OPTIMAL) {
        heading = *relaxation_note(writer, answer) ? "The relaxation's solution" : "Solution";
    }
    /* With conflicts or a repair to read, the values are a detail. */
    if (answer->status == SLT_INFEASIBLE && (answer->conflict_count > 0 || answer->repair) &&
        !writer->options.complete) {
        writer->shortened = true;
        return;
    }
    say_integer_point(writer, answer);
    say_values(writer, heading, answer->x);
    if (answer->status == SLT_OPTIMAL && answer->duals &&
        slt_model_about(writer->model)->sense != SLT_NO_OBJECTIVE) {
        say_prices(writer, answer);
        if (answer->reduced_costs) {
            say_reduced_costs(writer, answer);
        }
    }
}
