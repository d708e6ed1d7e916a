/* Sides and bounds as a table of algebra, folded until it fits. */
#ifndef REPORT_MEMBERS_H
#define REPORT_MEMBERS_H

#include "report/algebra/member_table.h"

Notation say_every_member(Writer *writer, const slt_member *members, int count);
/* The whole table if it fits a screen, and else a folded one. */
Notation say_overview(Writer *writer, const slt_member *members, int count);
/* The same for a conflict, which may read better once its definitions are substituted. */
Notation say_steps(Writer *writer, const slt_member *members, int count);
/* Adds to the last paragraph how to read that table. */
void say_notation(Writer *writer, Notation notation);
/* In a complete report, every member of a table that was folded. */
void say_details(Writer *writer, const slt_member *members, int count);

#endif
