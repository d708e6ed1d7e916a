/* Suspects and blame in a JSON answer (docs/json.md). */
#ifndef ANSWER_CAUSE_JSON_H
#define ANSWER_CAUSE_JSON_H

#include "base/text/json.h"
#include "model/model.h"

void put_causes(JsonWriter *json, const Model *model, const slt_answer *answer);

#endif
