#include "report/integer.h"

#include "report/algebra/algebra.h"
#include "report/algebra/members.h"
#include "report/names.h"
#include "report/sections.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CASES_LISTED = 8, ROUNDINGS_LISTED = 4, LABEL_MARGIN = 2, CASE_ROOM = 3 };

static const char *number(Writer *writer, double value)
{
    return phrase(writer, "%s", numeral(value, FULL_DIGITS).text);
}

const char *relaxation_note(const Writer *writer, const slt_answer *answer)
{
    bool relaxed = slt_model_has_integers(writer->model) && !answer->integer_optimised;
    bool shown_feasible = answer->status == SLT_FEASIBLE && answer->integer_x;
    return relaxed && !shown_feasible ? " in the relaxation" : "";
}

static void say_integer_point_found(Writer *writer, const slt_answer *answer)
{
    const slt_model_info *info = slt_model_about(writer->model);
    if (answer->status == SLT_FEASIBLE) {
        say_also(writer, "The point found meets the integer restrictions.");
        return;
    }
    if (info->sense == SLT_NO_OBJECTIVE || !isfinite(answer->integer_objective)) {
        say_also(writer, "The integer model is feasible too.");
        return;
    }
    if (answer->status == SLT_OPTIMAL && answer->integer_objective == answer->objective) {
        say_also(writer, "An integer point reaches that value, so it is the integer optimum too.");
        return;
    }
    say_also(writer,
             "The integer model is feasible too: one integer point has %s = %s, which need not be "
             "the best.",
             info->objective_name, number(writer, answer->integer_objective));
}

void say_integer_status(Writer *writer, const slt_answer *answer)
{
    bool settled = answer->status == SLT_INFEASIBLE || answer->status == SLT_NONCONVEX;
    if (settled || !slt_model_has_integers(writer->model)) {
        return;
    }
    if (answer->integer_optimised) {
        double gap = fabs(answer->objective - answer->bound);
        if (answer->status == SLT_LIMIT && gap > 0) {
            say_also(writer, "That is a gap of %s%%.",
                     numeral(100 * gap / fmax(fabs(answer->objective), gap), 2).text);
        }
    } else if (answer->integer_status == SLT_INTEGER_FEASIBLE) {
        say_integer_point_found(writer, answer);
    } else if (answer->integer_status == SLT_INTEGER_UNKNOWN) {
        say_also(writer,
                 "The integer question is open: the search found neither an integer point nor a "
                 "proof that there is none.");
    } else {
        say_also(writer, "The integer restrictions were left out, and with them there may be no "
                         "feasible point.");
    }
}

void say_integer_point(Writer *writer, const slt_answer *answer)
{
    if (answer->integer_x && !answer->integer_optimised && answer->status != SLT_FEASIBLE) {
        say_values(writer, "An integer point", answer->integer_x);
    }
}

static const slt_rounding *rounding_of(const slt_conflict *conflict, slt_member member)
{
    for (int k = 0; k < conflict->rounding_count; k++) {
        slt_member other = conflict->roundings[k].member;
        if (other.kind == member.kind && other.index == member.index && other.side == member.side) {
            return &conflict->roundings[k];
        }
    }
    return NULL;
}

static const char *label_of(Writer *writer, const MemberGroup *group)
{
    return group_label(writer, group, writer->options.width - LABEL_MARGIN);
}

/* "Each of hours[1..6] moves in steps of 8, so ≤ 30 allows at most 3 whole steps, or 24." */
static void say_rounding(Writer *writer, const MemberGroup *group, const slt_rounding *rounding)
{
    slt_member member = rounding->member;
    bool upper = member.side == SLT_UPPER;
    const char *subject = phrase(
        writer, "%s%s", group->count > 1 ? phrase(writer, "each of the %d in ", group->count) : "",
        label_of(writer, group));
    const char *side = phrase(writer, "%s %s", relation_sign(member.side),
                              number(writer, member_side(writer->model, member)));
    if (rounding->divisor == 1) {
        say_also(writer, "As %s is a whole number, %s means %s %s.", subject, side,
                 relation_sign(member.side), number(writer, rounding->to));
        return;
    }
    double steps = round(rounding->to / rounding->divisor);
    say_also(writer, "As %s moves in steps of %s, %s %s %s whole step%s, or %s.", subject,
             number(writer, rounding->divisor), side, upper ? "allows at most" : "needs at least",
             number(writer, steps), fabs(steps) == 1 ? "" : "s", number(writer, rounding->to));
}

