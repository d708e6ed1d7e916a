#include "trace/workings.h"

#include "trace/explanation.h"
#include "trace/subproblem_text.h"

#include <math.h>
#include <stdlib.h>

static bool happened(const Worksheet *sheet, unsigned events)
{
    return (sheet->step->events & events) != 0;
}

static const slt_point *new_point(const Worksheet *sheet)
{
    return slt_run_point(sheet->run, sheet->step->point);
}

static bool has_soft_sides(const Worksheet *sheet)
{
    return new_point(sheet)->phi != -INFINITY;
}

static bool maximises(const Worksheet *sheet)
{
    return slt_model_about(sheet->model)->sense == SLT_MAXIMIZE;
}

/* "  LEAD point 3 (x = 1): f = 2, φ = 0.5", where f is what is minimised. */
static void write_values(Worksheet *sheet, const char *lead, int index)
{
    const slt_point *point = slt_run_point(sheet->run, index);
    buffer_format(&sheet->text, "  %s ", lead);
    write_point(sheet, index);
    buffer_format(&sheet->text, ": f = %s",
                  WORKED(maximises(sheet) ? -point->objective : point->objective));
    if (isfinite(point->phi)) {
        buffer_format(&sheet->text, ", φ = %s", WORKED(point->phi));
    }
    buffer_add(&sheet->text, "\n");
}

static void write_margin(Worksheet *sheet, bool binds)
{
    write_row(sheet, "margin", must_format("ξ2 ≥ −ε = %s", WORKED(-sheet->step->margin)),
              binds ? "binds" : "does not bind");
}

/* ---- The classic method ---- */

static void write_proximal_step(Worksheet *sheet)
{
    const slt_step *step = sheet->step;
    Buffer *text = &sheet->text;
    bool soft = has_soft_sides(sheet);
    buffer_add(text, "\nThe proximal step (2), about the centre, ");
    write_point(sheet, step->centre);
    buffer_add(text, "\n  minimise ");
    write_distance(sheet, step->weight);
    buffer_add(text, " + ξ1");
    if (soft) {
        buffer_format(text, " + %s·ξ2", WORKED(step->penalty));
    }
    buffer_add(text, "\n");
    write_constraints(sheet, SLT_OF_STEP, "ξ1", "ξ2");
    if (soft) {
        write_margin(sheet, !happened(sheet, SLT_EVENT_MARGIN_MISSED));
    }
    buffer_format(
        text,
        "\nIts solution: what binds is an equation, the multipliers of f's cuts add up to 1%s, "
        "and x = centre − (Σ multiplier·slope)/(2·weight)\n",
        !soft                                      ? ""
        : happened(sheet, SLT_EVENT_MARGIN_MISSED) ? " and those of the other cuts to N"
                                                   : " and those of the other cuts to at most N");
    write_stationarity(sheet, 2 * step->weight);
    buffer_format(text, "  The cuts promise ξ1 = %s", WORKED(step->xi1));
    if (soft) {
        buffer_format(text, " and ξ2 = %s", WORKED(step->xi2));
    }
    buffer_add(text, "\n");
    write_values(sheet, "The truth at", step->point);
}

static void write_feasibility_program(Worksheet *sheet, int point)
{
    const slt_step *step = sheet->step;
    buffer_add(&sheet->text,
               "\nThe feasibility LP (5): how low can the cuts of φ go?\n  minimise ξ2\n");
    write_constraints(sheet, SLT_OF_LINEAR_PROGRAM, NULL, "ξ2");
    if (step->method == SLT_CLASSIC) {
        write_margin(sheet, !happened(sheet, SLT_EVENT_LOW_ABOVE_MARGIN));
    }
    if (point >= 0) {
        char *lead = must_format("ξ2_low = %s, at", WORKED(step->xi2_low));
        write_values(sheet, lead, point);
        free(lead);
    }
}

typedef struct Test {
    const char *clause; /* of the rule */
    bool reached;
    slt_event holds;
    const char *left, *right; /* the names of what is compared; `right` is NULL for 0 */
    double left_value, right_value;
} Test;

static void write_test(Worksheet *sheet, Test test)
{
    bool taken = test.reached && happened(sheet, test.holds);
    buffer_format(&sheet->text, "%s %s\n", taken ? "→" : " ", test.clause);
    if (!test.reached) {
        return;
    }
    Pair pair = told_apart(test.left_value, test.right_value);
    buffer_format(&sheet->text, "        %s: %s = %s", taken ? "yes" : "no", test.left,
                  pair.first.text);
    if (test.right) {
        buffer_format(&sheet->text, " and %s = %s", test.right, pair.second.text);
    }
    buffer_add(&sheet->text, "\n");
}

