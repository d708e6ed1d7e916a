#include "report/members.h"

#include "report/fold.h"
#include "report/member_group.h"
#include "report/pattern.h"
#include "support/buffer.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    /* With the verdict and a heading above it, the table ends by line 14 of a screen. */
    MEMBER_LINES = 10,
    MOST_UNFOLDED = 4, /* members that read best one by one */
    SIDE_DIGITS = 15,
    GAP = 2,
    MOST_FORMULA_LINES = 3,
};

/* A factor this near 1 would be printed as 1. */
static const double UNIT_FACTOR_TOLERANCE = 5e-4;

typedef struct MemberTable {
    Writer *writer;
    Strings lines;
    bool factors, bound_factors, letters;
    int factor_width, label_width;
    int spare_lines; /* left for wrapping long formulas; INT_MAX to shorten nothing */
} MemberTable;

static bool has_factor(const slt_member *members, int count, slt_kind kind)
{
    for (int m = 0; m < count; m++) {
        if (members[m].kind == kind && fabs(members[m].multiplier - 1) > UNIT_FACTOR_TOLERANCE) {
            return true;
        }
    }
    return false;
}

static const char *range_text(Writer *writer, double least, double most, int digits)
{
    Numeral from = numeral(least, digits);
    Numeral to = numeral(most, digits);
    return strcmp(from.text, to.text) == 0 ? phrase(writer, "%s", from.text)
                                           : phrase(writer, "(%s to %s)", from.text, to.text);
}

static const char *factor_text(Writer *writer, const MemberGroup *group)
{
    double least = INFINITY;
    double most = -INFINITY;
    for (int k = 0; k < group->count; k++) {
        least = fmin(least, group->members[k].multiplier);
        most = fmax(most, group->members[k].multiplier);
    }
    int digits = writer->options.complete && group->count == 1 ? USUAL_DIGITS : BRIEF_DIGITS;
    return phrase(writer, "%s ×", range_text(writer, least, most, digits));
}

static const char *side_text(Writer *writer, const slt_member *members, int count)
{
    double least = INFINITY;
    double most = -INFINITY;
    for (int k = 0; k < count; k++) {
        least = fmin(least, member_side(writer->model, members[k]));
        most = fmax(most, member_side(writer->model, members[k]));
    }
    return phrase(writer, "%s %s", relation_sign(members[0].side),
                  range_text(writer, least, most, least == most ? SIDE_DIGITS : USUAL_DIGITS));
}

/* The formula that the group shares, or else its first as an example. */
static Pieces group_pieces(MemberTable *table, const MemberGroup *group, bool folded)
{
    Writer *writer = table->writer;
    Pieces pieces = {0};
    if (group->count > 1) {
        pieces = pattern_pieces(writer, group->members, group->count);
    }
    bool shared = pieces.count > 0;
    table->letters = table->letters || shared;
    if (!shared) {
        pieces = body_pieces(writer, group->members[0], folded);
    }
    if (!shared && group->count > 1) {
        pieces.items[0] = has_indices(group->names[0])
                              ? phrase(writer, "e.g. %s", pieces.items[0])
                              : phrase(writer, "e.g. %s: %s", group->names[0], pieces.items[0]);
    }
    APPEND(pieces, side_text(writer, group->members, shared ? group->count : 1));
    return pieces;
}

static void add_constraint(MemberTable *table, const MemberGroup *group)
{
    Writer *writer = table->writer;
    bool whole = table->spare_lines == INT_MAX;
    int label_start = INDENT + table->factor_width;
    int formula_start = label_start + table->label_width + GAP;
    const char *factor = table->factors ? phrase(writer, "%s ", factor_text(writer, group)) : "";
    const char *label =
        whole ? group->label : group_label(writer, group, writer->options.width - label_start);
    const char *head =
        phrase(writer, "%*s%s%s", label_start - shown_width(factor), "", factor, label);
    if (shown_width(label) > table->label_width) {
        APPEND(table->lines, must_copy(head));
        head = "";
    }
    Pieces pieces = group_pieces(table, group, !whole);
    int most =
        table->spare_lines < MOST_FORMULA_LINES ? 1 + table->spare_lines : MOST_FORMULA_LINES;
    Strings lines =
        flow_pieces(writer, &pieces, writer->options.width - formula_start, whole ? INT_MAX : most);
    table->spare_lines -= whole ? 0 : lines.count - 1;
    for (int k = 0; k < lines.count; k++) {
        APPEND(table->lines,
               must_format("%s%*s%s", head, formula_start - shown_width(head), "", lines.items[k]));
        head = "";
    }
    strings_free(&lines);
    free(pieces.items);
}

