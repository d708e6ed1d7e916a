/* The variables or constraints that a pattern selects: a name, a family or a glob. */
#ifndef MODEL_SELECTOR_H
#define MODEL_SELECTOR_H

#include "model/model.h"

/* The ways to read a pattern, in the order in which they are tried. */
typedef enum MatchRule {
    MATCH_NAME,
    MATCH_FAMILY, /* ramp for ramp[1] and ramp(1) */
    MATCH_GLOB,
    MATCH_NUMBERED, /* R for R1 and R_2_7 */
} MatchRule;

bool name_matches(MatchRule rule, const char *pattern, const char *name);
/* The bytes of a name before its subscripts, in square or round brackets. */
size_t stem_length(const char *name);

/* An iterator over the matches of one rule. */
typedef struct Selection {
    const Model *model;
    bool rows;
    const char *pattern;
    MatchRule rule;
    int index;  /* the current match, or -1 after the last */
    bool plain; /* none of the file's names matches, so they are taken as slt_plain_name() has them
                 */
} Selection;

/* Starts at the first match of the first rule that has any, trying none after `last`. */
Selection selection_start(const Model *model, bool rows, const char *pattern, MatchRule last);
void selection_next(Selection *selection);

int model_name_count(const Model *model, bool rows);
const char *model_name_at(const Model *model, bool rows, int index);

#endif
