/* A checked hypothesis as the caller sees it: with its reason, its source and its statements. */
#ifndef DIAGNOSE_CAUSE_DESCRIBE_H
#define DIAGNOSE_CAUSE_DESCRIBE_H

#include "base/text/text.h"
#include "base/watch.h"
#include "diagnose/cause/hypothesis.h"

/* With no slip, and every number NAN. */
slt_suspect *suspect_new(Pool *pool, const Model *model, slt_part what, Member member);
slt_suspect *describe_suspect(Pool *pool, Families *families, const Hypothesis *hypothesis,
                              CorrectionList corrections);
/* Gives each its file and line, and in an .slt model its parameter. */
void add_sources(Pool *pool, const Model *model, slt_suspect **suspects, int count, Watch *watch);

#endif
