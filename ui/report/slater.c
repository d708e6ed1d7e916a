/* The room in a feasible model, or the constraints that leave it none. */
#include "report/algebra/members.h"
#include "report/sections.h"

#include <math.h>

/* Variables. A longer second point would crowd out the solution. */
enum { SHORT_POINT = 4 };

/* Equalities are soft only in a model that is not feasible. */
static bool has_soft_side(const slt_model *model)
{
    const slt_model_info *info = slt_model_about(model);
    bool any = false;
    for (int i = 0; i < info->constraint_count; i++) {
        const slt_constraint *row = slt_model_constraint(model, i);
        any = any || (!row->dropped && row->mark != SLT_HARD &&
                      (row->mark == SLT_SOFT || row->lower != row->upper));
    }
    for (int j = 0; j < info->variable_count; j++) {
        any = any || slt_model_variable(model, j)->soft_bounds;
    }
    return any;
}

static void say_margin(Writer *writer, const slt_answer *answer)
{
    double margin = answer->slater_margin;
    if (!has_soft_side(writer->model)) {
        return;
    }
    if (isinf(margin)) {
        say(writer, ROLE_HEADING, "Room to spare: unlimited");
        say(writer, ROLE_PROSE,
            "Within the hard constraints, all the soft ones can have as much room as you like, so "
            "the Slater condition holds.");
    } else {
        Numeral room = numeral(margin, USUAL_DIGITS);
        say(writer, ROLE_HEADING, "Room to spare: a margin of %s", room.text);
        say(writer, ROLE_PROSE,
            "Every soft constraint could be tightened by %s at once, in its own units, and the "
            "model would still have a feasible point: the Slater condition holds.",
            room.text);
    }
    bool short_point = slt_model_about(writer->model)->variable_count <= SHORT_POINT;
    if (answer->slater_point && !isinf(margin) && (short_point || writer->options.complete)) {
        say_values(writer, "The point with that room", answer->slater_point);
    }
}

static void say_tight(Writer *writer, const slt_answer *answer)
{
    int count = answer->tight_count;
    if (count == 0) {
        say(writer, ROLE_HEADING, "Feasible, with no room to spare");
        say(writer, ROLE_PROSE,
            "No point leaves room in all the soft constraints at once, which the Slater condition "
            "asks for. That is no error.");
        return;
    }
    say(writer, ROLE_HEADING, "Room to spare: none in %s, tight at every feasible point",
        counted(writer, count, "side"));
    Notation notation = say_overview(writer, answer->tight, count);
    say(writer, ROLE_PROSE,
        "That is common, and no error. %s in disguise: tighten %s at all and no feasible point is "
        "left. So the Slater condition is not met, duals may be huge or not unique, and rounding "
        "in the data can tip the model over.",
        count == 1 ? "It is an equality" : "They are equalities", count == 1 ? "it" : "any one");
    say_notation(writer, notation);
    say_details(writer, answer->tight, count);
}

void say_slater(Writer *writer, const slt_answer *answer)
{
    if (isnan(answer->slater_margin) || answer->status == SLT_INFEASIBLE) {
        return;
    }
    if (answer->slater == SLT_SLATER_HOLDS) {
        say_margin(writer, answer);
    } else if (answer->slater == SLT_SLATER_FAILS) {
        say_tight(writer, answer);
    }
}
