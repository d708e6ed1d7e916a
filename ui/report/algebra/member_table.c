#include "report/algebra/member_table.h"

#include "report/algebra/pattern.h"
#include "report/fold.h"
#include "report/names.h"
#include "support/buffer.h"

#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SIDE_DIGITS = 15, GAP = 2, MOST_FORMULA_LINES = 4 };

/* A factor this near 1 would be printed as 1. */
static const double UNIT_FACTOR_TOLERANCE = 5e-4;

typedef struct Layout {
    Writer *writer;
    MemberTable table;
    bool was_shortened; /* the writer, before this table */
    bool unabridged;    /* names and sums are written out */
    bool factors, bound_factors;
    int factor_width; /* 0 where long labels leave no room to line the factors up */
    int label_width, spare_lines;
} Layout;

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
static Pieces group_pieces(Layout *layout, const MemberGroup *group)
{
    Writer *writer = layout->writer;
    Pieces pieces = {0};
    if (group->count > 1) {
        pieces = pattern_pieces(writer, group->members, group->count);
    }
    bool shared = pieces.count > 0;
    layout->table.notation.letters |= shared;
    if (!shared) {
        pieces = body_pieces(writer, group->members[0], !layout->unabridged);
    }
    if (!shared && group->count > 1) {
        layout->table.lossy = true;
        pieces.items[0] = has_indices(group->names[0])
                              ? phrase(writer, "e.g. %s", pieces.items[0])
                              : phrase(writer, "e.g. %s: %s", group->names[0], pieces.items[0]);
    }
    APPEND(pieces, side_text(writer, group->members, shared ? group->count : 1));
    return pieces;
}

static void add_line(Layout *layout, char *text, bool continues)
{
    APPEND(layout->table.lines, (TableLine){.text = text, .continues = continues});
}

static void add_members(Layout *layout, int line, const MemberGroup *group)
{
    for (int k = 0; k < group->count; k++) {
        slt_member member = source_member(layout->writer, group->members[k]);
        APPEND(layout->table.lines.items[line].members, member);
    }
}

static void add_constraint(Layout *layout, const MemberGroup *group)
{
    Writer *writer = layout->writer;
    int first = layout->table.lines.count;
    int formula_start = INDENT + layout->factor_width + layout->label_width + GAP;
    const char *factor = layout->factors ? phrase(writer, "%s ", factor_text(writer, group)) : "";
    int padding = layout->factor_width > 0 ? layout->factor_width - shown_width(factor) : 0;
    const char *head = phrase(writer, "%*s%s", INDENT + padding, "", factor);
    head = phrase(writer, "%s%s", head,
                  layout->unabridged
                      ? group->label
                      : group_label(writer, group, writer->options.width - shown_width(head)));
    if (shown_width(head) + GAP > formula_start) {
        add_line(layout, must_copy(head), false);
        head = "";
    }
    Pieces pieces = group_pieces(layout, group);
    int spare = layout->spare_lines;
    int most = spare == INT_MAX             ? INT_MAX
               : spare < MOST_FORMULA_LINES ? 1 + spare
                                            : MOST_FORMULA_LINES;
    Strings lines = flow_pieces(writer, &pieces, writer->options.width - formula_start, most);
    layout->spare_lines -= spare == INT_MAX ? 0 : lines.count - 1;
    for (int k = 0; k < lines.count; k++) {
        add_line(
            layout,
            must_format("%s%*s%s", head, formula_start - shown_width(head), "", lines.items[k]),
            layout->table.lines.count > first);
        head = "";
    }
    add_members(layout, first, group);
    strings_free(&lines);
    free(pieces.items);
}

static const char *bound_text(Layout *layout, const MemberGroup *group, int width)
{
    Writer *writer = layout->writer;
    const char *side = side_text(writer, group->members, group->count);
    bool bare = !layout->bound_factors || !has_factor(group->members, group->count, SLT_BOUND);
    const char *factor = bare ? "" : phrase(writer, "%s (", factor_text(writer, group));
    int room = width - shown_width(factor) - shown_width(side) - (int)strlen(" );");
    return phrase(writer, "%s%s %s%s", factor,
                  layout->unabridged ? group->label : group_label(writer, group, room), side,
                  bare ? "" : ")");
}

