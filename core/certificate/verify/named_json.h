/* Points and members by name, as every part of a JSON answer writes them. */
#ifndef CERTIFICATE_VERIFY_NAMED_JSON_H
#define CERTIFICATE_VERIFY_NAMED_JSON_H

#include "base/text/json.h"
#include "model/model.h"

enum { ANSWER_FORMAT = 1 };

const char *side_word(slt_side side);
/* An object of values by variable, or null. */
void put_point(JsonWriter *json, const char *key, const Model *model, const double *x);
/* Into an object that is open. */
void put_member_keys(JsonWriter *json, const Model *model, Member member);
void put_members(JsonWriter *json, const char *key, const Model *model, const Member *members,
                 int count);

#endif
