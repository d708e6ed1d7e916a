/* "Raise X from a to b", and what that costs. */
#include "report/algebra/algebra.h"
#include "report/fold.h"
#include "report/names.h"
#include "report/sections.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { CHANGE_LINES = 8, MOST_UNFOLDED = 8, NAMES_WIDTH = 60 };

static const struct {
    const char *name, *aim, *total;
} NORMS[] = {
    [SLT_NORM_L1] = {"l1", "the least total change", "The moves add up to"},
    [SLT_NORM_L2] = {"l2", "the least sum of squares", "The squares of the moves add up to"},
    [SLT_NORM_LINF] = {"linf", "the least largest change", "The largest move is"},
    [SLT_NORM_COUNT] = {"count", "the fewest changes", "The number of changes is"},
};

/* Changes of one family in one direction. */
typedef struct ChangeGroup {
    const slt_change *first;
    const char **names;
    const Group *positions; /* among the changes */
    int count;
    double total, least, most;
    bool alike; /* all from one value to one value */
} ChangeGroup;

static double change_weight(const slt_model *model, const slt_change *change)
{
    int index = change->member.index;
    return change->member.kind == SLT_BOUND ? slt_model_variable(model, index)->weight
                                            : slt_model_constraint(model, index)->weight;
}

static ChangeGroup change_group(Writer *writer, const slt_change *changes, const Group *group)
{
    const slt_change *first = &changes[group->items[0]];
    ChangeGroup moves = {.first = first, .count = group->count, .least = INFINITY, .alike = true};
    moves.names = ALLOCATE(const char *, group->count);
    moves.positions = group;
    for (int k = 0; k < group->count; k++) {
        const slt_change *change = &changes[group->items[k]];
        double move = fabs(change->to - change->from);
        moves.names[k] = member_label(writer->model, change->member);
        moves.total += move;
        moves.least = fmin(moves.least, move);
        moves.most = fmax(moves.most, move);
        moves.alike = moves.alike && change->from == first->from && change->to == first->to;
    }
    return moves;
}

static int by_total(const void *first, const void *second)
{
    const ChangeGroup *a = first;
    const ChangeGroup *b = second;
    return a->total != b->total ? (a->total < b->total) - (a->total > b->total)
                                : (a->first > b->first) - (a->first < b->first);
}

static const char *amount_phrase(Writer *writer, const ChangeGroup *moves)
{
    const slt_change *change = moves->first;
    Numeral least = numeral(moves->least, BRIEF_DIGITS);
    Numeral most = numeral(moves->most, BRIEF_DIGITS);
    if (moves->alike) {
        return phrase(writer, "from %s to %s", exact_numeral(change->from).text,
                      exact_numeral(change->to).text);
    }
    if (strtod(least.text, NULL) == strtod(most.text, NULL)) {
        return phrase(writer, "by %s each", numeral(moves->most, USUAL_DIGITS).text);
    }
    return phrase(writer, "by %s to %s each", least.text, most.text);
}

static void say_change_group(Writer *writer, const ChangeGroup *moves)
{
    slt_member member = moves->first->member;
    bool upper = member.side == SLT_UPPER;
    const char *what = "";
    if (member.kind == SLT_BOUND) {
        what = upper ? "the upper bound of " : "the lower bound of ";
    }
    const char *size =
        phrase(writer, "%s%s", upper ? "+" : "-", numeral(moves->total, USUAL_DIGITS).text);
    double weight = change_weight(writer->model, moves->first);
    if (moves->count > 1) {
        size = phrase(writer, "%s in all", size);
    } else if (weight != 1) {
        size = phrase(writer, "%s, weight %s", size, numeral(weight, USUAL_DIGITS).text);
    }
    const char *start = phrase(writer, "%*s%s %s", INDENT, "", upper ? "raise" : "lower", what);
    const char *end = phrase(writer, "%s (%s)", amount_phrase(writer, moves), size);
    int room = writer->options.width - shown_width(start);
    const char *label = moves->count == 1 && writer->options.complete
                            ? plain_name(writer, moves->names[0])
                            : names_within(writer, moves->names, moves->count, room);
    if (shown_width(label) + 1 + shown_width(end) <= room) {
        say(writer, ROLE_ALGEBRA, "%s%s %s", start, label, end);
    } else {
        say(writer, ROLE_ALGEBRA, "%s%s", start, label);
        say(writer, ROLE_ALGEBRA, "%*s%s", 2 * INDENT, "", end);
    }
}

/* A row that is only one of c287, c288 and so on tells nothing by its name. */
static bool is_merely_numbered(Writer *writer, slt_member member)
{
    const char *name = plain_name(writer, member_label(writer->model, member));
    if (member.kind == SLT_BOUND || has_indices(name)) {
        return false;
    }
    const slt_constraint *next = slt_model_constraint(writer->model, member.index + 1);
    next = next ? next : slt_model_constraint(writer->model, member.index - 1);
    return next && strcmp(name_skeleton(writer, name),
                          name_skeleton(writer, plain_name(writer, next->name))) == 0;
}