/* Bounds are short, so they share lines. Returns how many found no room. */
static int add_bounds(Layout *layout, const MemberGroups *groups, int most_lines)
{
    Writer *writer = layout->writer;
    MemberTable *table = &layout->table;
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
        if (left_out > 0) {
            left_out += group->count;
            continue;
        }
        const char *text = bound_text(layout, group, width);
        used += shown_width(text) + 2;
        bool new_line = lines == 0 || used > width;
        if (new_line && lines == most_lines) {
            left_out += group->count;
            continue;
        }
        if (new_line) {
            add_line(layout, must_format("%*s%s", start, lines++ ? "" : lead, text), false);
            used = shown_width(text);
        } else {
            char **last = &table->lines.items[table->lines.count - 1].text;
            *last = must_format("%s; %s", keep(writer, *last), text);
        }
        add_members(layout, table->lines.count - 1, group);
    }
    return left_out;
}

static Layout layout_start(Writer *writer, const MemberGroups *groups, int most_shown)
{
    Layout layout = {.writer = writer, .was_shortened = writer->shortened};
    writer->shortened = false;
    for (int b = 0; b < groups->count; b++) {
        const MemberGroup *group = &groups->items[b];
        layout.factors |= has_factor(group->members, group->count, SLT_CONSTRAINT);
    }
    int widest_label = writer->options.width * (layout.factors ? 3 : 4) / 10;
    int shown = 0;
    int long_labels = 0;
    for (int b = 0; b < groups->count && shown < most_shown; b++) {
        const MemberGroup *group = &groups->items[b];
        if (group->members[0].kind == SLT_BOUND) {
            continue;
        }
        shown++;
        int width = shown_width(group->label);
        long_labels += width > widest_label;
        if (width > layout.label_width && width <= widest_label) {
            layout.label_width = width;
        }
        width = layout.factors ? shown_width(factor_text(writer, group)) + 1 : 0;
        layout.factor_width = width > layout.factor_width ? width : layout.factor_width;
    }
    /* With long names, each formula goes under its label and has the whole width. */
    if (2 * long_labels >= shown) {
        layout.factor_width = 0;
        layout.label_width = GAP;
    }
    return layout;
}

static MemberTable layout_finish(Layout *layout, const slt_member *members, int count)
{
    bool bound_factors = has_factor(members, count, SLT_BOUND);
    MemberTable table = layout->table;
    table.notation.factors = layout->factors || (bound_factors && layout->bound_factors);
    table.notation.bare_bounds = bound_factors && !layout->bound_factors;
    table.lossy |= layout->writer->shortened;
    layout->writer->shortened = layout->was_shortened;
    return table;
}

/* Those of the groups that are background, or the others. */
static void add_groups(Layout *layout, const MemberGroups *groups, bool background, int most_lines)
{
    MemberGroups part = {0};
    for (int b = 0; b < groups->count; b++) {
        if (is_background(layout->writer, groups->items[b].members[0]) == background) {
            APPEND(part, groups->items[b]);
        }
    }
    if (background && part.count > 0 && part.count < groups->count) {
        add_line(layout, must_format("%*sbackground, marked hard:", INDENT, ""), false);
    }
    for (int b = 0; b < part.count && layout->table.lines.count <= most_lines; b++) {
        if (part.items[b].members[0].kind == SLT_CONSTRAINT) {
            add_constraint(layout, &part.items[b]);
        }
    }
    add_bounds(layout, &part, most_lines == INT_MAX ? INT_MAX : most_lines + 1);
    free(part.items);
}

