#include "printer.h"

#include "console.h"

#include <stdio.h>

/* A report that is printed at once reads better, with its suspects first. So only a model with this
 * many rows and columns, or one that has taken this long, is reported piece by piece. */
enum { LARGE_MODEL = 5000 };
static const double LONG_WAIT_SECONDS = 5;

static bool is_known(const slt_answer *answer, Section section)
{
    return section == SECTION_VERDICT || (section == SECTION_CAUSES && answer->suspect_count > 0) ||
           (section == SECTION_CONFLICTS && answer->conflict_count > 0) ||
           (section == SECTION_REPAIRS && answer->repair);
}

/* Later conflicts are added to those printed, unless another has taken the lead. */
static void add_conflicts(Printer *printer, const slt_answer *answer)
{
    if (answer->conflict_count == 0) {
        return;
    }
    if (answer->conflicts[0] != printer->leading_conflict) {
        printer->leading_conflict = answer->conflicts[0];
        printer->report.first_conflict = 0;
    }
    report_section(&printer->report, printer->model, answer, SECTION_CONFLICTS, printer->options);
    printer->report.first_conflict = answer->conflict_count;
}

static void print_sections(Printer *printer, const slt_answer *answer, bool finished)
{
    int paragraphs = printer->report.count;
    for (Section section = 0; section < SECTION_COUNT; section++) {
        if (section == SECTION_CONFLICTS) {
            add_conflicts(printer, answer);
        } else if (!printer->printed[section] && (finished || is_known(answer, section))) {
            printer->printed[section] = true;
            report_section(&printer->report, printer->model, answer, section, printer->options);
        }
    }
    if (printer->report.count == paragraphs) {
        return;
    }
    end_progress();
    Report lines = report_lines(&printer->report, printer->options.width);
    for (; printer->lines_printed < lines.count; printer->lines_printed++) {
        puts(lines.items[printer->lines_printed].text);
    }
    report_free(&lines);
    fflush(stdout);
}

bool print_progress(const slt_progress *progress, void *context)
{
    Printer *printer = context;
    const slt_model_info *info = slt_model_about(printer->model);
    if (progress->known && (info->constraint_count + info->variable_count >= LARGE_MODEL ||
                            progress->seconds >= LONG_WAIT_SECONDS)) {
        print_sections(printer, progress->known, false);
    }
    return console_progress(progress, NULL);
}

void printer_finish(Printer *printer, const slt_answer *answer)
{
    if (answer) {
        print_sections(printer, answer, true);
    }
    report_free(&printer->report);
}
