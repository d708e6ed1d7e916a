/* The data lines of each MPS section. */
#include "base/text/match.h"
#include "base/text/text.h"
#include "io/mps/reader.h"

#include <math.h>
#include <string.h>

enum { NO_ROW = SLT_OBJECTIVE - 1 };

static int find_row(const MpsReader *reader, Word name)
{
    if (reader->objective_declared && words_equal(name, reader->objective)) {
        return SLT_OBJECTIVE;
    }
    int row = names_find(&reader->draft.model->constraint_names, name.start, name.length);
    return row >= 0 ? row : NO_ROW;
}

int mps_row(const MpsReader *reader, Word name)
{
    int row = find_row(reader, name);
    if (row != NO_ROW) {
        return row;
    }
    Pool *pool = reader->draft.pool;
    const Model *model = reader->draft.model;
    Suggestion suggestion = {.word = pool_substring(pool, name.start, name.length)};
    if (reader->objective_declared) {
        suggestion_consider(&suggestion, reader->draft.objective_name);
    }
    for (int i = 0; i < model->info.constraint_count; i++) {
        suggestion_consider(&suggestion, model->constraints[i].name);
    }
    FAIL_MPS(reader, name.start, "the row '%.*s' is not in the ROWS section%s", SHOWN(name),
             suggestion.best ? pool_format(pool, "; did you mean '%s'?", suggestion.best) : "");
}

static double number_in(const MpsReader *reader, Word field)
{
    double number;
    if (!word_number(field, &number)) {
        FAIL_MPS(reader, field.start, "'%.*s' is not a number%s", SHOWN(field),
                 memchr(field.start, ',', field.length)
                     ? "; write a decimal point, and nothing between the thousands"
                     : "");
    }
    return number;
}

static double finite_number_in(const MpsReader *reader, Word field)
{
    double number = number_in(reader, field);
    if (!isfinite(number)) {
        FAIL_MPS(reader, field.start, "a coefficient must be finite, not %.*s", SHOWN(field));
    }
    return number;
}

/* A field that begins with $ opens a comment, unless it is a name in the model. */
static int fields_before_comment(const MpsReader *reader, int first_possible)
{
    const Card *card = &reader->card;
    for (int i = first_possible; i < card->count; i++) {
        if (*card->fields[i].start == '$' && find_row(reader, card->fields[i]) == NO_ROW &&
            draft_find_column(&reader->draft, card->fields[i]) < 0) {
            return i;
        }
    }
    return card->count;
}

static _Noreturn void fail_on_shape(const MpsReader *reader, const char *shape)
{
    const Card *card = &reader->card;
    const Word *first = &card->fields[0];
    if (first->start == card->start && card->count <= 2) {
        FAIL_MPS(reader, first->start, "unknown section '%.*s'", SHOWN(*first));
    }
    bool last = !*next_line(card->end);
    FAIL_MPS(reader, first->start, "a line of %.*s should be: %s%s", SHOWN(reader->header), shape,
             last ? " (the file is cut short: ENDATA is missing)" : "");
}

/* If the next objective comes before the one so far, that one becomes a free row. */
static void rank_objective(MpsReader *reader, double priority, double weight)
{
    if (reader->ranked_count++ > 0 && priority <= reader->priority) {
        return;
    }
    if (reader->objective_declared) {
        draft_add_row(&reader->draft, reader->objective, -INFINITY, INFINITY);
        PUSH(reader->draft.pool, reader->rows, (MpsRow){.type = 'N'});
    }
    reader->objective = (Word){0};
    reader->objective_declared = false;
    reader->priority = priority;
    reader->weight = weight;
}

