/* Writes free MPS. Where names and numbers are short, it is fixed MPS too. */
#include "io/export.h"
#include "io/file/decode.h"
#include "io/values.h"
#include "io/word.h"

#include <math.h>
#include <string.h>

static void spell(Text *spelling, const char *name)
{
    if (*name == '$' || *name == '*' || word_is(word_of(name), "'marker'")) {
        text_add_char(spelling, '_');
    }
    for (const char *at = name; *at;) {
        bool visible;
        size_t space =
            (unsigned char)*at <= ' ' || *at == '\x7f' ? 1 : odd_space_length(at, &visible);
        text_add_bytes(spelling, space ? "_" : at, 1);
        at += space ? space : 1;
    }
}

/* RANGES gives the second side by one addition, which must come out exact. */
static bool counts_from_lower(double lower, double upper)
{
    return lower + (upper - lower) == upper;
}

static bool holds_range(double lower, double upper)
{
    return lower < upper && upper - lower < FILE_INFINITY &&
           (counts_from_lower(lower, upper) || upper - (upper - lower) == lower);
}

static bool is_ranged(const ExportRow *row)
{
    return isfinite(row->lower) && isfinite(row->upper) && row->lower != row->upper;
}

static char type_of(const ExportRow *row)
{
    if (is_ranged(row)) {
        return counts_from_lower(row->lower, row->upper) ? 'G' : 'L';
    }
    return row->lower == row->upper ? 'E'
           : isfinite(row->lower)   ? 'G'
           : isfinite(row->upper)   ? 'L'
                                    : 'N';
}

static void add_name_field(Text *text, const char *name)
{
    static const char PADDING[] = "          ";
    enum { NAME_WIDTH = 8 };
    size_t length = strlen(name);
    text_add_bytes(text, name, length);
    text_add(text, PADDING + (length < NAME_WIDTH ? length : NAME_WIDTH));
}

/* The type has two letters. A NAN is left out. */
static void add_card(Text *text, const char *type, const char *first, const char *second,
                     double number)
{
    text_add_bytes(text, (char[]){' ', type[0], type[1], ' '}, 4);
    add_name_field(text, first);
    if (isnan(number)) {
        text_add(text, second);
    } else {
        add_name_field(text, second);
        text_add_number(text, number);
    }
    text_add_char(text, '\n');
}

static const ExportRow *row_at(const Export *export, int index)
{
    return index == SLT_OBJECTIVE ? &export->objective : &export->rows.items[index];
}

static void add_marker(Text *text, bool opening)
{
    text_format(text, "    MARKER    'MARKER'                 '%s'\n",
                opening ? "INTORG" : "INTEND");
}

static void add_columns(Text *text, const Export *export)
{
    Pool *scratch = pool_new(text->pool);
    TermList *columns =
        NEW(scratch, TermList, export->columns.count); /* a term's variable is a row */
    for (int i = SLT_OBJECTIVE; i < export->rows.count; i++) {
        const TermList *terms = &row_at(export, i)->body.terms;
        for (int k = 0; k < terms->count; k++) {
            PUSH(scratch, columns[terms->items[k].variable],
                 (Term){i, terms->items[k].coefficient});
        }
    }
    text_add(text, "COLUMNS\n");
    bool within_integers = false;
    for (int j = 0; j < export->columns.count; j++) {
        const Variable *column = &export->columns.items[j];
        if (column->integer != within_integers) {
            within_integers = column->integer;
            add_marker(text, within_integers);
        }
        if (columns[j].count == 0) {
            add_card(text, "  ", column->name, export->objective.name, 0);
        }
        for (int k = 0; k < columns[j].count; k++) {
            const Term *entry = &columns[j].items[k];
            add_card(text, "  ", column->name, row_at(export, entry->variable)->name,
                     entry->coefficient);
        }
    }
    if (within_integers) {
        add_marker(text, false);
    }
    pool_free(scratch);
}

static void add_sides(Text *text, const Export *export)
{
    text_add(text, "RHS\n");
    for (int i = 0; i < export->rows.count; i++) {
        const ExportRow *row = &export->rows.items[i];
        double side = type_of(row) == 'L' ? row->upper : row->lower;
        if (side != 0 && isfinite(side)) {
            add_card(text, "  ", "RHS", row->name, side);
        }
    }
    const char *header = "RANGES\n";
    for (int i = 0; i < export->rows.count; i++) {
        const ExportRow *row = &export->rows.items[i];
        if (is_ranged(row)) {
            text_add(text, header);
            add_card(text, "  ", "RANGE", row->name, row->upper - row->lower);
            header = "";
        }
    }
}