static void say_roundings(Writer *writer, const slt_conflict *conflict)
{
    Members members = {0};
    for (int k = 0; k < conflict->rounding_count; k++) {
        APPEND(members, conflict->roundings[k].member);
    }
    MemberGroups groups = group_members(writer, members.items, members.count, FOLD_ALIKE);
    int listed = listed_count(writer, groups.count, ROUNDINGS_LISTED);
    int left = members.count;
    for (int g = 0; g < listed; g++) {
        say_rounding(writer, &groups.items[g], rounding_of(conflict, groups.items[g].members[0]));
        left -= groups.items[g].count;
    }
    if (left > 0) {
        say_also(
            writer, "In the same way, %s to whole steps.",
            phrase(writer, "%s round%s", counted(writer, left, "more side"), left == 1 ? "s" : ""));
    }
    member_groups_free(&groups);
    free(members.items);
}

static int place_in(const slt_case *leaf, slt_member member)
{
    int k = 0;
    while (leaf->members[k].kind != member.kind || leaf->members[k].index != member.index ||
           leaf->members[k].side != member.side) {
        k++;
    }
    return k;
}

/* With no split, the proof is a count: what one family asks for, against what the rest allows. It
 * is told from rows that were not rounded, whose units are the user's. */
static void say_count(Writer *writer, const slt_conflict *conflict)
{
    const slt_case *leaf = conflict->cases;
    MemberGroups groups = group_members(writer, leaf->members, leaf->member_count, FOLD_FAMILIES);
    const MemberGroup *leading = NULL;
    double asked = 0;
    double unit = 1;
    for (int g = 0; g < groups.count; g++) {
        const MemberGroup *group = &groups.items[g];
        double sum = 0;
        double largest = 0;
        for (int k = 0; k < group->count; k++) {
            sum += group->members[k].multiplier * leaf->limits[place_in(leaf, group->members[k])];
            largest = fmax(largest, group->members[k].multiplier);
        }
        if (!rounding_of(conflict, group->members[0]) && fabs(sum) > fabs(asked)) {
            leading = group;
            asked = sum;
            unit = largest;
        }
    }
    if (leading) {
        bool upper = leading->members[0].side == SLT_UPPER;
        double left = asked + (upper ? leaf->excess : -leaf->excess);
        left = fabs(left) < 1e-12 * fabs(asked) ? 0 : left;
        say_also(writer, "So %s %s %s%s, but the rest %s %s.", label_of(writer, leading),
                 upper ? "allows at most" : "asks for at least", number(writer, asked / unit),
                 leading->count > 1 ? " in all" : "", upper ? "force at least" : "allow at most",
                 number(writer, left / unit));
    } else {
        say_also(writer, "No value is left that meets them all.");
    }
    member_groups_free(&groups);
}

static const char *set_case(Writer *writer, slt_split split, bool second)
{
    int count = 0;
    const slt_term *terms = slt_model_terms(writer->model, split.index, &count);
    Members zeros = {0};
    for (int k = 0; k < count; k++) {
        if (second ? terms[k].coefficient < split.above : terms[k].coefficient > split.below) {
            APPEND(zeros, (slt_member){SLT_BOUND, SLT_UPPER, terms[k].variable, NAN});
        }
    }
    MemberGroups groups = group_members(writer, zeros.items, zeros.count, FOLD_FAMILIES);
    const char *text = "";
    for (int g = 0; g < groups.count; g++) {
        text = phrase(writer, "%s%s = ", text, label_of(writer, &groups.items[g]));
    }
    member_groups_free(&groups);
    free(zeros.items);
    return phrase(writer, "%s0", text);
}

/* "on = 0", "n ≥ 4", "w[3] = 0". */
static const char *case_text(Writer *writer, slt_split split, bool second)
{
    if (split.kind == SLT_CONSTRAINT) {
        return set_case(writer, split, second);
    }
    const slt_variable *variable = slt_model_variable(writer->model, split.index);
    double value = second ? split.above : split.below;
    bool only = value == (second ? variable->upper : variable->lower);
    return phrase(writer, "%s %s %s", shown_name(writer, variable->name),
                  only ? "=" : relation_sign(second ? SLT_LOWER : SLT_UPPER),
                  number(writer, value));
}

