#include "report/document.h"

#include "report/report.h"

char *answer_markdown(const slt_model *model, const slt_answer *answer, const char *title)
{
    enum { PAGE_WIDTH = 100 };
    Report report = {0};
    report_answer(&report, model, answer, (ReportOptions){.width = PAGE_WIDTH, .complete = true});
    char *markdown = report_markdown(&report, title);
    report_free(&report);
    return markdown;
}
