#include "trace/explanation.h"

#include "support/memory.h"
#include "trace/methods.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SHORT(number) numeral(number, 3).text
#define LONG(number) numeral(number, 7).text

Pair told_apart(double first, double second)
{
    enum { FEWEST = 3, MOST = 10 };
    double scale = fmax(fabs(first), fabs(second));
    int digits = FEWEST;
    while (digits < MOST && fabs(first - second) < scale * pow(10, 1 - digits)) {
        digits++;
    }
    return (Pair){numeral(first, digits), numeral(second, digits)};
}

static void tell_obstacle(Buffer *summary, const slt_step *step)
{
    if (step->status == SLT_NONCONVEX) {
        buffer_add(summary, "The model is not convex, so cuts would not stay below its functions.");
    } else if (step->status == SLT_INFEASIBLE) {
        buffer_add(summary, "The hard constraints have no common point, so there is no start.");
    } else {
        buffer_add(summary, "No point was found where every function is defined.");
    }
    buffer_add(summary, " The method cannot step; `diagnose` shows why.");
}

static const char *const PLANS[] = {
    [SLT_KELLEY] = "Kelley's method goes to the lowest point of the cuts so far, however far away "
                   "that is, and adds a cut there.",
    [SLT_LEVEL] = "The level method finds the lowest point of the cuts, but goes only to the "
                  "nearest point at which they fall halfway to it.",
    [SLT_SUBGRADIENT] = "The subgradient method keeps no cuts. It goes down the slope of the most "
                        "violated constraint, or of f if none is violated, in ever shorter steps.",
    [SLT_QUADRATIC_PENALTY] = "The quadratic penalty method minimises f + N·Σ violation² at each "
                              "step, and then makes N ten times as large.",
    [SLT_BARRIER] = "The barrier method minimises f − (1/N)·Σ log(slack) at each step, and then "
                    "makes N ten times as large. It must first get strictly inside.",
};

static void tell_start(Buffer *summary, const slt_run *run, const slt_step *start)
{
    const slt_point *point = slt_run_point(run, 0);
    if ((!slt_run_about(run)->can_step && slt_run_about(run)->step_count == 0) || !point) {
        tell_obstacle(summary, start);
    } else if (!method_has_rules(method_after(run, 0))) {
        buffer_add(summary, PLANS[method_after(run, 0)]);
    } else if (isinf(point->phi)) {
        buffer_add(summary, "There is no soft constraint, so N and ε play no part: each step "
                            "minimises the cuts of f near the best point so far.");
    } else if (start->next_rule == 1) {
        buffer_format(summary,
                      "The start is strictly feasible (φ = %s < 0), so Rule 1 applies from the "
                      "outset, with N = %s and ε = −φ/2 = %s.",
                      SHORT(point->phi), SHORT(start->next_penalty), SHORT(start->next_margin));
    } else {
        buffer_format(
            summary,
            "The start has φ = %s, so no strictly feasible point is known. Rule 2 applies, "
            "with N = %s and ε = %s.",
            SHORT(point->phi), SHORT(start->next_penalty), SHORT(start->next_margin));
    }
}

/* Completes "..., so ". */
static void tell_penalty(Buffer *summary, const slt_step *step)
{
    if (step->events & SLT_EVENT_PENALTY_AT_LIMIT) {
        buffer_add(summary, "N would double, but double precision ends here.");
    } else if (step->next_penalty == step->penalty) {
        buffer_add(summary, "N stays.");
    } else {
        const char *verb = step->next_penalty > step->penalty ? "rises" : "falls";
        buffer_format(summary, "N %s to %s.",
                      step->next_penalty == 2 * step->penalty ? "doubles" : verb,
                      numeral(step->next_penalty, 4).text);
    }
}

static void tell_margin(Buffer *summary, const slt_step *step)
{
    if (step->events & SLT_EVENT_MARGIN_AT_LIMIT) {
        buffer_add(summary, "ε would halve, but double precision ends here.");
    } else if (step->next_margin == step->margin) {
        buffer_format(summary, "ε stays at %s.", SHORT(step->margin));
    } else {
        const char *verb = step->next_margin < step->margin ? "drops" : "rises";
        buffer_format(summary, "ε %s to %s.",
                      step->next_margin == step->margin / 2 ? "halves" : verb,
                      SHORT(step->next_margin));
    }
}

