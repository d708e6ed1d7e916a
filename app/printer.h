/* A report on standard output. While a long diagnosis runs, each section is printed when it is
 * known. */
#ifndef APP_PRINTER_H
#define APP_PRINTER_H

#include "report/report.h"

/* Start with the model and the options. */
typedef struct Printer {
    const slt_model *model;
    ReportOptions options;
    Report report; /* so far */
    int lines_printed;
    bool printed[SECTION_COUNT];
    const slt_conflict *leading_conflict; /* as printed */
} Printer;

/* A progress callback that takes a Printer, and does what console_progress() does too. */
bool print_progress(const slt_progress *progress, void *context);
/* Prints what is left of the answer, which may be NULL, and frees the report. */
void printer_finish(Printer *printer, const slt_answer *answer);

#endif
