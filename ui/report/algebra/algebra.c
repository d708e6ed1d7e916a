#include "report/algebra/algebra.h"

#include "report/fold.h"
#include "report/names.h"
#include "support/buffer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { FEWEST_SUMMED = 4, SUM_MARGIN = 24, COEFFICIENT_DIGITS = 12 };

const char *member_label(const slt_model *model, slt_member member)
{
    return member.kind == SLT_BOUND ? slt_model_variable(model, member.index)->name
                                    : slt_model_constraint(model, member.index)->name;
}

double member_side(const slt_model *model, slt_member member)
{
    if (member.kind == SLT_BOUND) {
        const slt_variable *variable = slt_model_variable(model, member.index);
        return member.side == SLT_UPPER ? variable->upper : variable->lower;
    }
    const slt_constraint *constraint = slt_model_constraint(model, member.index);
    if (constraint->logic != SLT_ALWAYS) {
        return member.side == SLT_UPPER ? constraint->logic_upper : constraint->logic_lower;
    }
    return member.side == SLT_UPPER ? constraint->upper : constraint->lower;
}

bool member_of_equality(const slt_model *model, slt_member member)
{
    slt_member other = {member.kind, member.side == SLT_UPPER ? SLT_LOWER : SLT_UPPER, member.index,
                        NAN};
    return member.kind == SLT_CONSTRAINT && member_side(model, member) == member_side(model, other);
}

const char *relation_sign(slt_side side)
{
    return side == SLT_UPPER ? "≤" : "≥";
}

static char *formula_of(const slt_model *model, int function)
{
    slt_error error;
    char *formula = slt_model_formula(model, function, &error);
    return formula ? formula : must_format("(%s)", error.message);
}

char *constraint_text(const slt_model *model, int constraint)
{
    const slt_constraint *row = slt_model_constraint(model, constraint);
    double lower =
        row->dropped ? row->dropped_lower
                     : member_side(model, (slt_member){SLT_CONSTRAINT, SLT_LOWER, constraint, NAN});
    double upper =
        row->dropped ? row->dropped_upper
                     : member_side(model, (slt_member){SLT_CONSTRAINT, SLT_UPPER, constraint, NAN});
    char *formula = formula_of(model, constraint);
    Buffer text = {0};
    if (row->logic == SLT_INDICATOR) {
        buffer_format(&text, "%s = %d ⇒ ", slt_model_variable(model, row->indicator)->name,
                      row->indicator_value);
    } else if (row->logic != SLT_ALWAYS) {
        buffer_format(&text, "SOS%d, weighted %s", row->logic == SLT_SOS1 ? 1 : 2, formula);
        free(formula);
        return buffer_take(&text);
    }
    if (isfinite(lower) && isfinite(upper) && lower != upper) {
        buffer_format(&text, "%s ≤ ", exact_numeral(lower).text);
    }
    buffer_add(&text, formula);
    if (isfinite(upper)) {
        buffer_format(&text, " %s %s", lower == upper ? "=" : "≤", exact_numeral(upper).text);
    } else if (isfinite(lower)) {
        buffer_format(&text, " ≥ %s", exact_numeral(lower).text);
    }
    free(formula);
    return buffer_take(&text);
}

static void add_term(Writer *writer, Pieces *pieces, double coefficient, const char *name)
{
    const char *plus = pieces->count ? "+ " : "";
    const char *minus = pieces->count ? "- " : "-";
    int digits = writer->options.complete ? COEFFICIENT_DIGITS : USUAL_DIGITS;
    Numeral size = numeral(fabs(coefficient), digits);
    bool unit = fabs(coefficient) == 1;
    const char *piece = phrase(writer, "%s%s%s%s", coefficient < 0 ? minus : plus,
                               unit ? "" : size.text, unit ? "" : "*", name);
    APPEND(*pieces, piece);
}

static void add_like_terms(Writer *writer, Pieces *pieces, double coefficient,
                           const char *const *names, const Group *group, bool folded)
{
    const char **own = ALLOCATE(const char *, group->count);
    for (int k = 0; k < group->count; k++) {
        own[k] = names[group->items[k]];
    }
    if (folded && group->count >= FEWEST_SUMMED) {
        const char *sum =
            phrase(writer, "sum(%s)",
                   names_within(writer, own, group->count, writer->options.width - SUM_MARGIN));
        add_term(writer, pieces, coefficient, sum);
    } else {
        for (int k = 0; k < group->count; k++) {
            add_term(writer, pieces, coefficient, shown_name(writer, own[k]));
        }
    }
    free(own);
}

Pieces linear_pieces(Writer *writer, const slt_term *terms, const char *const *names, int count,
                     bool folded)
{
    const char **keys = ALLOCATE(const char *, count);
    for (int k = 0; k < count; k++) {
        keys[k] =
            folded ? phrase(writer, "%a %s", terms[k].coefficient, name_skeleton(writer, names[k]))
                   : names[k];
    }
    Groups groups = group_by_key(keys, count);
    Pieces pieces = {0};
    for (int negative = 0; negative <= 1; negative++) {
        for (int g = 0; g < groups.count; g++) {
            double coefficient = terms[groups.items[g].items[0]].coefficient;
            if ((coefficient < 0) == negative) {
                add_like_terms(writer, &pieces, coefficient, names, &groups.items[g], folded);
            }
        }
    }
    if (count == 0) {
        APPEND(pieces, "0");
    }
    groups_free(&groups);
    free(keys);
    return pieces;
}

