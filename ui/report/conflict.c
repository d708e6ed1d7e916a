/* Conflicts with their contradictions. */
#include "report/algebra/algebra.h"
#include "report/algebra/member_group.h"
#include "report/algebra/members.h"
#include "report/integer.h"
#include "report/names.h"
#include "report/sections.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    CONFLICTS_IN_FULL = 3,
    CONFLICTS_BY_NAME = 8,
    LABEL_MARGIN = 2,
};

/* Rounding in the multipliers leaves this much of a sum's terms where the sum is 0. */
static const double CANCELLATION_NOISE = 1e-13;

/* A conflict seen as one family's demand against what the other members leave it. */
typedef struct Sum {
    slt_member *members; /* with multipliers scaled for reading */
    int count;
    double excess;
    bool linear, weighted;
} Sum;

static const char *size_phrase(Writer *writer, const slt_member *members, int count)
{
    int bounds = 0;
    for (int m = 0; m < count; m++) {
        bounds += members[m].kind == SLT_BOUND;
    }
    if (bounds == 0 || bounds == count) {
        return counted(writer, count, bounds ? "bound" : "constraint");
    }
    return phrase(writer, "%s and %s", counted(writer, count - bounds, "constraint"),
                  counted(writer, bounds, "bound"));
}

static bool is_curved(const slt_model *model, slt_member member)
{
    return member.kind == SLT_CONSTRAINT && !slt_model_constraint(model, member.index)->linear;
}

static double largest_share(const slt_model *model, const MemberGroup *group)
{
    double share = 0;
    for (int k = 0; k < group->count; k++) {
        slt_member member = group->members[k];
        share = fmax(share, fabs(member.multiplier * member_side(model, member)));
    }
    return share;
}

/* The family that the contradiction is told from: curved constraints before linear ones, those
 * before bounds and the background, and then the largest |multiplier·side|. "Asks for at least 0"
 * tells nothing, so a side of 0 comes last. */
static const MemberGroup *leading_group(Writer *writer, const MemberGroups *groups)
{
    enum { SIDE_OF_ZERO, BACKGROUND, BOUND, LINEAR, CURVED };
    const slt_model *model = writer->model;
    const MemberGroup *leading = NULL;
    int highest = -1;
    double largest = 0;
    for (int b = 0; b < groups->count; b++) {
        const MemberGroup *group = &groups->items[b];
        slt_member first = group->members[0];
        double share = largest_share(model, group);
        int rank = is_curved(model, first)        ? CURVED
                   : share == 0                   ? SIDE_OF_ZERO
                   : is_background(writer, first) ? BACKGROUND
                   : first.kind == SLT_BOUND      ? BOUND
                                                  : LINEAR;
        if (rank > highest || (rank == highest && share > largest)) {
            leading = group;
            highest = rank;
            largest = share;
        }
    }
    return leading;
}

static int by_place(const void *first, const void *second)
{
    const slt_member *a = first;
    const slt_member *b = second;
    if (a->kind != b->kind) {
        return a->kind == SLT_BOUND ? 1 : -1;
    }
    return a->index != b->index ? a->index - b->index : (int)a->side - (int)b->side;
}

/* Any positive multiple of the multipliers proves the same, so the leading family's largest is 1.
 */
static Sum scaled_sum(Writer *writer, const slt_conflict *conflict)
{
    int count = conflict->member_count;
    Sum sum = {ALLOCATE(slt_member, count), count, conflict->excess, true, conflict->excess > 0};
    memcpy(sum.members, conflict->members, (size_t)count * sizeof(slt_member));
    qsort(sum.members, (size_t)count, sizeof(slt_member), by_place);
    for (int m = 0; m < count; m++) {
        slt_member member = sum.members[m];
        sum.weighted = sum.weighted && member.multiplier >= 0;
        sum.linear = sum.linear && !is_curved(writer->model, member);
    }
    MemberGroups groups = group_members(writer, sum.members, count, FOLD_FAMILIES);
    const MemberGroup *leading = leading_group(writer, &groups);
    double unit = 0;
    for (int k = 0; leading && k < leading->count; k++) {
        unit = fmax(unit, leading->members[k].multiplier);
    }
    member_groups_free(&groups);
    sum.weighted = sum.weighted && unit > 0;
    for (int m = 0; m < count; m++) {
        sum.members[m].multiplier = sum.weighted ? sum.members[m].multiplier / unit : NAN;
    }
    sum.excess /= unit;
    return sum;
}