static void tell_rule_one(Buffer *summary, const slt_step *step, double phi)
{
    if (step->events & SLT_EVENT_MARGIN_MISSED) {
        Pair pair = told_apart(step->xi2, -step->margin);
        buffer_format(summary, "The proximal step (2) stopped at ξ2 = %s, short of −ε = %s, so ",
                      pair.first.text, pair.second.text);
    } else {
        buffer_format(summary, "The cuts reach the margin, ξ2 = −ε = %s, so ",
                      SHORT(-step->margin));
    }
    tell_penalty(summary, step);
    buffer_format(summary, " The new point is %sstrictly feasible (φ = %s), so ",
                  step->events & SLT_EVENT_STRICTLY_FEASIBLE ? "" : "not ", SHORT(phi));
    tell_margin(summary, step);
}

static void tell_low_program(Buffer *summary, const slt_step *step)
{
    if (!(step->events & SLT_EVENT_LOW_ABOVE_MARGIN)) {
        buffer_format(summary, "In the feasibility LP (5) the cuts reach −ε = %s, so ",
                      SHORT(-step->margin));
    } else if (step->xi2_low > 0 && step->status == SLT_INFEASIBLE) {
        buffer_format(
            summary,
            "Even the cuts cannot get below ξ2_low = %s > 0: no feasible point exists, and ",
            SHORT(step->xi2_low));
    } else {
        buffer_format(summary, "The feasibility LP (5) gets only to ξ2_low = %s > −ε, so ",
                      SHORT(step->xi2_low));
    }
    tell_margin(summary, step);
    if (step->events & SLT_EVENT_LOW_BELOW_STEP) {
        buffer_format(summary, " The proximal step (2) stopped higher, at ξ2 = %s, so ",
                      told_apart(step->xi2, step->xi2_low).first.text);
    } else {
        buffer_add(summary, " The proximal step (2) got just as low, so ");
    }
    tell_penalty(summary, step);
}

static void tell_adaptive(Buffer *summary, const slt_step *step, const slt_point *point)
{
    if (step->events & SLT_EVENT_VIOLATION_ONLY) {
        buffer_format(summary, "%s, so this step minimises φ alone and reaches %s. ",
                      step->status == SLT_INFEASIBLE ? "No point is feasible"
                                                     : "Feasibility is in doubt",
                      SHORT(point->phi));
    } else {
        buffer_format(summary, "The proximal step (2) gave a point with f = %s and φ = %s. ",
                      LONG(point->objective), SHORT(point->phi));
    }
    buffer_add(
        summary,
        step->events & SLT_EVENT_CENTRE_MOVED
            ? "That is progress, so the centre moves"
            : "That is too little progress, so the centre stays and only new cuts are learnt");
    if (step->next_penalty == step->penalty) {
        buffer_add(summary, ".");
    } else {
        buffer_add(summary, "; to match the multipliers, ");
        tell_penalty(summary, step);
    }
    if (step->events & SLT_EVENT_FIRST_FEASIBLE) {
        buffer_add(summary, " Slater's condition holds.");
    }
}

static void tell_textbook_move(Buffer *summary, const slt_step *step)
{
    bool violation = step->events & SLT_EVENT_VIOLATION_ONLY;
    if (step->method == SLT_SUBGRADIENT) {
        buffer_format(summary, "The last point %s, so the step goes %s down the slope of %s%s.",
                      violation ? "had φ > 0" : "was feasible", SHORT(step->step_length),
                      violation ? "φ" : "f",
                      step->events & SLT_EVENT_PROJECTED ? ", and back into M" : "");
    } else if (step->method == SLT_BARRIER && violation) {
        buffer_add(summary,
                   "The barrier is undefined outside, so Phase I first minimises φ alone.");
    } else if (violation) {
        buffer_format(
            summary,
            "The cuts of φ contradict each other: the feasibility LP (5) gets only to ξ2_low = %s.",
            SHORT(step->xi2_low));
    } else if (isnan(step->xi1)) {
        buffer_add(summary, "The subproblem could not be solved, so the point stays.");
    } else if (step->method == SLT_KELLEY) {
        buffer_format(summary,
                      "The step goes to the lowest point of the cuts, where they promise ξ1 = %s.",
                      SHORT(step->xi1));
    } else if (step->method == SLT_LEVEL) {
        buffer_format(summary,
                      "The cuts fall to ξ1 = %s. The step goes to the nearest point where they are "
                      "at the level %s.",
                      told_apart(step->xi1, step->level).first.text,
                      told_apart(step->xi1, step->level).second.text);
    } else {
        buffer_format(summary, "The step minimises f plus the %s at N = %s, and then ",
                      step->method == SLT_BARRIER ? "barrier" : "squared violations",
                      SHORT(step->penalty));
        buffer_format(summary,
                      step->events & SLT_EVENT_PENALTY_AT_LIMIT
                          ? "N stays at %s, where double precision ends."
                          : "N rises to %s.",
                      SHORT(step->next_penalty));
    }
}

