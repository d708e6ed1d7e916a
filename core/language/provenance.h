/* Where a model's numbers come from: their files, their lines and their parameters. */
#ifndef LANGUAGE_PROVENANCE_H
#define LANGUAGE_PROVENANCE_H

#include "base/watch.h"
#include "language/parse/document.h"
#include "model/places.h"

/* From `start` on, until the next one, a model's text is that of a file, or of none. */
typedef struct Passage {
    size_t start;
    slt_source source;
} Passage;

typedef LIST(Passage) PassageList;

/* The name of the text of a parameter that the caller set, which is in no file. */
#define OVERRIDE_SOURCE "--set"

/* Of the LP or MPS file that the model was read from before any edits, or NULL. */
const Places *places_of(const Model *model);
/* `old` is the model whose text the document revises, or NULL. */
PassageList passages_of(Pool *pool, const Document *document, const Model *old);
slt_source source_in_text(const Model *model, size_t offset);
/* For any format that has lines. `variable` is a coefficient's. */
slt_source model_source(const Model *model, slt_part what, Member member, int variable);

/* evaluate/parameters.c */
/* Sets the parameter behind each suspect of an .slt model that has one. */
void trace_parameters(Pool *pool, const Model *model, slt_suspect **suspects, int count,
                      Watch *watch);

#endif
