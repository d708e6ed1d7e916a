/* Hourly dispatch on a chain of zones, each with three ramping units, wind and a battery, and one
 * reservoir in the first. It minimises emissions, and is feasible unless a fault is asked for. */
#ifndef TESTS_CORE_DIAGNOSE_CONFLICT_DISPATCH_H
#define TESTS_CORE_DIAGNOSE_CONFLICT_DISPATCH_H

#include "model/model.h"

typedef struct Dispatch {
    int hours, zones;
    int shortages;       /* spells of five hours that drain a battery, though each can be served */
    double emission_cap; /* over all hours; 0 for none */
    double curvature;    /* coal emits this times the square of its output, on top */
    bool dry;            /* all hours together cannot pump the reservoir full */
} Dispatch;

Model *dispatch_model(Pool *pool, Dispatch dispatch);

#endif
