#include "certificate/verify/integer_json.h"

#include "certificate/verify/evidence_json.h"

#include <math.h>

void put_integer_status(JsonWriter *json, const Model *model, const slt_answer *answer)
{
    static const char *const WORDS[] = {
        [SLT_INTEGER_RELAXED] = "relaxed",
        [SLT_INTEGER_UNKNOWN] = "unknown",
        [SLT_INTEGER_FEASIBLE] = "feasible",
        [SLT_INTEGER_INFEASIBLE] = "infeasible",
    };
    if (!slt_model_has_integers(model)) {
        return;
    }
    put_open(json, "integer", '{');
    put_string(json, "status", WORDS[answer->integer_status]);
    put_bool(json, "optimised", answer->integer_optimised);
    put_number(json, "objective", answer->integer_x ? answer->integer_objective : NAN);
    put_point(json, "x", model, answer->integer_x);
    put_close(json, '}');
}

static void put_case(JsonWriter *json, const char *key, const Model *model, const slt_case *node)
{
    put_open(json, key, '{');
    if (node->first) {
        slt_split split = node->split;
        put_string(json, split.kind == SLT_BOUND ? "variable" : "set",
                   member_name(model, (Member){split.kind, SLT_UPPER, split.index, NAN}));
        put_number(json, "below", split.below);
        put_number(json, "above", split.above);
        put_case(json, "first", model, node->first);
        put_case(json, "second", model, node->second);
    } else {
        put_members(json, "members", model, node->members, node->member_count);
    }
    put_close(json, '}');
}

void put_cases(JsonWriter *json, const Model *model, const slt_conflict *conflict)
{
    if (!conflict->cases) {
        return;
    }
    put_open(json, "roundings", '[');
    for (int k = 0; k < conflict->rounding_count; k++) {
        put_open(json, NULL, '{');
        put_member_keys(json, model, conflict->roundings[k].member);
        put_number(json, "divisor", conflict->roundings[k].divisor);
        put_number(json, "to", conflict->roundings[k].to);
        put_close(json, '}');
    }
    put_close(json, ']');
    put_case(json, "cases", model, conflict->cases);
}
