/* Which parts of a step's record mean something under each method. */
#ifndef TRACE_METHODS_H
#define TRACE_METHODS_H

#include <slater/slater.h>

/* The classic and the adaptive method have a rule, a margin ε and a centre that may stay behind. */
static inline bool method_has_rules(slt_method method)
{
    return method <= SLT_ADAPTIVE;
}

static inline bool method_has_penalty(slt_method method)
{
    return method_has_rules(method) || method == SLT_QUADRATIC_PENALTY || method == SLT_BARRIER;
}

/* The method that goes on from step k, which a change at that step may have replaced. */
static inline slt_method method_after(const slt_run *run, int k)
{
    const slt_step *next = slt_run_record(run, k + 1);
    return next ? next->method : slt_run_about(run)->settings.method;
}

#endif