static Pieces formula_pieces(Writer *writer, int function)
{
    char *formula = keep(writer, formula_of(writer->model, function));
    Pieces pieces = {0};
    APPEND(pieces, formula);
    for (char *at = formula; *at; at++) {
        if (at[0] == ' ' && (at[1] == '+' || at[1] == '-') && at[2] == ' ') {
            *at = '\0';
            APPEND(pieces, at + 1);
        }
    }
    return pieces;
}

static int by_weight(const void *first, const void *second)
{
    double a = ((const slt_term *)first)->coefficient;
    double b = ((const slt_term *)second)->coefficient;
    return (a > b) - (a < b);
}

/* What "≤ 1" or "≤ 2" then limits. */
static Pieces set_pieces(Writer *writer, int row)
{
    int count = 0;
    const slt_term *terms = slt_model_terms(writer->model, row, &count);
    slt_term *members = ALLOCATE(slt_term, count);
    memcpy(members, terms, (size_t)count * sizeof *members);
    qsort(members, (size_t)count, sizeof *members, by_weight);
    Pieces pieces = {0};
    bool single = slt_model_constraint(writer->model, row)->logic == SLT_SOS1;
    APPEND(pieces, single ? "nonzeros among" : "span of the nonzeros in");
    for (int k = 0; k < count; k++) {
        const char *name =
            shown_name(writer, slt_model_variable(writer->model, members[k].variable)->name);
        APPEND(pieces,
               phrase(writer, "%s%s%s", k == 0 ? "(" : "", name, k + 1 < count ? "," : ")"));
    }
    free(members);
    return pieces;
}

Pieces body_pieces(Writer *writer, slt_member member, bool folded)
{
    const slt_model *model = writer->model;
    if (member.kind == SLT_BOUND) {
        Pieces pieces = {0};
        APPEND(pieces, shown_name(writer, member_label(model, member)));
        return pieces;
    }
    const slt_constraint *row = slt_model_constraint(model, member.index);
    if (!row->linear) {
        return formula_pieces(writer, member.index);
    }
    if (row->logic == SLT_SOS1 || row->logic == SLT_SOS2) {
        return set_pieces(writer, member.index);
    }
    int count = 0;
    const slt_term *terms = slt_model_terms(model, member.index, &count);
    const char **names = ALLOCATE(const char *, count);
    for (int k = 0; k < count; k++) {
        names[k] = slt_model_variable(model, terms[k].variable)->name;
    }
    Pieces pieces = linear_pieces(writer, terms, names, count, folded);
    free(names);
    if (row->logic == SLT_INDICATOR && pieces.count > 0) {
        const char *indicator = shown_name(writer, slt_model_variable(model, row->indicator)->name);
        pieces.items[0] =
            phrase(writer, "%s = %d ⇒ %s", indicator, row->indicator_value, pieces.items[0]);
    }
    return pieces;
}

/* The columns that the pieces from `first` on take in one line, or some number above `width`. */
static int rest_width(const Pieces *pieces, int first, int width)
{
    int used = -1;
    for (int k = first; k < pieces->count && used <= width; k++) {
        used += 1 + shown_width(pieces->items[k]);
    }
    return used;
}

static const char *joined_pieces(Writer *writer, const Pieces *pieces, int *next, int end,
                                 int width)
{
    Buffer line = {0};
    int used = shown_width(pieces->items[*next]);
    buffer_add(&line, pieces->items[(*next)++]);
    while (*next < end) {
        used += 1 + shown_width(pieces->items[*next]);
        if (used > width) {
            break;
        }
        buffer_format(&line, " %s", pieces->items[(*next)++]);
    }
    return keep(writer, buffer_take(&line));
}

/* A line is too wide only if it is a single term. */
static const char *cut_piece(Writer *writer, const char *line, int width)
{
    return shown_width(line) <= width ? line : name_within(writer, line, width);
}

static char *last_line(Writer *writer, const Pieces *pieces, int next, int width)
{
    int side = pieces->count - 1;
    if (next == side || rest_width(pieces, next, width) <= width) {
        return must_copy(joined_pieces(writer, pieces, &next, pieces->count, width));
    }
    writer->shortened = true;
    const char *gap = next + 1 < side ? " + …" : "";
    int room = width - shown_width(gap) - 1 - shown_width(pieces->items[side]);
    const char *start = joined_pieces(writer, pieces, &next, side, room);
    return must_format("%s%s %s", cut_piece(writer, start, room), gap, pieces->items[side]);
}

Strings flow_pieces(Writer *writer, const Pieces *pieces, int width, int most)
{
    Strings lines = {0};
    for (int next = 0; next < pieces->count;) {
        if (lines.count + 1 == most) {
            char *line = last_line(writer, pieces, next, width);
            APPEND(lines, line);
            break;
        }
        const char *line = joined_pieces(writer, pieces, &next, pieces->count, width);
        APPEND(lines, must_copy(writer->options.complete ? line : cut_piece(writer, line, width)));
    }
    return lines;
}
