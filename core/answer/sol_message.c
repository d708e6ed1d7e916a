/* The verdict, then a short diagnosis. Pyomo shows a colon as \x3a, so the sentences have none. */
#include "answer/sol_message.h"

#include "base/guard.h"
#include "io/file/decode.h"
#include "io/nl/options.h"

#include <math.h>
#include <slater/modelling.h>
#include <stdlib.h>

enum {
    SOLVED = 0,
    SOLVED_IN_DOUBT = 100,
    INFEASIBLE = 200,
    UNBOUNDED = 300,
    LIMIT = 400,
    FAILURE = 500,
};

/* AMPL's library reads the message 511 bytes at a time, and could take a line's end for an empty
 * line, which ends the message. */
enum { LONGEST_LINE = 500, MEMBERS_NAMED = 6 };

static void add_line(Text *text, const char *line)
{
    for (int i = 0; line[i] && (i < LONGEST_LINE || continues_character(line[i])); i++) {
        text_add_char(text, (char)((unsigned char)line[i] < ' ' ? ' ' : line[i]));
    }
    text_add_char(text, '\n');
}

static bool breaks_integer_restrictions(const Model *model, const slt_answer *answer)
{
    if (answer->integer_optimised || !answer->x || !slt_model_has_integers(model)) {
        return false;
    }
    slt_settings settings = slt_default_settings();
    settings.feasibility_tolerance = fmax(settings.feasibility_tolerance, answer->max_violation);
    slt_error error;
    slt_check *check = slt_check_point(model, answer->x, &settings, &error);
    if (!check) {
        fail_with(&error);
    }
    bool broken = !check->integer_feasible;
    free(check);
    return broken;
}

static void add_figure(Text *text, const char *label, double number)
{
    if (isfinite(number)) {
        text_format(text, "; %s ", label);
        text_add_number(text, number);
    }
}

static int add_verdict(Text *text, const Model *model, const slt_answer *answer)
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
    int code = RESULTS[answer->status].code;
    text_format(text, "Slater %s: %s", slt_version(), RESULTS[answer->status].words);
    if (code <= SOLVED_IN_DOUBT && breaks_integer_restrictions(model, answer)) {
        text_add(text, " of the relaxation only, as the point is fractional or breaks an SOS set");
        /* Clients take 100 for a usable point, so it is for those who asked for the relaxation. */
        code = answer->integer_status == SLT_INTEGER_RELAXED ? SOLVED_IN_DOUBT : LIMIT;
    }
    if (answer->status == SLT_INFEASIBLE) {
        add_figure(text, "least violation",
                   answer->least_violation > 0 ? answer->least_violation : NAN);
    } else if (answer->status != SLT_UNBOUNDED && model->info.sense != SLT_NO_OBJECTIVE) {
        add_figure(text, "objective", answer->objective);
    }
    text_add_char(text, '\n');
    return code;
}

static const char *side_word(slt_side side)
{
    return side == SLT_UPPER ? "upper" : "lower";
}

static const char *conflict_sentence(Pool *pool, const Model *model, const slt_conflict *conflict)
{
    Text line = text_new(pool);
    /* The two sides of an equality are named once. */
    MemberList members = {0};
    for (int k = 0; k < conflict->member_count; k++) {
        Member member = conflict->members[k];
        const Member *last = k > 0 ? &conflict->members[k - 1] : NULL;
        if (!last || member.kind == SLT_BOUND || last->kind == SLT_BOUND ||
            last->index != member.index) {
            PUSH(pool, members, member);
        }
    }
    int count = members.count;
    int named = count <= MEMBERS_NAMED ? count : MEMBERS_NAMED - 1;
    text_add(&line, "The conflict (suffix iis) is ");
    for (int k = 0; k < named; k++) {
        Member member = members.items[k];
        text_add(&line, k == 0 ? "" : k == count - 1 ? " and " : ", ");
        if (member.kind == SLT_BOUND) {
            text_format(&line, "the %s bound of ", side_word(member.side));
        }
        text_add(&line, member_name(model, member));
    }
    if (named < count) {
        text_format(&line, " and %d more", count - named);
    }
    text_add(&line, conflict->integer ? ", given the integer variables and SOS sets." : ".");
    return line.bytes;
}

static const char *suspect_sentence(Pool *pool, const Model *model, const slt_suspect *suspect)
{
    static const char *const EFFECTS[] = {
        [SLT_MENDS_MODEL] = "the model is feasible",
        [SLT_MENDS_RELAXATION] = "the relaxation is feasible",
        [SLT_MENDS_CONFLICT] = "its conflict is gone",
    };
    Text line = text_new(pool);
    text_add(&line, suspect->stands_out ? "The first suspect is the "
                                        : "No number stands out. One suspect is the ");
    if (suspect->what == SLT_PART_COEFFICIENT) {
        text_format(&line, "coefficient of %s in ", model->variables[suspect->variable].name);
    } else if (suspect->what == SLT_PART_SENSE || suspect->equality) {
        text_format(&line, "%s of ", slt_part_name(suspect->what));
    } else {
        text_format(&line, "%s %s of ", side_word(suspect->side), slt_part_name(suspect->what));
    }
    text_add(&line, suspect->name);
    if (suspect->what != SLT_PART_SENSE) {
        text_format(&line, ", %.10g", suspect->from);
    }
    if (suspect->stands_out && suspect->reason && *suspect->reason) {
        text_format(&line, " (%s)", suspect->reason);
    }
    text_add(&line, suspect->what == SLT_PART_SENSE ? ". With that changed"
                                                    : pool_format(pool, ". At %.10g", suspect->to));
    if (suspect->also_count > 0) {
        text_format(&line, ", and with %d more of its series changed alike", suspect->also_count);
    }
    text_format(&line, ", %s.", EFFECTS[suspect->effect]);
    return line.bytes;
}

int add_sol_message(Text *text, const Model *model, const slt_answer *answer)
{
    Pool *pool = text->pool;
    int code = add_verdict(text, model, answer);
    if (answer->witness) {
        add_line(text, pool_format(pool, "The cause is %s.",
                                   model_function_name(model, answer->witness->function)));
    } else if (!answer->convexity_proved && answer->status != SLT_NONCONVEX) {
        add_line(text, "Convexity is assumed, not proved, and this result rests on it.");
    }
    if (answer->suspect_count > 0) {
        add_line(text, suspect_sentence(pool, model, answer->suspects[0]));
    }
    if (answer->conflict_count > 0) {
        add_line(text, conflict_sentence(pool, model, answer->conflicts[0]));
    }
    bool names_parts = answer->witness || answer->conflict_count > 0;
    if (names_parts && model->nl_options && !model->nl_options->named) {
        add_line(text,
                 "To see your own names, solve with symbolic_solver_labels=True in Pyomo or "
                 "option auxfiles rc in AMPL. From JuMP, write an .lp file for slater diagnose.");
    }
    return code;
}
