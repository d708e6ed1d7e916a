/* The MPS format, fixed and free, with CPLEX's and Gurobi's further sections (docs/formats.md). */
#include "base/limits.h"
#include "base/text/text.h"
#include "io/file/decode.h"
#include "io/mps/reader.h"
#include "io/readers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static slt_sense sense_named(Word word)
{
    return word_is(word, "max|maximize|maximise")   ? SLT_MAXIMIZE
           : word_is(word, "min|minimize|minimise") ? SLT_MINIMIZE
                                                    : SLT_NO_OBJECTIVE;
}

static void take_sense(MpsReader *reader, Word word)
{
    reader->stated_sense = sense_named(word);
    if (reader->stated_sense == SLT_NO_OBJECTIVE) {
        FAIL_MPS(reader, word.start, "OBJSENSE must be MAX or MIN, not '%.*s'", SHOWN(word));
    }
}

static void take_objective_name(MpsReader *reader, Word name)
{
    if (reader->objective.length > 0 && !words_equal(name, reader->objective)) {
        FAIL_MPS(reader, name.start, "OBJNAME must come once, before ROWS");
    }
    reader->objective = name;
}

/* PuLP states the sense only as "*SENSE:Maximize". */
static void take_comment(MpsReader *reader, const char *star)
{
    Word label = word_at(star + 1);
    size_t length = strlen("sense:");
    if (label.length >= length && word_is((Word){label.start, length}, "sense:")) {
        reader->commented_sense = sense_named(word_at(label.start + length));
    }
}

static bool is_quadratic(MpsSection section)
{
    return section >= MPS_QUADOBJ && section <= MPS_QCMATRIX;
}

/* Counts the indented lines after a header. Few files have many more rows than that. */
static void expect_rows(MpsReader *reader)
{
    enum { USUAL_ROW_LENGTH = 4 };
    int rows = 0;
    for (const char *line = next_line(reader->card.end);
         is_blank(*line) && is_letter(*skip_blanks(line)) && rows < LIMIT_ROWS;
         line = next_line(line)) {
        draft_tick(&reader->draft);
        rows++;
    }
    draft_expect(&reader->draft, rows, USUAL_ROW_LENGTH * rows);
    RESERVE(reader->draft.pool, reader->rows, rows);
}

static void open_section(MpsReader *reader, MpsSection section)
{
    const Card *card = &reader->card;
    Word argument = card_rest(card, 1);
    reader->section = section;
    reader->header = card->fields[0];
    reader->quadratic_row = SLT_OBJECTIVE;
    if (section == MPS_OBJSENSE && argument.length > 0) {
        take_sense(reader, card->fields[1]);
    } else if (section == MPS_OBJNAME && argument.length > 0) {
        take_objective_name(reader, argument);
    } else if (section == MPS_QCMATRIX || (section == MPS_QSECTION && argument.length > 0)) {
        reader->quadratic_row = mps_row(reader, argument);
    } else if (section == MPS_ROWS) {
        expect_rows(reader);
    } else if (section == MPS_CSECTION) {
        mps_open_cone(reader);
    }
}

static void take_data(MpsReader *reader)
{
    Card *card = &reader->card;
    Word first = card->fields[0];
    if (reader->fixed && reader->section >= MPS_ROWS && reader->section <= MPS_QCMATRIX) {
        card_split_fixed(card, reader->draft.source);
        if (card->count == 0) {
            FAIL_MPS(reader, first.start, "this lies past the last field of the fixed format");
        }
    }
    switch (reader->section) {
    case MPS_OBJSENSE:
        take_sense(reader, card_rest(card, 0));
        break;
    case MPS_OBJNAME:
        take_objective_name(reader, card_rest(card, 0));
        break;
    case MPS_ROWS:
        mps_take_row(reader);
        break;
    case MPS_COLUMNS:
        mps_take_column(reader);
        break;
    case MPS_RHS:
    case MPS_RANGES:
        mps_take_side(reader);
        break;
    case MPS_BOUNDS:
        mps_take_bound(reader);
        break;
    case MPS_QUADOBJ:
    case MPS_QSECTION:
    case MPS_QMATRIX:
    case MPS_QCMATRIX:
        mps_take_product(reader);
        break;
    case MPS_SOS:
        mps_take_special_set(reader);
        break;
    case MPS_INDICATORS:
        mps_take_indicator(reader);
        break;
    case MPS_GENCONS:
        mps_take_general_constraint(reader);
        break;
    case MPS_CSECTION:
        mps_take_cone_member(reader);
        break;
    case MPS_UNSUPPORTED:
        FAIL_MPS(reader, reader->header.start, "the section %.*s is not supported",
                 SHOWN(reader->header));
    default:
        FAIL_MPS(reader, first.start,
                 "unknown section '%.*s'; an MPS file begins with NAME and ROWS", SHOWN(first));
    }
}

