/* The lines on which an LP or MPS file states each part of its model. */
#ifndef MODEL_PLACES_H
#define MODEL_PLACES_H

#include "model/model.h"

/* Lines count from 1, and 0 is none. */
typedef struct Lines {
    int declared;
    int sides[2]; /* by slt_side */
} Lines;

typedef struct TermLine {
    int row, column, line;
} TermLine;

typedef struct Places {
    const Model *model;   /* as it was read. Edited ones find their parts in it by name */
    LIST(Lines) lines[2]; /* by slt_kind, then by index */
    LIST(TermLine) terms; /* those that are not on their row's line */
} Places;

#endif