static const char *bound_text(MemberTable *table, const MemberGroup *group, int width)
{
    Writer *writer = table->writer;
    const char *side = side_text(writer, group->members, group->count);
    if (!table->bound_factors || !has_factor(group->members, group->count, SLT_BOUND)) {
        return phrase(writer, "%s %s", group_label(writer, group, width - shown_width(side) - 2),
                      side);
    }
    const char *factor = factor_text(writer, group);
    int room = width - shown_width(factor) - shown_width(side) - (int)strlen(" ( );");
    return phrase(writer, "%s (%s %s)", factor, group_label(writer, group, room), side);
}

/* Bounds are short, so they share lines. Returns how many found no room. */
static int add_bounds(MemberTable *table, const MemberGroups *groups, int most_lines)
{
    Writer *writer = table->writer;
    const char *lead = "bounds: ";
    int start = INDENT + (int)strlen(lead);
    int width = writer->options.width - start;
    int used = 0;
    int left_out = 0;
    int lines = 0;
    for (int b = 0; b < groups->count; b++) {
        const MemberGroup *group = &groups->items[b];
        if (group->members[0].kind != SLT_BOUND) {
            continue;
        }
        const char *text = bound_text(table, group, most_lines == INT_MAX ? INT_MAX : width);
        used += shown_width(text) + 2;
        bool new_line = lines == 0 || used > width;
        if (new_line && lines == most_lines) {
            left_out += group->count;
        } else if (new_line) {
            APPEND(table->lines, must_format("%*s%s", start, lines++ ? "" : lead, text));
            used = shown_width(text);
        } else {
            char **last = &table->lines.items[table->lines.count - 1];
            *last = must_format("%s; %s", keep(writer, *last), text);
        }
    }
    return left_out;
}

static MemberTable member_table_start(Writer *writer, const MemberGroups *groups, int most_shown)
{
    MemberTable table = {.writer = writer};
    for (int b = 0; b < groups->count; b++) {
        const MemberGroup *group = &groups->items[b];
        table.factors = table.factors || has_factor(group->members, group->count, SLT_CONSTRAINT);
    }
    int widest_label = writer->options.width * (table.factors ? 3 : 4) / 10;
    for (int b = 0; b < groups->count && most_shown > 0; b++) {
        const MemberGroup *group = &groups->items[b];
        if (group->members[0].kind == SLT_BOUND) {
            continue;
        }
        most_shown--;
        int width = shown_width(group->label);
        if (width > table.label_width && width <= widest_label) {
            table.label_width = width;
        }
        width = table.factors ? shown_width(factor_text(writer, group)) + 1 : 0;
        table.factor_width = width > table.factor_width ? width : table.factor_width;
    }
    return table;
}

/* The table in one folding. It may stop once it has more than `most_lines`. */
static MemberTable lay_out(Writer *writer, const slt_member *members, int count, Folding folding,
                           int most_lines, int spare_lines)
{
    MemberGroups groups = group_members(writer, members, count, folding);
    MemberTable table = member_table_start(writer, &groups, most_lines);
    /* A bound's factor is whatever cancels its variable, so a folded table does without it. */
    table.bound_factors = folding == FOLD_NOTHING;
    table.spare_lines = spare_lines;
    for (int b = 0; b < groups.count && table.lines.count <= most_lines; b++) {
        if (groups.items[b].members[0].kind == SLT_CONSTRAINT) {
            add_constraint(&table, &groups.items[b]);
        }
    }
    add_bounds(&table, &groups, most_lines == INT_MAX ? INT_MAX : most_lines + 1);
    member_groups_free(&groups);
    return table;
}

typedef struct Ranked {
    MemberGroup group;
    double share;
    int position;
} Ranked;

static int by_share(const void *first, const void *second)
{
    const Ranked *a = first;
    const Ranked *b = second;
    return a->share != b->share ? (a->share < b->share) - (a->share > b->share)
                                : a->position - b->position;
}

/* Sorts the groups by Σ |multiplier·side|, largest first: those are the numbers to look at. */
static void rank_groups(const slt_model *model, MemberGroups *groups)
{
    Ranked *ranked = ALLOCATE(Ranked, groups->count);
    for (int b = 0; b < groups->count; b++) {
        ranked[b] = (Ranked){groups->items[b], 0, b};
        for (int k = 0; k < groups->items[b].count; k++) {
            slt_member member = groups->items[b].members[k];
            double factor = isnan(member.multiplier) ? 1 : member.multiplier;
            ranked[b].share += fabs(factor * member_side(model, member));
        }
    }
    qsort(ranked, (size_t)groups->count, sizeof *ranked, by_share);
    for (int b = 0; b < groups->count; b++) {
        groups->items[b] = ranked[b].group;
    }
    free(ranked);
}