static void say_mended_row(Writer *writer, const slt_change *change)
{
    const char *lead = phrase(writer, "%*sgiving ", 2 * INDENT, "");
    Pieces pieces = body_pieces(writer, change->member, true);
    const char *side =
        phrase(writer, "%s %s", relation_sign(change->member.side), exact_numeral(change->to).text);
    APPEND(pieces, side);
    Strings lines = flow_pieces(writer, &pieces, writer->options.width - shown_width(lead), 1);
    say(writer, ROLE_ALGEBRA, "%s%s", lead, lines.items[0]);
    strings_free(&lines);
    free(pieces.items);
}

void say_changes(Writer *writer, const slt_change *changes, int change_count)
{
    int count = change_count;
    bool folded = !writer->options.complete && count > MOST_UNFOLDED;
    const char **keys = ALLOCATE(const char *, count);
    for (int k = 0; k < count; k++) {
        slt_member member = changes[k].member;
        const char *name = member_label(writer->model, member);
        keys[k] = phrase(writer, "%d%d %s", member.kind, member.side,
                         folded ? name_skeleton(writer, name) : name);
    }
    Groups groups = group_by_key(keys, count);
    ChangeGroup *all_moves = ALLOCATE(ChangeGroup, groups.count);
    for (int g = 0; g < groups.count; g++) {
        all_moves[g] = change_group(writer, changes, &groups.items[g]);
        writer->shortened = writer->shortened || !all_moves[g].alike;
    }
    if (folded) {
        qsort(all_moves, (size_t)groups.count, sizeof *all_moves, by_total);
    }
    int listed = listed_count(writer, groups.count, CHANGE_LINES);
    for (int g = 0; g < listed; g++) {
        Subject *subject = begin_subject(writer, NULL, 0);
        for (int k = 0; k < all_moves[g].count; k++) {
            slt_change change = changes[all_moves[g].positions->items[k]];
            APPEND(subject->members, change.member);
            APPEND(subject->changes, change);
        }
        say_change_group(writer, &all_moves[g]);
        if (change_count <= MOST_UNFOLDED &&
            is_merely_numbered(writer, all_moves[g].first->member)) {
            say_mended_row(writer, all_moves[g].first);
        }
        end_subject(writer);
        count -= all_moves[g].count;
    }
    say_more(writer, count, "side");
    for (int g = 0; g < groups.count; g++) {
        free(all_moves[g].names);
    }
    free(all_moves);
    groups_free(&groups);
    free(keys);
}

static const char *held_phrase(const slt_repair *repair)
{
    return repair->held_equalities && repair->held_bounds
               ? " while the equalities and the bounds are held fixed"
           : repair->held_equalities ? " while the equalities are held fixed"
           : repair->held_bounds     ? " while the bounds are held fixed"
                                     : "";
}

static void say_cost(Writer *writer, const slt_repair *repair)
{
    const slt_model_info *info = slt_model_about(writer->model);
    bool weighted = false;
    bool equalities = false;
    for (int k = 0; k < repair->change_count; k++) {
        weighted = weighted || change_weight(writer->model, &repair->changes[k]) != 1;
        equalities = equalities || member_of_equality(writer->model, repair->changes[k].member);
    }
    say(writer, ROLE_PROSE, "%s %s%s%s", NORMS[repair->norm].total,
        numeral(repair->total, USUAL_DIGITS).text, weighted ? " (weighted)" : "",
        repair->least ? phrase(writer, ", and no repair does with less%s.", held_phrase(repair))
                      : ". It is not proved least, so a smaller repair may exist.");
    if (info->sense != SLT_NO_OBJECTIVE && isfinite(repair->objective)) {
        say_also(writer, "%s the mended model, %s is %s.",
                 repair->any_point ? "At one point of" : "In", info->objective_name,
                 repair->norm == SLT_NORM_COUNT ? numeral(repair->objective, USUAL_DIGITS + 1).text
                                                : edge_objective(writer, repair->objective));
    } else if (info->sense != SLT_NO_OBJECTIVE && repair->x) {
        say_also(writer, "The mended model is feasible, but no best value of %s was found in it.",
                 info->objective_name);
    }
    if (equalities) {
        say_also(writer, "An equality becomes a range: only one side moves.");
    }
}

static void say_repair_under(Writer *writer, const slt_repair *repair, const char *heading)
{
    Subject *subject = begin_subject(writer, NULL, 0);
    for (int k = 0; k < repair->change_count; k++) {
        APPEND(subject->members, repair->changes[k].member);
        APPEND(subject->changes, repair->changes[k]);
    }
    say(writer, ROLE_HEADING, "%s", heading);
    end_subject(writer);
    say_changes(writer, repair->changes, repair->change_count);
    say_cost(writer, repair);
}