static void tell_textbook(Buffer *summary, const slt_run *run, const slt_step *step)
{
    const slt_point *point = slt_run_point(run, step->point);
    bool unbounded_set = step->failed_assumption == SLT_ASSUMES_BOUNDED_SET;
    if (step->failed_assumption && !unbounded_set && step->finished) {
        buffer_format(summary, "The run ends, since %s.",
                      slt_assumption_text(step->failed_assumption));
        return;
    }
    tell_textbook_move(summary, step);
    buffer_format(summary, " The new point has f = %s", LONG(point->objective));
    if (isfinite(point->phi)) {
        buffer_format(summary, " and φ = %s", SHORT(point->phi));
    }
    buffer_add(summary, unbounded_set
                            ? ". The method assumes a bounded M, so a search box stands in."
                            : ".");
}

static void tell_decision(Buffer *summary, const slt_run *run, const slt_step *step)
{
    const slt_point *point = slt_run_point(run, step->point);
    if (!method_has_rules(step->method)) {
        tell_textbook(summary, run, step);
    } else if (step->events & SLT_EVENT_SECOND_PHASE) {
        buffer_format(summary,
                      "Second phase: with the least violation known, this step seeks the best "
                      "objective among the least violating points, and finds f = %s at φ = %s.",
                      LONG(point->objective), SHORT(point->phi));
    } else if (isinf(point->phi)) {
        buffer_format(summary, "The new point has f = %s, %s.", LONG(point->objective),
                      step->events & SLT_EVENT_CENTRE_MOVED
                          ? "the best so far, so it becomes the centre"
                          : "so the centre stays, and its cut sharpens the model of f");
    } else if (step->method == SLT_ADAPTIVE) {
        tell_adaptive(summary, step, point);
    } else if (step->events & SLT_EVENT_FIRST_FEASIBLE) {
        bool known = slt_run_record(run, step->k - 1)->slater == SLT_SLATER_HOLDS;
        buffer_format(summary,
                      known ? "An earlier point was strictly feasible, but this is the first from "
                              "the proximal step (2), with φ = %s < 0."
                            : "The new point is the first strictly feasible one (φ = %s < 0): "
                              "Slater's condition holds.",
                      SHORT(point->phi));
        buffer_format(summary, " ε becomes −φ/2 = %s, and Rule 1 takes over.",
                      SHORT(step->next_margin));
    } else if (step->rule == 1) {
        tell_rule_one(summary, step, point->phi);
    } else if (!isnan(step->xi2_low)) {
        tell_low_program(summary, step);
        const slt_point *low = slt_run_point(run, step->low_point);
        if (low && low->phi < 0 && slt_run_record(run, step->k - 1)->slater != SLT_SLATER_HOLDS) {
            buffer_add(summary,
                       " The LP's point has φ < 0, but only a proximal step's point ends Rule 2.");
        }
    } else {
        buffer_format(
            summary,
            "The new point has φ = %s, so it adds a cut. The proximal step (2) %s −ε = %s, so ",
            SHORT(point->phi), step->events & SLT_EVENT_MARGIN_MISSED ? "fell short of" : "reached",
            SHORT(-step->margin));
        tell_penalty(summary, step);
    }
}

/* After an edit the step's outcome was recomputed, so its old decision is left out. */
static void tell_branch(Buffer *summary, const slt_run *run, const slt_step *step)
{
    buffer_add(summary, "The model or the settings were changed here. ");
    if (step->k == slt_run_about(run)->step_count && !slt_run_about(run)->can_step) {
        tell_obstacle(summary, step);
        return;
    }
    if (!method_has_rules(method_after(run, step->k))) {
        buffer_add(summary, PLANS[method_after(run, step->k)]);
        return;
    }
    buffer_format(summary,
                  "The run keeps its %d points and the cuts that still hold, and goes on under "
                  "Rule %d with N = %s and ε = %s.",
                  step->point_count, step->next_rule, numeral(step->next_penalty, 4).text,
                  SHORT(step->next_margin));
}

char *step_summary(const slt_run *run, int k)
{
    const slt_step *step = slt_run_record(run, k);
    Buffer summary = {0};
    if (k == 0) {
        tell_start(&summary, run, step);
    } else if (step->events & SLT_EVENT_BRANCHED) {
        tell_branch(&summary, run, step);
    } else {
        tell_decision(&summary, run, step);
    }
    return buffer_take(&summary);
}

static void tell_asides(Buffer *account, const slt_step *step)
{
    static const struct {
        slt_event event;
        const char *sentence;
    } ASIDES[] = {
        {SLT_EVENT_STEPPED_BACK,
         "A function was undefined at the subproblem's solution, so the step was shortened."},
        {SLT_EVENT_BOX_WIDENED, "The search box was in the way, and was widened."},
        {SLT_EVENT_CUTS_RETIRED, "Cuts that had long been idle were retired."},

    };
    for (int i = 0; i < COUNT_OF(ASIDES); i++) {
        if (step->events & ASIDES[i].event) {
            buffer_format(account, "%s\n", ASIDES[i].sentence);
        }
    }
}