/* For a row on one variable against that variable's bound, both in the variable's own terms. */
static void say_crossed_bound(Writer *writer, slt_member row, slt_member bound, double coefficient)
{
    const slt_model *model = writer->model;
    double limit = member_side(model, row) / coefficient + 0.0;
    int digits = digits_apart(limit, member_side(model, bound));
    bool upper = bound.side == SLT_UPPER;
    say_also(writer, "That is, %s needs %s to be at %s %s, but its %s bound is %s.",
             shown_name(writer, member_label(model, row)),
             shown_name(writer, member_label(model, bound)), upper ? "least" : "most",
             numeral(limit, digits).text, upper ? "upper" : "lower",
             numeral(member_side(model, bound), digits).text);
}

/* "balance[1..4] asks for at least 1005 in all", or "stock must be at least 5". */
static const char *demand_phrase(Writer *writer, const MemberGroup *group, Numeral amount)
{
    bool upper = group->members[0].side == SLT_UPPER;
    const char *label = group_label(writer, group, writer->options.width - LABEL_MARGIN);
    if (group->members[0].kind == SLT_BOUND && group->count == 1) {
        return phrase(writer, "%s must be at %s %s", label, upper ? "most" : "least", amount.text);
    }
    if (group->members[0].kind == SLT_BOUND) {
        return phrase(writer, "the bounds on %s %s %s in all", label,
                      upper ? "allow at most" : "ask for at least", amount.text);
    }
    return phrase(writer, "%s %s %s%s", label, upper ? "allows at most" : "asks for at least",
                  amount.text, group->count > 1 ? " in all" : "");
}

static void say_shortfall(Writer *writer, const Sum *sum)
{
    const slt_member *members = sum->members;
    int term_count = 0;
    if (sum->linear && sum->count == 2 && members[0].kind != members[1].kind) {
        const slt_term *terms = slt_model_terms(writer->model, members[0].index, &term_count);
        if (term_count == 1) {
            say_crossed_bound(writer, members[0], members[1], terms[0].coefficient);
            return;
        }
    }
    MemberGroups groups = group_members(writer, members, sum->count, FOLD_FAMILIES);
    const MemberGroup *leading = leading_group(writer, &groups);
    if (groups.count > 1 && leading) {
        double asked = 0;
        for (int k = 0; k < leading->count; k++) {
            slt_member member = leading->members[k];
            asked += member.multiplier * member_side(writer->model, member);
        }
        bool upper = leading->members[0].side == SLT_UPPER;
        double left = asked + (upper ? sum->excess : -sum->excess);
        left = fabs(left) <= CANCELLATION_NOISE * fabs(asked) ? 0 : left;
        int digits = digits_apart(asked, left);
        bool one_other = sum->count - leading->count == 1;
        const MemberGroup *other = &groups.items[leading == groups.items];
        const char *others = one_other ? shown_name(writer, other->label) : "the rest";
        if (one_other && other->members[0].kind == SLT_BOUND) {
            others = phrase(writer, "%s %s %s", others, relation_sign(other->members[0].side),
                            exact_numeral(member_side(writer->model, other->members[0])).text);
        }
        say_also(writer, "That is, %s, but %s %s%s %s %s.",
                 demand_phrase(writer, leading, numeral(asked, digits)), others,
                 upper ? "force" : "allow", one_other ? "s" : "", upper ? "at least" : "at most",
                 numeral(left, digits).text);
    }
    member_groups_free(&groups);
}