void say_repair(Writer *writer, const slt_repair *repair)
{
    if (repair->change_count == 0) {
        say(writer, ROLE_PROSE,
            "There is nothing to repair: the model counts as feasible as it stands.");
        return;
    }
    say_repair_under(
        writer, repair,
        phrase(writer, "Repair with %s (%s)", NORMS[repair->norm].aim, NORMS[repair->norm].name));
}

void say_alternative(Writer *writer, const slt_repair *repair)
{
    const slt_repair *other = repair->alternative;
    if (!other) {
        return;
    }
    bool bounds = false;
    bool equalities = false;
    for (int k = 0; k < other->change_count; k++) {
        bounds |= other->changes[k].member.kind == SLT_BOUND;
        equalities |= member_of_equality(writer->model, other->changes[k].member);
    }
    say_repair_under(writer, other,
                     phrase(writer, "Another repair, which moves %s",
                            bounds && equalities ? "equalities and bounds"
                            : bounds             ? "bounds"
                            : equalities         ? "equalities"
                                                 : "inequalities only"));
}

/* A side that a least repair moves is in some conflict, except in the norm linf, where the
 * objective moves sides too. */
void say_hidden_faults(Writer *writer, const slt_answer *answer)
{
    const slt_repair *repair = answer->repair;
    if (!repair->least || repair->norm == SLT_NORM_LINF || answer->conflict_count == 0) {
        return;
    }
    bool *in_conflict = ALLOCATE(bool, slt_model_about(writer->model)->constraint_count);
    for (int c = 0; c < answer->conflict_count; c++) {
        for (int m = 0; m < answer->conflicts[c]->member_count; m++) {
            slt_member member = answer->conflicts[c]->members[m];
            if (member.kind == SLT_CONSTRAINT) {
                in_conflict[member.index] = true;
            }
        }
    }
    const char **names = ALLOCATE(const char *, repair->change_count);
    int count = 0;
    for (int k = 0; k < repair->change_count; k++) {
        slt_member member = repair->changes[k].member;
        if (member.kind == SLT_CONSTRAINT && !in_conflict[member.index]) {
            names[count++] = member_label(writer->model, member);
        }
    }
    if (count > 0) {
        say_also(writer, "More is wrong than is shown above: %s %s in other conflicts.",
                 names_within(writer, names, count, NAMES_WIDTH),
                 count == 1 ? "takes part" : "take part");
    }
    free(names);
    free(in_conflict);
}

/* An unmarked equality turns soft when it must, so only marks and bounds can bar a repair. */
static bool is_immovable(const slt_model *model, slt_member member)
{
    return member.kind == SLT_BOUND ? !slt_model_variable(model, member.index)->soft_bounds
                                    : slt_model_constraint(model, member.index)->mark == SLT_HARD;
}

static void say_advice(Writer *writer, const slt_conflict *conflict, const char *which)
{
    const char *names[] = {[SLT_CONSTRAINT] = NULL, [SLT_BOUND] = NULL};
    for (int m = conflict->member_count - 1; m >= 0; m--) {
        names[conflict->members[m].kind] =
            plain_name(writer, member_label(writer->model, conflict->members[m]));
    }
    say(writer, ROLE_HEADING, "No repair is possible");
    say(writer, ROLE_PROSE,
        "Every member of %s is hard, and a repair moves only soft ones. Let one of them move:",
        which);
    if (names[SLT_CONSTRAINT]) {
        say_also(writer, "use --soft on a constraint (say, %s)%s", names[SLT_CONSTRAINT],
                 names[SLT_BOUND] ? ", or" : ".");
    }
    if (names[SLT_BOUND]) {
        say_also(writer, "use --soft-bounds on a variable (say, %s).", names[SLT_BOUND]);
    }
    say_also(writer, "At the prompt, that is `soft %s%s`.", names[SLT_CONSTRAINT] ? "" : "bounds ",
             names[names[SLT_CONSTRAINT] ? SLT_CONSTRAINT : SLT_BOUND]);
}

void say_why_no_repair(Writer *writer, const slt_answer *answer)
{
    for (int c = 0; c < answer->conflict_count && answer->status == SLT_INFEASIBLE; c++) {
        const slt_conflict *conflict = answer->conflicts[c];
        bool immovable = conflict->member_count > 0;
        for (int m = 0; m < conflict->member_count; m++) {
            immovable = immovable && is_immovable(writer->model, conflict->members[m]);
        }
        if (immovable) {
            say_advice(writer, conflict,
                       answer->conflict_count > 1 ? phrase(writer, "conflict %d", c + 1)
                                                  : "this conflict");
            return;
        }
    }
}