static void write_rule(Worksheet *sheet)
{
    const slt_step *step = sheet->step;
    double phi = new_point(sheet)->phi, floor = 0 - step->margin;
    bool outside = !happened(sheet, SLT_EVENT_FIRST_FEASIBLE), low = !isnan(step->xi2_low);
    const Test first[] = {
        {"if ξ2 > −ε, double N", true, SLT_EVENT_MARGIN_MISSED, "ξ2", "−ε", step->xi2, floor},
        {"if φ < 0 at the new point, halve ε", true, SLT_EVENT_STRICTLY_FEASIBLE, "φ", NULL, phi,
         0},
    };
    const Test second[] = {
        {"if φ < 0 at the new point, set ε = −φ/2 and change to Rule 1", true,
         SLT_EVENT_FIRST_FEASIBLE, "φ", NULL, phi, 0},
        {"otherwise, if ξ2 > −ε, solve the feasibility LP (5), and then", outside,
         SLT_EVENT_MARGIN_MISSED, "ξ2", "−ε", step->xi2, floor},
        {"  if ξ2_low < ξ2, double N", low, SLT_EVENT_LOW_BELOW_STEP, "ξ2_low", "ξ2", step->xi2_low,
         step->xi2},
        {"  if ξ2_low > −ε, set ε = max(0, −ξ2_low/2)", low, SLT_EVENT_LOW_ABOVE_MARGIN, "ξ2_low",
         "−ε", step->xi2_low, floor},
    };
    buffer_format(&sheet->text, "\nRule %d, with → at each branch that was taken\n", step->rule);
    for (int i = 0; i < (step->rule == 1 ? COUNT_OF(first) : COUNT_OF(second)); i++) {
        write_test(sheet, step->rule == 1 ? first[i] : second[i]);
    }
}

static void write_classic(Worksheet *sheet)
{
    write_proximal_step(sheet);
    if (!isnan(sheet->step->xi2_low)) {
        write_feasibility_program(sheet, sheet->step->low_point);
    }
    if (has_soft_sides(sheet)) {
        write_rule(sheet);
    }
}

static void write_adaptive(Worksheet *sheet)
{
    const slt_step *step = sheet->step;
    bool violation = happened(sheet, SLT_EVENT_VIOLATION_ONLY);
    buffer_format(&sheet->text, "\nThe %s, about the centre, ",
                  violation ? "feasibility LP (5) with a proximal term" : "proximal step (2)");
    write_point(sheet, step->centre);
    buffer_format(&sheet->text,
                  "\n  minimise %s·(the scaled distance)² + the model's curvature + %s\n",
                  WORKED(step->weight), violation ? "ξ2" : "ξ1");
    write_constraints(sheet, SLT_OF_STEP, "ξ1", violation ? "ξ2" : "its margin");
    buffer_format(&sheet->text, "  The cuts promise %s = %s\n", violation ? "ξ2" : "ξ1",
                  WORKED(violation ? step->xi2 : step->xi1));
    write_values(sheet, "The truth at", step->point);
    buffer_add(&sheet->text, "The adaptive method applies neither rule. It sets N from these "
                             "multipliers and searches along the step; `set method classic` "
                             "gives steps that can be redone by hand.\n");
}

/* ---- The textbook methods ---- */

static void write_cutting_plane_program(Worksheet *sheet)
{
    buffer_add(&sheet->text, "\nKelley's LP: the lowest point of the cuts\n  minimise ξ1\n");
    write_constraints(sheet, SLT_OF_LINEAR_PROGRAM, "ξ1", "0");
    buffer_format(&sheet->text, "  What binds is an equation, and together they give ξ1 = %s\n",
                  WORKED(sheet->step->xi1));
}

static void write_cutting_planes(Worksheet *sheet)
{
    const slt_step *step = sheet->step;
    if (happened(sheet, SLT_EVENT_VIOLATION_ONLY)) {
        write_feasibility_program(sheet, step->point);
        return;
    }
    write_cutting_plane_program(sheet);
    if (step->method == SLT_LEVEL) {
        buffer_format(&sheet->text,
                      "\nThe level is ξ1 + Δ/2 = %s, where the gap Δ is the least over X of "
                      "max(f − ξ1, φ)\n\nThe projection of ",
                      WORKED(step->level));
        write_point(sheet, step->centre);
        buffer_add(&sheet->text, " onto the level set\n  minimise ");
        write_distance(sheet, 1);
        buffer_add(&sheet->text, "\n");
        write_constraints(sheet, SLT_OF_STEP, WORKED(step->level), "0");
        buffer_add(&sheet->text, "\nIts solution: x = the last point − (Σ multiplier·slope)/2\n");
        write_stationarity(sheet, 2);
    }
    write_values(sheet, "The truth at", step->point);
}

