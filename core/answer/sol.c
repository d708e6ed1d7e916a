/* An answer as a .sol file, after D. M. Gay, "Hooking Your Solver to AMPL". */
#include "base/guard.h"
#include "base/text/text.h"
#include "io/nl/options.h"
#include "model/model.h"

#include <math.h>

/* AMPL's solve_result_num. */
enum {
    SOLVED = 0,
    SOLVED_IN_DOUBT = 100,
    INFEASIBLE = 200,
    UNBOUNDED = 300,
    LIMIT = 400,
    FAILURE = 500,
};

/* What integer solvers commonly accept as whole. */
static const double INTEGRALITY_TOLERANCE = 1e-6;

static bool breaks_integrality(const Model *model, const double *x)
{
    for (int j = 0; x && j < model->info.variable_count; j++) {
        if (model->variables[j].integer && fabs(x[j] - round(x[j])) > INTEGRALITY_TOLERANCE) {
            return true;
        }
    }
    return false;
}

static void add_figure(Text *text, const char *label, double number)
{
    if (isfinite(number)) {
        text_format(text, "; %s ", label);
        text_add_number(text, number);
    }
}

/* One line, as an empty one would end the message. Returns the result's code. */
static int add_message(Text *text, const Model *model, const slt_answer *answer)
{
    static const struct {
        int code;
        const char *words;
    } RESULTS[] = {
        [SLT_LIMIT] = {LIMIT, "stopped at a limit, with nothing proved"},
        [SLT_OPTIMAL] = {SOLVED, "optimal solution"},
        [SLT_FEASIBLE] = {SOLVED_IN_DOUBT, "feasible point"},
        [SLT_INFEASIBLE] = {INFEASIBLE, "infeasible problem"},
        [SLT_UNBOUNDED] = {UNBOUNDED, "unbounded problem"},
        [SLT_NONCONVEX] = {FAILURE, "the problem is not convex"},
    };
    bool only_relaxed = answer->status == SLT_OPTIMAL && breaks_integrality(model, answer->x);
    text_format(text, "Slater %s: %s%s", slt_version(), RESULTS[answer->status].words,
                only_relaxed ? " of the relaxation only, as integer variables are fractional" : "");
    if (answer->status == SLT_INFEASIBLE) {
        add_figure(text, "least violation", answer->least_violation);
    } else if (answer->status != SLT_UNBOUNDED && model->info.sense != SLT_NO_OBJECTIVE) {
        add_figure(text, "objective", answer->objective);
    }
    text_add_char(text, '\n');
    return only_relaxed ? SOLVED_IN_DOUBT : RESULTS[answer->status].code;
}

/* The format gives all of a vector or none of it. */
static int usable_count(const double *values, int count)
{
    for (int i = 0; values && i < count; i++) {
        if (!isfinite(values[i])) {
            return 0;
        }
    }
    return values ? count : 0;
}

/* AMPL's library reads the result's code only after a point, so without one we write the start. */
static const double *point_of(Pool *pool, const Model *model, const slt_answer *answer)
{
    int count = model->info.variable_count;
    if (usable_count(answer->x, count) == count) {
        return answer->x;
    }
    double *start = NEW(pool, double, count);
    for (int j = 0; j < count; j++) {
        start[j] = model->variables[j].start;
    }
    return start;
}

static void add_lines(Text *text, const double *values, int count)
{
    for (int i = 0; i < count; i++) {
        text_add_number(text, values[i]);
        text_add_char(text, '\n');
    }
}

char *slt_answer_sol(const slt_model *model, const slt_answer *answer, slt_error *error)
{
    /* Readers want three options at least. */
    static const NlOptions USUAL = {.count = 3, .values = {1, 1, 0}};
    Guard guard;
    GUARD(&guard, error, NULL);
    if (!model || !answer) {
        fail(SLT_ERROR_ARGUMENT, "the model or the answer is NULL");
    }
    Text text = text_new(guard.scratch);
    int code = add_message(&text, model, answer);
    const NlOptions *options =
        model->nl_options && model->nl_options->count >= USUAL.count ? model->nl_options : &USUAL;
    /* In the .sol format, the number of options plus 2 means that a tolerance follows them. */
    text_format(&text, "\nOptions\n%d\n", options->count + 2 * options->has_tolerance);
    for (int i = 0; i < options->count; i++) {
        text_format(&text, "%d\n", options->values[i]);
    }
    int duals = usable_count(answer->duals, model->info.constraint_count);
    int values = model->info.variable_count;
    text_format(&text, "%d\n%d\n%d\n%d\n", model->info.constraint_count, duals,
                model->info.variable_count, values);
    add_lines(&text, &options->tolerance, options->has_tolerance);
    add_lines(&text, answer->duals, duals);
    add_lines(&text, point_of(guard.scratch, model, answer), values);
    text_format(&text, "objno 0 %d\n", code);
    char *result = string_for_caller(text.bytes);
    guard_leave(&guard);
    return result;
}
