/* The objective and the rows of an LP file. */
#include "io/lp/reader.h"

#include <math.h>

/* What stands on one side of a relation. Its terms go straight into the draft. */
typedef struct RowSide {
    int row;
    const char *start;
    double constant;
    bool has_variables;
    int first_entry, first_product;
    /* Rows have no terminator, and the next may begin with a sign. So a right side ends with its
     * line, unless it holds the row's variables, as in "1 <= x + y". */
    bool on_right, follows_variables;
} RowSide;

static RowSide side_start(const LpReader *reader, int row)
{
    return (RowSide){.row = row,
                     .start = reader->token.text.start,
                     .first_entry = reader->draft.entries.count,
                     .first_product = reader->draft.products.count};
}

static bool ends_with_line(const RowSide *side)
{
    return side->on_right && (side->follows_variables || !side->has_variables);
}

static bool at_label(const LpReader *reader)
{
    return reader->token.kind == LP_NAME && *skip_blanks(word_end(reader->token.text)) == ':';
}

static double finite_number(const LpReader *reader, const char *at, double number)
{
    if (!isfinite(number)) {
        FAIL_LP(reader, at, "a coefficient must be finite");
    }
    return number;
}

static int take_variable(LpReader *reader, RowSide *side)
{
    Word name = reader->token.text;
    int known = reader->sole_uses.count;
    int column = lp_take_column(reader);
    if (column == known && side->follows_variables) {
        reader->sole_uses.items[column] = name;
    }
    side->has_variables = true;
    return column;
}

/* x, x ^ 2 or x * y */
static void take_monomial(LpReader *reader, RowSide *side, double coefficient, bool bracketed)
{
    const char *at = reader->token.text.start;
    int column = take_variable(reader, side);
    if (reader->token.kind == LP_POWER) {
        lp_advance(reader);
        if (reader->token.kind != LP_NUMBER || reader->token.number != 2) {
            lp_fail_expecting(reader, "2, the only power that the LP format has");
        }
        lp_advance(reader);
        draft_add_product(&reader->draft, side->row, column, column, coefficient);
    } else if (reader->token.kind == LP_TIMES) {
        lp_advance(reader);
        draft_add_product(&reader->draft, side->row, column, take_variable(reader, side),
                          coefficient);
    } else if (bracketed) {
        lp_fail_expecting(reader, "^ 2 or * and a variable, as every term in [ ] is quadratic");
    } else {
        draft_add_entry(&reader->draft, at, side->row, column, coefficient);
        reader->zero_column = coefficient == 0 ? column : reader->zero_column;
    }
}

static void scale_products(Draft *draft, int first, double factor)
{
    for (int k = first; k < draft->products.count; k++) {
        draft->products.items[k].product.coefficient *= factor;
    }
}

static void take_brackets(LpReader *reader, RowSide *side, double factor)
{
    Word opening = reader->token.text;
    int first = reader->draft.products.count;
    lp_advance(reader);
    for (bool leading = true; reader->token.kind != LP_CLOSE; leading = false) {
        if (!leading && !lp_is_sign(&reader->token)) {
            lp_fail_expecting(reader, "+, - or ]");
        }
        double coefficient = lp_take_signs(reader);
        if (reader->token.kind == LP_NUMBER) {
            coefficient *= finite_number(reader, reader->token.text.start, reader->token.number);
            lp_advance(reader);
            if (reader->token.kind == LP_TIMES) {
                lp_advance(reader);
            }
        }
        take_monomial(reader, side, coefficient, true);
    }
    lp_advance(reader);
    if (reader->token.kind == LP_DIVIDE) {
        lp_advance(reader);
        if (reader->token.kind != LP_NUMBER || reader->token.number != 2) {
            lp_fail_expecting(reader, "2");
        }
        lp_advance(reader);
        factor /= 2;
    } else if (side->row == SLT_OBJECTIVE) {
        tally_add(&reader->unhalved, opening);
    }
    scale_products(&reader->draft, first, factor);
}

/* After a number: whether it multiplies what follows, or is a constant. */
static bool at_factor(const LpReader *reader, const RowSide *side)
{
    const LpToken *token = &reader->token;
    if ((token->kind != LP_NAME && token->kind != LP_OPEN) || at_label(reader)) {
        return false;
    }
    if (token->starts_line) {
        return !ends_with_line(side) && !lp_at_section_end(reader);
    }
    Word header;
    return side->row != SLT_OBJECTIVE || lp_header(reader, &header) == LP_NO_SECTION ||
           header.length == token->text.length;
}

/* "inf" is a number where it is a whole side. Like "nan", it is a variable only if the file has
 * already used it as one, or gives it a coefficient. */