static void say_contradiction(Writer *writer, const Sum *sum, Notation notation)
{
    Numeral excess = numeral(sum->excess, USUAL_DIGITS);
    const char *factors = notation.factors ? ", with these factors," : "";
    if (sum->count == 1 && sum->weighted) {
        say(writer, ROLE_PROSE, "Whatever values the variables take, it misses by %s or more.",
            excess.text);
    } else if (!sum->weighted) {
        say(writer, ROLE_PROSE, "No point satisfies %s.", sum->count == 1 ? "it" : "them all");
    } else if (!sum->linear) {
        say(writer, ROLE_PROSE,
            "Tangent planes show that their violations%s add up to %s or more at every point, "
            "where 0 or less is needed.",
            notation.bare_bounds ? ", suitably weighted," : factors, excess.text);
        say_shortfall(writer, sum);
    } else if (notation.bare_bounds) {
        say(writer, ROLE_PROSE, "The constraints%s add up to 0 ≤ -%s once the bounds are put in.",
            factors, excess.text);
        say_shortfall(writer, sum);
    } else {
        say(writer, ROLE_PROSE, "Their sum%s is 0 ≤ -%s: every variable cancels.", factors,
            excess.text);
        say_shortfall(writer, sum);
    }
}

static void say_proof(Writer *writer, const slt_conflict *conflict)
{
    const char *arithmetic = conflict->exact ? "exact" : "floating-point";
    if (conflict->member_count + conflict->domain_count == 1) {
        return;
    }
    if (conflict->irreducible) {
        say_also(writer, "Without any one of them the others can hold (proved in %s arithmetic).",
                 arithmetic);
    } else {
        say_also(writer,
                 "This is proved in %s arithmetic, but the set is not shown to be irreducible: "
                 "some members may not be needed.",
                 arithmetic);
    }
}

static bool has_equality(const slt_model *model, const slt_conflict *conflict)
{
    for (int m = 0; m < conflict->member_count; m++) {
        if (member_of_equality(model, conflict->members[m])) {
            return true;
        }
    }
    return false;
}

static void say_domain(Writer *writer, const slt_domain *domain)
{
    const slt_model *model = writer->model;
    const char *formula = "";
    for (int k = 0; k < domain->term_count && shown_width(formula) < writer->options.width; k++) {
        double size = fabs(domain->terms[k].coefficient);
        bool negative = domain->terms[k].coefficient < 0;
        formula =
            phrase(writer, "%s%s%s%s%s", formula,
                   k > 0      ? (negative ? " - " : " + ")
                   : negative ? "-"
                              : "",
                   size == 1 ? "" : exact_numeral(size).text, size == 1 ? "" : "*",
                   shown_name(writer, slt_model_variable(model, domain->terms[k].variable)->name));
    }
    const char *name = domain->function == SLT_OBJECTIVE
                           ? slt_model_about(model)->objective_name
                           : slt_model_constraint(model, domain->function)->name;
    const char *side =
        phrase(writer, " %s %s", relation_sign(SLT_LOWER), exact_numeral(domain->lower).text);
    const char *line =
        phrase(writer, "%*sthe domain of %s: %s", INDENT, "", shown_name(writer, name), formula);
    say(writer, ROLE_ALGEBRA, "%s%s",
        clipped(writer, line, writer->options.width - shown_width(side)), side);
}