/* Moves to the next line that is neither blank nor a comment. False at the end of the text. */
static bool next_card(MpsReader *reader, const char **line)
{
    Card *card = &reader->card;
    while (**line) {
        draft_tick(&reader->draft);
        card_split(card, *line, reader->quoted);
        *line = next_line(card->end);
        if (card->count == 0) {
            continue;
        }
        Word first = card->fields[0];
        /* Among data, an indented star may begin a name. */
        bool may_be_name = first.start != card->start && reader->section >= MPS_ROWS &&
                           (first.length > 1 || reader->fixed);
        if (*first.start != '*' || may_be_name) {
            return true;
        }
        take_comment(reader, first.start);
    }
    return false;
}

/* Some QP files give their Hessian in a second part after ENDATA, with or without a NAME. */
static bool hessian_follows(MpsReader *reader, const char *line)
{
    if (!next_card(reader, &line)) {
        return false;
    }
    Tally ignored = {1, reader->card.fields[0]};
    if (card_section(&reader->card, MPS_ENDATA) == MPS_NAME) {
        next_card(reader, &line);
    }
    if (reader->card.count > 0 && is_quadratic(card_section(&reader->card, MPS_ENDATA))) {
        return true;
    }
    draft_report(&reader->draft, &ignored, "and all else after ENDATA was ignored");
    return false;
}

static int by_columns(const void *left, const void *right)
{
    const Product *first = &((const RowProduct *)left)->product;
    const Product *second = &((const RowProduct *)right)->product;
    int low = (first->first < first->second ? first->first : first->second) -
              (second->first < second->second ? second->first : second->second);
    return low != 0 ? low : (first->first + first->second) - (second->first + second->second);
}

/* Warns of one triangle where the section should have both, and the reverse: solvers differ on
 * those. */
static void check_symmetry(MpsReader *reader, int start)
{
    int count = reader->draft.products.count - start;
    if (count == 0) {
        return;
    }
    RowProduct *entries = reader->draft.products.items + start;
    qsort(entries, (size_t)count, sizeof *entries, by_columns);
    bool whole = reader->section == MPS_QMATRIX || reader->section == MPS_QCMATRIX;
    const char *remark = NULL;
    for (int k = 0, next = 0; k < count && !remark; k = next) {
        while (next < count && by_columns(&entries[k], &entries[next]) == 0) {
            next++;
        }
        const Product *product = &entries[k].product;
        int expected = whole && product->first != product->second ? 2 : 1;
        if (next - k > expected) {
            remark = whole ? "has repeated entries; they were summed"
                           : "should list one triangle, but has repeated entries; they were summed";
        } else if (next - k < expected) {
            remark =
                "should list both triangles, but does not; the missing entries were taken as 0";
        }
    }
    draft_report(&reader->draft, &(Tally){remark != NULL, reader->header}, remark);
}

static void read_sections(MpsReader *reader)
{
    const Source *source = reader->draft.source;
    int section_products = 0;
    for (const char *line = source->text; next_card(reader, &line);) {
        MpsSection section = card_section(&reader->card, reader->section);
        if (section == MPS_NO_SECTION) {
            take_data(reader);
            continue;
        }
        check_symmetry(reader, section_products);
        section_products = reader->draft.products.count;
        open_section(reader, section);
        if (section == MPS_ENDATA && !hessian_follows(reader, line)) {
            return;
        }
    }
    const char *end = source->text + source->length;
    FAIL_MPS(reader, end - (end > source->text && end[-1] == '\n'),
             "the file is cut short: ENDATA is missing");
}

