/* A report as one web page, with no script and no outside request. Details fold with <details>,
 * and the figures are inline SVG. */
#include "document/document.h"

#include "figure/conflict_graph.h"
#include "figure/siblings.h"
#include "support/display.h"
#include "support/numeral.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* Lines in one fold of a short report, so that a huge model still gives a page that can be sent. */
enum { LONGEST_FOLD = 400 };
static const Rect CHART_BOUNDS = {0, 0, 80, 10};

static const char HEAD[] =
    "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" "
    "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
    "<style>\n"
    "body { font: 16px/1.5 system-ui, sans-serif; color: #1f2328; background: #fff;\n"
    "  max-width: 56rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }\n"
    "h1 { font-size: 1.6rem; margin-bottom: 0 }\n"
    "h2 { font-size: 1.15rem; margin: 1.8rem 0 .5rem; border-bottom: 1px solid #d8dee4 }\n"
    ".about, footer, figcaption { color: #59636e; font-size: .9rem; margin-top: 0 }\n"
    "footer { margin-top: 2rem }\n"
    ".verdict { font-weight: 600; padding: .7rem 1rem; border-left: 5px solid #bf8700;\n"
    "  background: #fff8c5 }\n"
    ".infeasible .verdict { border-color: #cf222e; background: #ffebe9 }\n"
    ".optimal .verdict, .feasible .verdict { border-color: #1a7f37; background: #dafbe1 }\n"
    ".algebra { background: #f6f8fa; border-radius: 6px; padding: .5rem; margin: .5rem 0;\n"
    "  overflow-x: auto }\n"
    "pre { font: 13px/1.5 ui-monospace, 'DejaVu Sans Mono', monospace; margin: 0 }\n"
    "summary { cursor: pointer; color: #0550ae }\n"
    "body > details { margin-top: 1rem }\n"
    ".algebra summary { display: block; position: relative }\n"
    ".algebra summary::before { content: '\\25b8'; position: absolute; font-size: 13px }\n"
    ".algebra details[open] > summary::before { content: '\\25be' }\n"
    ".algebra details > pre { margin: .2rem 0 .4rem 1rem; border-left: 2px solid #d8dee4 }\n"
    "figure { margin: .5rem 0 }\n"
    "svg { max-width: 100%; height: auto }\n"
    ".chart svg { width: 40rem }\n"
    "</style>\n";

typedef struct Page {
    const Document *document;
    Buffer html;
} Page;

/* `tag` may go on with attributes. */
static void add_element(Page *page, const char *tag, const char *text)
{
    buffer_format(&page->html, "<%s>", tag);
    buffer_add_as_markup(&page->html, text, INT_MAX);
    buffer_format(&page->html, "</%.*s>\n", (int)strcspn(tag, " "), tag);
}

static void add_lines(Page *page, const Report *report, int first, int end)
{
    int listed = page->document->complete ? end : smaller(end, first + LONGEST_FOLD);
    buffer_add(&page->html, "<pre>");
    for (int i = first; i < listed; i++) {
        buffer_add(&page->html, i > first ? "\n" : "");
        buffer_add_as_markup(&page->html, report->items[i].text, INT_MAX);
    }
    if (listed < end) {
        buffer_format(&page->html, "\n  … and %s more lines, in the full report",
                      count_numeral(end - listed).text);
    }
    buffer_add(&page->html, "</pre>");
}

/* Takes the drawing. */
static void add_figure(Page *page, const char *kind, Svg *svg, const char *caption)
{
    char *document = svg_finish(svg);
    buffer_format(&page->html, "<figure class=\"%s\">%s", kind, strstr(document, "<svg"));
    if (caption) {
        add_element(page, "figcaption", caption);
    }
    buffer_add(&page->html, "</figure>\n");
    free(document);
}

static void add_graph(Page *page, const slt_conflict *conflict)
{
    ConflictGraph graph = conflict_graph(page->document->model, conflict);
    if (graph.edges.count > 1) {
        Rect bounds = {0, 0, DOCUMENT_WIDTH, conflict_graph_height(&graph)};
        Svg *svg = svg_begin(bounds, "The conflict as a graph");
        conflict_graph_draw(&graph, svg_surface(svg), bounds);
        add_figure(page, "graph", svg,
                   "Constraints on the left, and their variables on the right. A solid line is a "
                   "positive coefficient, a dashed one a negative, and a dotted one both or a "
                   "nonlinear term. A diamond marks a bound that takes part.");
    }
    conflict_graph_free(&graph);
}

static void add_chart(Page *page, const Subject *subject)
{
    Siblings siblings = subject_siblings(page->document->model, subject);
    if (siblings.values.count > 1) {
        Plot plot = siblings_plot(&siblings, CHART_BOUNDS);
        Svg *svg = svg_begin(CHART_BOUNDS, plot.title);
        plot_draw(&plot, svg_surface(svg));
        add_figure(page, "chart", svg, NULL);
        plot_free(&plot);
    }
    siblings_free(&siblings);
}

static const Subject *subject_at(const Report *report, int index)
{
    int subject = report->items[index].subject;
    return subject > 0 ? &report->subjects.items[subject - 1] : NULL;
}

