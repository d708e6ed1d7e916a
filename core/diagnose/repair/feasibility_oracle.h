/* A feasibility oracle: tells whether a model is feasible without some of its soft sides, and keeps
 * the conflicts that it meets. A set holds positions in the list of soft sides. */
#ifndef DIAGNOSE_REPAIR_FEASIBILITY_ORACLE_H
#define DIAGNOSE_REPAIR_FEASIBILITY_ORACLE_H

#include "diagnose/context.h"
#include "solver/simplex/simplex.h"

typedef LIST(IntList) SetList;

typedef struct FeasibilityOracle {
    const Diagnosis *diagnosis;
    Pool *pool;
    MemberList sides;
    SetList conflicts; /* their soft members */
    /* The work that is left. A unit is about a microsecond, but is counted and not timed, so that
     * a search ends at the same place on every machine. */
    double work;

    int *positions; /* of each side of the model, from 1; 0 for a hard one */
    long steps_charged;
    Program program;  /* the constraints as `simplex` has them */
    Simplex *simplex; /* NULL if the model is curved or too large for it */
} FeasibilityOracle;

/* It knows the conflicts in the diagnosis's answer from the start. */
FeasibilityOracle feasibility_oracle_start(const Diagnosis *diagnosis, Pool *pool, MemberList sides,
                                           double work);
/* A point of the model without the set, or NULL. Then a conflict is learnt, unless the search for
 * one broke down. With `all`, the search of a curved model goes on to learn several. */
double *feasible_point_without(FeasibilityOracle *oracle, IntList set, bool all);
/* A hardened copy of the model without the set. */
Model *model_without_sides(const FeasibilityOracle *oracle, IntList set);
/* Takes the work of solving the whole model so many times. */
void feasibility_oracle_charge(FeasibilityOracle *oracle, int solves);

#endif
