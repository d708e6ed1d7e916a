/* The sections of a report. Each writes nothing if the answer has nothing for it. */
#ifndef REPORT_SECTIONS_H
#define REPORT_SECTIONS_H

#include "report/writer.h"

/* verdict.c */
void say_verdict(Writer *writer, const slt_answer *answer);
void say_witness(Writer *writer, const slt_answer *answer);
void say_caveats(Writer *writer, const slt_answer *answer);

/* causes.c */
void say_blame(Writer *writer, const slt_answer *answer);
void say_suspects(Writer *writer, const slt_answer *answer);

/* conflict.c */
void say_conflicts(Writer *writer, const slt_answer *answer);

/* slater.c */
void say_slater(Writer *writer, const slt_answer *answer);

/* point.c */
void say_ray(Writer *writer, const slt_answer *answer);
void say_least_violation(Writer *writer, const slt_answer *answer);
void say_solution(Writer *writer, const slt_answer *answer);
/* A point's leading values under a heading of that text. */
void say_values(Writer *writer, const char *heading, const double *x);

/* repair.c */
void say_changes(Writer *writer, const slt_change *changes, int change_count);
void say_repair(Writer *writer, const slt_repair *repair);
void say_alternative(Writer *writer, const slt_repair *repair);
/* Adds to the repair's last paragraph. */
void say_hidden_faults(Writer *writer, const slt_answer *answer);
void say_why_no_repair(Writer *writer, const slt_answer *answer);

/* findings.c */
void say_findings(Writer *writer, const slt_answer *answer);

/* Whether a convex set was solved with another function than the one written, as a cone is. */
bool side_is_rewritten(const slt_model *model, const slt_answer *answer, slt_member side);

#endif