MemberTable member_table(Writer *writer, const slt_member *members, int count, TableStyle style)
{
    MemberGroups groups = group_members(writer, members, count, style.folding);
    Layout layout = layout_start(writer, &groups, style.most_lines);
    layout.unabridged = writer->options.complete && style.most_lines == INT_MAX;
    /* A bound's factor is whatever cancels its variable, so a folded table does without it. */
    layout.bound_factors = style.folding == FOLD_NOTHING;
    layout.spare_lines = style.spare_lines;
    add_groups(&layout, &groups, false, style.most_lines);
    add_groups(&layout, &groups, true, style.most_lines);
    member_groups_free(&groups);
    return layout_finish(&layout, members, count);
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
static void rank_groups(Writer *writer, MemberGroups *groups)
{
    Ranked *ranked = ALLOCATE(Ranked, groups->count);
    for (int b = 0; b < groups->count; b++) {
        ranked[b] = (Ranked){groups->items[b], 0, b};
        for (int k = 0; k < groups->items[b].count; k++) {
            slt_member member = groups->items[b].members[k];
            double factor = isnan(member.multiplier) ? 1 : member.multiplier;
            ranked[b].share += is_background(writer, member)
                                   ? -1
                                   : fabs(factor * member_side(writer->model, member));
        }
    }
    qsort(ranked, (size_t)groups->count, sizeof *ranked, by_share);
    for (int b = 0; b < groups->count; b++) {
        groups->items[b] = ranked[b].group;
    }
    free(ranked);
}

static void add_remainder(Layout *layout, const char *const *names, int constraints, int bounds)
{
    Writer *writer = layout->writer;
    const char *line = phrase(writer, "%*s… and ", INDENT, "");
    if (bounds > 0) {
        line = phrase(writer, "%s%s%s", line, counted(writer, bounds, "more bound"),
                      constraints > 0 ? " and " : "");
    }
    if (constraints > 0) {
        line = phrase(writer, "%s%s: %s", line, counted(writer, constraints, "more constraint"),
                      folded_names(writer, names, constraints));
    }
    add_line(layout, must_copy(clipped(writer, line, writer->options.width)), false);
}

MemberTable leading_member_table(Writer *writer, const slt_member *members, int count,
                                 int most_lines)
{
    MemberGroups groups = group_members(writer, members, count, FOLD_FAMILIES);
    rank_groups(writer, &groups);
    int bound_lines = 0;
    for (int m = 0; m < count && bound_lines < most_lines / 4; m++) {
        bound_lines += members[m].kind == SLT_BOUND;
    }
    int room = most_lines - 1 - bound_lines;
    Layout layout = layout_start(writer, &groups, room);
    MemberTable *table = &layout.table;
    table->lossy = true;
    ARRAY(const char *) names = {0};
    Members others = {0};
    for (int b = 0; b < groups.count; b++) {
        const MemberGroup *group = &groups.items[b];
        if (group->members[0].kind == SLT_BOUND) {
            continue;
        }
        int lines = shown_width(group->label) > layout.label_width ? 2 : 1;
        if (names.count == 0 && table->lines.count + lines <= room) {
            add_constraint(&layout, group);
            continue;
        }
        for (int k = 0; k < group->count; k++) {
            APPEND(names, group->names[k]);
            APPEND(others, source_member(writer, group->members[k]));
        }
    }
    int bounds = add_bounds(&layout, &groups, most_lines - 1 - table->lines.count);
    if (names.count + bounds > 0) {
        add_remainder(&layout, names.items, names.count, bounds);
        table->lines.items[table->lines.count - 1].members = others;
    } else {
        free(others.items);
    }
    free(names.items);
    member_groups_free(&groups);
    return layout_finish(&layout, members, count);
}

void member_table_free(MemberTable *table)
{
    for (int k = 0; k < table->lines.count; k++) {
        free(table->lines.items[k].text);
        free(table->lines.items[k].members.items);
    }
    free(table->lines.items);
    *table = (MemberTable){0};
}

Notation say_member_table(Writer *writer, MemberTable *table)
{
    for (int k = 0; k < table->lines.count; k++) {
        const TableLine *line = &table->lines.items[k];
        if (line->members.count > 0) {
            begin_subject(writer, line->members.items, line->members.count);
        } else if (!line->continues) {
            end_subject(writer);
        }
        say(writer, ROLE_ALGEBRA, "%s", line->text);
    }
    end_subject(writer);
    writer->shortened |= table->lossy && !writer->options.complete;
    Notation notation = table->notation;
    member_table_free(table);
    return notation;
}