void mps_take_row(MpsReader *reader)
{
    const Word *fields = reader->card.fields;
    int count = fields_before_comment(reader, 2);
    /* One of several objectives has a priority, a weight and two tolerances. */
    bool ranked = count == 6 && word_is(fields[0], "n");
    if ((count != 2 && !ranked) || !word_is(fields[0], "n|l|g|e")) {
        fail_on_shape(reader, "a type (N, L, G or E) and a name");
    }
    Word name = fields[1];
    if (find_row(reader, name) != NO_ROW) {
        FAIL_MPS(reader, name.start, "the row '%.*s' is declared twice", SHOWN(name));
    }
    char type = (char)(*fields[0].start & ~('a' - 'A'));
    if (ranked) {
        rank_objective(reader, number_in(reader, fields[2]), number_in(reader, fields[3]));
    }
    bool wanted = reader->objective.length == 0 || words_equal(name, reader->objective);
    if (type == 'N' && !reader->objective_declared && wanted) {
        reader->objective = name;
        reader->objective_declared = true;
        reader->draft.objective_name = pool_substring(reader->draft.pool, name.start, name.length);
        return;
    }
    draft_add_row(&reader->draft, name, -INFINITY, INFINITY);
    PUSH(reader->draft.pool, reader->rows, (MpsRow){.type = type});
}

static bool take_marker(MpsReader *reader)
{
    const Card *card = &reader->card;
    if (card->count < 2 || is_digit(*card->fields[card->count - 1].start)) {
        return false;
    }
    Word kind = card->fields[card->count - 1];
    Word marker = card->fields[card->count - 2];
    if (!word_is(marker, "'marker'|\"marker\"|marker") || find_row(reader, marker) != NO_ROW) {
        return false;
    }
    if (word_is(kind, "'intorg'|\"intorg\"|intorg")) {
        reader->within_integers = true;
    } else if (word_is(kind, "'intend'|\"intend\"|intend")) {
        reader->within_integers = false;
    } else if (word_is(kind, "'sosorg'|'setorg'")) {
        draft_add_set(&reader->draft, card->fields[card->count > 3],
                      card->count > 3 ? card->fields[0] : word_of("s1"));
        reader->within_set = true;
    } else if (word_is(kind, "'sosend'|'setend'")) {
        reader->within_set = false;
    } else {
        FAIL_MPS(reader, kind.start, "unknown marker %.*s", SHOWN(kind));
    }
    return true;
}

void mps_take_column(MpsReader *reader)
{
    if (take_marker(reader)) {
        return;
    }
    Draft *draft = &reader->draft;
    const Word *fields = reader->card.fields;
    /* In the fixed format, a blank name repeats the one above. */
    enum { THIRD_FIELD_START = 14 };
    bool named = !reader->fixed || fields[0].start - reader->card.start < THIRD_FIELD_START;
    int count = fields_before_comment(reader, named + 2);
    if ((count - named != 2 && count - named != 4) || (!named && reader->column < 0)) {
        fail_on_shape(reader, "a column, then one or two pairs of a row and a number");
    }
    if (named && !words_equal(fields[0], reader->column_name)) {
        reader->column_name = fields[0];
        int known = draft->model->info.variable_count;
        reader->column = draft_column(draft, fields[0]);
        if (reader->column < known) {
            tally_add(&reader->split_columns, fields[0]);
        }
        draft->model->variables[reader->column].integer |= reader->within_integers;
        if (reader->within_set) {
            draft_add_set_member(draft, reader->column, NAN);
        }
    }
    for (int i = named; i < count; i += 2) {
        int row = mps_row(reader, fields[i]);
        draft_add_entry(draft, fields[i].start, row, reader->column,
                        finite_number_in(reader, fields[i + 1]));
    }
}

/* A line without a set's name stays in the set above it. */
static bool set_counts(SetChoice *choice, Word name)
{
    if (!choice->chosen.start) {
        choice->chosen = name;
        choice->current = name;
    } else if (name.length > 0 && !words_equal(name, choice->current)) {
        choice->current = name;
        if (!words_equal(name, choice->chosen)) {
            tally_add(&choice->others, name);
        }
    }
    return words_equal(choice->current, choice->chosen);
}

