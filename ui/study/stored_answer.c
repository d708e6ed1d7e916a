#include "study/stored_answer.h"

#include "study/json_values.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

typedef struct Reader {
    const slt_model *model;
    StoredAnswer *stored;
    bool failed;
} Reader;

static void *new_block(Reader *reader, size_t count, size_t size)
{
    void *block = must_alloc(count, size);
    APPEND(reader->stored->blocks, block);
    return block;
}
#define NEW_ITEMS(reader, Type, count) ((Type *)new_block(reader, (size_t)(count), sizeof(Type)))

static const char *kept_string(Reader *reader, const char *text)
{
    size_t size = text ? strlen(text) + 1 : 0;
    return text ? memcpy(new_block(reader, size, 1), text, size) : NULL;
}

static const char *required_string(Reader *reader, const json_t *object, const char *key)
{
    const char *text = string_at(object, key);
    reader->failed |= !text;
    return kept_string(reader, text ? text : "");
}

static bool says(const json_t *object, const char *key, const char *word)
{
    return word && string_at(object, key) && strcmp(string_at(object, key), word) == 0;
}

/* Sets `value` to the one whose name stands at the key. */
#define READ_ENUM(reader, value, object, key, name_of, last)                                       \
    do {                                                                                           \
        for ((value) = 0; (value) < (last) && !says(object, key, name_of(value));) {               \
            (value)++;                                                                             \
        }                                                                                          \
        (reader)->failed |= !says(object, key, name_of(value));                                    \
    } while (0)

static int index_named(Reader *reader, slt_kind kind, const char *name)
{
    int index = !name               ? -1
                : kind == SLT_BOUND ? slt_model_find_variable(reader->model, name)
                                    : slt_model_find_constraint(reader->model, name);
    reader->failed |= index < 0;
    return index;
}

static int count_at(const json_t *object, const char *key)
{
    return (int)json_array_size(json_object_get(object, key));
}

static const json_t *item_at(const json_t *object, const char *key, int index)
{
    return json_array_get(json_object_get(object, key), (size_t)index);
}

/* Numbers by the name of each variable, or of each constraint; or NULL. */
static double *read_vector(Reader *reader, const json_t *object, const char *key, slt_kind kind)
{
    const slt_model *model = reader->model;
    const json_t *values = json_object_get(object, key);
    if (!json_is_object(values)) {
        return NULL;
    }
    const slt_model_info *about = slt_model_about(model);
    int count = kind == SLT_BOUND ? about->variable_count : about->constraint_count;
    double *vector = NEW_ITEMS(reader, double, count);
    for (int i = 0; i < count; i++) {
        vector[i] = number_at(values, kind == SLT_BOUND ? slt_model_variable(model, i)->name
                                                        : slt_model_constraint(model, i)->name);
    }
    return vector;
}

static slt_kind kind_of(const json_t *object)
{
    return says(object, "kind", "bound") ? SLT_BOUND : SLT_CONSTRAINT;
}

static slt_side side_of(const json_t *object)
{
    return says(object, "side", "upper") ? SLT_UPPER : SLT_LOWER;
}

static slt_member read_member(Reader *reader, const json_t *object)
{
    return (slt_member){kind_of(object), side_of(object),
                        index_named(reader, kind_of(object), string_at(object, "name")),
                        number_at(object, "multiplier")};
}

static slt_member *read_members(Reader *reader, const json_t *object, const char *key, int *count)
{
    *count = count_at(object, key);
    slt_member *members = NEW_ITEMS(reader, slt_member, *count);
    for (int m = 0; m < *count; m++) {
        members[m] = read_member(reader, item_at(object, key, m));
    }
    return members;
}

static slt_conflict *read_conflict(Reader *reader, const json_t *object)
{
    slt_conflict *conflict = NEW_ITEMS(reader, slt_conflict, 1);
    conflict->members = read_members(reader, object, "members", &conflict->member_count);
    conflict->irreducible = flag_at(object, "irreducible");
    conflict->exact = says(object, "proof", "exact");
    conflict->excess = number_at(object, "excess");
    reader->failed |= conflict->member_count == 0 || flag_at(object, "integer") ||
                      json_object_get(object, "domains") || count_at(object, "domains") > 0;
    return conflict;
}

