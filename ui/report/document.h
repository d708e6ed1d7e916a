/* An answer's complete report as a Markdown document. */
#ifndef REPORT_DOCUMENT_H
#define REPORT_DOCUMENT_H

#include <slater/slater.h>

/* To free(). */
char *answer_markdown(const slt_model *model, const slt_answer *answer, const char *title);

#endif
