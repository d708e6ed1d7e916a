#include "report/algebra/members.h"

#include "report/algebra/algebra.h"
#include "report/algebra/substitution.h"
#include "report/fold.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* Lines of a table. With its heading and its sum, the longest fills a screen of 24. */
enum {
    SHORT_TABLE = 12,
    LONG_TABLE = 18,
    WRAPPING_LINES = 3,
    DEFINITION_LINES = 3,
    SHORTEST_RETOLD = 5
};
enum { MOST_ON_A_LINE = 12 /* bounds */ };
/* Substituting fewer definitions than this is not worth the sentence that explains it. */
enum { FEWEST_DEFINITIONS = 3 };

/* A table from which every member can be read, or one with no lines if none fits a screen. */
static MemberTable whole_table(Writer *writer, const slt_member *members, int count)
{
    static const TableStyle STYLES[] = {
        {FOLD_NOTHING, SHORT_TABLE, INT_MAX},
        {FOLD_ALIKE, LONG_TABLE, INT_MAX},
        {FOLD_NOTHING, LONG_TABLE, INT_MAX},
    };
    /* Many bounds would fit a short table one by one, but read better as families. */
    for (int k = count > LONG_TABLE; k < COUNT_OF(STYLES); k++) {
        if (STYLES[k].folding == FOLD_NOTHING && count > MOST_ON_A_LINE * LONG_TABLE) {
            continue;
        }
        MemberTable table = member_table(writer, members, count, STYLES[k]);
        if (table.lines.count <= STYLES[k].most_lines &&
            (!table.lossy || STYLES[k].folding == FOLD_NOTHING)) {
            return table;
        }
        member_table_free(&table);
    }
    return (MemberTable){0};
}

static MemberTable folded_table(Writer *writer, const slt_member *members, int count)
{
    for (Folding folding = FOLD_ALIKE; folding <= FOLD_FAMILIES; folding++) {
        TableStyle style = {folding, SHORT_TABLE, 0};
        MemberTable trial = member_table(writer, members, count, style);
        style.spare_lines = SHORT_TABLE - trial.lines.count;
        member_table_free(&trial);
        /* Listing a family's sides one by one is not worth the room that its formulas need. */
        if (style.spare_lines >= (folding == FOLD_ALIKE ? WRAPPING_LINES : 0)) {
            MemberTable table = member_table(writer, members, count, style);
            table.lossy |= folding == FOLD_FAMILIES;
            return table;
        }
    }
    return leading_member_table(writer, members, count, SHORT_TABLE);
}

static MemberTable best_table(Writer *writer, const slt_member *members, int count)
{
    MemberTable table = whole_table(writer, members, count);
    return table.lines.count > 0 ? table : folded_table(writer, members, count);
}

Notation say_every_member(Writer *writer, const slt_member *members, int count)
{
    MemberTable table =
        member_table(writer, members, count, (TableStyle){FOLD_NOTHING, INT_MAX, INT_MAX});
    return say_member_table(writer, &table);
}

Notation say_overview(Writer *writer, const slt_member *members, int count)
{
    if (writer->options.complete && count <= SHORT_TABLE) {
        return say_every_member(writer, members, count);
    }
    MemberTable table = best_table(writer, members, count);
    return say_member_table(writer, &table);
}

static int family_count(Writer *writer, const slt_member *members, int count)
{
    MemberGroups groups = group_members(writer, members, count, FOLD_FAMILIES);
    int families = groups.count;
    member_groups_free(&groups);
    return families;
}

static void say_definitions(Writer *writer, const Members *definitions)
{
    MemberGroups groups =
        group_members(writer, definitions->items, definitions->count, FOLD_FAMILIES);
    const char **names = ALLOCATE(const char *, definitions->count);
    for (int k = 0; k < definitions->count; k++) {
        names[k] = member_label(writer->model, definitions->items[k]);
    }
    int width = writer->options.width - 2 * INDENT;
    begin_subject(writer, definitions->items, definitions->count);
    say(writer, ROLE_ALGEBRA, "%*safter substituting %s that only define a variable:", INDENT, "",
        counted(writer, definitions->count, "row"));
    bool by_family = groups.count <= DEFINITION_LINES;
    for (int g = 0; g < (by_family ? groups.count : 1); g++) {
        say(writer, ROLE_ALGEBRA, "%*s%s", 2 * INDENT, "",
            by_family ? group_label(writer, &groups.items[g], width)
                      : names_within(writer, names, definitions->count, width));
    }
    end_subject(writer);
    free(names);
    member_groups_free(&groups);
}

/* The table after substitution, or one with no lines if that is no simpler. */
static MemberTable substituted_table(Writer *writer, const Substitution *substitution,
                                     const slt_member *members, int count)
{
    MemberTable table = {0};
    if (substitution->definitions.count >= FEWEST_DEFINITIONS) {
        const Members *left = &substitution->members;
        int families = family_count(writer, members, count);
        writer->model = substitution->model;
        if (family_count(writer, left->items, left->count) < families) {
            table = best_table(writer, left->items, left->count);
        }
        writer->model = writer->source;
    }
    return table;
}

Notation say_steps(Writer *writer, const slt_member *members, int count)
{
    MemberTable whole = whole_table(writer, members, count);
    bool fits = whole.lines.count > 0;
    int whole_lines = whole.lines.count;
    Substitution substitution = fits && whole_lines < SHORTEST_RETOLD
                                    ? (Substitution){0}
                                    : substitute_definitions(writer->model, members, count);
    MemberTable steps = substituted_table(writer, &substitution, members, count);
    Notation notation;
    if (writer->options.complete && count <= SHORT_TABLE) {
        notation = say_every_member(writer, members, count);
    } else if (fits || steps.lines.count == 0) {
        whole = fits ? whole : folded_table(writer, members, count);
        notation = say_member_table(writer, &whole);
    } else {
        notation = say_member_table(writer, &steps);
        say_definitions(writer, &substitution.definitions);
        writer->shortened |= !writer->options.complete;
    }
    if (fits && steps.lines.count > 0 && 2 * steps.lines.count <= whole_lines) {
        say(writer, ROLE_PROSE, "In short, after substituting the %s that only define a variable:",
            counted(writer, substitution.definitions.count, "row"));
        say_member_table(writer, &steps);
    }
    member_table_free(&steps);
    member_table_free(&whole);
    substitution_free(&substitution);
    return notation;
}

void say_details(Writer *writer, const slt_member *members, int count)
{
    if (writer->options.complete && count > SHORT_TABLE) {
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
