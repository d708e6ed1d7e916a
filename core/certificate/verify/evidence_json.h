/* The "evidence" member of a JSON answer: what `verify` needs beyond the other keys
 * (docs/verification.md). */
#ifndef CERTIFICATE_VERIFY_EVIDENCE_JSON_H
#define CERTIFICATE_VERIFY_EVIDENCE_JSON_H

#include "base/text/json.h"
#include "certificate/answer.h"

/* Writes one value: an object. */
void write_evidence(JsonWriter *json, const Model *model, const Answer *answer);

#endif
