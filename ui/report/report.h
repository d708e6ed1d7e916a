/* An answer in words. The batch commands, the shell and the Diagnosis screen all show this. */
#ifndef REPORT_REPORT_H
#define REPORT_REPORT_H

#include "support/memory.h"

#include <slater/slater.h>

typedef enum Role {
    ROLE_VERDICT, /* the first paragraph */
    ROLE_HEADING,
    ROLE_PROSE,
    ROLE_ALGEBRA, /* one laid-out line of algebra or of a table, never refilled */
} Role;

typedef struct Paragraph {
    Role role;
    char *text;
} Paragraph;

typedef ARRAY(Paragraph) Report;

typedef struct ReportOptions {
    int width;     /* columns that algebra and tables should keep within */
    bool complete; /* list every member, change and value instead of the leading ones */
    /* A sentence on how to see the rest, added if something was left out; or NULL. */
    const char *hint;
} ReportOptions;

/* Appends all that the answer holds: the verdict, the point, the Slater analysis, conflicts, the
 * repair and the findings. */
void report_answer(Report *report, const slt_model *model, const slt_answer *answer,
                   ReportOptions options);
/* Appends one repair's section alone, for comparing several. */
void report_repair(Report *report, const slt_model *model, const slt_repair *repair,
                   ReportOptions options);
void report_free(Report *report);

/* Displayable lines within the width, blank ones between paragraphs included. */
Report report_lines(const Report *report, int width);
/* To free(). */
char *report_markdown(const Report *report, const char *title);

/* A constraint with its sides, as one line of algebra, to free(). */
char *constraint_text(const slt_model *model, int constraint);

#endif
