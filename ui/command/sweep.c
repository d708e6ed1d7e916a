/* `sweep`: the objective and the least violation against a parameter or a constraint's side. */
#include "command/table.h"
#include "command/versions.h"
#include "study/statements.h"
#include "support/numeral.h"

#include <math.h>
#include <stdlib.h>

enum { USUAL_POINTS = 21, MOST_POINTS = 1000, HALVINGS = 20 };
/* So many models are in memory at once, for threads to solve side by side. */
enum { BATCH = 4 };

/* To free(). A constraint has its one finite side moved, or both if it is an equality. */
static char *statement_setting(const slt_model *model, const char *name, double value)
{
    const slt_constraint *row = slt_model_constraint(model, slt_model_find_constraint(model, name));
    if (!row) {
        return must_format("let %s := %s", name, exact_numeral(value).text);
    }
    double lower = row->logic == SLT_ALWAYS ? row->lower : row->logic_lower;
    double upper = row->logic == SLT_ALWAYS ? row->upper : row->logic_upper;
    const char *relation = isfinite(upper) ? "<=" : ">=";
    char *side = must_format("%s %s", lower == upper ? "=" : relation, exact_numeral(value).text);
    Buffer statement = {0};
    add_statement(&statement, "move", name, side);
    free(side);
    return buffer_take(&statement);
}

/* Fills in up to BATCH points, whose values are set. */
static bool solve_points(Call *call, const char *name, SweepPoint *points, int count)
{
    const slt_model *model = current_version(call)->model;
    slt_settings settings = analysis_settings(call);
    if (settings.integers == SLT_RESPECT_INTEGERS) {
        settings.integers = SLT_OPTIMISE_INTEGERS; /* or the curve would be the relaxation's */
    }
    slt_error error;
    slt_model *changed[BATCH] = {0};
    slt_answer *answers[BATCH] = {0};
    bool sound = true;
    for (int k = 0; sound && k < count; k++) {
        char *statement = statement_setting(model, name, points[k].value);
        changed[k] = slt_model_edit(model, statement, session_progress, call->session, &error);
        sound = changed[k] != NULL;
        free(statement);
    }
    sound = sound &&
            slt_solve_all((const slt_model *const *)changed, count, &settings, answers, &error);
    if (!sound && !call->session->stopped) {
        slt_error_drop_place(&error);
        refuse_error(call, &error);
    }
    for (int k = 0; k < count; k++) {
        if (sound) {
            points[k] = (SweepPoint){points[k].value, answers[k]->status, answers[k]->objective,
                                     answers[k]->least_violation};
        }
        if (changed[k] && call->reply.length == 0) {
            say_new_warnings(call, model, changed[k]);
        }
        slt_answer_free(answers[k]);
        slt_model_free(changed[k]);
    }
    return !call->failed && !call->session->stopped;
}

static bool is_feasible(slt_status status)
{
    return status == SLT_OPTIMAL || status == SLT_UNBOUNDED;
}

/* Bisection between a feasible and an infeasible value. It stops at an undecided solve. */
static double boundary_between(Call *call, const char *name, double feasible, double infeasible)
{
    for (int i = 0; i < HALVINGS; i++) {
        SweepPoint point = {.value = (feasible + infeasible) / 2};
        if (!solve_points(call, name, &point, 1)) {
            break;
        }
        if (is_feasible(point.status)) {
            feasible = point.value;
        } else if (point.status == SLT_INFEASIBLE) {
            infeasible = point.value;
        } else {
            break;
        }
    }
    /* Only the digits that the bisection has settled. */
    double middle = (feasible + infeasible) / 2;
    double rounded = 0;
    for (int digits = 1; fabs(rounded - middle) > fabs(feasible - infeasible); digits++) {
        rounded = strtod(numeral(middle, digits).text, NULL);
    }
    return rounded;
}

/* The boundary between points i - 1 and i, or NAN if they do not differ in feasibility. */
static double boundary_before(Call *call, const Sweep *sweep, int i)
{
    const SweepPoint *first = &sweep->points.items[i - 1];
    const SweepPoint *second = &sweep->points.items[i];
    if (is_feasible(first->status) && second->status == SLT_INFEASIBLE) {
        return boundary_between(call, sweep->parameter, first->value, second->value);
    }
    if (is_feasible(second->status) && first->status == SLT_INFEASIBLE) {
        return boundary_between(call, sweep->parameter, second->value, first->value);
    }
    return NAN;
}

