/* What edit_oracle.c and least_limit.c share. */
#ifndef DIAGNOSE_CAUSE_CHECK_EDIT_ORACLE_STATE_H
#define DIAGNOSE_CAUSE_CHECK_EDIT_ORACLE_STATE_H

#include "diagnose/cause/check/edit_oracle.h"
#include "diagnose/cause/check/edited_system.h"
#include "diagnose/cause/check/integer_check.h"
#include "solver/simplex/simplex.h"

struct EditOracle {
    const Diagnosis *diagnosis;
    Pool *pool;
    const Model *model;
    EditedSystem edited;
    double *own_point; /* the last from oracle_take_point() */
    bool linear, patient, thrifty;
    int whole_solves;            /* that are left */
    double allowance, last_work; /* the work allowed, and the watch's count when that is spent */
    bool integers;               /* the model has some, and they are respected */
    IntegerCheck integer_check;

    Subsystem part;   /* around the conflicts */
    Simplex *simplex; /* on that part, or NULL if it is too large */
    Pool *simplex_pool;
    bool part_is_whole;
    int *numbers[2]; /* in the part, from 1, by slt_kind */
    EditList loaded; /* the edits that the simplex has */
};

/* Brings the simplex up to the edits in force, and solves. */
Solution oracle_solve_part(EditOracle *oracle);
/* Takes the last point, or else 0, with new values for a subsystem's columns. */
void oracle_take_point(EditOracle *oracle, const Subsystem *part, const double *values);
bool oracle_may_solve_whole(const EditOracle *oracle);
const Answer *oracle_solve_copy(EditOracle *oracle, Pool *pool, const Model *copy);

#endif
