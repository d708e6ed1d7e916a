/* CPLEX's LP format, with the dialects of Gurobi, Xpress and GLPK (docs/formats.md). */
#include "io/file/decode.h"
#include "io/format.h"
#include "io/lp/reader.h"
#include "io/readers.h"
#include "io/row_names.h"

#include <math.h>
#include <string.h>

static bool at_infinity(const LpReader *reader)
{
    return reader->token.kind == LP_NAME && word_is(reader->token.text, "inf|infinity|∞");
}

double lp_take_value(LpReader *reader)
{
    double sign = lp_take_signs(reader);
    if (reader->token.kind != LP_NUMBER && !at_infinity(reader)) {
        lp_fail_expecting(reader, "a number");
    }
    double value = reader->token.kind == LP_NUMBER ? reader->token.number : INFINITY;
    lp_advance(reader);
    return sign * value;
}

/* column RELATION value */
static void set_bound(Draft *draft, const char *at, int column, LpKind relation, double value)
{
    if (relation != LP_AT_MOST) {
        draft_set_bound(draft, at, column, SLT_LOWER, value);
    }
    if (relation != LP_AT_LEAST) {
        draft_set_bound(draft, at, column, SLT_UPPER, value);
    }
}

static void take_bound(LpReader *reader, Tally *rowless)
{
    Draft *draft = &reader->draft;
    Word first = reader->token.text;
    bool value_first = reader->token.kind != LP_NAME ||
                       (at_infinity(reader) && draft_find_column(draft, first) < 0);
    double value = value_first ? lp_take_value(reader) : 0;
    LpKind leading = reader->token.kind;
    if (value_first) {
        if (!lp_is_relation(&reader->token)) {
            lp_fail_expecting(reader, "<=, >= or = (a bound has no coefficient)");
        }
        lp_advance(reader);
    }
    if (reader->token.kind == LP_NAME && draft_find_column(draft, reader->token.text) < 0) {
        tally_add(rowless, reader->token.text);
    }
    int column = lp_take_column(reader);
    if (value_first) {
        set_bound(draft, first.start, column, lp_mirrored(leading), value);
    }
    LpKind relation = reader->token.kind;
    if (lp_is_relation(&reader->token)) {
        if (value_first && (relation != leading || relation == LP_EQUAL)) {
            lp_fail_expecting(reader, "two relations that point the same way");
        }
        lp_advance(reader);
        const char *at = reader->token.text.start;
        set_bound(draft, at, column, relation, lp_take_value(reader));
    } else if (!value_first && word_is(reader->token.text, "free")) {
        set_bound(draft, first.start, column, LP_AT_LEAST, -INFINITY);
        set_bound(draft, first.start, column, LP_AT_MOST, INFINITY);
        lp_advance(reader);
    } else if (!value_first && reader->token.starts_line && reader->token.kind != LP_END_OF_TEXT) {
        FAIL_LP(reader, first.start, "'%.*s' is neither a bound nor a known section", SHOWN(first));
    } else if (!value_first) {
        lp_fail_expecting(reader, "<=, >=, = or free");
    }
}

static void take_listed_variable(LpReader *reader, Tally *unused)
{
    Draft *draft = &reader->draft;
    Word name = reader->token.text;
    if (draft_find_column(draft, name) < 0) {
        tally_add(unused, name);
    }
    int column = lp_take_column(reader);
    Variable *variable = &draft->model->variables[column];
    bool semi = reader->section == LP_SEMI_CONTINUOUS || reader->section == LP_SEMI_INTEGERS;
    if (reader->section == LP_PARTIAL_INTEGERS) {
        tally_add(&reader->partial_integers, name);
    } else {
        variable->integer |= reader->section != LP_SEMI_CONTINUOUS;
    }
    draft->column_flags.items[column] |= semi                             ? SEMI_CONTINUOUS
                                         : reader->section == LP_BINARIES ? BINARY
                                                                          : 0;
    /* Xpress gives a threshold. */
    if (reader->section > LP_BINARIES && reader->token.kind == LP_AT_LEAST) {
        lp_advance(reader);
        const char *at = reader->token.text.start;
        double threshold = lp_take_value(reader);
        if (semi) {
            draft_set_bound(draft, at, column, SLT_LOWER, threshold);
        }
    }
}

/* [name:] S1:: x:1 y:2 ... */
static void take_special_set(LpReader *reader)
{
    Word label = lp_take_label(reader);
    draft_add_set(&reader->draft, label, reader->token.text);
    if (!word_is(reader->token.text, "s1|s2")) {
        lp_fail_expecting(reader, "S1:: or S2::");
    }
    do {
        lp_advance(reader);
    } while (reader->token.kind == LP_COLON);
    while (reader->token.kind == LP_NAME && lp_peek(reader).kind == LP_COLON) {
        LpToken weight = lp_token_at(&reader->scanner, word_end(lp_peek(reader).text));
        if (weight.kind != LP_NUMBER && !lp_is_sign(&weight)) {
            return;
        }
        int column = lp_take_column(reader);
        lp_advance(reader);
        draft_add_set_member(&reader->draft, column, lp_take_value(reader));
    }
}

