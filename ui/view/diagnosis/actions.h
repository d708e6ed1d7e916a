/* What the Diagnosis screen's keys do with a suspect, a member or a change. */
#ifndef VIEW_DIAGNOSIS_ACTIONS_H
#define VIEW_DIAGNOSIS_ACTIONS_H

#include "report/report.h"
#include "view/view.h"

/* actions.c. The first three may change the model, after which the subject is gone. */
bool can_apply(const Subject *subject);
void apply_subject(Workbench *workbench, const Subject *subject);
void drop_subject(Workbench *workbench, const Subject *subject);
/* Opens the prompt with the command that sets its number. */
void edit_subject(Workbench *workbench, const Subject *subject);
void show_family(Workbench *workbench, const Subject *subject);
/* The page that Enter opens: its members one by one, and of a single one its row and its line. */
Report subject_details(const Study *study, const Subject *subject, int width);

/* source.c */
/* Turns to the line that states it: on the Model screen, or in the file itself. */
void show_source(Workbench *workbench, const Subject *subject);
/* "FILE, line N:" and that line, or nothing if it is not known. */
void report_source(Report *report, const Study *study, const Subject *subject, int width);

#endif
