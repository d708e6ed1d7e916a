/* GNU MathProg, through GLPK's translator. */
#ifndef IO_MATHPROG_TRANSLATE_H
#define IO_MATHPROG_TRANSLATE_H

#include "base/text/source.h"
#include "base/watch.h"
#include "model/model.h"

typedef struct Translation {
    Model *model; /* NULL if the translator found fault with the text; the rest then says how */
    slt_error error;
    bool parsed;    /* the model's syntax was right: the fault is in its data or its values */
    bool nonlinear; /* which MathProg cannot express */
} Translation;

/* sources[0] is the model, and the rest are data files, which replace its own data section. This
 * runs the statements before `solve`, so screen them first; it never runs those after. */
Translation mathprog_translate(Pool *pool, const Source *sources, int source_count, Watch *watch);

#endif
