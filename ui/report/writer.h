/* What the sections of a report are written with: paragraphs, tables and phrases. */
#ifndef REPORT_WRITER_H
#define REPORT_WRITER_H

#include "report/report.h"
#include "support/numeral.h"

enum {
    BRIEF_DIGITS = 3, /* of a factor or a magnitude */
    USUAL_DIGITS = 6,
    FULL_DIGITS = 9, /* of an objective, which people compare with other solvers' */
    INDENT = 2,
    TABLE_COLUMNS = 5,
};

typedef struct CutName {
    const char *whole, *cut;
} CutName;

typedef struct Writer {
    Report *report;
    const slt_model *model;
    const slt_model *source; /* the same, but for while `model` is one derived from it */
    ReportOptions options;
    bool shortened; /* something was left out that a complete report has */
    int subject;    /* of the paragraphs that are being written, as in Paragraph */
    Strings kept;
    ARRAY(CutName) cut_names;
} Writer;

Writer writer_start(Report *report, const slt_model *model, ReportOptions options);
void writer_finish(Writer *writer);

/* Strings that last until the writer finishes. */
__attribute__((returns_nonnull)) char *keep(Writer *writer, char *text);
__attribute__((returns_nonnull, format(printf, 2, 3))) char *phrase(Writer *writer,
                                                                    const char *format, ...);
/* "1 bound", "1,200 bounds". */
const char *counted(Writer *writer, long count, const char *noun);
/* The text, cut with an ellipsis if it is wider than that. */
const char *clipped(Writer *writer, const char *text, int width);
/* The columns that the text will take on the terminal. */
int shown_width(const char *text);
/* Enough digits to tell two numbers apart and see their difference. */
int digits_apart(double first, double second);
/* A value without the digits that an error of this size spoils. */
Numeral rough_numeral(double value, double error);
/* The objective's value over a set with no interior, such as the least violating points. With
 * curved constraints that is known only to the root of the tolerance: "about 9890". */
const char *edge_objective(Writer *writer, double value);

__attribute__((format(printf, 3, 4))) void say(Writer *writer, Role role, const char *format, ...);
/* Paragraphs belong to the new subject until end_subject(). The members are copied. */
Subject *begin_subject(Writer *writer, const slt_member *members, int count);
void end_subject(Writer *writer);
/* Adds a sentence to the last paragraph. */
__attribute__((format(printf, 2, 3))) void say_also(Writer *writer, const char *format, ...);
/* How many of `count` items to list: all if the report is complete, else about `usual`. */
int listed_count(Writer *writer, int count, int usual);
/* A line that stands for the items that were not listed, if there are any. */
void say_more(Writer *writer, int count, const char *noun);

/* Cells are borrowed, and NULL ones end the row. */
typedef struct TableRow {
    const char *cells[TABLE_COLUMNS];
} TableRow;
typedef ARRAY(TableRow) TextTable;

/* Writes and frees the table. `alignment` has 'l' or 'r' for each column, and the column of names,
 * 'n', is narrowed when the table is too wide. */
void say_table(Writer *writer, TextTable *table, const char *alignment);

#endif
