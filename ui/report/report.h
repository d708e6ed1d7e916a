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

typedef ARRAY(slt_member) Members;

/* What some lines of a report are about, so that a screen can select it and a page unfold it. */
typedef struct Subject {
    Members members;
    ARRAY(slt_change) changes;    /* to those members, if the lines are part of a repair */
    const slt_conflict *conflict; /* if the line is its heading */
    const slt_suspect *suspect;   /* or a difference from an earlier version */
    const char *statements;       /* that apply it, or all the differences */
} Subject;

typedef struct Paragraph {
    Role role;
    char *text;
    int subject; /* 1 + its index in the report's subjects, or 0 */
} Paragraph;

/* All zeros is an empty one. */
typedef struct Report {
    Paragraph *items;
    int count, capacity;
    ARRAY(Subject) subjects;
    bool shortened;     /* something was left out that a complete report has */
    int first_conflict; /* the earlier ones are in the report already */
} Report;

typedef struct ReportOptions {
    int width;     /* columns that algebra and tables should keep within */
    bool complete; /* list every member, change and value instead of the leading ones */
    /* A sentence on how to see the rest, added if something was left out; or NULL. */
    const char *hint;
} ReportOptions;

/* In the order of reading. */
typedef enum Section {
    SECTION_VERDICT, /* with its witness or ray */
    SECTION_CAUSES,  /* the differences to undo, and the suspects */
    SECTION_CONFLICTS,
    SECTION_REPAIRS,
    SECTION_POINT,   /* the solution and its room, or the least violation */
    SECTION_REMARKS, /* findings and caveats */
    SECTION_COUNT,
} Section;

/* Appends one section, if the answer has anything for it. Only the last section adds the hint. */
void report_section(Report *report, const slt_model *model, const slt_answer *answer,
                    Section section, ReportOptions options);
/* Appends all the sections. */
void report_answer(Report *report, const slt_model *model, const slt_answer *answer,
                   ReportOptions options);
/* Appends one repair's section alone, for comparing several. */
void report_repair(Report *report, const slt_model *model, const slt_repair *repair,
                   ReportOptions options);
/* Appends a subject's members or changes one by one, each as a subject of its own. */
void report_subject(Report *report, const slt_model *model, const Subject *subject, int width);
/* Appends one suspect or difference. */
void report_suspect(Report *report, const slt_model *model, const slt_suspect *suspect, int width);
void report_free(Report *report);

/* Displayable lines within the width, blank ones between paragraphs included. Their
 * subjects are numbered as in the given report. */
Report report_lines(const Report *report, int width);

/* A constraint with its sides, as one line of algebra, to free(). */
char *constraint_text(const slt_model *model, int constraint);

#endif