/* Lines that stand for several members unfold into them. */
static void add_subject_lines(Page *page, const Report *report, int first, int end)
{
    const Subject *subject = subject_at(report, first);
    Report members = {0};
    if (subject && subject->members.count > 0) {
        report_subject(&members, page->document->model, subject, DOCUMENT_WIDTH);
    }
    bool folds = members.count > 0 && (subject->members.count > 1 || members.count > end - first);
    buffer_add(&page->html, folds ? "<details><summary>" : "");
    add_lines(page, report, first, end);
    if (folds) {
        buffer_add(&page->html, "</summary>");
        add_lines(page, &members, 0, members.count);
        buffer_add(&page->html, "</details>");
    }
    buffer_add(&page->html, "\n");
    report_free(&members);
}

/* Adds the lines of algebra from `first` on, and returns where they end. */
static int add_algebra(Page *page, const Report *report, int first)
{
    buffer_add(&page->html, "<div class=\"algebra\">\n");
    int end = first;
    while (end < report->count && report->items[end].role == ROLE_ALGEBRA) {
        first = end;
        while (end < report->count && report->items[end].role == ROLE_ALGEBRA &&
               report->items[end].subject == report->items[first].subject) {
            end++;
        }
        add_subject_lines(page, report, first, end);
    }
    buffer_add(&page->html, "</div>\n");
    return end;
}

static void add_paragraphs(Page *page, const Report *report)
{
    const slt_conflict *conflict = NULL; /* whose graph is due at the end of its text */
    for (int i = 0; i < report->count;) {
        const Paragraph *paragraph = &report->items[i];
        if (paragraph->role == ROLE_ALGEBRA) {
            i = add_algebra(page, report, i);
        } else {
            add_element(page,
                        paragraph->role == ROLE_HEADING   ? "h2"
                        : paragraph->role == ROLE_VERDICT ? "p class=\"verdict\""
                                                          : "p",
                        paragraph->text);
            const Subject *subject = subject_at(report, i++);
            conflict = subject && subject->conflict ? subject->conflict : conflict;
            if (subject && paragraph->role == ROLE_PROSE) {
                add_chart(page, subject);
            }
        }
        if (conflict && (i == report->count || report->items[i].role == ROLE_HEADING)) {
            add_graph(page, conflict);
            conflict = NULL;
        }
    }
}

/* Takes the report. */
static void add_fold(Page *page, const char *summary, Report *report)
{
    if (report->count > 0) {
        buffer_add(&page->html, "<details>");
        add_element(page, "summary", summary);
        add_paragraphs(page, report);
        buffer_add(&page->html, "</details>\n");
    }
    report_free(report);
}

static Report section_of(const Page *page, Section section, bool complete)
{
    Report report = {0};
    report_section(&report, page->document->model, page->document->answer, section,
                   (ReportOptions){DOCUMENT_WIDTH, complete, NULL});
    return report;
}

static void add_section(Page *page, Section section)
{
    static const char *const FOLDS[SECTION_COUNT] = {
        [SECTION_VERDICT] = "The evidence in full",    [SECTION_CAUSES] = "All the possible causes",
        [SECTION_CONFLICTS] = "The conflicts in full", [SECTION_REPAIRS] = "Every change",
        [SECTION_POINT] = "The point and its values",  [SECTION_REMARKS] = "Every remark",
    };
    const slt_answer *answer = page->document->answer;
    Report report = section_of(page, section, false);
    /* Beside a conflict, the least violating point is a detail. */
    if (section != SECTION_POINT || answer->status != SLT_INFEASIBLE || !answer->conflict_count) {
        add_paragraphs(page, &report);
    } else {
        report.shortened = true;
    }
    /* The lines of conflicts and repairs unfold by themselves. */
    bool unfolds = section == SECTION_CONFLICTS || section == SECTION_REPAIRS;
    if (report.shortened && (!unfolds || page->document->complete)) {
        Report complete = section_of(page, section, true);
        add_fold(page, FOLDS[section], &complete);
    }
    report_free(&report);
}

char *document_html(const Document *document)
{
    Page page = {document, {0}};
    const slt_model_info *about = slt_model_about(document->model);
    char *title = document_title(document);
    buffer_add(&page.html, HEAD);
    add_element(&page, "title", title);
    buffer_format(&page.html, "</head>\n<body class=\"%s\">\n",
                  slt_status_name(document->answer->status));
    add_element(&page, "h1", title);
    free(title);
    buffer_format(&page.html, "<p class=\"about\">Variables: %s. Constraints: %s.</p>\n",
                  count_numeral(about->variable_count).text,
                  count_numeral(about->constraint_count).text);
    Report report = {0};
    report_edits(&report, document);
    add_paragraphs(&page, &report);
    report_free(&report);
    for (Section section = 0; section < SECTION_COUNT; section++) {
        add_section(&page, section);
    }
    report_warnings(&report, document);
    add_paragraphs(&page, &report);
    report_free(&report);
    buffer_format(&page.html, "<footer>Written by Slater %s.</footer>\n</body>\n</html>\n",
                  slt_version());
    return buffer_take(&page.html);
}
