#include "report/report.h"

#include "report/algebra/members.h"
#include "report/sections.h"

#include <stdlib.h>

static void say_section(Writer *writer, const slt_answer *answer, Section section)
{
    switch (section) {
    case SECTION_VERDICT:
        say_verdict(writer, answer);
        say_witness(writer, answer);
        say_ray(writer, answer);
        break;
    case SECTION_CAUSES:
        say_blame(writer, answer);
        say_suspects(writer, answer);
        break;
    case SECTION_CONFLICTS:
        say_conflicts(writer, answer);
        break;
    case SECTION_REPAIRS:
        say_why_no_repair(writer, answer);
        if (answer->repair) {
            say_repair(writer, answer->repair);
            say_hidden_faults(writer, answer);
            say_alternative(writer, answer->repair);
        }
        break;
    case SECTION_POINT:
        say_least_violation(writer, answer);
        say_solution(writer, answer);
        say_slater(writer, answer);
        break;
    case SECTION_REMARKS:
        say_findings(writer, answer);
        say_caveats(writer, answer);
        break;
    default:
        break;
    }
}

void report_section(Report *report, const slt_model *model, const slt_answer *answer,
                    Section section, ReportOptions options)
{
    options.hint = section == SECTION_COUNT - 1 ? options.hint : NULL;
    Writer writer = writer_start(report, model, options);
    say_section(&writer, answer, section);
    writer_finish(&writer);
}

void report_answer(Report *report, const slt_model *model, const slt_answer *answer,
                   ReportOptions options)
{
    for (Section section = 0; section < SECTION_COUNT; section++) {
        report_section(report, model, answer, section, options);
    }
}

void report_repair(Report *report, const slt_model *model, const slt_repair *repair,
                   ReportOptions options)
{
    Writer writer = writer_start(report, model, options);
    say_repair(&writer, repair);
    say_alternative(&writer, repair);
    writer_finish(&writer);
}

void report_subject(Report *report, const slt_model *model, const Subject *subject, int width)
{
    Writer writer = writer_start(report, model, (ReportOptions){.width = width, .complete = true});
    if (subject->changes.count > 0) {
        say_changes(&writer, subject->changes.items, subject->changes.count);
    } else {
        say_every_member(&writer, subject->members.items, subject->members.count);
    }
    writer_finish(&writer);
}

void report_free(Report *report)
{
    for (int i = 0; i < report->count; i++) {
        free(report->items[i].text);
    }
    for (int i = 0; i < report->subjects.count; i++) {
        free(report->subjects.items[i].members.items);
        free(report->subjects.items[i].changes.items);
    }
    free(report->subjects.items);
    free(report->items);
    *report = (Report){0};
}
