/* A report as Markdown, in which the user's names stay text. */
#include "document/document.h"

#include "report/report.h"
#include "support/display.h"

#include <stdlib.h>
#include <string.h>

enum { SHORTEST_FENCE = 3 };

/* Markup, or what makes a link of an address or a list of a line's start. */
static bool needs_escape(const char *text, const char *at)
{
    bool starts_list = at == text + strspn(text, "0123456789") && strchr("-+.)=", *at);
    bool makes_link =
        (at[0] == ':' && at[1] != ' ' && at[1]) || (at[0] == '.' && at > text && at[-1] == 'w');
    return strchr("\\`*_[]<>#|&~!$@", *at) || starts_list || makes_link;
}

static void add_text(Buffer *markdown, const char *text, bool escaped)
{
    for (const char *at = text; *at;) {
        const char *start = at;
        uint32_t character = next_code_point(&at);
        if (character < ' ' || (character >= 0x7f && character < 0xa0)) {
            buffer_format(markdown, "%s\\x%02x", escaped ? "\\" : "", (unsigned)character);
        } else if (character == 0xfffd) {
            buffer_add(markdown, "\ufffd");
        } else {
            buffer_add(markdown, escaped && needs_escape(text, start) ? "\\" : "");
            buffer_add_bytes(markdown, start, (size_t)(at - start));
        }
    }
}

/* Adds the lines of algebra from `first` on as one block, and returns where they end. */
static int add_block(Buffer *markdown, const Report *report, int first)
{
    size_t length = SHORTEST_FENCE;
    int end = first;
    for (; end < report->count && report->items[end].role == ROLE_ALGEBRA; end++) {
        for (const char *at = strchr(report->items[end].text, '`'); at; at = strchr(at, '`')) {
            size_t run = strspn(at, "`");
            length = run >= length ? run + 1 : length;
            at += run;
        }
    }
    char *fence = memset(ALLOCATE(char, length + 1), '`', length);
    buffer_format(markdown, "\n%stext\n", fence);
    for (int i = first; i < end; i++) {
        add_text(markdown, report->items[i].text, false);
        buffer_add(markdown, "\n");
    }
    buffer_format(markdown, "%s\n", fence);
    free(fence);
    return end;
}

static void add_paragraphs(Buffer *markdown, const Report *report)
{
    for (int i = 0; i < report->count;) {
        const Paragraph *paragraph = &report->items[i];
        if (paragraph->role == ROLE_ALGEBRA) {
            i = add_block(markdown, report, i);
            continue;
        }
        bool verdict = paragraph->role == ROLE_VERDICT;
        buffer_format(markdown, "\n%s%s", paragraph->role == ROLE_HEADING ? "## " : "",
                      verdict ? "**" : "");
        add_text(markdown, paragraph->text, true);
        buffer_add(markdown, verdict ? "**\n" : "\n");
        i++;
    }
}

char *document_markdown(const Document *document)
{
    Buffer markdown = {0};
    char *title = document_title(document);
    buffer_add(&markdown, "# ");
    add_text(&markdown, title, true);
    buffer_add(&markdown, "\n");
    free(title);
    Report report = {0};
    report_edits(&report, document);
    report_answer(&report, document->model, document->answer,
                  (ReportOptions){DOCUMENT_WIDTH, document->complete,
                                  "This is the short report. The full one lists every member, "
                                  "change and value."});
    report_warnings(&report, document);
    add_paragraphs(&markdown, &report);
    report_free(&report);
    return buffer_take(&markdown);
}
