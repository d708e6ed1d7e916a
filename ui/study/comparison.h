/* The runs that Compare shows: the pinned ones, and then the current one. */
#ifndef STUDY_COMPARISON_H
#define STUDY_COMPARISON_H

#include "study/study.h"

enum { MOST_COMPARED = 4, LONGEST_RUN_NAME = 120 };

typedef struct ComparedRun {
    const Version *version;
    int pin;      /* its place among the study's pins, or -1 */
    bool current; /* both, if the current run is just as it was pinned */
    char name[LONGEST_RUN_NAME];
} ComparedRun;

typedef struct Comparison {
    ComparedRun runs[MOST_COMPARED];
    int count; /* 0 if nothing is pinned */
} Comparison;

/* With too many, the oldest pin is left out. */
Comparison study_comparison(const Study *study);
/* What led to the current version, but for a `reset`, which follows most changes. */
const char *last_change(const Study *study);
/* Whether the two have taken the same steps. */
bool same_run(const Version *first, const Version *second);

#endif
