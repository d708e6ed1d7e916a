/* An answer as JSON (docs/json.md). */
#include "answer/cause_json.h"
#include "base/guard.h"
#include "certificate/verify/evidence_json.h"
#include "certificate/verify/integer_json.h"

#include <math.h>
#include <string.h>

/* An infinite rate is written as null. */
static void put_one_sided(JsonWriter *json, const Model *model, const slt_answer *answer)
{
    int unchecked = 0;
    put_open(json, "one_sided", '{');
    for (int i = 0; i < model->info.constraint_count; i++) {
        if (isnan(answer->rates_down[i]) || isnan(answer->rates_up[i])) {
            unchecked++;
        } else if (answer->rates_down[i] != answer->rates_up[i]) {
            put_open(json, model->constraints[i].name, '{');
            put_number(json, "down", answer->rates_down[i]);
            put_number(json, "up", answer->rates_up[i]);
            put_close(json, '}');
        }
    }
    put_close(json, '}');
    put_number(json, "duals_unchecked", unchecked);
}

static void put_solution(JsonWriter *json, const Model *model, const slt_answer *answer)
{
    put_number(json, "objective", answer->objective);
    put_number(json, "bound", answer->bound);
    put_number(json, "max_violation", answer->max_violation);
    put_point(json, "x", model, answer->x);
    if (answer->duals) {
        put_open(json, "duals", '{');
        for (int i = 0; i < model->info.constraint_count; i++) {
            put_number(json, model->constraints[i].name, answer->duals[i]);
        }
        put_close(json, '}');
    }
    if (answer->reduced_costs) {
        put_point(json, "reduced_costs", model, answer->reduced_costs);
    }
    if (answer->rates_up) {
        put_one_sided(json, model, answer);
    }
}

/* With a repair, `objective` and `x` are the repaired model's. */
static void put_solutions(JsonWriter *json, const Model *model, const slt_answer *answer)
{
    const slt_repair *repair = answer->repair;
    if (!repair || repair->change_count == 0) {
        put_solution(json, model, answer);
        return;
    }
    put_number(json, "objective", repair->objective);
    put_point(json, "x", model, repair->x);
    size_t bytes = (size_t)model->info.variable_count * sizeof(double);
    if (answer->x && (!repair->x || memcmp(answer->x, repair->x, bytes) != 0)) {
        put_open(json, "before_repair", '{');
        put_solution(json, model, answer);
        put_close(json, '}');
    }
}

static void put_witness(JsonWriter *json, const Model *model, const slt_witness *witness)
{
    bool objective = witness->function == SLT_OBJECTIVE;
    put_open(json, "witness", '{');
    put_string(json, "function", model_function_name(model, witness->function));
    put_string(json, "kind", objective ? "objective" : "constraint");
    put_string(json, "side", objective ? NULL : side_word(witness->side));
    put_point(json, "first", model, witness->first);
    put_point(json, "second", model, witness->second);
    if (witness->first) {
        put_number(json, "first_value", witness->first_value);
        put_number(json, "second_value", witness->second_value);
        put_number(json, "midpoint_value", witness->midpoint_value);
    }
    put_close(json, '}');
}

static void put_slater(JsonWriter *json, const Model *model, const slt_answer *answer)
{
    static const char *const WORDS[] = {
        [SLT_SLATER_UNKNOWN] = "unknown",
        [SLT_SLATER_HOLDS] = "holds",
        [SLT_SLATER_FAILS] = "fails",
    };
    put_string(json, "slater", WORDS[answer->slater]);
    put_number(json, "slater_margin", answer->slater_margin);
    if (answer->slater_point) {
        put_point(json, "slater_point", model, answer->slater_point);
    }
    put_members(json, "tight", model, answer->tight, answer->tight_count);
}

static void put_domains(JsonWriter *json, const Model *model, const slt_conflict *conflict)
{
    put_open(json, "domains", '[');
    for (int k = 0; k < conflict->domain_count; k++) {
        slt_domain domain = conflict->domains[k];
        put_open(json, NULL, '{');
        put_string(json, "function", model_function_name(model, domain.function));
        put_string(json, "kind", domain.function == SLT_OBJECTIVE ? "objective" : "constraint");
        put_open(json, "terms", '{');
        for (int i = 0; i < domain.term_count; i++) {
            put_number(json, model->variables[domain.terms[i].variable].name,
                       domain.terms[i].coefficient);
        }
        put_close(json, '}');
        put_number(json, "lower", domain.lower);
        put_number(json, "multiplier", domain.multiplier);
        put_close(json, '}');
    }
    put_close(json, ']');
}

static void put_conflicts(JsonWriter *json, const Model *model, const slt_answer *answer)
{
    put_open(json, "conflicts", '[');
    for (int i = 0; i < answer->conflict_count; i++) {
        const slt_conflict *conflict = answer->conflicts[i];
        put_open(json, NULL, '{');
        put_members(json, "members", model, conflict->members, conflict->member_count);
        if (conflict->domain_count > 0) {
            put_domains(json, model, conflict);
        }
        put_bool(json, "irreducible", conflict->irreducible);
        put_string(json, "proof",
                   conflict->exact     ? "exact"
                   : conflict->integer ? "search"
                                       : "numeric");
        put_bool(json, "integer", conflict->integer);
        put_number(json, "excess", conflict->excess);
        put_close(json, '}');
    }
    put_close(json, ']');
}