static void add_remainder(MemberTable *table, int constraints, int bounds, const char *names)
{
    Writer *writer = table->writer;
    Buffer line = {0};
    buffer_format(&line, "%*s… and ", INDENT, "");
    if (bounds > 0) {
        buffer_format(&line, "%s%s", counted(writer, bounds, "more bound"),
                      constraints > 0 ? " and " : "");
    }
    if (constraints > 0) {
        buffer_format(&line, "%s: %s", counted(writer, constraints, "more constraint"), names);
    }
    const char *text = keep(writer, buffer_take(&line));
    APPEND(table->lines, must_copy(clipped(writer, text, writer->options.width)));
}

/* When no folding fits: the leading families, and a line for the rest. */
static MemberTable lay_out_leading(Writer *writer, const slt_member *members, int count,
                                   int most_lines)
{
    MemberGroups groups = group_members(writer, members, count, FOLD_FAMILIES);
    rank_groups(writer->model, &groups);
    int bound_lines = 0;
    for (int m = 0; m < count && bound_lines < most_lines / 4; m++) {
        bound_lines += members[m].kind == SLT_BOUND;
    }
    int room = most_lines - 1 - bound_lines;
    MemberTable table = member_table_start(writer, &groups, room);
    ARRAY(const char *) names = {0};
    for (int b = 0; b < groups.count; b++) {
        const MemberGroup *group = &groups.items[b];
        if (group->members[0].kind == SLT_BOUND) {
            continue;
        }
        int lines = shown_width(group->label) > table.label_width ? 2 : 1;
        if (names.count == 0 && table.lines.count + lines <= room) {
            add_constraint(&table, group);
            continue;
        }
        for (int k = 0; k < group->count; k++) {
            APPEND(names, group->names[k]);
        }
    }
    int bounds = add_bounds(&table, &groups, most_lines - 1 - table.lines.count);
    if (names.count + bounds > 0) {
        add_remainder(&table, names.count, bounds, folded_names(writer, names.items, names.count));
    }
    free(names.items);
    member_groups_free(&groups);
    return table;
}

static void say_member_table(MemberTable *table)
{
    for (int k = 0; k < table->lines.count; k++) {
        say(table->writer, ROLE_ALGEBRA, "%s", table->lines.items[k]);
    }
    strings_free(&table->lines);
}

static Notation notation_of(const MemberTable *table, const slt_member *members, int count)
{
    bool bound_factors = has_factor(members, count, SLT_BOUND);
    return (Notation){
        .letters = table->letters,
        .factors = table->factors || (bound_factors && table->bound_factors),
        .bare_bounds = bound_factors && !table->bound_factors,
    };
}

/* The lines left over when each formula has one; below 0 if the table does not fit. */
static int lines_to_spare(Writer *writer, const slt_member *members, int count, Folding folding,
                          int most_lines)
{
    bool shortened = writer->shortened;
    MemberTable trial = lay_out(writer, members, count, folding, most_lines, 0);
    int spare = most_lines - trial.lines.count;
    strings_free(&trial.lines);
    writer->shortened = shortened;
    return spare;
}

static Notation say_folded(Writer *writer, const slt_member *members, int count, int most_lines)
{
    Folding folding = count <= MOST_UNFOLDED ? FOLD_NOTHING : FOLD_ALIKE;
    int spare = lines_to_spare(writer, members, count, folding, most_lines);
    /* Listing a family's sides one by one is not worth the room that its formulas need. */
    while (folding != FOLD_FAMILIES && spare < (folding == FOLD_ALIKE ? MOST_FORMULA_LINES : 0)) {
        folding++;
        spare = lines_to_spare(writer, members, count, folding, most_lines);
    }
    writer->shortened = writer->shortened || folding == FOLD_FAMILIES;
    MemberTable table = spare >= 0 ? lay_out(writer, members, count, folding, most_lines, spare)
                                   : lay_out_leading(writer, members, count, most_lines);
    say_member_table(&table);
    return notation_of(&table, members, count);
}

static Notation say_every_member(Writer *writer, const slt_member *members, int count)
{
    MemberTable table = lay_out(writer, members, count, FOLD_NOTHING, INT_MAX, INT_MAX);
    say_member_table(&table);
    return notation_of(&table, members, count);
}

Notation say_overview(Writer *writer, const slt_member *members, int count)
{
    if (writer->options.complete && count <= MEMBER_LINES) {
        return say_every_member(writer, members, count);
    }
    bool shortened = writer->shortened;
    Notation notation = say_folded(writer, members, count, MEMBER_LINES);
    writer->shortened = writer->options.complete ? shortened : writer->shortened;
    return notation;
}

void say_details(Writer *writer, const slt_member *members, int count)
{
    if (writer->options.complete && count > MEMBER_LINES) {
        say(writer, ROLE_PROSE, "One by one:");
        say_every_member(writer, members, count);
    }
}

void say_notation(Writer *writer, Notation notation)
{
    if (notation.letters) {
        say_also(writer, "A letter such as i runs over the range in the constraint's name.");
    }
}
