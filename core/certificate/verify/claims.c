/* Reading what an answer claims. */
#include "certificate/verify/audit.h"
#include "certificate/verify/evidence_json.h"
#include "model/integer.h"

#include <limits.h>
#include <math.h>
#include <string.h>

static const json_t *read_value(const json_t *object, const char *key, json_type type,
                                const char *kind)
{
    const json_t *value = json_object_get(object, key);
    if (!value || json_is_null(value)) {
        return NULL;
    }
    if (json_typeof(value) != type && !(type == JSON_TRUE && json_is_false(value))) {
        reject("\"%s\" must be %s", key, kind);
    }
    return value;
}

const json_t *read_object(const json_t *object, const char *key)
{
    return read_value(object, key, JSON_OBJECT, "an object");
}

const json_t *read_array(const json_t *object, const char *key)
{
    return read_value(object, key, JSON_ARRAY, "a list");
}

double read_number(const json_t *object, const char *key)
{
    const json_t *value = read_value(object, key, JSON_REAL, "a number");
    return value ? json_real_value(value) : NAN;
}

bool read_truth(const json_t *object, const char *key)
{
    const json_t *value = read_value(object, key, JSON_TRUE, "true or false");
    return json_is_true(value);
}

const char *read_word(const json_t *object, const char *key)
{
    const json_t *value = read_value(object, key, JSON_STRING, "a string");
    return value ? json_string_value(value) : "";
}

static int read_variable(const Audit *audit, const char *name)
{
    int index = slt_model_find_variable(audit->model, name);
    if (index < 0) {
        reject("the model has no variable '%s'", name);
    }
    return index;
}

int read_constraint(const Audit *audit, const char *name)
{
    int index = slt_model_find_constraint(audit->model, name);
    if (index < 0) {
        reject("the model has no constraint '%s'", name);
    }
    return index;
}

static double *read_values(Audit *audit, const json_t *object)
{
    double *x = NEW(audit->pool, double, audit->model->info.variable_count);
    const char *name;
    json_t *value;
    json_object_foreach((json_t *)object, name, value)
    {
        if (!json_is_real(value)) {
            reject("a point has no number for '%s'", name);
        }
        x[read_variable(audit, name)] = json_real_value(value);
    }
    return x;
}

const double *read_point(Audit *audit, const json_t *object, const char *key)
{
    const json_t *point = read_object(object, key);
    if (!point) {
        return NULL;
    }
    const double *x = read_values(audit, point);
    const Model *model = audit->model;
    for (int j = 0; json_object_size(point) < (size_t)model->info.variable_count; j++) {
        if (!json_object_get(point, model->variables[j].name)) {
            reject("\"%s\" has no value for '%s'", key, model->variables[j].name);
        }
    }
    return x;
}

static bool is_index(double number, double count)
{
    return number >= 0 && number < count && number == floor(number);
}

const double *read_shared_point(Audit *audit, const json_t *number)
{
    const json_t *points = read_array(audit->evidence, "points");
    size_t count = json_array_size(points);
    if (!json_is_real(number) || !is_index(json_real_value(number), (double)count)) {
        reject("the evidence names a point that it does not list");
    }
    if (!audit->points) {
        audit->points = NEW(audit->pool, double *, count);
    }
    size_t index = (size_t)json_real_value(number);
    if (!json_is_object(json_array_get(points, index))) {
        reject("point %zu of the evidence must be an object", index);
    }
    if (!audit->points[index]) {
        audit->points[index] = read_values(audit, json_array_get(points, index));
    }
    return audit->points[index];
}

slt_side read_side(const json_t *object)
{
    const char *word = read_word(object, "side");
    slt_side side = strcmp(word, side_word(SLT_UPPER)) == 0 ? SLT_UPPER : SLT_LOWER;
    if (strcmp(word, side_word(side)) != 0) {
        reject("a \"side\" must be \"lower\" or \"upper\"");
    }
    return side;
}

Member read_member(const Audit *audit, const json_t *object)
{
    const char *kind = read_word(object, "kind");
    const char *name = read_word(object, "name");
    bool bound = strcmp(kind, "bound") == 0;
    if (!bound && strcmp(kind, "constraint") != 0) {
        reject("a member's \"kind\" must be \"constraint\" or \"bound\"");
    }
    Member member = {
        .kind = bound ? SLT_BOUND : SLT_CONSTRAINT,
        .side = read_side(object),
        .index = bound ? read_variable(audit, name) : read_constraint(audit, name),
        .multiplier = read_number(object, "multiplier"),
    };
    if (!isfinite(integer_limit(audit->model, member))) {
        reject("%s is not in the model", member_words(audit, member));
    }
    if (member.multiplier < 0) {
        reject("the multiplier of %s is negative", member_words(audit, member));
    }
    return member;
}

