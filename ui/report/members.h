/* Sides and bounds as a table of algebra, folded until it fits. */
#ifndef REPORT_MEMBERS_H
#define REPORT_MEMBERS_H

#include "report/writer.h"

/* The notation that a table used, which the text after it must explain. */
typedef struct Notation {
    bool letters;     /* stand for indices */
    bool factors;     /* the multipliers are shown, since they are not all 1 */
    bool bare_bounds; /* the bounds' multipliers are left out */
} Notation;

/* The table, within ten lines unless the report is complete and the members are few. */
Notation say_overview(Writer *writer, const slt_member *members, int count);
/* Adds to the last paragraph how to read that table. */
void say_notation(Writer *writer, Notation notation);
/* In a complete report, every member of a table that was folded. */
void say_details(Writer *writer, const slt_member *members, int count);

#endif