static slt_repair *read_repair(Reader *reader, const json_t *object)
{
    if (!json_is_object(object)) {
        return NULL;
    }
    slt_repair *repair = NEW_ITEMS(reader, slt_repair, 1);
    READ_ENUM(reader, repair->norm, object, "norm", slt_norm_name, SLT_NORM_COUNT);
    repair->total = number_at(object, "total");
    repair->least = flag_at(object, "least");
    repair->held_equalities = flag_at(object, "held_equalities");
    repair->held_bounds = flag_at(object, "held_bounds");
    repair->objective = NAN;
    repair->change_count = count_at(object, "changes");
    repair->changes = NEW_ITEMS(reader, slt_change, repair->change_count);
    for (int k = 0; k < repair->change_count; k++) {
        const json_t *change = item_at(object, "changes", k);
        repair->changes[k] = (slt_change){read_member(reader, change), number_at(change, "from"),
                                          number_at(change, "to")};
    }
    return repair;
}

static slt_source read_source(Reader *reader, const json_t *object, const char *file,
                              const char *line)
{
    int number = index_at(object, line, INT_MAX);
    return number > 0 ? (slt_source){kept_string(reader, string_at(object, file)), number}
                      : (slt_source){0};
}

/* What a suspect and a difference have in common. */
static slt_suspect *read_change(Reader *reader, const json_t *object)
{
    slt_suspect *change = NEW_ITEMS(reader, slt_suspect, 1);
    *change = (slt_suspect){
        .kind = kind_of(object),
        .name = required_string(reader, object, "name"),
        .side = side_of(object),
        .equality = flag_at(object, "equality"),
        .from = number_at(object, "from"),
        .to = number_at(object, "to"),
        .limit = number_at(object, "limit"),
        .stands_out = flag_at(object, "stands_out"),
        .conflict = index_at(object, "conflict", reader->stored->answer.conflict_count - 1),
        .reason = required_string(reader, object, "reason"),
        .parameter = kept_string(reader, string_at(object, "parameter")),
        .parameter_from = number_at(object, "parameter_from"),
        .parameter_to = number_at(object, "parameter_to"),
        .statements = required_string(reader, object, "statements"),
        .source = read_source(reader, object, "file", "line"),
    };
    READ_ENUM(reader, change->what, object, "what", slt_part_name, SLT_PART_REMOVED);
    READ_ENUM(reader, change->effect, object, "mends", slt_effect_name, SLT_MENDS_CONFLICT);
    change->index =
        change->what == SLT_PART_REMOVED ? -1 : index_named(reader, change->kind, change->name);
    change->variable = change->what == SLT_PART_COEFFICIENT
                           ? index_named(reader, SLT_BOUND, string_at(object, "variable"))
                           : -1;
    if (change->what <= SLT_PART_BOUND && isnan(change->to)) {
        change->to = change->side == SLT_UPPER ? INFINITY : -INFINITY;
    }
    if (change->parameter) {
        change->parameter_source = change->source;
        change->source = read_source(reader, object, "declared_file", "declared_line");
    }
    return change;
}

static slt_suspect *read_suspect(Reader *reader, const json_t *object)
{
    slt_suspect *suspect = read_change(reader, object);
    READ_ENUM(reader, suspect->slip, object, "slip", slt_slip_name, SLT_SLIP_SENSE);
    reader->failed |= suspect->what > SLT_PART_SENSE;
    suspect->also_count = count_at(object, "also");
    suspect->also = NEW_ITEMS(reader, slt_sibling, suspect->also_count);
    for (int k = 0; k < suspect->also_count; k++) {
        suspect->also[k] = (slt_sibling){
            index_named(reader, suspect->kind, json_string_value(item_at(object, "also", k))),
            json_number_value(item_at(object, "also_from", k))};
    }
    suspect->also_variable_count = count_at(object, "also_variables");
    suspect->also_variables = NEW_ITEMS(reader, int, suspect->also_variable_count);
    for (int k = 0; k < suspect->also_variable_count; k++) {
        suspect->also_variables[k] =
            index_named(reader, SLT_BOUND, json_string_value(item_at(object, "also_variables", k)));
    }
    json_t *siblings = json_object_get(object, "siblings");
    suspect->siblings = NEW_ITEMS(reader, slt_sibling, json_object_size(siblings));
    for (void *at = json_object_iter(siblings); at; at = json_object_iter_next(siblings, at)) {
        const char *name = json_object_iter_key(at);
        suspect->siblings[suspect->sibling_count++] =
            (slt_sibling){index_named(reader, suspect->kind, name), number_at(siblings, name)};
    }
    return suspect;
}

