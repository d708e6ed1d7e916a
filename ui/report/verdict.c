/* The verdict, and what it does and does not mean. */
#include "report/integer.h"
#include "report/names.h"
#include "report/sections.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

enum { WITNESS_VARIABLES = 6 };

/* A smaller relative gap does not show in an objective's digits. */
static const double SHOWN_GAP = 1e-9;

static void say_optimal(Writer *writer, const slt_answer *answer)
{
    const slt_model_info *info = slt_model_about(writer->model);
    if (info->sense == SLT_NO_OBJECTIVE) {
        say(writer, ROLE_VERDICT,
            "Optimal%s: every constraint holds. With no objective, any such point will do.",
            relaxation_note(writer, answer));
        return;
    }
    double gap = fabs(answer->objective - answer->bound);
    /* Rounded to its gap, an integer optimum could be a value that no point has. */
    bool whole = answer->objective == round(answer->objective);
    Numeral value = answer->integer_optimised
                        ? numeral(answer->objective, whole ? DBL_DIG : FULL_DIGITS)
                        : rough_numeral(answer->objective, gap);
    say(writer, ROLE_VERDICT, "Optimal%s: %s = %s", relaxation_note(writer, answer),
        info->objective_name, value.text);
    if (answer->integer_optimised) {
        say_also(writer, "(by branch and bound%s).",
                 gap > SHOWN_GAP * fabs(answer->objective)
                     ? phrase(writer, ", to within %s", numeral(gap, 2).text)
                     : "");
    } else if (gap > SHOWN_GAP * fmax(1, fabs(answer->objective))) {
        say_also(writer, "(proved to within %s).", numeral(gap, 2).text);
    } else {
        say_also(writer, "(proved).");
    }
}

static void say_infeasible(Writer *writer, const slt_answer *answer)
{
    bool integer = answer->conflict_count > 0 && answer->conflicts[0]->integer;
    say(writer, ROLE_VERDICT, "Infeasible: no %spoint satisfies all the constraints and bounds.",
        integer ? "integer " : "");
    if (answer->conflict_count > 1) {
        say_also(writer, "There are %s.",
                 counted(writer, answer->conflict_count, "separate conflict"));
    }
    if (isfinite(answer->least_violation)) {
        say_also(writer, "The least violation is %s.",
                 numeral(answer->least_violation, USUAL_DIGITS).text);
    }
}

static void say_limit(Writer *writer, const slt_answer *answer)
{
    const slt_model_info *info = slt_model_about(writer->model);
    say(writer, ROLE_VERDICT, "Limit: %s before a verdict was proved.",
        answer->interrupted ? "stopped" : "the search ended");
    if (!answer->x) {
        say_also(writer, "No point was found yet.");
    } else if (info->sense != SLT_NO_OBJECTIVE && isfinite(answer->objective)) {
        say_also(writer, "The best point so far has %s = %s,", info->objective_name,
                 numeral(answer->objective, FULL_DIGITS).text);
    } else {
        say_also(writer, "The best point so far is below,");
    }
    if (answer->x && answer->max_violation > 0) {
        say_also(writer, "and violates the constraints by up to %s.",
                 numeral(answer->max_violation, BRIEF_DIGITS).text);
    } else if (answer->x) {
        say_also(writer, answer->max_violation == 0 ? "and satisfies every constraint."
                                                    : "but a function is undefined there.");
    }
    if (info->sense != SLT_NO_OBJECTIVE && isfinite(answer->bound)) {
        say_also(writer, "No feasible point gets %s %s %s.", info->objective_name,
                 info->sense == SLT_MAXIMIZE ? "above" : "below",
                 numeral(answer->bound, FULL_DIGITS).text);
    }
    if (answer->least_violation_bound > 0) {
        say_also(writer, "The least violation is at least %s.",
                 numeral(answer->least_violation_bound, BRIEF_DIGITS).text);
    }
}

static const char *function_phrase(Writer *writer, int function)
{
    const slt_model *model = writer->model;
    return function == SLT_OBJECTIVE
               ? phrase(writer, "the objective %s", slt_model_about(model)->objective_name)
               : phrase(writer, "constraint %s",
                        shown_name(writer, slt_model_constraint(model, function)->name));
}

static bool needs_concavity(const slt_model *model, const slt_witness *witness)
{
    return witness->function == SLT_OBJECTIVE ? slt_model_about(model)->sense == SLT_MAXIMIZE
                                              : witness->side == SLT_LOWER;
}

static void say_nonconvex(Writer *writer, const slt_witness *witness)
{
    const char *function = witness ? function_phrase(writer, witness->function) : "a function";
    const char *fault = "is not convex";
    if (witness && !witness->first) {
        fault = "is a nonlinear equality";
    } else if (witness && needs_concavity(writer->model, witness)) {
        fault = witness->function == SLT_OBJECTIVE ? "is maximised but not concave"
                                                   : "has a lower side but is not concave";
    }
    say(writer, ROLE_VERDICT, "Nonconvex: %s %s.", function, fault);
    say_also(writer, "The method's proofs need convexity, so the model was not solved.");
}