static void put_repair(JsonWriter *json, const char *key, const Model *model,
                       const slt_repair *repair)
{
    put_open(json, key, '{');
    put_string(json, "norm", slt_norm_name(repair->norm));
    put_number(json, "total", repair->total);
    put_bool(json, "least", repair->least);
    put_open(json, "changes", '[');
    for (int i = 0; i < repair->change_count; i++) {
        put_open(json, NULL, '{');
        put_member_keys(json, model, repair->changes[i].member);
        put_number(json, "from", repair->changes[i].from);
        put_number(json, "to", repair->changes[i].to);
        put_close(json, '}');
    }
    put_close(json, ']');
    put_bool(json, "held_equalities", repair->held_equalities);
    put_bool(json, "held_bounds", repair->held_bounds);
    if (repair->alternative) {
        put_repair(json, "alternative", model, repair->alternative);
    }
    put_close(json, '}');
}

static void put_finding(JsonWriter *json, const Model *model, const slt_finding *finding)
{
    static const char *const WORDS[] = {
        [SLT_EMPTY_ROW] = "empty_row",
        [SLT_DUPLICATE_ROW] = "duplicate_row",
        [SLT_BADLY_SCALED_ROW] = "badly_scaled_row",
        [SLT_BADLY_SCALED_COLUMN] = "badly_scaled_column",
    };
    put_open(json, NULL, '{');
    put_string(json, "flaw", WORDS[finding->flaw]);
    put_string(json, "name",
               finding->flaw == SLT_BADLY_SCALED_COLUMN ? model->variables[finding->index].name
                                                        : model->constraints[finding->index].name);
    if (finding->flaw == SLT_DUPLICATE_ROW) {
        put_string(json, "other", model->constraints[finding->other].name);
    } else if (finding->flaw != SLT_EMPTY_ROW) {
        put_number(json, "smallest", finding->smallest);
        put_number(json, "largest", finding->largest);
    }
    put_close(json, '}');
}

static void put_remarks(JsonWriter *json, const Model *model, const slt_answer *answer)
{
    put_open(json, "findings", '[');
    for (int i = 0; i < answer->finding_count; i++) {
        put_finding(json, model, answer->findings[i]);
    }
    put_close(json, ']');
    put_open(json, "warnings", '[');
    for (int i = 0; i < model->info.warning_count; i++) {
        put_string(json, NULL, model->info.warnings[i]);
    }
    for (int i = 0; i < answer->warning_count; i++) {
        put_string(json, NULL, answer->warnings[i]);
    }
    put_close(json, ']');
}

static void put_answer(JsonWriter *json, const Model *model, const slt_answer *answer)
{
    put_open(json, NULL, '{');
    put_number(json, "format", ANSWER_FORMAT);
    put_string(json, "status", slt_status_name(answer->status));
    put_string(json, "method",
               answer->method == SLT_AUTOMATIC ? "direct" : slt_method_name(answer->method));
    put_bool(json, "interrupted", answer->interrupted);
    put_solutions(json, model, answer);
    put_number(json, "least_violation", answer->least_violation);
    put_number(json, "least_violation_bound", answer->least_violation_bound);
    put_bool(json, "marginal", answer->marginal);
    put_bool(json, "equalities_softened", answer->equalities_softened);
    if (answer->status != SLT_NONCONVEX) {
        put_string(json, "convexity", answer->convexity_proved ? "proved" : "assumed");
    }
    if (model->info.left_out) {
        put_string(json, "left_out", model->info.left_out);
    }
    if (answer->ray) {
        put_point(json, "ray", model, answer->ray);
    }
    if (answer->witness) {
        put_witness(json, model, answer->witness);
    }
    put_integer_status(json, model, answer);
    put_slater(json, model, answer);
    put_causes(json, model, answer);
    put_conflicts(json, model, answer);
    if (answer->repair) {
        put_repair(json, "repair", model, answer->repair);
    }
    put_remarks(json, model, answer);
    put_number(json, "iterations", (double)answer->iterations);
    put_number(json, "evaluations", (double)answer->evaluations);
    put_number(json, "seconds", round(answer->seconds * 1e6) / 1e6);
    put_key(json, "evidence");
    write_evidence(json, model, (const Answer *)answer);
    put_close(json, '}');
}

char *slt_answer_json(const slt_model *model, const slt_answer *answer, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, NULL);
    if (!model || !answer) {
        fail(SLT_ERROR_ARGUMENT, "a model and its answer are needed");
    }
    JsonWriter json = {.text = text_new(guard.scratch)};
    put_answer(&json, model, answer);
    char *text = string_for_caller(json.text.bytes);
    guard_leave(&guard);
    return text;
}
