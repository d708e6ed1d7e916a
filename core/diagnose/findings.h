/* Empty rows, duplicate rows, and rows and columns that are badly scaled. */
#ifndef DIAGNOSE_FINDINGS_H
#define DIAGNOSE_FINDINGS_H

#include "certificate/answer.h"

void add_findings(Answer *answer, const Model *model);

#endif