void say_verdict(Writer *writer, const slt_answer *answer)
{
    const slt_model_info *info = slt_model_about(writer->model);
    switch (answer->status) {
    case SLT_OPTIMAL:
        say_optimal(writer, answer);
        break;
    case SLT_FEASIBLE:
        say(writer, ROLE_VERDICT, "Feasible%s: all the constraints and bounds can hold together%s.",
            relaxation_note(writer, answer),
            answer->marginal || *relaxation_note(writer, answer) ? ""
                                                                 : ", so there is no conflict");
        if (info->sense != SLT_NO_OBJECTIVE && isnan(answer->objective)) {
            say_also(writer,
                     "The search ignores the objective, and %s is undefined at the point found: "
                     "solving will show whether it has a value at any feasible point.",
                     info->objective_name);
        }
        break;
    case SLT_INFEASIBLE:
        say_infeasible(writer, answer);
        break;
    case SLT_UNBOUNDED:
        say(writer, ROLE_VERDICT, "Unbounded%s: the constraints can hold, and %s %s without end.",
            relaxation_note(writer, answer), info->objective_name,
            info->sense == SLT_MAXIMIZE ? "rises" : "falls");
        break;
    case SLT_NONCONVEX:
        say_nonconvex(writer, answer->witness);
        break;
    case SLT_LIMIT:
        say_limit(writer, answer);
        break;
    }
    say_integer_status(writer, answer);
    if (answer->slater == SLT_SLATER_HOLDS && isnan(answer->slater_margin)) {
        say_also(writer,
                 "The Slater condition holds: some point leaves room in every soft constraint.");
    }
    if (answer->marginal) {
        say_also(writer, "But the model is marginal: it misses feasibility, by less than the "
                         "tolerance, and another solver may refuse it.");
    }
    if (info->left_out) {
        say_also(writer, "That is without %s, so %s.", info->left_out,
                 answer->status == SLT_INFEASIBLE ? "a repair may not be enough"
                                                  : "it may not hold for the whole model");
    }
}

static TableRow witness_row(Writer *writer, const char *name, double first, double middle,
                            double second, int digits)
{
    return (TableRow){{name, phrase(writer, "%s", numeral(first, digits).text),
                       phrase(writer, "%s", numeral(middle, digits).text),
                       phrase(writer, "%s", numeral(second, digits).text)}};
}

static void say_witness_table(Writer *writer, const slt_witness *witness, int digits)
{
    const slt_model *model = writer->model;
    const slt_model_info *info = slt_model_about(model);
    int moving = 0;
    for (int j = 0; j < info->variable_count; j++) {
        moving += witness->first[j] != witness->second[j];
    }
    int listed = listed_count(writer, moving, WITNESS_VARIABLES);
    TextTable table = {0};
    APPEND(table, (TableRow){{"", "first", "midpoint", "second"}});
    const char *name = witness->function == SLT_OBJECTIVE
                           ? info->objective_name
                           : slt_model_constraint(model, witness->function)->name;
    APPEND(table, witness_row(writer, name, witness->first_value, witness->midpoint_value,
                              witness->second_value, digits));
    for (int j = 0, shown = 0; j < info->variable_count; j++) {
        double first = witness->first[j];
        double second = witness->second[j];
        if (writer->options.complete || (first != second && shown++ < listed)) {
            APPEND(table, witness_row(writer, slt_model_variable(model, j)->name, first,
                                      (first + second) / 2, second, USUAL_DIGITS));
        }
    }
    say_table(writer, &table, "nrrr");
    say_more(writer, moving - listed, "variable");
}

void say_witness(Writer *writer, const slt_answer *answer)
{
    const slt_witness *witness = answer->witness;
    if (!witness) {
        return;
    }
    say(writer, ROLE_HEADING, "Witness");
    if (witness->function != SLT_OBJECTIVE) {
        const char *text = keep(writer, constraint_text(writer->model, witness->function));
        say(writer, ROLE_ALGEBRA, "%*s%s", INDENT, "",
            writer->options.complete ? text
                                     : clipped(writer, text, writer->options.width - INDENT));
    }
    if (!witness->first) {
        say(writer, ROLE_PROSE,
            "The points on a curve do not form a convex set. If one side of the equality is "
            "enough, "
            "write it as an inequality: a convex function ≤ a number, or a concave one ≥ a "
            "number.");
        return;
    }
    double average = (witness->first_value + witness->second_value) / 2;
    int digits = digits_apart(average, witness->midpoint_value);
    bool concave = needs_concavity(writer->model, witness);
    say(writer, ROLE_PROSE,
        "Midway between two points, a %s function is at %s the average of its values there. Here "
        "the average is %s, and the value midway is %s.",
        concave ? "concave" : "convex", concave ? "least" : "most", numeral(average, digits).text,
        numeral(witness->midpoint_value, digits).text);
    say_witness_table(writer, witness, digits);
}

void say_caveats(Writer *writer, const slt_answer *answer)
{
    if (answer->status == SLT_INFEASIBLE && answer->integer_status == SLT_INTEGER_RELAXED &&
        slt_model_has_integers(writer->model)) {
        say(writer, ROLE_PROSE,
            "The integer restrictions were relaxed. The verdict stands, since they only add to the "
            "constraints. But they may add conflicts of their own, so a repair of this relaxation "
            "may not be enough.");
    }
    bool verdict = answer->status != SLT_LIMIT && answer->status != SLT_NONCONVEX;
    if (verdict && !answer->convexity_proved) {
        say(writer, ROLE_PROSE,
            "Convexity is assumed: the rules could not prove it, and sampling found nothing "
            "against it. The proofs hold if the model is convex.");
    }
    if (verdict && answer->interrupted) {
        say(writer, ROLE_PROSE,
            "The work was stopped early. The verdict is proved; the rest is the best so far.");
    }
}
