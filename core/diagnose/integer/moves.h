/* The search for a repair with an integer point, by constraint generation. */
#ifndef DIAGNOSE_INTEGER_MOVES_H
#define DIAGNOSE_INTEGER_MOVES_H

#include "diagnose/integer/elastic.h"

typedef LIST(slt_change) ChangeList;

typedef struct IntegerRepair {
    double *x; /* an integer point of the changed model; NULL if none was found */
    ChangeList changes;
    bool least, impossible;
} IntegerRepair;

/* Moves the sides that are soft with `softened`, in the settings' norm. `conflicts` are some that
 * are known, and `hint` is a point to start near, or NULL. */
IntegerRepair least_integer_repair(Pool *pool, const Model *model, bool softened,
                                   ConflictList conflicts, const double *hint, const Job *job);

Model *model_with_changes(Pool *pool, const Model *model, const slt_change *changes, int count);

#endif
