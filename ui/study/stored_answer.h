/* A diagnosis that a study has kept, read back from its JSON (docs/json.md). */
#ifndef STUDY_STORED_ANSWER_H
#define STUDY_STORED_ANSWER_H

#include "support/memory.h"

#include <slater/slater.h>

/* The answer is for showing only: the library's calls take no answer but their own. */
typedef struct StoredAnswer {
    slt_answer answer;
    char *json;
    ARRAY(void *) blocks; /* all that the answer points to */
} StoredAnswer;

/* NULL unless its evidence verifies for this model and the JSON holds all that a report shows. It
 * does not for a conflict of integers or of domains, which is then diagnosed again. */
StoredAnswer *stored_answer_read(const slt_model *model, const char *json,
                                 const slt_settings *settings);
void stored_answer_free(StoredAnswer *stored);

#endif
