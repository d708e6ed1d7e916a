/* What the user is working on: a model, its edits, the run and what was found out about it.
 * Views only read a study; commands change it. */
#ifndef STUDY_STUDY_H
#define STUDY_STUDY_H

#include "study/stored_answer.h"

#include <slater/slater.h>

/* One state of the model and its run. Each edit adds one, and undo goes back to the one before. */
typedef struct Version {
    char *edit; /* what led here, as the user would say it; for the first, its options or NULL */
    char *statements;  /* that give this model from the one before; NULL if it has its own text */
    char *stored_text; /* that own text as a JSON string, kept from the first time it is saved */
    slt_settings settings; /* as the user chose them; the run's have the defaults filled in */
    slt_model *model;
    slt_run *run;
    int cursor;            /* the step on show, in 0..step_count */
    slt_answer *diagnosis; /* from `diagnose` or `conflict`, or NULL */
    StoredAnswer *stored;  /* holds that diagnosis if it came from a file, or is NULL */
    char *name;            /* that the user gave a pinned run, or NULL */
} Version;

typedef struct SweepPoint {
    double value; /* of the parameter */
    slt_status status;
    double objective, least_violation;
} SweepPoint;

typedef struct Sweep {
    char *parameter; /* NULL until a sweep is made */
    ARRAY(SweepPoint) points;
    /* Where feasibility first and last changes along the sweep; NAN where it does not, or not
     * again. */
    double boundary, other_boundary;
    bool stale; /* the study has changed since */
} Sweep;

enum { NORM_COUNT = SLT_NORM_COUNT + 1 };

typedef struct Study {
    char *title;  /* the file's name without its folder */
    char *origin; /* that file's full path, or NULL */
    char *path;   /* where `save` writes, or NULL */
    ARRAY(Version) versions;
    int current;
    bool begun_empty; /* at the prompt, in this session */
    bool unsaved;     /* there are edits that no file holds */

    ARRAY(Version) pins; /* the oldest first */
    Sweep sweep;

    /* About the current model, or NULL. An edit clears the repairs. */
    slt_answer *diagnosis;           /* the current version's */
    slt_answer *repairs[NORM_COUNT]; /* from `repair`, by norm */
    int chosen_norm;                 /* of the repair that `apply` takes, or -1 */
} Study;

const Version *study_now(const Study *study);
/* The record at the cursor. */
const slt_step *study_step(const Study *study);
/* The repair in that norm, from `repair` or from the diagnosis, or NULL. */
const slt_repair *study_repair(const Study *study, slt_norm norm);
/* Whether the current run keeps this constraint in M. */
bool study_is_hard(const Study *study, int constraint);

/* False for a version that differs from the one before in its settings alone. */
bool changes_model(const Version *version);
/* What has been done to the model since it was read, a line each, to free(). */
char *study_edits(const Study *study);

/* A study with no version yet. */
Study *study_new(const char *title);
void study_free(Study *study);
/* Takes the version and makes it current. What could have been redone is forgotten. */
void study_add(Study *study, Version version);
/* Takes the answer as the current version's diagnosis. */
void study_set_diagnosis(Study *study, slt_answer *answer);
/* The diagnosis as JSON, to free(). */
char *diagnosis_json(const Version *version, slt_error *error);
/* Makes an earlier or later version current. */
void study_turn_to(Study *study, int index);
void version_free(Version *version);
void sweep_free(Sweep *sweep);

#endif
