/* Seeded convex models that are built round a known answer, then rescaled, shifted and reordered.
 */
#ifndef TESTS_CORE_METHOD_PLANTED_H
#define TESTS_CORE_METHOD_PLANTED_H

#include "base/pool.h"

#include <slater/slater.h>

typedef struct Planted {
    char *text;
    bool feasible;
    double value; /* the optimum, or else the least violation */
    double price; /* what the objective can gain for each unit of violation */
} Planted;

/* Odd seeds are infeasible. Variables, sides and the objective are each scaled by up to
 * 10^decades either way. */
Planted planted_model(Pool *pool, int seed, double decades);

typedef enum Judgement { JUDGED_RIGHT, JUDGED_LIMIT, JUDGED_UNFINISHED, JUDGED_WRONG } Judgement;

/* Solves the model, and holds the answer against the known one and against slt_verify().
 * JUDGED_UNFINISHED is a right verdict of infeasible, with t0 or (4) left open. */
Judgement planted_judge(const Planted *planted, const slt_settings *settings, long *steps);

#endif