/* The leaf's rows, and those of its bounds that are members of the conflict. */
static const char *broken_members(Writer *writer, const slt_conflict *conflict,
                                  const slt_case *leaf)
{
    Members broken = {0};
    for (int k = 0; k < leaf->member_count; k++) {
        slt_member member = leaf->members[k];
        bool listed = member.kind == SLT_CONSTRAINT;
        for (int m = 0; m < conflict->member_count && !listed; m++) {
            slt_member other = conflict->members[m];
            const slt_rounding *rounding = rounding_of(conflict, other);
            listed =
                other.kind == member.kind && other.index == member.index &&
                other.side == member.side &&
                leaf->limits[k] == (rounding ? rounding->to : member_side(writer->model, other));
        }
        if (listed) {
            APPEND(broken, member);
        }
    }
    MemberGroups groups = group_members(writer, broken.items, broken.count, FOLD_FAMILIES);
    int row_groups = 0;
    int bounds = 0;
    for (int g = 0; g < groups.count; g++) {
        bool bound = groups.items[g].members[0].kind == SLT_BOUND;
        row_groups += !bound;
        bounds += bound ? groups.items[g].count : 0;
    }
    int parts = row_groups + (bounds > 0);
    const char *text = parts > 0 ? "" : "the cases above";
    for (int g = 0; g < parts; g++) {
        const MemberGroup *group = &groups.items[g];
        const char *part = g < row_groups ? label_of(writer, group)
                           : bounds == 1
                               ? phrase(writer, "the bound on %s", label_of(writer, group))
                               : phrase(writer, "one of %d bounds", bounds);
        text = phrase(writer, "%s%s%s", text, g == 0 ? "" : g + 1 < parts ? ", " : " or ", part);
    }
    member_groups_free(&groups);
    free(broken.items);
    return text;
}

static void say_case_line(Writer *writer, int depth, const char *text)
{
    Pieces words = {0};
    for (const char *at = text; *at;) {
        const char *end = strchrnul(at, ' ');
        APPEND(words, phrase(writer, "%.*s", (int)(end - at), at));
        at = end + (*end != '\0');
    }
    int indent = INDENT * (depth + 1);
    int width = (int)fmax(writer->options.width - indent - INDENT, SHORTEST_STEM);
    Strings lines =
        flow_pieces(writer, &words, width, writer->options.complete ? words.count : CASE_ROOM);
    for (int k = 0; k < lines.count; k++) {
        say(writer, ROLE_ALGEBRA, "%*s%s", indent + (k > 0 ? INDENT : 0), "", lines.items[k]);
    }
    strings_free(&lines);
    free(words.items);
}

static void say_cases(Writer *writer, const slt_conflict *conflict, const slt_case *node, int depth)
{
    for (int half = 0; half < 2; half++) {
        const slt_case *child = half ? node->second : node->first;
        const char *condition = case_text(writer, node->split, half);
        if (child->first) {
            say_case_line(writer, depth, phrase(writer, "with %s:", condition));
            say_cases(writer, conflict, child, depth + 1);
        } else {
            say_case_line(
                writer, depth,
                phrase(writer, "%s breaks %s", condition, broken_members(writer, conflict, child)));
        }
    }
}

static int count_leaves(const slt_case *node)
{
    return node->first ? count_leaves(node->first) + count_leaves(node->second) : 1;
}

static void say_refutation(Writer *writer, const slt_conflict *conflict)
{
    const slt_case *root = conflict->cases;
    say_roundings(writer, conflict);
    int leaves = count_leaves(root);
    if (leaves == 1) {
        say_count(writer, conflict);
    } else if (leaves <= CASES_LISTED || writer->options.complete) {
        say_also(writer, "Each of these cases fails:");
        say_cases(writer, conflict, root, 0);
    } else {
        writer->shortened = true;
        say_also(writer, "Either %s or %s; going on like that gives %s, and each one fails.",
                 case_text(writer, root->split, false), case_text(writer, root->split, true),
                 counted(writer, leaves, "case"));
    }
}

void say_integer_conflict(Writer *writer, const slt_conflict *conflict, bool first)
{
    Notation notation = say_overview(writer, conflict->members, conflict->member_count);
    bool alone = conflict->member_count == 1;
    say(writer, ROLE_PROSE, "%s no integer point.", alone ? "It has" : "Together they have");
    if (conflict->cases) {
        say_refutation(writer, conflict);
    }
    say(writer, ROLE_PROSE,
        conflict->cases ? "This is proved in exact arithmetic."
                        : "This rests on a solver's search, which has no short proof.");
    if (!conflict->irreducible) {
        say_also(writer, "The set is not shown to be irreducible: some members may not be needed.");
    } else if (!alone) {
        say_also(writer, "Without any one of them the others have an integer point.");
    }
    if (first) {
        say_notation(writer, notation);
    }
    say_details(writer, conflict->members, conflict->member_count);
}
