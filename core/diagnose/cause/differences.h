/* The differences between a model and an earlier version of it, matched by name. */
#ifndef DIAGNOSE_CAUSE_DIFFERENCES_H
#define DIAGNOSE_CAUSE_DIFFERENCES_H

#include "diagnose/cause/check/edit.h"

typedef struct Difference {
    slt_part what;
    Member member;
    bool equality;
    int variable; /* of a coefficient, or -1 */
    double from, to;
    const char *reason;
    EditList undo;
} Difference;

typedef struct Comparison {
    Model *model; /* the later one, and after its variables those that only the earlier one has */
    /* Those whose undoing can help. A removed row or a looser side cannot be to blame. */
    LIST(Difference) differences;
    int count; /* of all */
} Comparison;

Comparison compare_models(Pool *pool, const Model *model, const Model *earlier);

#endif
