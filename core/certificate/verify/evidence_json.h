/* Points, members and the "evidence" of a JSON answer (docs/verification.md). */
#ifndef CERTIFICATE_VERIFY_EVIDENCE_JSON_H
#define CERTIFICATE_VERIFY_EVIDENCE_JSON_H

#include "base/text/json.h"
#include "certificate/answer.h"

enum { ANSWER_FORMAT = 1 };

const char *side_word(slt_side side);
/* An object of values by variable, or null. */
void put_point(JsonWriter *json, const char *key, const Model *model, const double *x);
/* Into an object that is open. */
void put_member_keys(JsonWriter *json, const Model *model, Member member);
void put_members(JsonWriter *json, const char *key, const Model *model, const Member *members,
                 int count);
/* Writes one value: an object. */
void write_evidence(JsonWriter *json, const Model *model, const Answer *answer);

#endif
