/* Conflicts with their contradictions. */
#include "report/algebra/algebra.h"
#include "report/algebra/member_group.h"
#include "report/algebra/members.h"
#include "report/algebra/pattern.h"
#include "report/fold.h"
#include "report/integer.h"
#include "report/names.h"
#include "report/sections.h"
#include "support/buffer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    CONFLICTS_IN_FULL = 3,
    CONFLICTS_BY_NAME = 8,
    LARGEST_COMPARED = 500, /* members of a conflict that is compared with the others */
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
    bool rewritten; /* the excess is in the units of a convex form */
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

bool side_is_rewritten(const slt_model *model, const slt_answer *answer, slt_member side)
{
    if (!answer->convexity_proved || !is_curved(model, side) ||
        !isfinite(member_side(model, side))) {
        return false;
    }
    slt_curvature curvature = slt_model_curvature(model, side.index);
    return curvature != SLT_AFFINE &&
           curvature != (side.side == SLT_UPPER ? SLT_CONVEX : SLT_CONCAVE);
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
    Sum sum = {ALLOCATE(slt_member, count), count, conflict->excess, true,
               conflict->excess > 0,        false};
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
    if (sum->count == 2 && members[0].kind == SLT_BOUND && members[0].index == members[1].index) {
        say_also(writer, "That is, the lower bound of %s is above its upper bound.",
                 shown_name(writer, member_label(writer->model, members[0])));
        return;
    }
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
    if (sum->rewritten) {
        say(writer, ROLE_PROSE,
            "No point satisfies them all, as tangent planes show once the curved ones are written "
            "as convex functions.");
    } else if (sum->count == 1 && sum->weighted) {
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
    say(writer, ROLE_HEADING, "Conflict%s: %s%s%s, which cannot hold together", place,
        count > 0 ? size_phrase(writer, conflict->members, count) : "", count > 0 ? " with " : "",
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
    for (int m = 0; m < sum.count && !sum.rewritten; m++) {
        sum.rewritten = side_is_rewritten(writer->model, answer, sum.members[m]);
    }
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

/* Equal for conflicts that differ only in their indices and sides, as one in each hour does. */
static const char *form_key(Writer *writer, const slt_conflict *conflict, int number)
{
    if (conflict->member_count > LARGEST_COMPARED) {
        return phrase(writer, "%d", number);
    }
    Buffer key = {0};
    for (int m = 0; m < conflict->member_count; m++) {
        slt_member member = conflict->members[m];
        const char *name = plain_name(writer, member_label(writer->model, member));
        buffer_format(&key, "%d%d %s\n", member.kind, member.side,
                      !has_indices(name)         ? name
                      : member.kind == SLT_BOUND ? name_skeleton(writer, name)
                                                 : shape_key(writer, member.index));
    }
    return keep(writer, buffer_take(&key));
}

/* The conflicts of one form from position `start` on, by their constraints' names. */
static void say_conflict_names(Writer *writer, const slt_answer *answer, const Group *form,
                               int start)
{
    Members members = {0};
    ARRAY(const char *) names = {0};
    for (int k = start; k < form->count; k++) {
        const slt_conflict *conflict = answer->conflicts[form->items[k]];
        for (int m = 0; m < conflict->member_count; m++) {
            APPEND(members, conflict->members[m]);
            if (conflict->members[m].kind == SLT_CONSTRAINT || m == 0) {
                APPEND(names, member_label(writer->model, conflict->members[m]));
            }
        }
    }
    const char *lead =
        start > 0 ? phrase(writer, "%s like conflict %d:", count_numeral(form->count - start).text,
                           form->items[0] + 1)
        : form->count > 1 ? phrase(writer, "conflict %d and %s like it:", form->items[0] + 1,
                                   count_numeral(form->count - 1).text)
                          : phrase(writer, "conflict %d, of %s:", form->items[0] + 1,
                                   counted(writer, members.count, "member"));
    int room = writer->options.width - 2 * INDENT;
    const char *list = names.count ? names_within(writer, names.items, names.count, room) : "";
    begin_subject(writer, members.items, members.count);
    if (shown_width(lead) + shown_width(list) <= room) {
        say(writer, ROLE_ALGEBRA, "%*s%s %s", INDENT, "", lead, list);
    } else {
        say(writer, ROLE_ALGEBRA, "%*s%s", INDENT, "", lead);
        say(writer, ROLE_ALGEBRA, "%*s%s", 2 * INDENT, "", list);
    }
    end_subject(writer);
    free(names.items);
    free(members.items);
}

/* A short report gives the first few forms in full, once each, and names the other conflicts. */
void say_conflicts(Writer *writer, const slt_answer *answer)
{
    int count = answer->conflict_count;
    int first = writer->report->first_conflict;
    if (writer->options.complete || count <= 2) {
        for (int c = first; c < count; c++) {
            say_conflict(writer, answer, c);
        }
        return;
    }
    const char **keys = ALLOCATE(const char *, count);
    for (int c = 0; c < count; c++) {
        keys[c] = form_key(writer, answer->conflicts[c], c);
    }
    Groups forms = group_by_key(keys, count);
    int *told = ALLOCATE(int, forms.count); /* how many of each form's conflicts */
    int in_full = listed_count(writer, forms.count, CONFLICTS_IN_FULL);
    int others = count;
    for (int g = 0; g < forms.count; g++) {
        while (told[g] < forms.items[g].count && forms.items[g].items[told[g]] < first) {
            told[g]++;
        }
        if (told[g] == 0 && g < in_full) {
            say_conflict(writer, answer, forms.items[g].items[told[g]++]);
        }
        others -= told[g];
    }
    if (others > 0) {
        writer->shortened = true;
        say(writer, ROLE_HEADING, "%s", counted(writer, others, "more conflict"));
    }
    for (int g = 0, lines = 0; g < forms.count && lines < CONFLICTS_BY_NAME; g++) {
        if (told[g] < forms.items[g].count) {
            say_conflict_names(writer, answer, &forms.items[g], told[g]);
            others -= forms.items[g].count - told[g];
            lines++;
        }
    }
    say_more(writer, others, "conflict");
    free(told);
    groups_free(&forms);
    free(keys);
}
