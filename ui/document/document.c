#include "document/document.h"

#include "report/writer.h"

#include <string.h>
#include <strings.h>

char *document_for_path(const Document *document, const char *path)
{
    const char *extension = strrchr(path, '.');
    bool page =
        extension && (strcasecmp(extension, ".html") == 0 || strcasecmp(extension, ".htm") == 0);
    return page ? document_html(document) : document_markdown(document);
}

static bool is_edited(const Document *document)
{
    return document->edits && *document->edits;
}

char *document_title(const Document *document)
{
    return must_format("%s%s", document->name, is_edited(document) ? ", with changes" : "");
}

void report_edits(Report *report, const Document *document)
{
    if (!is_edited(document)) {
        return;
    }
    Writer writer = writer_start(report, document->model, (ReportOptions){0});
    say(&writer, ROLE_PROSE,
        "This report is not of %s as it stands, but of that model after:", document->name);
    for (const char *line = document->edits; *line;) {
        int length = (int)strcspn(line, "\n");
        say(&writer, ROLE_ALGEBRA, "%*s%.*s", INDENT, "", length, line);
        line += length + (line[length] != '\0');
    }
    writer_finish(&writer);
}

void report_warnings(Report *report, const Document *document)
{
    const slt_model_info *about = slt_model_about(document->model);
    const slt_answer *answer = document->answer;
    Writer writer = writer_start(report, document->model, (ReportOptions){0});
    for (int i = 0; i < about->warning_count + answer->warning_count; i++) {
        if (i == 0) {
            say(&writer, ROLE_HEADING, "Warnings");
        }
        say(&writer, ROLE_PROSE, "%s",
            i < about->warning_count ? about->warnings[i]
                                     : answer->warnings[i - about->warning_count]);
    }
    writer_finish(&writer);
}