static void write_subgradient(Worksheet *sheet)
{
    const slt_step *step = sheet->step;
    Buffer *text = &sheet->text;
    bool violated = happened(sheet, SLT_EVENT_VIOLATION_ONLY);
    buffer_add(text, "\nThe subgradient step, with → at the branch that was taken\n");
    write_values(sheet, "From", step->centre);
    buffer_format(text, "%s if φ > 0, g is the slope of the most violated constraint\n",
                  violated ? "→" : " ");
    buffer_format(text, "%s otherwise, g is the slope of f\n", violated ? " " : "→");
    if (step->binding_count > 0 && step->bindings[0].cut >= 0) {
        const slt_cut *cut = slt_run_cut(sheet->run, step->bindings[0].cut);
        char *algebra = cut_text(sheet->model, cut);
        buffer_format(text, "  g is the slope of cut %d of %s: %s\n", cut->point + 1,
                      function_name(sheet->model, cut->kind, cut->function), algebra);
        free(algebra);
        buffer_format(
            text,
            "\nThe length is t = 1/(weight·sqrt(k)) = %s, so x moves by −g times t/‖g‖ = %s\n",
            WORKED(step->step_length), WORKED(step->bindings[0].member.multiplier));
        write_stationarity(sheet, 1);
    }
    write_values(sheet,
                 happened(sheet, SLT_EVENT_PROJECTED) ? "That leaves M. The nearest is" : "To",
                 step->point);
}

static void write_charged_minimum(Worksheet *sheet)
{
    const slt_step *step = sheet->step;
    Buffer *text = &sheet->text;
    bool barrier = step->method == SLT_BARRIER;
    buffer_format(text, "\nThe %s subproblem, where v is a soft constraint's violation\n",
                  barrier ? "barrier" : "penalty");
    buffer_format(text,
                  barrier ? "  minimise f − (1/%s)·Σ log(−v) over M\n"
                          : "  minimise f + %s·Σ max(0, v)² over M\n",
                  WORKED(step->penalty));
    buffer_format(text,
                  "\nIts solution: the slope of f + Σ multiplier·v is 0 along M, where each "
                  "multiplier is %s\n",
                  barrier ? "1/(−N·v)" : "2·N·max(0, v)");
    for (int i = 0; i < step->binding_count; i++) {
        slt_binding side = step->bindings[i];
        char *note = must_format("multiplier %s", WORKED(side.member.multiplier));
        write_row(sheet, function_name(sheet->model, side.member.kind, side.member.index),
                  must_format("v = %s", WORKED(side.value)), note);
        free(note);
    }
    buffer_format(text, "  Newton's method reached the value %s in %d step%s\n", WORKED(step->xi1),
                  step->inner_steps, step->inner_steps == 1 ? "" : "s");
    write_values(sheet, "At", step->point);
}

static void write_method(Worksheet *sheet)
{
    const slt_step *step = sheet->step;
    bool solved = !isnan(step->xi1) || !isnan(step->xi2) || !isnan(step->step_length);
    if (!solved) {
        buffer_add(&sheet->text, "\n");
        write_values(sheet, "At", step->point);
    } else if (step->method == SLT_ADAPTIVE || happened(sheet, SLT_EVENT_SECOND_PHASE)) {
        write_adaptive(sheet);
    } else if (step->method == SLT_KELLEY || step->method == SLT_LEVEL) {
        write_cutting_planes(sheet);
    } else if (step->method == SLT_SUBGRADIENT) {
        write_subgradient(sheet);
    } else if (step->method == SLT_CLASSIC) {
        write_classic(sheet);
    } else {
        write_charged_minimum(sheet);
    }
}

static bool changed_since(const slt_run *run, int k)
{
    for (const slt_step *step; (step = slt_run_record(run, k)); k++) {
        if (step->events & SLT_EVENT_BRANCHED) {
            return true;
        }
    }
    return false;
}

char *step_workings(const slt_model *model, const slt_run *run, int k)
{
    Worksheet sheet = {.model = model, .run = run, .step = slt_run_record(run, k)};
    Buffer *text = &sheet.text;
    add_step_heading(text, run, k);
    if (k > 0) {
        buffer_add(text,
                   maximises(&sheet) ? "The objective is maximised, so f is its negative.\n" : "");
        if (changed_since(run, k)) {
            buffer_add(text, "A change came later: f and φ at a point are the present model's.\n");
        }
        write_method(&sheet);
        buffer_add(text, "\nAfter the step\n");
    }
    add_step_outcome(text, run, k);
    if (k > 0 && slt_model_about(model)->variable_count <= 2) {
        buffer_add(text,
                   "\n\nThe Picture numbers the points and the binding cuts in the same way.");
    }
    return buffer_take(text);
}
