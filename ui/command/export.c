/* `export`: the trace, a figure, the report or the sweep, as a file. */
#include "command/table.h"
#include "document/document.h"
#include "figure/figure.h"
#include "support/numeral.h"
#include "trace/trace.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Each gives the text to free(), or NULL after failing the call. */
typedef char *(*Exporter)(Call *call, const char *what);

static char *trace_as(const Call *call, TraceFormat format)
{
    const Version *now = current_version(call);
    return trace_text(format, now->model, now->run, slt_run_about(now->run)->step_count);
}

static char *trace_csv(Call *call, const char *what)
{
    (void)what;
    return trace_as(call, TRACE_CSV);
}

static char *trace_json(Call *call, const char *what)
{
    (void)what;
    return trace_as(call, TRACE_JSON);
}

static char *report_as(Call *call, const char *what, char *(*form)(const Document *))
{
    Study *study = call->session->study;
    if (!study->diagnosis && !diagnose_study(call)) {
        return NULL;
    }
    char *edits = study_edits(study);
    char *text = form(&(Document){study->title, current_version(call)->model, study->diagnosis,
                                  edits, strcmp(what, "full-report") == 0});
    free(edits);
    return text;
}

static char *report_markdown(Call *call, const char *what)
{
    return report_as(call, what, document_markdown);
}

static char *report_html(Call *call, const char *what)
{
    return report_as(call, what, document_html);
}

static char *answer_json(Call *call, const char *what)
{
    (void)what;
    const Version *now = current_version(call);
    const slt_answer *diagnosis = call->session->study->diagnosis;
    slt_error error;
    slt_answer *answer = diagnosis ? NULL : slt_run_answer(now->run, &error);
    char *json = diagnosis ? diagnosis_json(now, &error)
                 : answer  ? slt_answer_json(now->model, answer, &error)
                           : NULL;
    slt_answer_free(answer);
    if (!json) {
        refuse_error(call, &error);
    }
    return json;
}

static char *sweep_csv(Call *call, const char *what)
{
    (void)what;
    const Sweep *sweep = &call->session->study->sweep;
    if (!sweep->parameter) {
        say_sweep(call);
        return NULL;
    }
    Buffer text = {0};
    buffer_add(&text, "value,status,objective,least_violation\n");
    for (int i = 0; i < sweep->points.count; i++) {
        const SweepPoint *point = &sweep->points.items[i];
        buffer_format(&text, "%s,%s,%s,%s\n", exact_numeral(point->value).text,
                      slt_status_name(point->status),
                      isfinite(point->objective) ? exact_numeral(point->objective).text : "",
                      isfinite(point->least_violation) ? exact_numeral(point->least_violation).text
                                                       : "");
    }
    return buffer_take(&text);
}

static char *figure_document(Call *call, const char *what)
{
    const Host *host = &call->session->host;
    char *svg = host->figure_svg ? host->figure_svg(what, host->context)
                                 : figure_svg(call->session->study, what);
    if (!svg) {
        refuse(call, "there is nothing to draw for '%s' yet", what);
    }
    return svg;
}

/* The first row for an extension is what is exported when nothing is named. */
static const struct {
    const char *what, *extension;
    Exporter export;
} EXPORTS[] = {
    {"trace", ".csv", trace_csv},          {"trace", ".json", trace_json},
    {"trace", ".jsonl", trace_json},       {"report", ".md", report_markdown},
    {"report", ".html", report_html},      {"full-report", ".md", report_markdown},
    {"full-report", ".html", report_html}, {"answer", ".json", answer_json},
    {"sweep", ".csv", sweep_csv},          {"picture", ".svg", figure_document},
};

static bool is_among(Choices choices, const char *word)
{
    for (int i = 0; i < choices.count; i++) {
        if (strcmp(choices.items[i], word) == 0) {
            return true;
        }
    }
    return false;
}

static Choices figure_choices(void)
{
    Choices choices = {0};
    for (const char *const *name = FIGURE_NAMES; *name; name++) {
        APPEND(choices, *name);
    }
    return choices;
}

Choices export_choices(void)
{
    Choices choices = figure_choices();
    for (int i = 0; i < COUNT_OF(EXPORTS); i++) {
        if (!is_among(choices, EXPORTS[i].what)) {
            APPEND(choices, EXPORTS[i].what);
        }
    }
    return choices;
}

void write_typed_path(Call *call, const char *typed, const char *text)
{
    slt_error error;
    char *path = typed_path(typed);
    bool allowed = may_replace(call, path);
    if (allowed && slt_write_file(path, text, strlen(text), &error)) {
        respond(call, "Wrote %s.", path);
    } else if (allowed) {
        refuse_error(call, &error);
    }
    free(path);
}

static char *exported_text(Call *call, const char *what, const char *extension)
{
    Choices figures = figure_choices();
    bool figure = what && is_among(figures, what);
    free(figures.items);
    for (int i = 0; i < COUNT_OF(EXPORTS); i++) {
        bool suits = !what || strcmp(what, EXPORTS[i].what) == 0 ||
                     (figure && EXPORTS[i].export == figure_document);
        if (suits && strcasecmp(extension, EXPORTS[i].extension) == 0) {
            return EXPORTS[i].export(call, what ? what : EXPORTS[i].what);
        }
    }
    refuse(call, "the file's extension chooses the form: a trace is .csv or .json, a figure .svg, "
                 "the report .html or .md, the answer .json and the sweep .csv");
    return NULL;
}

void command_export(Call *call)
{
    if (call->words.count == 0) {
        refuse_usage(call);
        return;
    }
    const char *what = call->words.items[0];
    const char *typed = call->arguments;
    Choices choices = export_choices();
    bool form = strcasecmp(what, "csv") == 0 || strcasecmp(what, "json") == 0 ||
                strcasecmp(what, "svg") == 0 || strcasecmp(what, "markdown") == 0 ||
                strcasecmp(what, "html") == 0;
    if (call->words.count > 1 && (form || is_among(choices, what))) {
        typed += strlen(what) + strspn(typed + strlen(what), " \t");
        what = form ? NULL : what;
    } else if (call->words.count > 1 && slt_nearest_word(what, choices.items, choices.count)) {
        refuse_unknown(call, "export", what, choices.items, choices.count);
    } else {
        what = NULL;
    }
    free(choices.items);
    char *path = typed_path(typed);
    const char *extension = strrchr(path, '.');
    char *text = call->failed ? NULL : exported_text(call, what, extension ? extension : "");
    if (text) {
        write_typed_path(call, typed, text);
    }
    free(text);
    free(path);
}