static bool take_non_finite(LpReader *reader, RowSide *side, double sign, bool leading)
{
    Word name = reader->token.text;
    bool infinite = word_is(name, "inf|infinity|∞");
    if (!infinite && !word_is(name, "nan")) {
        return false;
    }
    bool known = draft_find_column(&reader->draft, name) >= 0;
    if (known && !(infinite && leading && side->follows_variables)) {
        return false;
    }
    LpToken next = lp_peek(reader);
    bool whole_side = leading && (side->on_right ? next.starts_line : lp_is_relation(&next));
    if (!infinite || !whole_side) {
        FAIL_LP(reader, name.start, "'%.*s' is not a finite number", SHOWN(name));
    }
    side->constant = sign * INFINITY;
    lp_advance(reader);
    return true;
}

static void take_term(LpReader *reader, RowSide *side, bool leading)
{
    double coefficient = lp_take_signs(reader);
    const char *at = reader->token.text.start;
    if (reader->token.kind == LP_NUMBER) {
        coefficient *= reader->token.number;
        lp_advance(reader);
        if (reader->token.kind == LP_TIMES) {
            lp_advance(reader);
        } else if (!at_factor(reader, side)) {
            bool may_be_infinite = leading && side->row != SLT_OBJECTIVE;
            side->constant +=
                may_be_infinite ? coefficient : finite_number(reader, at, coefficient);
            return;
        }
    } else if (reader->token.kind == LP_NAME &&
               take_non_finite(reader, side, coefficient, leading)) {
        return;
    } else if (reader->token.kind != LP_NAME && reader->token.kind != LP_OPEN) {
        lp_fail_expecting(reader, "a number or a variable");
    }
    finite_number(reader, at, coefficient);
    if (reader->token.kind == LP_OPEN) {
        take_brackets(reader, side, coefficient);
    } else {
        take_monomial(reader, side, coefficient, false);
    }
}

static void take_side(LpReader *reader, RowSide *side)
{
    take_term(reader, side, true);
    const LpToken *token = &reader->token;
    /* Some writers put no sign before the quadratic part. */
    while ((lp_is_sign(token) || token->kind == LP_OPEN) &&
           !(token->starts_line && ends_with_line(side))) {
        take_term(reader, side, false);
    }
    if (side->has_variables) {
        finite_number(reader, side->start, side->constant);
    }
}

Word lp_take_label(LpReader *reader)
{
    const char *after = NULL;
    Word label = lp_label_at(&reader->scanner, &reader->token, &after);
    if (after) {
        reader->token = lp_token_at(&reader->scanner, after);
    }
    return label;
}

void lp_take_objective_terms(LpReader *reader)
{
    RowSide side = side_start(reader, SLT_OBJECTIVE);
    take_side(reader, &side);
    reader->draft.constant = side.constant;
}

void lp_take_objective(LpReader *reader)
{
    Draft *draft = &reader->draft;
    Word label = lp_at_section_end(reader) ? (Word){0} : lp_take_label(reader);
    draft->objective_name =
        label.length ? pool_substring(draft->pool, label.start, label.length) : "obj";
    /* "obj: gen" is an objective, where "obj:" above "gen" is an empty one. */
    Word header;
    bool named_like_header = !reader->token.starts_line && lp_header(reader, &header) &&
                             header.length == reader->token.text.length;
    if (named_like_header || !lp_at_section_end(reader)) {
        lp_take_objective_terms(reader);
    }
    if (!lp_at_section_end(reader)) {
        lp_fail_expecting(reader, "+, - or the next section, such as Subject To");
    }
}

static void negate_terms(Draft *draft, const RowSide *side)
{
    for (int k = side->first_entry; k < draft->entries.count; k++) {
        draft->entries.items[k].value *= -1;
    }
    scale_products(draft, side->first_product, -1);
}

/* body RELATION limit */
static void impose(LpReader *reader, const RowSide *body, LpKind relation, const RowSide *limit)
{
    Draft *draft = &reader->draft;
    Constraint *row = &draft->model->constraints[body->row];
    double value =
        fabs(limit->constant) < FILE_INFINITY ? limit->constant - body->constant : limit->constant;
    if (!isfinite(body->constant)) {
        FAIL_LP(reader, body->start, "a row's body must be finite");
    }
    if (relation != LP_AT_MOST) {
        row->lower = file_limit(draft->source, limit->start, SLT_LOWER, value);
        draft_place_side(draft, limit->start, body->row, SLT_LOWER);
    }
    if (relation != LP_AT_LEAST) {
        row->upper = file_limit(draft->source, limit->start, SLT_UPPER, value);
        draft_place_side(draft, limit->start, body->row, SLT_UPPER);
    }
}

static LpKind take_relation(LpReader *reader)
{
    LpKind relation = reader->token.kind;
    if (!lp_is_relation(&reader->token)) {
        lp_fail_expecting(reader, "+, -, <=, >= or =");
    }
    lp_advance(reader);
    return relation;
}

