#include "certificate/verify/named_json.h"

#include <math.h>

const char *side_word(slt_side side)
{
    return side == SLT_UPPER ? "upper" : "lower";
}

void put_point(JsonWriter *json, const char *key, const Model *model, const double *x)
{
    if (!x) {
        put_string(json, key, NULL);
        return;
    }
    put_open(json, key, '{');
    for (int j = 0; j < model->info.variable_count; j++) {
        put_number(json, model->variables[j].name, x[j]);
    }
    put_close(json, '}');
}

void put_member_keys(JsonWriter *json, const Model *model, Member member)
{
    put_string(json, "name", member_name(model, member));
    put_string(json, "kind", member.kind == SLT_BOUND ? "bound" : "constraint");
    put_string(json, "side", side_word(member.side));
    if (!isnan(member.multiplier)) {
        put_number(json, "multiplier", member.multiplier);
    }
}

void put_members(JsonWriter *json, const char *key, const Model *model, const Member *members,
                 int count)
{
    put_open(json, key, '[');
    for (int i = 0; i < count; i++) {
        put_open(json, NULL, '{');
        put_member_keys(json, model, members[i]);
        put_close(json, '}');
    }
    put_close(json, ']');
}
