#include "trace/explanation.h"

#include "support/buffer.h"
#include "support/memory.h"
#include "support/numeral.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SHORT(number) numeral(number, 3).text
#define LONG(number) numeral(number, 7).text

/* Two numbers that were compared, with enough digits to tell them apart. */
typedef struct Pair {
    Numeral first, second;
} Pair;

static Pair told_apart(double first, double second)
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

static void tell_start(Buffer *summary, const slt_run *run, const slt_step *start)
{
    const slt_point *point = slt_run_point(run, 0);
    if ((!slt_run_about(run)->can_step && slt_run_about(run)->step_count == 0) || !point) {
        tell_obstacle(summary, start);
    } else if (isinf(point->phi)) {
        buffer_add(summary, "There is no soft constraint, so N and ε play no part: each step "
                            "minimises the cuts of f near the best point so far.");
    } else if (start->next_rule == 1) {
        buffer_format(summary,
                      "The start is strictly feasible (φ = %s < 0), so rule 1 applies from the "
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
        buffer_format(summary, "Step (2) stopped at ξ2 = %s, short of −ε = %s, so ",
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
        buffer_format(summary, "By (5) the cuts can reach −ε = %s, so ", SHORT(-step->margin));
    } else if (step->xi2_low > 0 && step->status == SLT_INFEASIBLE) {
        buffer_format(
            summary,
            "Even the cuts cannot get below ξ2_low = %s > 0: no feasible point exists, and ",
            SHORT(step->xi2_low));
    } else {
        buffer_format(summary, "By (5) the cuts get no lower than ξ2_low = %s, above −ε, so ",
                      SHORT(step->xi2_low));
    }
    tell_margin(summary, step);
    if (step->events & SLT_EVENT_LOW_BELOW_STEP) {
        buffer_format(summary, " Step (2) stopped at ξ2 = %s, above that, so ",
                      told_apart(step->xi2, step->xi2_low).first.text);
    } else {
        buffer_add(summary, " Step (2) got just as low, so ");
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
        buffer_format(summary, "Step (2) gave a point with f = %s and φ = %s. ",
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

static void tell_decision(Buffer *summary, const slt_run *run, const slt_step *step)
{
    const slt_point *point = slt_run_point(run, step->point);
    if (step->events & SLT_EVENT_SECOND_PHASE) {
        buffer_format(summary,
                      "Second phase: with the least violation known, this step seeks the best "
                      "objective among the least violating points, and finds f = %s at φ = %s.",
                      LONG(point->objective), SHORT(point->phi));
    } else if (isinf(point->phi)) {
        buffer_format(summary, "The new point has f = %s, %s.", LONG(point->objective),
                      step->events & SLT_EVENT_CENTRE_MOVED
                          ? "the best so far, so it becomes the centre"
                          : "so the centre stays, and its cut sharpens the model of f");
    } else if (slt_run_about(run)->settings.method == SLT_ADAPTIVE) {
        tell_adaptive(summary, step, point);
    } else if (step->events & SLT_EVENT_FIRST_FEASIBLE) {
        buffer_format(summary,
                      "The new point is the first strictly feasible one (φ = %s < 0): Slater's "
                      "condition holds. ε becomes %s, and rule 1 takes over.",
                      SHORT(point->phi), SHORT(step->next_margin));
    } else if (step->rule == 1) {
        tell_rule_one(summary, step, point->phi);
    } else if (!isnan(step->xi2_low)) {
        tell_low_program(summary, step);
    } else {
        buffer_format(
            summary, "The new point has φ = %s, so it adds a cut. Step (2) %s −ε = %s, so ",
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
    buffer_format(summary,
                  "The run keeps its %d points and the cuts that still hold, and goes on under "
                  "rule %d with N = %s and ε = %s.",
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
         "A function was undefined at the solution of (2), so the step was shortened."},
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

char *step_details(const slt_run *run, int k)
{
    const slt_step *step = slt_run_record(run, k);
    char *summary = step_summary(run, k);
    char *verdict = verdict_so_far(run, k);
    Buffer account = {0};
    buffer_format(&account, "k = %d: %s\n", k, summary);
    tell_asides(&account, step);
    if (k > 0) {
        buffer_format(&account, "  %-10s rule %d, N = %s, ε = %s, proximal weight %s\n", "used",
                      step->rule, LONG(step->penalty), LONG(step->margin), SHORT(step->weight));
        tell_point(&account, run, step->centre, "around");
        buffer_format(&account, "  %-10s ξ1 = %s, ξ2 = %s\n", "(2) gave", LONG(step->xi1),
                      LONG(step->xi2));
        tell_point(&account, run, step->point, "at");
        if (!isnan(step->xi2_low)) {
            buffer_format(&account, "  %-10s ξ2_low = %s\n", "(5) gave", LONG(step->xi2_low));
            tell_point(&account, run, step->low_point, "at");
        }
    }
    tell_point(&account, run, step->next_centre, "centre");
    tell_bounds(&account, "objective", step->objective_low, step->objective_high);
    tell_bounds(&account, "violation", step->violation_low, step->violation_high);
    buffer_format(&account, "  %-10s %s", "verdict", verdict);
    free(summary);
    free(verdict);
    return buffer_take(&account);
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
        return must_copy("stalled, no verdict");
    }
    if (step->violation_high <= slt_run_about(run)->settings.feasibility_tolerance) {
        return must_copy(step->slater == SLT_SLATER_HOLDS ? "strictly feasible" : "feasible");
    }
    return must_copy("no verdict yet");
}