static void settle_sides(const Draft *draft, const MpsRow *row, Constraint *constraint)
{
    double lower = row->type == 'L' ? -INFINITY : row->side;
    double upper = row->type == 'G' ? INFINITY : row->side;
    if (row->range_at) {
        double width = fabs(row->range) < FILE_INFINITY ? fabs(row->range) : INFINITY;
        if (row->type == 'L' || (row->type == 'E' && row->range < 0)) {
            lower = row->side - width;
        } else {
            upper = row->side + width;
        }
    }
    const char *at = row->side_at ? row->side_at : row->range_at;
    if (isnan(lower) || isnan(upper) || isnan(row->range)) {
        fail_at(SLT_ERROR_INPUT, draft->source, at, "the row's sides are infinity minus infinity");
    }
    constraint->lower = file_limit(draft->source, at, SLT_LOWER, lower);
    constraint->upper = file_limit(draft->source, at, SLT_UPPER, upper);
}

static void settle_bounds(Draft *draft)
{
    Tally negative = {0};
    Tally unbounded_integers = {0};
    for (int j = 0; j < draft->model->info.variable_count; j++) {
        Variable *variable = &draft->model->variables[j];
        int given = draft->column_flags.items[j];
        if (variable->upper < 0 && !(given & GIVEN_LOWER)) {
            variable->lower = -INFINITY;
            tally_add(&negative, word_of(variable->name));
        } else if (variable->integer && !given) {
            variable->upper = 1;
            tally_add(&unbounded_integers, word_of(variable->name));
        }
    }
    draft_report(draft, &negative,
                 "has a negative upper bound and no lower bound, so the lower bound is -infinity "
                 "rather than 0");
    draft_report(draft, &unbounded_integers,
                 "is marked integer and has no bounds, so it lies between 0 and 1, as most solvers "
                 "have it; a PL bound lifts that");
}

static Model *read_layout(Pool *pool, const Input *input, bool fixed, bool quoted)
{
    Source source = with_plain_spaces(pool, &input->sources[0]);
    MpsReader reader = {.draft = draft_new(pool, &source, input->watch),
                        .fixed = fixed,
                        .quoted = quoted,
                        .column = -1};
    Draft *draft = &reader.draft;
    draft->warn_of_repeats = true;
    read_sections(&reader);
    if (reader.objective.length > 0 && !reader.objective_declared) {
        FAIL_MPS(&reader, reader.header.start, "OBJNAME names '%.*s', which is no row of type N",
                 SHOWN(reader.objective));
    }
    if (reader.objective_declared || draft_has_objective_terms(draft)) {
        slt_sense sense = reader.stated_sense ? reader.stated_sense : reader.commented_sense;
        draft->sense = sense ? sense : SLT_MINIMIZE;
        draft_rank_objective(draft, reader.ranked_count, reader.weight);
    }
    for (int i = 0; i < reader.rows.count; i++) {
        if (reader.rows.items[i].type != 'N') {
            settle_sides(draft, &reader.rows.items[i], &draft->model->constraints[i]);
        }
    }
    settle_bounds(draft);
    draft_report(draft, &reader.sides.others, "is a further RHS set; only the first counts");
    draft_report(draft, &reader.ranges.others, "is a further RANGES set; only the first counts");
    draft_report(draft, &reader.bounds.others, "is a further BOUNDS set; only the first counts");
    draft_report(draft, &reader.repeats, "has repeated entries in RHS or RANGES; they were summed");
    draft_report(draft, &reader.late_columns, "is not in COLUMNS, and was taken as a new variable");
    draft_report(draft, &reader.split_columns,
                 "comes twice in COLUMNS, with other columns between; both parts were taken as one "
                 "variable, so rename one if they are two");
    Model *model = draft_finish(draft);
    add_general_constraints(draft, reader.general_constraints);
    mps_add_cones(&reader, model);
    return model;
}

static Model *read_free(Pool *pool, const Input *input)
{
    return read_layout(pool, input, false, false);
}

static Model *read_fixed(Pool *pool, const Input *input)
{
    return read_layout(pool, input, true, false);
}

/* A fixed file is also a free one, unless it has spaces in names or leaves names blank. Then its
 * lines have the wrong number of words, and the free reading fails. */
static Model *read_free_or_fixed(Pool *pool, const Input *input)
{
    return read_either(pool, input, read_free, read_fixed);
}

static Model *read_quoted(Pool *pool, const Input *input)
{
    return read_layout(pool, input, false, true);
}

/* A quote is an ordinary character of a name, unless the file makes no sense that way. */
Model *read_mps(Pool *pool, const Input *input)
{
    return read_either(pool, input, read_free_or_fixed, read_quoted);
}