static RowSide take_right_side(LpReader *reader, int row, bool follows_variables)
{
    RowSide side = side_start(reader, row);
    side.on_right = true;
    side.follows_variables = follows_variables;
    if (at_label(reader) || (reader->token.starts_line && lp_at_section_end(reader))) {
        lp_fail_expecting(reader, "the right side of the row above");
    }
    /* JuMP writes a sum over no terms as "1 <=  <= 5". */
    if (follows_variables || reader->token.starts_line || !lp_is_relation(&reader->token)) {
        take_side(reader, &side);
    }
    return side;
}

/* Xpress writes a special ordered set as a row: "1 x + 2 y = S1". */
static bool take_set_type(LpReader *reader, const RowSide *body, LpKind relation)
{
    Word type = reader->token.text;
    if (relation != LP_EQUAL || !word_is(type, "s1|s2") || !lp_peek(reader).starts_line ||
        draft_find_column(&reader->draft, type) >= 0) {
        return false;
    }
    Draft *draft = &reader->draft;
    draft_add_set(draft, (Word){0}, type);
    draft->sets.items[draft->sets.count - 1].row = body->row;
    for (int k = body->first_entry; k < draft->entries.count; k++) {
        draft_add_set_member(draft, draft->entries.items[k].column, draft->entries.items[k].value);
    }
    if (reader->zero_column >= 0) {
        draft_add_set_member(draft, reader->zero_column, 0);
    }
    lp_advance(reader);
    return true;
}

static void take_comparison(LpReader *reader, int row)
{
    RowSide left = side_start(reader, row);
    if (!lp_is_relation(&reader->token)) {
        take_side(reader, &left);
    }
    LpKind relation = take_relation(reader);
    if (take_set_type(reader, &left, relation)) {
        return;
    }
    RowSide right = take_right_side(reader, row, left.has_variables);
    bool ranged = lp_is_relation(&reader->token) &&
                  (!reader->token.starts_line || (right.has_variables && !left.has_variables));
    if (left.has_variables || !(right.has_variables || ranged || isinf(left.constant))) {
        negate_terms(&reader->draft, &right);
        impose(reader, &left, relation, &right);
    } else {
        impose(reader, &right, lp_mirrored(relation), &left);
    }
    if (ranged) {
        const char *at = reader->token.text.start;
        bool agrees = take_relation(reader) == relation && relation != LP_EQUAL;
        RowSide last = take_right_side(reader, row, true);
        if (!agrees || left.has_variables || last.has_variables) {
            FAIL_LP(reader, at, "a row with two sides should read: number <= terms <= number");
        }
        impose(reader, &right, relation, &last);
    } else if (left.has_variables && right.has_variables && lp_is_sign(&reader->token)) {
        FAIL_LP(reader, reader->token.text.start,
                "does this continue the row above or begin a new one? Keep a right side on one "
                "line, or give the new row a name");
    }
}

/* What has been read of the row so far is the condition of "z = 1 -> ...". */
static void take_indicator(LpReader *reader, const RowSide *start)
{
    Draft *draft = &reader->draft;
    Constraint *row = &draft->model->constraints[start->row];
    if (draft->entries.count != start->first_entry + 1 ||
        draft->products.count != start->first_product ||
        draft->entries.items[start->first_entry].value != 1 || row->lower != row->upper ||
        (row->lower != 0 && row->lower != 1)) {
        FAIL_LP(reader, start->start, "before -> comes a binary variable, then = 0 or = 1");
    }
    int column = draft->entries.items[--draft->entries.count].column;
    PUSH(draft->pool, draft->indicators, (DraftIndicator){start->row, column, row->lower == 1});
    row->lower = -INFINITY;
    row->upper = INFINITY;
    lp_advance(reader);
    take_comparison(reader, start->row);
}

void lp_take_row(LpReader *reader)
{
    Draft *draft = &reader->draft;
    Word first = reader->token.text;
    Word label = lp_take_label(reader);
    if (label.length == 0 && reader->token.kind == LP_NAME && reader->token.starts_line) {
        LpToken next = lp_peek(reader);
        if (next.starts_line && next.kind == LP_NAME && draft_find_column(draft, first) < 0) {
            FAIL_LP(reader, first.start, "unknown section '%.*s'", SHOWN(first));
        }
    }
    int row = draft_add_row(draft, (Word){0}, -INFINITY, INFINITY);
    draft_place_row(draft, first.start, row);
    PUSH(draft->pool, reader->labels, label);
    RowSide start = side_start(reader, row);
    reader->zero_column = -1;
    take_comparison(reader, row);
    if (reader->token.kind == LP_IMPLIES) {
        take_indicator(reader, &start);
    }
    if (!reader->token.starts_line && !at_label(reader)) {
        lp_fail_expecting(reader, "the end of the row");
    }
}