static void say_domain_conflict(Writer *writer, const slt_conflict *conflict, const char *place)
{
    int count = conflict->member_count;
    begin_subject(writer, conflict->members, count)->conflict = conflict;
    say(writer, ROLE_HEADING, "Conflict%s: %s%s%s that cannot hold together", place,
        count > 0 ? size_phrase(writer, conflict->members, count) : "", count > 0 ? ", and " : "",
        counted(writer, conflict->domain_count, "domain condition"));
    end_subject(writer);
    Notation notation = count > 0 ? say_overview(writer, conflict->members, count) : (Notation){0};
    int listed = listed_count(writer, conflict->domain_count, CONFLICTS_BY_NAME);
    for (int k = 0; k < listed; k++) {
        say_domain(writer, &conflict->domains[k]);
    }
    say_more(writer, conflict->domain_count - listed, "domain condition");
    say(writer, ROLE_PROSE,
        "A logarithm or a root has a value only where its argument is positive, and no point meets "
        "all of these.");
    say_proof(writer, conflict);
    say_notation(writer, notation);
}

static void say_conflict(Writer *writer, const slt_answer *answer, int number)
{
    const slt_conflict *conflict = answer->conflicts[number];
    const char *place = answer->conflict_count > 1
                            ? phrase(writer, " %d of %d", number + 1, answer->conflict_count)
                            : "";
    if (conflict->domain_count > 0) {
        say_domain_conflict(writer, conflict, place);
        return;
    }
    begin_subject(writer, conflict->members, conflict->member_count)->conflict = conflict;
    say(writer, ROLE_HEADING, "Conflict%s%s: %s that %s", place,
        answer->marginal ? ", within the tolerance" : "",
        size_phrase(writer, conflict->members, conflict->member_count),
        conflict->member_count == 1 ? "cannot hold" : "cannot hold together");
    end_subject(writer);
    if (conflict->integer) {
        say_integer_conflict(writer, conflict, number == 0);
        return;
    }
    Sum sum = scaled_sum(writer, conflict);
    Notation notation = say_steps(writer, sum.members, sum.count);
    say_contradiction(writer, &sum, notation);
    say_proof(writer, conflict);
    if (number == 0) {
        say_notation(writer, notation);
    }
    if (number == 0 && has_equality(writer->model, conflict)) {
        say_also(writer, "Of an equality, only the side shown takes part.");
    }
    say_details(writer, sum.members, sum.count);
    free(sum.members);
}

static void say_conflict_names(Writer *writer, const slt_conflict *conflict, int number)
{
    MemberGroups groups =
        group_members(writer, conflict->members, conflict->member_count, FOLD_FAMILIES);
    const char *line = phrase(writer, "%*s%d: ", INDENT, "", number + 1);
    const char *separator = "";
    for (int b = 0; b < groups.count && shown_width(line) <= writer->options.width; b++) {
        const MemberGroup *group = &groups.items[b];
        if (group->members[0].kind == SLT_CONSTRAINT || conflict->member_count <= 2) {
            line = phrase(writer, "%s%s%s", line, separator, group->label);
            separator = ", ";
        }
    }
    const char *size = phrase(writer, " (%s)", counted(writer, conflict->member_count, "member"));
    begin_subject(writer, conflict->members, conflict->member_count);
    say(writer, ROLE_ALGEBRA, "%s%s",
        clipped(writer, line, writer->options.width - shown_width(size)), size);
    end_subject(writer);
    member_groups_free(&groups);
}

void say_conflicts(Writer *writer, const slt_answer *answer)
{
    int first = writer->report->first_conflict;
    int in_full = listed_count(writer, answer->conflict_count, CONFLICTS_IN_FULL);
    in_full = in_full > first ? in_full : first;
    for (int c = first; c < in_full; c++) {
        say_conflict(writer, answer, c);
    }
    int others = answer->conflict_count - in_full;
    if (others <= 0) {
        return;
    }
    say(writer, ROLE_HEADING, "Conflicts %d to %d", in_full + 1, answer->conflict_count);
    int named = listed_count(writer, others, CONFLICTS_BY_NAME);
    for (int c = in_full; c < in_full + named; c++) {
        say_conflict_names(writer, answer->conflicts[c], c);
    }
    say_more(writer, others - named, "conflict");
}
