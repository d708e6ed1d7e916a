#include "trace/subproblem_text.h"

#include "report/report.h"
#include "support/display.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_TERMS = 4,
    MOST_SLACK_CUTS = 8, /* with more, none is listed */
    LABEL_COLUMNS = 17,
    ALGEBRA_COLUMNS = 39,
};

static int variable_count(const Worksheet *sheet)
{
    return slt_model_about(sheet->model)->variable_count;
}

static const char *variable_name(const slt_model *model, int index)
{
    return slt_model_variable(model, index)->name;
}

const char *function_name(const slt_model *model, slt_kind kind, int index)
{
    return kind == SLT_BOUND        ? variable_name(model, index)
           : index == SLT_OBJECTIVE ? "f"
                                    : slt_model_constraint(model, index)->name;
}

void write_point(Worksheet *sheet, int point)
{
    int count = variable_count(sheet) <= MOST_WRITTEN_VARIABLES ? variable_count(sheet) : 0;
    buffer_format(&sheet->text, "point %d", point + 1);
    for (int j = 0; j < count; j++) {
        buffer_format(&sheet->text, "%s%s = %s%s", j ? ", " : " (", variable_name(sheet->model, j),
                      WORKED(slt_run_point(sheet->run, point)->x[j]), j + 1 < count ? "" : ")");
    }
}

/* " + 2" or " − 2"; at the start of a sum, "2" or "−2". */
static void add_signed(Buffer *text, double number, bool first, bool with_number)
{
    const char *sign = number < 0 ? (first ? "−" : " − ") : first ? "" : " + ";
    buffer_format(text, "%s%s", sign, with_number ? WORKED(fabs(number)) : "");
}

void write_distance(Worksheet *sheet, double weight)
{
    Buffer *text = &sheet->text;
    int count = variable_count(sheet);
    bool written = count > 0 && count <= MOST_WRITTEN_VARIABLES;
    bool bracketed = weight != 1 && written && count > 1;
    if (weight != 1) {
        buffer_format(text, "%s·%s", WORKED(weight), bracketed ? "(" : "");
    }
    for (int j = 0; written && j < count; j++) {
        double centre = slt_run_point(sheet->run, sheet->step->centre)->x[j];
        buffer_format(text, "%s%s%s", j ? " + " : "", centre != 0 ? "(" : "",
                      variable_name(sheet->model, j));
        if (centre != 0) {
            add_signed(text, -centre, false, true);
        }
        buffer_add(text, centre != 0 ? ")²" : "²");
    }
    if (!written) {
        buffer_format(text, "‖x − point %d‖²", sheet->step->centre + 1);
    }
    buffer_add(text, bracketed ? ")" : "");
}

char *cut_text(const slt_model *model, const slt_cut *cut)
{
    Buffer text = {0};
    int shown = cut->term_count <= MOST_TERMS ? cut->term_count : 2;
    for (int t = 0; t < shown; t++) {
        bool unit = fabs(cut->terms[t].coefficient) == 1;
        add_signed(&text, cut->terms[t].coefficient, t == 0, !unit);
        buffer_format(&text, "%s%s", unit ? "" : "·", variable_name(model, cut->terms[t].variable));
    }
    if (shown < cut->term_count) {
        buffer_format(&text, " + %s more terms", count_numeral(cut->term_count - shown).text);
    }
    if (cut->constant != 0 || shown == 0) {
        add_signed(&text, cut->constant, shown == 0, true);
    }
    return buffer_take(&text);
}

static void add_padded(Buffer *text, const char *cell, int columns)
{
    char *shown = displayable(cell);
    int padding = columns - display_width(shown);
    buffer_format(text, "%s%*s", cell, padding > 1 ? padding : 1, "");
    free(shown);
}

void write_row(Worksheet *sheet, const char *label, char *algebra, const char *note)
{
    buffer_add(&sheet->text, "  ");
    add_padded(&sheet->text, label, LABEL_COLUMNS);
    add_padded(&sheet->text, algebra, ALGEBRA_COLUMNS);
    buffer_format(&sheet->text, "%s\n", note);
    free(algebra);
}

static void write_cut(Worksheet *sheet, const slt_cut *cut, const char *limit, const char *note)
{
    char *label = must_format("cut %d of %s", cut->point + 1,
                              function_name(sheet->model, cut->kind, cut->function));
    char *left = cut_text(sheet->model, cut);
    write_row(sheet, label, must_format("%s ≤ %s", left, limit), note);
    free(left);
    free(label);
}

/* A side that takes part as it is, and not by a cut. */
static char *side_text(const slt_model *model, const slt_binding *binding)
{
    slt_member member = binding->member;
    if (member.kind == SLT_CONSTRAINT) {
        return member.index == SLT_OBJECTIVE ? must_copy("f itself, which is linear")
                                             : constraint_text(model, member.index);
    }
    const slt_variable *variable = slt_model_variable(model, member.index);
    double own = member.side == SLT_LOWER ? variable->lower : variable->upper;
    return must_format("%s %s %s", variable->name, member.side == SLT_LOWER ? "≥" : "≤",
                       WORKED(binding->kind == SLT_BINDING_SOFT ? own : binding->value));
}

static void write_binding(Worksheet *sheet, const slt_binding *binding, const char *f_limit,
                          const char *phi_limit)
{
    slt_member member = binding->member;
    char *note = must_format("multiplier %s", WORKED(member.multiplier));
    if (binding->kind == SLT_BINDING_CUT) {
        write_cut(sheet, slt_run_cut(sheet->run, binding->cut),
                  member.index == SLT_OBJECTIVE && f_limit ? f_limit : phi_limit, note);
    } else {
        const char *name = member.kind == SLT_BOUND
                               ? "bound"
                               : function_name(sheet->model, member.kind, member.index);
        char *label =
            binding->kind == SLT_BINDING_BOX
                ? must_copy("search box")
                : must_format("%s%s", name, binding->kind == SLT_BINDING_HARD ? ", in M" : "");
        write_row(sheet, label, side_text(sheet->model, binding), note);
        free(label);
    }
    free(note);
}

