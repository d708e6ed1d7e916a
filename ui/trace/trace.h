/* A run's steps as rows, for `slater trace` and `export`. */
#ifndef TRACE_TRACE_H
#define TRACE_TRACE_H

#include "support/buffer.h"

#include <slater/slater.h>

typedef enum TraceFormat { TRACE_TABLE, TRACE_JSON, TRACE_CSV } TraceFormat;

/* Each appends whole lines. JSON has no heading. */
void add_trace_heading(Buffer *text, TraceFormat format, const slt_model *model);
void add_trace_row(Buffer *text, TraceFormat format, const slt_model *model, const slt_run *run,
                   int k);

/* The heading and the steps up to `last`, to free(). */
char *trace_text(TraceFormat format, const slt_model *model, const slt_run *run, int last);

#endif
