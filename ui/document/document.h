/* A report to hand over, as Markdown or as one web page. */
#ifndef DOCUMENT_DOCUMENT_H
#define DOCUMENT_DOCUMENT_H

#include "report/report.h"

enum { DOCUMENT_WIDTH = 100 };

typedef struct Document {
    const char *name; /* of the model's file */
    const slt_model *model;
    const slt_answer *answer;
    const char *edits; /* that made the model from that file, a line each; or NULL */
    bool complete;
} Document;

/* Each is to free(). */
char *document_markdown(const Document *document);
char *document_html(const Document *document);
/* The page for a path that ends in .html or .htm, and Markdown for any other. */
char *document_for_path(const Document *document, const char *path);

/* What both forms share. The title is to free(). */
char *document_title(const Document *document);
void report_edits(Report *report, const Document *document);
void report_warnings(Report *report, const Document *document);

#endif
