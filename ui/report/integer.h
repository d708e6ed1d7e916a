/* What integers add: to the verdict, and to a conflict as roundings and cases. */
#ifndef REPORT_INTEGER_H
#define REPORT_INTEGER_H

#include "report/writer.h"

/* What follows a verdict's first word if that verdict is only the relaxation's; else "". */
const char *relaxation_note(const Writer *writer, const slt_answer *answer);
/* Adds to the verdict's paragraph. */
void say_integer_status(Writer *writer, const slt_answer *answer);
/* All of a conflict's section but its heading. The first conflict explains the notation. */
void say_integer_conflict(Writer *writer, const slt_conflict *conflict, bool first);
/* The integer point beside a relaxation's optimum. */
void say_integer_point(Writer *writer, const slt_answer *answer);

#endif