static void read_causes(Reader *reader, const json_t *root, slt_answer *answer)
{
    if (json_is_array(json_object_get(root, "suspects"))) {
        answer->suspect_count = count_at(root, "suspects");
        answer->suspects = NEW_ITEMS(reader, slt_suspect *, answer->suspect_count);
        for (int k = 0; k < answer->suspect_count; k++) {
            answer->suspects[k] = read_suspect(reader, item_at(root, "suspects", k));
        }
    }
    const json_t *against = json_object_get(root, "against");
    if (!against) {
        return;
    }
    slt_blame *blame = answer->blame = NEW_ITEMS(reader, slt_blame, 1);
    blame->earlier = required_string(reader, against, "name");
    blame->earlier_infeasible = flag_at(against, "infeasible");
    blame->difference_count = index_at(against, "differences", INT_MAX);
    blame->irreducible = flag_at(against, "irreducible");
    blame->change_count = count_at(root, "blame");
    blame->statements = blame->change_count ? required_string(reader, against, "statements") : NULL;
    blame->changes = NEW_ITEMS(reader, slt_suspect *, blame->change_count);
    for (int k = 0; k < blame->change_count; k++) {
        blame->changes[k] = read_change(reader, item_at(root, "blame", k));
    }
}

static slt_witness *read_witness(Reader *reader, const json_t *object)
{
    if (!json_is_object(object)) {
        return NULL;
    }
    slt_witness *witness = NEW_ITEMS(reader, slt_witness, 1);
    *witness = (slt_witness){
        .function = says(object, "kind", "objective")
                        ? SLT_OBJECTIVE
                        : index_named(reader, SLT_CONSTRAINT, string_at(object, "function")),
        .side = side_of(object),
        .first = read_vector(reader, object, "first", SLT_BOUND),
        .second = read_vector(reader, object, "second", SLT_BOUND),
        .first_value = number_at(object, "first_value"),
        .second_value = number_at(object, "second_value"),
        .midpoint_value = number_at(object, "midpoint_value"),
    };
    reader->failed |=
        !witness->first != !witness->second || reader->stored->answer.status != SLT_NONCONVEX;
    return witness;
}

static void read_remarks(Reader *reader, const json_t *root, slt_answer *answer)
{
    answer->finding_count = count_at(root, "findings");
    answer->findings = NEW_ITEMS(reader, slt_finding *, answer->finding_count);
    for (int k = 0; k < answer->finding_count; k++) {
        const json_t *object = item_at(root, "findings", k);
        slt_finding *finding = answer->findings[k] = NEW_ITEMS(reader, slt_finding, 1);
        finding->flaw = says(object, "flaw", "empty_row")          ? SLT_EMPTY_ROW
                        : says(object, "flaw", "duplicate_row")    ? SLT_DUPLICATE_ROW
                        : says(object, "flaw", "badly_scaled_row") ? SLT_BADLY_SCALED_ROW
                                                                   : SLT_BADLY_SCALED_COLUMN;
        slt_kind kind = finding->flaw == SLT_BADLY_SCALED_COLUMN ? SLT_BOUND : SLT_CONSTRAINT;
        finding->index = index_named(reader, kind, string_at(object, "name"));
        if (finding->flaw == SLT_DUPLICATE_ROW) {
            finding->other = index_named(reader, kind, string_at(object, "other"));
        }
        finding->smallest = number_at(object, "smallest");
        finding->largest = number_at(object, "largest");
    }
    answer->warnings = NEW_ITEMS(reader, const char *, count_at(root, "warnings"));
    for (int k = 0; k < count_at(root, "warnings"); k++) {
        const char *warning = json_string_value(item_at(root, "warnings", k));
        if (warning) {
            answer->warnings[answer->warning_count++] = kept_string(reader, warning);
        }
    }
}

/* The JSON lists the rates that differ, with null for an infinite one, and only counts those that
 * were not checked. A report needs no more than their number. */
static void read_rates(Reader *reader, const json_t *point, slt_answer *answer)
{
    const json_t *one_sided = json_object_get(point, "one_sided");
    const slt_model_info *about = slt_model_about(reader->model);
    if (!one_sided || !answer->duals) {
        return;
    }
    answer->rates_down = NEW_ITEMS(reader, double, about->constraint_count);
    answer->rates_up = NEW_ITEMS(reader, double, about->constraint_count);
    double worse = about->sense == SLT_MAXIMIZE ? -INFINITY : INFINITY;
    int unchecked = index_at(point, "duals_unchecked", about->constraint_count);
    /* The smallest duals are checked last, and a report does not count those that are 0. */
    for (int i = 0; i < about->constraint_count; i++) {
        unchecked -= answer->duals[i] == 0;
    }
    for (int i = 0; i < about->constraint_count; i++) {
        const json_t *rates =
            json_object_get(one_sided, slt_model_constraint(reader->model, i)->name);
        double down = number_at(rates, "down");
        double up = number_at(rates, "up");
        double both = !rates && answer->duals[i] != 0 && unchecked-- > 0 ? NAN : answer->duals[i];
        answer->rates_down[i] = !rates ? both : isnan(down) ? -worse : down;
        answer->rates_up[i] = !rates ? both : isnan(up) ? worse : up;
    }
}