/* Readers' defaults differ for an integer's upper bound, and for the lower bound beside a negative
 * upper one, so both are always written. */
static void add_bounds(Text *text, const Variable *column)
{
    if (column->semi_threshold != 0) {
        add_card(text, isinf(column->lower) ? "MI" : "LO", "BOUND", column->name,
                 isinf(column->lower) ? NAN : column->lower);
        add_card(text, "SC", "BOUND", column->name, fmin(column->upper, 1e30));
        return;
    }
    if (column->lower == column->upper) {
        add_card(text, "FX", "BOUND", column->name, column->lower);
        return;
    }
    if (isinf(column->lower)) {
        add_card(text, isinf(column->upper) ? "FR" : "MI", "BOUND", column->name, NAN);
    }
    if (isfinite(column->upper)) {
        add_card(text, "UP", "BOUND", column->name, column->upper);
    } else if (column->integer && isfinite(column->lower)) {
        add_card(text, "PL", "BOUND", column->name, NAN);
    }
    if (isfinite(column->lower) && (column->lower != 0 || column->upper < 0)) {
        add_card(text, "LO", "BOUND", column->name, column->lower);
    }
}

/* QUADOBJ is one triangle of Q in ½x'Qx; QCMATRIX is the whole of Q in x'Qx. */
static void add_products(Text *text, const Export *export, int index)
{
    const ExportRow *row = row_at(export, index);
    bool objective = index == SLT_OBJECTIVE;
    if (row->body.products.count > 0) {
        text_format(text, "%s%s\n", objective ? "QUADOBJ" : "QCMATRIX   ",
                    objective ? "" : row->name);
    }
    for (int k = 0; k < row->body.products.count; k++) {
        const Product *product = &row->body.products.items[k];
        const char *first = export->columns.items[product->first].name;
        const char *second = export->columns.items[product->second].name;
        bool square = product->first == product->second;
        double value = product->coefficient * (objective ? 2 : 1) / (square ? 1 : 2);
        add_card(text, "  ", first, second, value);
        if (!objective && !square) {
            add_card(text, "  ", second, first, value);
        }
    }
}

static void add_sets(Text *text, const Export *export)
{
    text_add(text, export->sets.count > 0 ? "SOS\n" : "");
    for (int s = 0; s < export->sets.count; s++) {
        const ExportSet *set = &export->sets.items[s];
        add_card(text, set->type == 1 ? "S1" : "S2", "SOS", set->name, NAN);
        for (int k = 0; k < set->count; k++) {
            text_add(text, "    ");
            add_name_field(text, export->columns.items[set->members[k].variable].name);
            text_add_number(text, set->members[k].coefficient);
            text_add_char(text, '\n');
        }
    }
}

static void add_indicators(Text *text, const Export *export)
{
    const char *header = "INDICATORS\n";
    for (int i = 0; i < export->rows.count; i++) {
        const ExportRow *row = &export->rows.items[i];
        if (row->conditional) {
            text_add(text, header);
            add_card(text, "IF", row->name, export->columns.items[row->indicator].name,
                     row->indicator_value);
            header = "";
        }
    }
}

static void write_mps(Text *text, const Export *export)
{
    text_format(text, "NAME          %s\n%sROWS\n N  %s\n", export->title,
                export->maximise ? "OBJSENSE\n    MAX\n" : "", export->objective.name);
    for (int i = 0; i < export->rows.count; i++) {
        text_format(text, " %c  %s\n", type_of(&export->rows.items[i]), export->rows.items[i].name);
    }
    add_columns(text, export);
    add_sides(text, export);
    text_add(text, "BOUNDS\n");
    for (int j = 0; j < export->columns.count; j++) {
        add_bounds(text, &export->columns.items[j]);
    }
    add_sets(text, export);
    for (int i = SLT_OBJECTIVE; i < export->rows.count; i++) {
        add_products(text, export, i);
    }
    add_indicators(text, export);
    text_add(text, "ENDATA\n");
}

const Writer MPS_WRITER = {"MPS", spell, holds_range, write_mps};
