/* Asks again and again whether a model is feasible without some of its soft sides, and keeps the
 * conflicts that it meets. A set holds positions in the list of soft sides. */
#ifndef DIAGNOSE_REPAIR_FEASIBILITY_ORACLE_H
#define DIAGNOSE_REPAIR_FEASIBILITY_ORACLE_H

#include "diagnose/inquiry.h"
#include "solver/glpk/simplex.h"

typedef LIST(IntList) SetList;

typedef struct Probe {
    const Inquiry *inquiry;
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
} Probe;

/* It knows the conflicts in the inquiry's answer from the start. */
Probe probe_start(const Inquiry *inquiry, Pool *pool, MemberList sides, double work);
/* A point of the model without the set, or NULL. Then a conflict is learnt, unless the search for
 * one broke down. With `all`, the search of a curved model goes on to learn several. */
double *probe_point(Probe *probe, IntList set, bool all);
/* A rigid copy of the model without the set. */
Model *probe_model(const Probe *probe, IntList set);
/* Takes the work of solving the whole model so many times. */
void probe_charge(Probe *probe, int solves);

#endif