static void open_section(LpReader *reader, LpSection section, Word header)
{
    reader->section = section;
    reader->header = header;
    reader->token = lp_token_at(&reader->scanner, word_end(header));
    /* Gurobi numbers its sections of lazy constraints. */
    bool numbered = section == LP_FURTHER_CONSTRAINTS && reader->token.kind == LP_NUMBER &&
                    lp_peek(reader).starts_line;
    if (!reader->token.starts_line && (reader->token.kind == LP_COLON || numbered)) {
        lp_advance(reader);
    }
    if (section != LP_MINIMIZE && section != LP_MAXIMIZE) {
        return;
    }
    reader->draft.sense = section == LP_MINIMIZE ? SLT_MINIMIZE : SLT_MAXIMIZE;
    Word word = word_at(reader->token.text.start);
    if (word_is(word, "multi-objectives|multi-objective")) {
        reader->token = lp_token_at(&reader->scanner, word_end(word));
        lp_take_ranked_objectives(reader);
    } else {
        lp_take_objective(reader);
    }
}

static void read_sections(LpReader *reader)
{
    Tally unused = {0};
    Tally rowless = {0};
    while (reader->section != LP_END) {
        Word header;
        LpSection section = lp_header(reader, &header);
        if (reader->section == LP_NO_SECTION &&
            (section == LP_NO_SECTION || section > LP_CONSTRAINTS)) {
            lp_fail_expecting(reader, "Minimize or Maximize");
        }
        if (section != LP_NO_SECTION) {
            open_section(reader, section, header);
        } else if (reader->token.kind == LP_END_OF_TEXT) {
            lp_fail_expecting(reader, "End");
        } else if (reader->section <= LP_FURTHER_CONSTRAINTS) {
            lp_take_row(reader);
        } else if (reader->section == LP_BOUNDS) {
            take_bound(reader, &rowless);
        } else if (reader->section == LP_SOS) {
            take_special_set(reader);
        } else if (reader->section == LP_GENERAL_CONSTRAINTS) {
            lp_take_general_constraint(reader);
        } else if (reader->section == LP_UNSUPPORTED) {
            FAIL_LP(reader, reader->header.start, "the section %.*s is not supported",
                    SHOWN(reader->header));
        } else {
            take_listed_variable(reader, &unused);
        }
    }
    draft_report(&reader->draft, &rowless,
                 "has a bound, but is in no row and not in the objective; is it mistyped?");
    draft_report(&reader->draft, &unused,
                 "is in no row or bound; it was taken as a variable, not as an unknown section");
    draft_report(&reader->draft, &(Tally){reader->token.kind != LP_END_OF_TEXT, reader->token.text},
                 "and all else after End was ignored");
}

static void settle_columns(LpReader *reader)
{
    Draft *draft = &reader->draft;
    Tally negative = {0};
    for (int j = 0; j < reader->sole_uses.count; j++) {
        Word use = reader->sole_uses.items[j];
        if (use.length > 0) {
            FAIL_LP(reader, use.start,
                    "'%.*s' is not a number, and is a variable nowhere else; if it is one, move it "
                    "to the left side",
                    SHOWN(use));
        }
        Variable *variable = &draft->model->variables[j];
        if (draft->column_flags.items[j] & BINARY) {
            variable->lower = fmax(variable->lower, 0);
            variable->upper = fmin(variable->upper, 1);
        }
        if (variable->upper < 0 && !(draft->column_flags.items[j] & GIVEN_LOWER)) {
            tally_add(&negative, word_of(variable->name));
        }
    }
    draft_report(draft, &negative,
                 "has a negative upper bound, and in the LP format its lower bound stays 0; write "
                 "-inf <= before it to lift that");
}

static Model *read_cplex(Pool *pool, const Input *input, bool colons)
{
    Source source = with_plain_spaces(pool, &input->sources[0]);
    LpReader reader = {.draft = draft_new(pool, &source, input->watch),
                       .scanner = lp_scanner(&source)};
    reader.scanner.colons = colons;
    reader.token = lp_token_at(&reader.scanner, source.text);
    read_sections(&reader);
    name_rows(&reader.draft, reader.labels, "c");
    settle_columns(&reader);
    draft_report(&reader.draft, &reader.unhalved,
                 "in the objective has no / 2 after its ], so its terms were not halved");
    draft_report(&reader.draft, &reader.partial_integers,
                 "is a partial integer, and was taken as continuous" RELAXED);
    Model *model = draft_finish(&reader.draft);
    add_general_constraints(&reader.draft, reader.general_constraints);
    return model;
}

static Model *read_plain(Pool *pool, const Input *input)
{
    return read_cplex(pool, input, false);
}

static Model *read_with_colons(Pool *pool, const Input *input)
{
    return read_cplex(pool, input, true);
}

/* "c1:2 x" is a label and a term, unless the file makes sense only with colons in its names. */
Model *read_lp(Pool *pool, const Input *input)
{
    return is_lp_solve(input->sources[0].text)
               ? read_lp_solve(pool, input)
               : read_either(pool, input, read_plain, read_with_colons);
}