static void take_side_entry(MpsReader *reader, int row, Word name, Word field)
{
    bool repeated = false;
    if (row != SLT_OBJECTIVE) {
        MpsRow *target = &reader->rows.items[row];
        bool is_side = reader->section == MPS_RHS;
        const char **given_at = is_side ? &target->side_at : &target->range_at;
        repeated = *given_at != NULL;
        *given_at = field.start;
        /* A range gives the side that the row's type leaves open. */
        slt_side ranged = target->type == 'L' || (target->type == 'E' && *field.start == '-')
                              ? SLT_LOWER
                              : SLT_UPPER;
        for (slt_side side = SLT_LOWER; side <= SLT_UPPER; side++) {
            if (is_side ? !target->range_at || side != ranged : side == ranged) {
                draft_place_side(&reader->draft, field.start, row, side);
            }
        }
        *(is_side ? &target->side : &target->range) += number_in(reader, field);
    } else if (reader->section == MPS_RHS) {
        repeated = reader->constant_given;
        reader->constant_given = true;
        reader->draft.constant -= finite_number_in(reader, field);
    }
    if (repeated) {
        tally_add(&reader->repeats, name);
    }
}

void mps_take_side(MpsReader *reader)
{
    const Word *fields = reader->card.fields;
    int count = fields_before_comment(reader, 2);
    if (count < 2 || count > 5) {
        fail_on_shape(reader, "a set's name, then one or two pairs of a row and a number");
    }
    int named = count % 2;
    if (!named && find_row(reader, fields[0]) == NO_ROW && find_row(reader, fields[1]) != NO_ROW) {
        fail_on_shape(reader, "a set's name, then one or two pairs of a row and a number");
    }
    bool counts = set_counts(reader->section == MPS_RHS ? &reader->sides : &reader->ranges,
                             named ? fields[0] : (Word){fields[0].start, 0});
    for (int i = named; i < count; i += 2) {
        int row = mps_row(reader, fields[i]);
        if (counts) {
            take_side_entry(reader, row, fields[i], fields[i + 1]);
        } else {
            number_in(reader, fields[i + 1]);
        }
    }
}

/* SCIP, for one, names a column in COLUMNS only if it has a linear entry. */
static int column_named(MpsReader *reader, Word name)
{
    int known = reader->draft.model->info.variable_count;
    int column = draft_column(&reader->draft, name);
    if (column == known) {
        tally_add(&reader->late_columns, name);
    }
    return column;
}

static void apply_bound(MpsReader *reader, Word type, Word name, double value)
{
    Draft *draft = &reader->draft;
    int column = column_named(reader, name);
    Variable *variable = &draft->model->variables[column];
    if (word_is(type, "up|ui|fx")) {
        draft_set_bound(draft, name.start, column, SLT_UPPER, value);
    } else if (word_is(type, "pl|fr")) {
        draft_set_bound(draft, name.start, column, SLT_UPPER, INFINITY);
    } else if (word_is(type, "bv")) {
        draft_set_bound(draft, name.start, column, SLT_LOWER, 0);
        draft_set_bound(draft, name.start, column, SLT_UPPER, 1);
    } else if (word_is(type, "sc|si")) {
        draft_set_bound(draft, name.start, column, SLT_UPPER, value == 0 ? INFINITY : value);
        draft->column_flags.items[column] |= SEMI_CONTINUOUS;
    }
    if (word_is(type, "lo|li|fx")) {
        draft_set_bound(draft, name.start, column, SLT_LOWER, value);
    } else if (word_is(type, "mi|fr")) {
        draft_set_bound(draft, name.start, column, SLT_LOWER, -INFINITY);
    }
    variable->integer |= word_is(type, "bv|li|ui|si");
}

void mps_take_bound(MpsReader *reader)
{
    const Word *fields = reader->card.fields;
    int count = fields_before_comment(reader, 3);
    bool needs_value = word_is(fields[0], "up|lo|fx|li|ui");
    if (count < 2 + needs_value || count > 4) {
        fail_on_shape(reader, "a type, a set's name, a column and a number");
    }
    if (!needs_value && !word_is(fields[0], "fr|mi|pl|bv|sc|si")) {
        if (fields[0].start == reader->card.start && count == 2) {
            fail_on_shape(reader, "");
        }
        FAIL_MPS(reader, fields[0].start, "unknown type of bound '%.*s'", SHOWN(fields[0]));
    }
    /* Three fields lack either the set's name or the number. */
    bool named = count == 4;
    if (count == 3) {
        bool second_is_column = draft_find_column(&reader->draft, fields[1]) >= 0;
        bool third_is_column = draft_find_column(&reader->draft, fields[2]) >= 0;
        named = needs_value ? !second_is_column : third_is_column || !second_is_column;
    }
    bool has_value = count == 3 + named;
    if (needs_value && !has_value) {
        fail_on_shape(reader, "a type, a set's name, a column and a number");
    }
    double value = has_value ? number_in(reader, fields[count - 1]) : 0;
    if (set_counts(&reader->bounds, named ? fields[1] : (Word){fields[1].start, 0})) {
        apply_bound(reader, fields[0], fields[1 + named], value);
    }
}