MemberList read_members(Audit *audit, const json_t *object, const char *key)
{
    const json_t *array = read_array(object, key);
    MemberList members = {0};
    for (size_t i = 0; i < json_array_size(array); i++) {
        PUSH(audit->pool, members, read_member(audit, json_array_get(array, i)));
    }
    return members;
}

/* It must be one of the model's own. */
static slt_domain read_domain(Audit *audit, const json_t *object, const DomainList *known)
{
    bool objective = strcmp(read_word(object, "kind"), "objective") == 0;
    int function =
        objective ? SLT_OBJECTIVE : read_constraint(audit, read_word(object, "function"));
    const json_t *terms = read_object(object, "terms");
    for (int k = 0; k < known->count; k++) {
        slt_domain domain = known->items[k];
        bool same = domain.function == function && domain.lower == read_number(object, "lower") &&
                    (size_t)domain.term_count == json_object_size(terms);
        for (int i = 0; same && i < domain.term_count; i++) {
            same = read_number(terms, audit->model->variables[domain.terms[i].variable].name) ==
                   domain.terms[i].coefficient;
        }
        domain.multiplier = read_number(object, "multiplier");
        if (same && !(domain.multiplier < 0)) {
            return domain;
        }
    }
    reject("the domain of '%s' has no such condition", model_function_name(audit->model, function));
}

DomainList read_domains(Audit *audit, const json_t *conflict)
{
    const json_t *array = read_array(conflict, "domains");
    DomainList domains = {0};
    DomainList known =
        json_array_size(array) > 0 ? model_domains(audit->pool, audit->model) : domains;
    for (size_t i = 0; i < json_array_size(array); i++) {
        PUSH(audit->pool, domains, read_domain(audit, json_array_get(array, i), &known));
    }
    return domains;
}

static ProofCut read_cut(Audit *audit, const json_t *object)
{
    ProofCut cut = {SLT_OBJECTIVE, SLT_UPPER, WHOLE_FUNCTION, WHOLE_FUNCTION, NULL, 0};
    if (strcmp(read_word(object, "kind"), "objective") != 0) {
        Member member = read_member(audit, object);
        if (member.kind == SLT_BOUND) {
            reject("a cut must be of a constraint or of the objective");
        }
        cut.function = member.index;
        cut.side = member.side;
    }
    cut.multiplier = read_number(object, "multiplier");
    if (!(cut.multiplier >= 0)) {
        reject("a cut of '%s' needs a multiplier of at least 0",
               model_function_name(audit->model, cut.function));
    }
    double part = read_number(object, "part");
    double piece = read_number(object, "piece");
    if (!isnan(part) || !isnan(piece)) {
        if (!is_index(part, INT_MAX) || !is_index(piece, INT_MAX)) {
            reject("a cut's \"part\" and \"piece\" must be whole numbers from 0");
        }
        cut.part = (int)part;
        cut.piece = (int)piece;
    }
    double direction = read_number(object, "direction");
    if (!isnan(direction) && (cut.part != WHOLE_FUNCTION || !is_index(direction, INT_MAX))) {
        reject("a cut's \"direction\" must be a whole number from 0, and stand without a \"part\"");
    }
    cut.piece = isnan(direction) ? cut.piece : (int)direction;
    cut.point = read_shared_point(audit, json_object_get(object, "point"));
    return cut;
}

Certificate read_certificate(Audit *audit, const json_t *object)
{
    Certificate certificate = {.members = read_members(audit, object, "members")};
    const json_t *cuts = read_array(object, "cuts");
    for (size_t i = 0; i < json_array_size(cuts); i++) {
        PUSH(audit->pool, certificate.cuts, read_cut(audit, json_array_get(cuts, i)));
    }
    const json_t *directions = read_array(object, "directions");
    for (size_t k = 0; k < json_array_size(directions); k++) {
        PUSH(audit->pool, certificate.directions, json_real_value(json_array_get(directions, k)));
    }
    return certificate;
}