static void tell_point(Buffer *account, const slt_run *run, int index, const char *role)
{
    const slt_point *point = slt_run_point(run, index);
    if (!point) {
        return;
    }
    buffer_format(account, "  %-10s point %d: f = %s", role, index + 1, LONG(point->objective));
    if (isfinite(point->phi)) {
        buffer_format(account, ", φ = %s", LONG(point->phi));
    }
    if (point->repeat_of >= 0) {
        buffer_format(account, " (repeats point %d)", point->repeat_of + 1);
    }
    buffer_add(account, "\n");
}

static void tell_bounds(Buffer *account, const char *quantity, double low, double high)
{
    if (strcmp(LONG(low), LONG(high)) == 0) {
        buffer_format(account, "  %-10s %s\n", quantity, LONG(low));
    } else {
        buffer_format(account, "  %-10s between %s and %s\n", quantity, LONG(low), LONG(high));
    }
}

void add_step_heading(Buffer *text, const slt_run *run, int k)
{
    char *summary = step_summary(run, k);
    buffer_format(text, "k = %d: %s\n", k, summary);
    tell_asides(text, slt_run_record(run, k));
    free(summary);
}

void add_step_outcome(Buffer *text, const slt_run *run, int k)
{
    const slt_step *step = slt_run_record(run, k);
    slt_method method = method_after(run, k);
    if (method_has_rules(method)) {
        buffer_format(text, "  %-10s Rule %d, N = %s, ε = %s\n", "next", step->next_rule,
                      LONG(step->next_penalty), LONG(step->next_margin));
    } else if (method_has_penalty(method)) {
        buffer_format(text, "  %-10s N = %s\n", "next", LONG(step->next_penalty));
    }
    tell_point(text, run, step->next_centre, method_has_rules(method) ? "centre" : "at");
    tell_bounds(text, "objective", step->objective_low, step->objective_high);
    tell_bounds(text, "violation", step->violation_low, step->violation_high);
    char *verdict = verdict_so_far(run, k);
    buffer_format(text, "  %-10s %s", "verdict", verdict);
    free(verdict);
}

char *step_details(const slt_run *run, int k)
{
    Buffer text = {0};
    add_step_heading(&text, run, k);
    add_step_outcome(&text, run, k);
    return buffer_take(&text);
}

const char *point_origin(const slt_run *run, const slt_point *point)
{
    static const char *const ORIGINS[] = {
        [SLT_FROM_START] = "start",   [SLT_FROM_STEP] = "prox (2)",
        [SLT_FROM_LOW] = "feas (5)",  [SLT_FROM_SECOND_PHASE] = "phase 2",
        [SLT_FROM_SEARCH] = "search",
    };
    /* For a textbook step on f, and for one on φ alone. */
    static const char *const STEPS[][2] = {
        [SLT_KELLEY] = {"LP", "feas (5)"},        [SLT_LEVEL] = {"level", "feas (5)"},
        [SLT_SUBGRADIENT] = {"down f", "down φ"}, [SLT_QUADRATIC_PENALTY] = {"penalty", "penalty"},
        [SLT_BARRIER] = {"barrier", "phase I"},
    };
    slt_method method = slt_run_record(run, point->step)->method;
    return method_has_rules(method) || point->origin == SLT_FROM_START
               ? ORIGINS[point->origin]
               : STEPS[method][point->origin == SLT_FROM_LOW];
}

char *verdict_so_far(const slt_run *run, int k)
{
    const slt_step *step = slt_run_record(run, k);
    switch (step->status) {
    case SLT_OPTIMAL:
        return must_copy("OPTIMAL, proved");
    case SLT_INFEASIBLE:
        return must_copy("INFEASIBLE, proved");
    case SLT_UNBOUNDED:
        return must_copy("UNBOUNDED, proved");
    case SLT_NONCONVEX:
        return must_copy("NONCONVEX");
    case SLT_FEASIBLE:
    case SLT_LIMIT:
        break;
    }
    if (step->finished) {
        return must_copy(step->failed_assumption > SLT_ASSUMES_BOUNDED_SET ? "an assumption fails"
                                                                           : "stalled, no verdict");
    }
    if (step->violation_high <= slt_run_about(run)->settings.feasibility_tolerance) {
        return must_copy(step->slater == SLT_SLATER_HOLDS ? "model has an interior"
                                                          : "model is feasible");
    }
    return must_copy("no verdict yet");
}
