/* Lays out sides and bounds as lines of algebra, in one given folding. */
#ifndef REPORT_MEMBER_TABLE_H
#define REPORT_MEMBER_TABLE_H

#include "report/algebra/member_group.h"

/* The notation that a table used, which the text after it must explain. */
typedef struct Notation {
    bool letters;     /* stand for indices */
    bool factors;     /* the multipliers are shown, since they are not all 1 */
    bool bare_bounds; /* the bounds' multipliers are left out */
} Notation;

typedef struct TableLine {
    char *text;
    Members members; /* that start on this line */
    bool continues;  /* the line above */
} TableLine;

typedef struct MemberTable {
    ARRAY(TableLine) lines;
    Notation notation;
    bool lossy; /* a name, a formula or a member cannot be read off it */
} MemberTable;

typedef struct TableStyle {
    Folding folding;
    int most_lines;  /* the layout may stop once it has more */
    int spare_lines; /* for wrapping long formulas; INT_MAX to wrap them all */
} TableStyle;

MemberTable member_table(Writer *writer, const slt_member *members, int count, TableStyle style);
/* For when no folding fits: the leading families, and a line for the rest. */
MemberTable leading_member_table(Writer *writer, const slt_member *members, int count,
                                 int most_lines);
void member_table_free(MemberTable *table);
/* Writes and frees the table. */
Notation say_member_table(Writer *writer, MemberTable *table);

#endif