/* A linear function has the same cut at every point, to rounding. */
static bool same_cut(const slt_cut *a, const slt_cut *b)
{
    return a->function == b->function && a->kind == b->kind && a->side == b->side &&
           a->term_count == b->term_count &&
           fabs(a->constant - b->constant) <= 1e-12 * fmax(1, fabs(a->constant)) &&
           (a->term_count == 0 ||
            (a->terms[0].coefficient == b->terms[0].coefficient &&
             a->terms[a->term_count - 1].coefficient == b->terms[a->term_count - 1].coefficient));
}

static bool is_among(const slt_cut *cut, const slt_cut *const *cuts, int count)
{
    for (int i = 0; i < count; i++) {
        if (same_cut(cut, cuts[i])) {
            return true;
        }
    }
    return false;
}

static void write_slack_cuts(Worksheet *sheet, slt_subproblem subproblem, const char *f_limit,
                             const char *phi_limit)
{
    const slt_step *step = sheet->step;
    ARRAY(const slt_cut *) listed = {0};
    for (int i = 0; i < step->binding_count; i++) {
        if (step->bindings[i].subproblem == subproblem && step->bindings[i].cut >= 0) {
            APPEND(listed, slt_run_cut(sheet->run, step->bindings[i].cut));
        }
    }
    int binding = listed.count, made = slt_run_record(sheet->run, step->k - 1)->cut_count;
    for (int i = 0; i < made && listed.count - binding <= MOST_SLACK_CUTS; i++) {
        const slt_cut *cut = slt_run_cut(sheet->run, i);
        if (cut->retired >= step->k && (f_limit || cut->function != SLT_OBJECTIVE) &&
            !is_among(cut, listed.items, listed.count)) {
            APPEND(listed, cut);
        }
    }
    bool few = listed.count - binding <= MOST_SLACK_CUTS;
    for (int i = binding; few && i < listed.count; i++) {
        const slt_cut *cut = listed.items[i];
        write_cut(sheet, cut, cut->function == SLT_OBJECTIVE ? f_limit : phi_limit,
                  "does not bind");
    }
    buffer_add(&sheet->text, few ? "" : "  The other cuts do not bind.\n");
    free(listed.items);
}

void write_constraints(Worksheet *sheet, slt_subproblem subproblem, const char *f_limit,
                       const char *phi_limit)
{
    const slt_step *step = sheet->step;
    for (int i = 0; i < step->binding_count; i++) {
        if (step->bindings[i].subproblem == subproblem) {
            write_binding(sheet, &step->bindings[i], f_limit, phi_limit);
        }
    }
    if (step->binding_count < 0) {
        buffer_add(&sheet->text,
                   "  What bound here is not on record; `reset` takes the steps anew.\n");
    } else if (step->binding_count >= SLT_MOST_BINDINGS) {
        buffer_add(&sheet->text, "  More may bind than a step's record lists.\n");
    } else if (step->method != SLT_ADAPTIVE) {
        write_slack_cuts(sheet, subproblem, f_limit, phi_limit);
    }
}

/* Of what binds, in the form "… ≤ 0". */
static double slope_of(const Worksheet *sheet, const slt_binding *binding, int variable)
{
    slt_member member = binding->member;
    double sign = binding->cut >= 0 || member.side == SLT_UPPER ? 1 : -1;
    const slt_term *terms = &(slt_term){member.index, 1};
    int count = 1;
    if (binding->cut >= 0) {
        terms = slt_run_cut(sheet->run, binding->cut)->terms;
        count = slt_run_cut(sheet->run, binding->cut)->term_count;
    } else if (member.kind == SLT_CONSTRAINT) {
        terms = slt_model_terms(sheet->model, member.index, &count);
    }
    for (int t = 0; t < count; t++) {
        if (terms[t].variable == variable) {
            return sign * terms[t].coefficient;
        }
    }
    return 0;
}

void write_stationarity(Worksheet *sheet, double divisor)
{
    const slt_step *step = sheet->step;
    Buffer *text = &sheet->text;
    bool exact = !(step->events & (SLT_EVENT_STEPPED_BACK | SLT_EVENT_PROJECTED));
    if (variable_count(sheet) > MOST_WRITTEN_VARIABLES || step->binding_count < 0) {
        return;
    }
    for (int j = 0; j < variable_count(sheet); j++) {
        buffer_format(text, "  %s = %s − (", variable_name(sheet->model, j),
                      WORKED(slt_run_point(sheet->run, step->centre)->x[j]));
        int terms = 0;
        for (int i = 0; i < step->binding_count; i++) {
            const slt_binding *binding = &step->bindings[i];
            double slope = binding->subproblem == SLT_OF_STEP ? slope_of(sheet, binding, j) : 0;
            if (slope != 0) {
                add_signed(text, copysign(binding->member.multiplier, slope), terms++ == 0, true);
                buffer_format(text, "·%s", WORKED(fabs(slope)));
            }
        }
        buffer_add(text, terms > 0 ? ")" : "0)");
        if (divisor != 1) {
            buffer_format(text, "/%s", WORKED(divisor));
        }
        if (exact) {
            buffer_format(text, " = %s", WORKED(slt_run_point(sheet->run, step->point)->x[j]));
        }
        buffer_add(text, "\n");
    }
}
