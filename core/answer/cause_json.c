#include "answer/cause_json.h"

#include "certificate/verify/evidence_json.h"

const char *slt_part_name(slt_part part)
{
    static const char *const WORDS[] = {"side",    "bound", "coefficient", "sense",
                                        "formula", "type",  "added",       "removed"};
    return (unsigned)part < LENGTH(WORDS) ? WORDS[part] : NULL;
}

const char *slt_slip_name(slt_slip slip)
{
    static const char *const WORDS[] = {"none", "outlier", "factor", "sign", "zero", "sense"};
    return (unsigned)slip < LENGTH(WORDS) ? WORDS[slip] : NULL;
}

const char *slt_effect_name(slt_effect effect)
{
    static const char *const WORDS[] = {"model", "relaxation", "conflict"};
    return (unsigned)effect < LENGTH(WORDS) ? WORDS[effect] : NULL;
}

static const char *sibling_name(const Model *model, const slt_suspect *suspect, slt_sibling sibling)
{
    return member_name(model, (Member){.kind = suspect->kind, .index = sibling.index});
}

static void put_source(JsonWriter *json, const char *file_key, const char *line_key,
                       slt_source source)
{
    if (source.file) {
        put_string(json, file_key, source.file);
        put_number(json, line_key, source.line);
    }
}

/* `file` and `line` are where the user edits: at the parameter, if there is one. */
static void put_change(JsonWriter *json, const Model *model, const slt_suspect *suspect)
{
    put_string(json, "kind", suspect->kind == SLT_BOUND ? "bound" : "constraint");
    put_string(json, "name", suspect->name);
    put_string(json, "what", slt_part_name(suspect->what));
    if (suspect->what == SLT_PART_COEFFICIENT) {
        put_string(json, "variable", model->variables[suspect->variable].name);
    } else if (suspect->what <= SLT_PART_SENSE) {
        put_string(json, "side", side_word(suspect->side));
        put_bool(json, "equality", suspect->equality);
    }
    put_number(json, "from", suspect->from);
    put_number(json, "to", suspect->to);
    put_string(json, "reason", suspect->reason);
    put_string(json, "mends", slt_effect_name(suspect->effect));
    if (suspect->parameter) {
        put_string(json, "parameter", suspect->parameter);
        put_number(json, "parameter_from", suspect->parameter_from);
        put_number(json, "parameter_to", suspect->parameter_to);
        put_source(json, "declared_file", "declared_line", suspect->source);
    }
    put_source(json, "file", "line",
               suspect->parameter ? suspect->parameter_source : suspect->source);
    put_string(json, "statements", suspect->statements);
}

static void put_suspect(JsonWriter *json, const Model *model, const slt_suspect *suspect)
{
    put_open(json, NULL, '{');
    put_change(json, model, suspect);
    put_number(json, "limit", suspect->limit);
    put_string(json, "slip", slt_slip_name(suspect->slip));
    put_bool(json, "stands_out", suspect->stands_out);
    put_number(json, "conflict", suspect->conflict);
    if (suspect->also_count > 0) {
        put_open(json, "also", '[');
        for (int k = 0; k < suspect->also_count; k++) {
            put_string(json, NULL, sibling_name(model, suspect, suspect->also[k]));
        }
        put_close(json, ']');
        put_open(json, "also_from", '[');
        for (int k = 0; k < suspect->also_count; k++) {
            put_number(json, NULL, suspect->also[k].value);
        }
        put_close(json, ']');
    }
    if (suspect->also_variable_count > 0) {
        put_open(json, "also_variables", '[');
        for (int k = 0; k < suspect->also_variable_count; k++) {
            put_string(json, NULL, model->variables[suspect->also_variables[k]].name);
        }
        put_close(json, ']');
    }
    put_open(json, "siblings", '{');
    for (int k = 0; k < suspect->sibling_count; k++) {
        put_number(json, sibling_name(model, suspect, suspect->siblings[k]),
                   suspect->siblings[k].value);
    }
    put_close(json, '}');
    put_close(json, '}');
}

static void put_blame(JsonWriter *json, const Model *model, const slt_blame *blame)
{
    put_open(json, "blame", '[');
    for (int k = 0; k < blame->change_count; k++) {
        put_open(json, NULL, '{');
        put_change(json, model, blame->changes[k]);
        put_close(json, '}');
    }
    put_close(json, ']');
    put_open(json, "against", '{');
    put_string(json, "name", blame->earlier);
    put_bool(json, "infeasible", blame->earlier_infeasible);
    put_number(json, "differences", blame->difference_count);
    put_bool(json, "irreducible", blame->irreducible);
    put_string(json, "statements", blame->statements);
    put_close(json, '}');
}

void put_causes(JsonWriter *json, const Model *model, const slt_answer *answer)
{
    if (answer->suspects) {
        put_open(json, "suspects", '[');
        for (int k = 0; k < answer->suspect_count; k++) {
            put_suspect(json, model, answer->suspects[k]);
        }
        put_close(json, ']');
    }
    if (answer->blame) {
        put_blame(json, model, answer->blame);
    }
}