/* With a repair, the JSON's own `objective` and `x` are the repaired model's. */
static void read_points(Reader *reader, const json_t *root, slt_answer *answer)
{
    const json_t *before = json_object_get(root, "before_repair");
    const json_t *point = before ? before : root;
    answer->x = read_vector(reader, point, "x", SLT_BOUND);
    answer->duals = read_vector(reader, point, "duals", SLT_CONSTRAINT);
    answer->reduced_costs = read_vector(reader, point, "reduced_costs", SLT_BOUND);
    read_rates(reader, point, answer);
    answer->objective = number_at(point, "objective");
    answer->bound = number_at(point, "bound");
    answer->max_violation = number_at(point, "max_violation");
    answer->ray = read_vector(reader, root, "ray", SLT_BOUND);
    answer->repair = read_repair(reader, json_object_get(root, "repair"));
    if (answer->repair) {
        answer->repair->objective = number_at(root, "objective");
        answer->repair->x = read_vector(reader, root, "x", SLT_BOUND);
        answer->repair->alternative =
            read_repair(reader, json_object_get(json_object_get(root, "repair"), "alternative"));
    }
    const json_t *integer = json_object_get(root, "integer");
    answer->integer_x = read_vector(reader, integer, "x", SLT_BOUND);
    answer->integer_objective = number_at(integer, "objective");
    answer->integer_optimised = flag_at(integer, "optimised");
    answer->integer_status = says(integer, "status", "unknown")      ? SLT_INTEGER_UNKNOWN
                             : says(integer, "status", "feasible")   ? SLT_INTEGER_FEASIBLE
                             : says(integer, "status", "infeasible") ? SLT_INTEGER_INFEASIBLE
                                                                     : SLT_INTEGER_RELAXED;
}

static void read_answer(Reader *reader, const json_t *root, slt_answer *answer)
{
    READ_ENUM(reader, answer->status, root, "status", slt_status_name, SLT_NONCONVEX);
    answer->interrupted = flag_at(root, "interrupted");
    answer->convexity_proved = says(root, "convexity", "proved");
    answer->marginal = flag_at(root, "marginal");
    answer->equalities_softened = flag_at(root, "equalities_softened");
    answer->least_violation = number_at(root, "least_violation");
    answer->least_violation_bound = number_at(root, "least_violation_bound");
    read_points(reader, root, answer);
    answer->witness = read_witness(reader, json_object_get(root, "witness"));
    answer->slater = says(root, "slater", "holds")   ? SLT_SLATER_HOLDS
                     : says(root, "slater", "fails") ? SLT_SLATER_FAILS
                                                     : SLT_SLATER_UNKNOWN;
    answer->slater_point = read_vector(reader, root, "slater_point", SLT_BOUND);
    answer->slater_margin = number_at(root, "slater_margin");
    if (answer->slater_point && isnan(answer->slater_margin)) {
        answer->slater_margin = INFINITY;
    }
    answer->tight = read_members(reader, root, "tight", &answer->tight_count);
    answer->conflict_count = count_at(root, "conflicts");
    answer->conflicts = NEW_ITEMS(reader, slt_conflict *, answer->conflict_count);
    for (int c = 0; c < answer->conflict_count; c++) {
        answer->conflicts[c] = read_conflict(reader, item_at(root, "conflicts", c));
    }
    read_causes(reader, root, answer);
    read_remarks(reader, root, answer);
    reader->failed |= answer->ray && answer->status != SLT_UNBOUNDED;
}

StoredAnswer *stored_answer_read(const slt_model *model, const char *json,
                                 const slt_settings *settings)
{
    Reader reader = {model, ALLOCATE(StoredAnswer, 1), false};
    reader.stored->json = must_copy(json);
    json_t *root = json_loads(json, JSON_DECODE_INT_AS_REAL, NULL);
    read_answer(&reader, root, &reader.stored->answer);
    json_decref(root);
    bool accepted = false;
    if (!reader.failed) {
        free(slt_verify(model, json, settings, &accepted, NULL));
    }
    if (!accepted) {
        stored_answer_free(reader.stored);
        return NULL;
    }
    return reader.stored;
}

void stored_answer_free(StoredAnswer *stored)
{
    if (!stored) {
        return;
    }
    for (int k = 0; k < stored->blocks.count; k++) {
        free(stored->blocks.items[k]);
    }
    free(stored->blocks.items);
    free(stored->json);
    free(stored);
}