static void find_boundaries(Call *call, Sweep *sweep)
{
    int first = 1;
    for (; first < sweep->points.count && isnan(sweep->boundary); first++) {
        sweep->boundary = boundary_before(call, sweep, first);
    }
    for (int last = sweep->points.count - 1; last >= first && isnan(sweep->other_boundary);
         last--) {
        sweep->other_boundary = boundary_before(call, sweep, last);
    }
}

static void say_boundary(Call *call, const Sweep *sweep)
{
    if (isnan(sweep->boundary)) {
        respond(call, "No two neighbouring values of %s were proved to differ in feasibility.",
                sweep->parameter);
        return;
    }
    respond(call, "Feasibility ends at %s = %s", sweep->parameter,
            exact_numeral(sweep->boundary).text);
    if (!isnan(sweep->other_boundary)) {
        buffer_format(&call->reply, " and at %s", exact_numeral(sweep->other_boundary).text);
    }
    buffer_add(&call->reply, ".");
}

void say_sweep(Call *call)
{
    const Sweep *sweep = &call->session->study->sweep;
    if (!sweep->parameter) {
        refuse(call, "there is no sweep yet; use `sweep PARAMETER FROM TO`");
        return;
    }
    respond(call, "%14s  %-10s %14s %16s", sweep->parameter, "status", "objective",
            "least violation");
    for (int i = 0; i < sweep->points.count; i++) {
        const SweepPoint *point = &sweep->points.items[i];
        respond(call, "%14s  %-10s %14s %16s", numeral(point->value, 7).text,
                slt_status_name(point->status), numeral(point->objective, 7).text,
                numeral(point->least_violation, 4).text);
    }
    say_boundary(call, sweep);
    if (sweep->stale) {
        respond(call, "This sweep was made before the latest change.");
    }
}

static void solve_evenly(Call *call, Sweep *sweep, double from, double to, int count)
{
    /* A time limit is for each point, so those are solved one by one. */
    slt_settings settings = analysis_settings(call);
    int most = settings.threads == 1 || isfinite(settings.time_limit) ? 1 : BATCH;
    for (int first = 0; first < count; first += most) {
        SweepPoint points[BATCH] = {0};
        int size = count - first < most ? count - first : most;
        for (int k = 0; k < size; k++) {
            /* Rounded, so that 0.1 + 0.2 is 0.3 and a whole number stays whole. */
            points[k].value =
                strtod(numeral(from + (to - from) / (count - 1) * (first + k), 12).text, NULL);
        }
        if (!solve_points(call, sweep->parameter, points, size)) {
            return;
        }
        for (int k = 0; k < size; k++) {
            APPEND(sweep->points, points[k]);
        }
    }
}

void command_sweep(Call *call)
{
    char *const *words = call->words.items;
    double from = 0;
    double to = 0;
    int count = USUAL_POINTS;
    if (call->words.count < 3 || call->words.count > 4 || !parse_number(words[1], &from) ||
        !parse_number(words[2], &to) ||
        (call->words.count == 4 && !parse_count(words[3], &count))) {
        refuse_usage(call);
        return;
    }
    if (from == to || !isfinite(fabs(from) + fabs(to)) || count < 2 || count > MOST_POINTS) {
        refuse(call, "a sweep needs two different ends and from 2 to %d points", MOST_POINTS);
        return;
    }
    if (slt_model_find_variable(current_version(call)->model, words[0]) >= 0 &&
        slt_model_find_constraint(current_version(call)->model, words[0]) < 0) {
        refuse(call, "'%s' is a variable; sweep a parameter or a constraint's side", words[0]);
        return;
    }
    Sweep sweep = {.parameter = must_copy(words[0]), .boundary = NAN, .other_boundary = NAN};
    solve_evenly(call, &sweep, from, to, count);
    if (!call->failed) {
        find_boundaries(call, &sweep);
    }
    if (call->failed || sweep.points.count == 0) {
        sweep_free(&sweep);
        return;
    }
    sweep_free(&call->session->study->sweep);
    call->session->study->sweep = sweep;
    if (show_screen(call, SCREEN_COMPARE)) {
        say_boundary(call, &sweep);
    } else {
        say_sweep(call);
    }
}
