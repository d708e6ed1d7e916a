/* The integer parts of a JSON answer (docs/json.md). */
#ifndef CERTIFICATE_VERIFY_INTEGER_JSON_H
#define CERTIFICATE_VERIFY_INTEGER_JSON_H

#include "base/text/json.h"
#include "model/model.h"

/* The key "integer", for a model that has integers. */
void put_integer_status(JsonWriter *json, const Model *model, const slt_answer *answer);
/* The keys "roundings" and "cases", for a conflict that has them. */
void put_cases(JsonWriter *json, const Model *model, const slt_conflict *conflict);

#endif
