/* slt_verify(): runs the checks on an answer, up to the first that rejects it. */
#include "base/guard.h"
#include "certificate/verify/audit.h"
#include "certificate/verify/evidence_json.h"
#include "certificate/verify/integer.h"
#include "model/convexity/rounded_data.h"
#include "tolerances.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* Numbers in all of the evidence's points, once the zeros that it leaves out are filled in. */
static const double POINT_ENTRY_LIMIT = 1e9;

void reject(const char *format, ...)
{
    slt_error error = {.code = SLT_ERROR_INPUT};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error.message, sizeof error.message, format, arguments);
    va_end(arguments);
    fail_with(&error);
}

void report_line(Audit *audit, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    text_format_list(&audit->report, format, arguments);
    va_end(arguments);
    text_add_char(&audit->report, '\n');
}

bool agrees(double stated, double found, double size)
{
    return fabs(stated - found) <= VALUE_AGREEMENT * fmax(size, fabs(stated));
}

const char *member_words(const Audit *audit, Member member)
{
    return pool_format(audit->pool, "the %s %s of '%s'", side_word(member.side),
                       member.kind == SLT_BOUND ? "bound" : "side",
                       member_name(audit->model, member));
}

/* False, with the reason in `error`, if the check rejects the answer. */
static bool passes(Audit *audit, void (*check)(Audit *), slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, false);
    check(audit);
    guard_leave(&guard);
    return true;
}

static void open_answer(Audit *audit, const char *json)
{
    audit->answer = parse_json(audit->pool, "the answer", json);
    double format = read_number(audit->answer, "format");
    const char *status = read_word(audit->answer, "status");
    if (isnan(format) || status[0] == '\0') {
        fail(SLT_ERROR_INPUT,
             "this is no answer: it needs a \"format\" and a \"status\", as --json gives");
    }
    if (format != ANSWER_FORMAT) {
        fail(SLT_ERROR_INPUT, "the answer has format %g, and this release reads format %d", format,
             ANSWER_FORMAT);
    }
    while (strcmp(status, slt_status_name(audit->status)) != 0) {
        if (audit->status++ == SLT_NONCONVEX) {
            fail(SLT_ERROR_INPUT, "the answer's status \"%s\" is not one that is known", status);
        }
    }
    audit->evidence = read_object(audit->answer, "evidence");
    audit->equalities_softened = read_truth(audit->answer, "equalities_softened");
    double points = (double)json_array_size(read_array(audit->evidence, "points"));
    if (points * audit->model->info.variable_count > POINT_ENTRY_LIMIT) {
        fail(SLT_ERROR_LIMIT,
             "past the limit of %.0f numbers in the points of an answer's evidence",
             POINT_ENTRY_LIMIT);
    }
}

/* Bounds are proved for the convex form; with rounded data, that of the nearest convex model. */
static void find_convex_form(Audit *audit)
{
    audit->written = audit->model;
    audit->form = (ConvexForm){.model = audit->model};
    bool proved = strcmp(read_word(audit->answer, "convexity"), "proved") == 0;
    audit->uses_convex_form =
        audit->status != SLT_NONCONVEX && (proved || read_truth(audit->evidence, "convex_form"));
    if (!audit->uses_convex_form) {
        return;
    }
    NearestConvex nearest =
        proved ? (NearestConvex){0} : nearest_convex_model(audit->pool, audit->model);
    if (nearest.count > 0) {
        audit->model = audit->written = nearest.model;
        leave_open(audit,
                   "the model itself: the answer is for the nearest convex one, whose quadratics "
                   "differ by up to %.2g",
                   nearest.shift);
    }
    audit->form = convex_form(audit->pool, audit->written, audit->job.watch);
}

static void switch_model(Audit *audit, const Model *model)
{
    if (model != audit->model && audit->x) {
        audit->at_x = point_check(audit->pool, model, audit->x);
    }
    audit->model = model;
}

char *slt_verify(const slt_model *model, const char *json, const slt_settings *settings,
                 bool *accepted, slt_error *error)
{
    static void (*const CHECKS[])(Audit *) = {
        check_point,  check_objective_bound, check_least_violation, check_conflicts,
        check_repair, check_slater,          check_integer_status,  check_verdict,
    };
    Guard guard;
    GUARD(&guard, error, NULL);
    if (!model || !json || !accepted) {
        fail(SLT_ERROR_ARGUMENT, "a model, an answer and a place for the result are needed");
    }
    *accepted = false;
    Watch watch;
    Audit audit = {
        .pool = guard.scratch,
        .model = model,
        .job = job_start(settings, &watch),
        .report = text_new(guard.scratch),
        .objective_bound = -INFINITY,
        .violation_bound = -INFINITY,
    };
    open_answer(&audit, json);
    find_convex_form(&audit);
    bool sound = true;
    for (int k = 0; sound && k < LENGTH(CHECKS); k++) {
        if (claims_integer_optimum(&audit) &&
            (CHECKS[k] == check_objective_bound || CHECKS[k] == check_verdict)) {
            continue;
        }
        slt_error fault;
        bool in_form = CHECKS[k] == check_objective_bound || CHECKS[k] == check_least_violation ||
                       CHECKS[k] == check_slater;
        switch_model(&audit, in_form ? audit.form.model : audit.written);
        sound = passes(&audit, CHECKS[k], &fault);
        if (!sound && fault.code != SLT_ERROR_INPUT) {
            fail_with(&fault);
        }
        if (!sound) {
            report_line(&audit, "wrong: %s", fault.message);
        }
    }
    char *report = string_for_caller(audit.report.bytes);
    *accepted = sound;
    guard_leave(&guard);
    return report;
}