/* QCMATRIX states x'Qx and the others ½x'Qx. QUADOBJ and QSECTION list one triangle of Q. */
static double product_factor(MpsSection section, bool diagonal)
{
    return section == MPS_QCMATRIX || (section != MPS_QMATRIX && !diagonal) ? 1 : 0.5;
}

void mps_take_product(MpsReader *reader)
{
    const Word *fields = reader->card.fields;
    int count = fields_before_comment(reader, 3);
    if (count != 3 && count != 5) {
        fail_on_shape(reader, "two columns and a number");
    }
    int first = column_named(reader, fields[0]);
    for (int i = 1; i < count; i += 2) {
        int second = column_named(reader, fields[i]);
        double value = finite_number_in(reader, fields[i + 1]);
        draft_add_product(&reader->draft, reader->quadratic_row, first, second,
                          product_factor(reader->section, first == second) * value);
    }
}

/* [set] column [weight], or [set] column:weight */
static void take_set_member(MpsReader *reader)
{
    const Card *card = &reader->card;
    Word name = card->fields[card->count - 1];
    const char *colon = memrchr(name.start, ':', name.length);
    double weight = NAN;
    if (card->count == 3 || (card->count == 2 && word_number(name, &weight))) {
        weight = number_in(reader, name);
        name = card->fields[card->count - 2];
    } else if (colon && draft_find_column(&reader->draft, name) < 0) {
        weight = number_in(reader, (Word){colon + 1, (size_t)(word_end(name) - colon - 1)});
        name.length = (size_t)(colon - name.start);
    } else {
        weight = NAN;
    }
    draft_add_set_member(&reader->draft, column_named(reader, name), weight);
}

void mps_take_special_set(MpsReader *reader)
{
    const Card *card = &reader->card;
    Draft *draft = &reader->draft;
    /* A member's line may begin with s1 too, as the name of its set or its column. */
    bool member = draft->sets.count > 0 && card->count > 1 &&
                  (draft_find_column(draft, card->fields[card->count - 2]) >= 0 ||
                   memchr(card->fields[1].start, ':', card->fields[1].length)) &&
                  card->fields[0].start - card->start > 2;
    if (word_is(card->fields[0], "s1|s2|s3") && !member) {
        int name = card->count > 2 && word_is(card->fields[1], "sos") ? 2 : card->count > 1;
        draft_add_set(draft, card->fields[name], card->fields[0]);
    } else if (draft->sets.count == 0 || card->fields[0].start == card->start || card->count > 3) {
        fail_on_shape(reader, "S1 or S2 with a name, or an indented member of that set");
    } else {
        take_set_member(reader);
    }
}

void mps_take_indicator(MpsReader *reader)
{
    const Card *card = &reader->card;
    if (card->count != 4 || !word_is(card->fields[0], "if")) {
        fail_on_shape(reader, "IF, a row, a column and 0 or 1");
    }
    int row = mps_row(reader, card->fields[1]);
    if (row == SLT_OBJECTIVE) {
        FAIL_MPS(reader, card->fields[1].start, "the objective cannot have an indicator");
    }
    double value = number_in(reader, card->fields[3]);
    if (value != 0 && value != 1) {
        fail_on_shape(reader, "IF, a row, a column and 0 or 1");
    }
    int column = column_named(reader, card->fields[2]);
    PUSH(reader->draft.pool, reader->draft.indicators, (DraftIndicator){row, column, value == 1});
}
