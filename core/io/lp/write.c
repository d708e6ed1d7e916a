/* Writes the part of the LP format that every solver reads, GLPK being the strictest. */
#include "io/export.h"
#include "io/file/decode.h"
#include "io/lp/reader.h"

#include <math.h>
#include <string.h>

enum { WRAP_COLUMN = 78 };

/* Appends "_u" and the code point of the character here, and returns its last byte. */
static const char *spell_code_point(Text *spelling, const char *at)
{
    unsigned lead = (unsigned char)*at;
    unsigned code = lead & (lead >= 0xF0 ? 0x07 : lead >= 0xE0 ? 0x0F : 0x1F);
    while (continues_character(at[1])) {
        code = code << 6 | ((unsigned char)*++at & 0x3F);
    }
    text_format(spelling, "_u%04x", code);
    return at;
}

static void spell(Text *spelling, const char *name)
{
    if (is_digit(*name) || (*name && strchr(".,;/()[]", *name))) {
        text_add_char(spelling, '_');
    }
    for (const char *at = name; *at; at++) {
        if (is_letter(*at) || is_digit(*at) || strchr("!\"#$%&()/,.;?@_`'{}|~", *at)) {
            text_add_char(spelling, *at);
        } else if ((signed char)*at < 0) {
            at = spell_code_point(spelling, at);
        } else {
            text_add(spelling, *at == '[' ? "(" : *at == ']' ? ")" : "_");
        }
    }
    if (lp_is_keyword(word_of(name))) {
        text_add_char(spelling, '_');
    }
}

static bool holds_range(double lower, double upper)
{
    (void)lower;
    (void)upper;
    return false;
}

typedef struct Line {
    Text *text;
    const Variable *columns;
    size_t start;
    bool has_terms;
} Line;

static void add_term(Line *line, double coefficient, int column)
{
    Text *text = line->text;
    const char *name = line->columns[column].name;
    if (line->has_terms && text->length - line->start + strlen(name) > WRAP_COLUMN) {
        text_add(text, "\n  ");
        line->start = text->length;
    }
    text_add(text, coefficient < 0 ? " - " : line->has_terms ? " + " : " ");
    if (fabs(coefficient) != 1) {
        text_add_number(text, fabs(coefficient));
        text_add_char(text, ' ');
    }
    text_add(text, name);
    line->has_terms = true;
}

static void add_products(Line *line, const ProductList *products, double factor)
{
    text_add(line->text, line->has_terms ? " + [" : " [");
    line->has_terms = false;
    for (int k = 0; k < products->count; k++) {
        const Product *product = &products->items[k];
        add_term(line, factor * product->coefficient, product->first);
        bool square = product->first == product->second;
        text_add(line->text, square ? " ^2" : " * ");
        text_add(line->text, square ? "" : line->columns[product->second].name);
    }
    text_add(line->text, factor == 1 ? " ]" : " ] / 2");
}

/* The first `listed` columns appear even where their coefficient is 0. */
static void add_body(Text *text, const Export *export, const ExportRow *row, int listed)
{
    Line line = {text, export->columns.items, text->length, false};
    text_format(text, " %s:", row->name);
    if (row->conditional) {
        text_format(text, " %s = %d ->", line.columns[row->indicator].name, row->indicator_value);
    }
    const TermList *terms = &row->body.terms;
    int k = 0;
    for (int j = 0; j < listed; j++) {
        bool present = k < terms->count && terms->items[k].variable == j;
        add_term(&line, present ? terms->items[k++].coefficient : 0, j);
    }
    for (; k < terms->count; k++) {
        add_term(&line, terms->items[k].coefficient, terms->items[k].variable);
    }
    if (row->body.products.count > 0) {
        add_products(&line, &row->body.products, row == &export->objective ? 2 : 1);
    } else if (!line.has_terms && export->columns.count > 0) {
        add_term(&line, 0, 0);
    }
}

/* A reader numbers the columns as they first appear. This is how many must be listed in the
 * objective for their order to survive, the auxiliaries aside. */
static int columns_to_list(const Export *export)
{
    int count = 0;
    while (count < export->columns.count && !is_auxiliary_name(export->columns.items[count].name)) {
        count++;
    }
    for (int i = 0; i < export->rows.count; i++) {
        if (export->rows.items[i].conditional) {
            return count;
        }
    }
    int seen = 0;
    for (int i = -1; i < export->rows.count; i++) {
        const Quadratic *body = i < 0 ? &export->objective.body : &export->rows.items[i].body;
        for (int k = 0; k < body->terms.count + 2 * body->products.count; k++) {
            int place = k - body->terms.count;
            int column = place < 0        ? body->terms.items[k].variable
                         : place % 2 == 0 ? body->products.items[place / 2].first
                                          : body->products.items[place / 2].second;
            if (column > seen && column < count) {
                return count;
            }
            seen += column == seen && column < count;
        }
    }
    return seen < count ? count : 0;
}

static void add_row(Text *text, const Export *export, const ExportRow *row)
{
    add_body(text, export, row, 0);
    text_add(text, row->lower == row->upper ? " = " : isfinite(row->upper) ? " <= " : " >= ");
    /* Not every reader takes "-inf" here. */
    text_add_number(text, isfinite(row->upper) ? row->upper : fmax(row->lower, -1e30));
    text_add_char(text, '\n');
}

static void add_bounds(Text *text, const Variable *column)
{
    if (column->lower == 0 && column->upper == INFINITY) {
        return;
    }
    text_add_char(text, ' ');
    bool both = isfinite(column->upper) && column->lower != column->upper;
    if (both && isfinite(column->lower)) {
        text_add_number(text, column->lower);
        text_add(text, " <= ");
    } else if (both) {
        text_add(text, "-inf <= ");
    }
    text_add(text, column->name);
    if (isfinite(column->lower) || isfinite(column->upper)) {
        text_add(text, both ? " <= " : isfinite(column->upper) ? " = " : " >= ");
        text_add_number(text, isfinite(column->upper) ? column->upper : column->lower);
    } else {
        text_add(text, " free");
    }
    text_add_char(text, '\n');
}

static void add_sets(Text *text, const Export *export)
{
    text_add(text, export->sets.count > 0 ? "SOS\n" : "");
    for (int s = 0; s < export->sets.count; s++) {
        const ExportSet *set = &export->sets.items[s];
        text_format(text, " %s: S%d::\n", set->name, set->type);
        for (int k = 0; k < set->count; k++) {
            text_format(text, "  %s:", export->columns.items[set->members[k].variable].name);
            text_add_number(text, set->members[k].coefficient);
            text_add_char(text, '\n');
        }
    }
}

static void write_lp(Text *text, const Export *export)
{
    text_format(text, "\\ Problem name: %s\n%s\n", export->title,
                export->maximise ? "Maximize" : "Minimize");
    add_body(text, export, &export->objective, columns_to_list(export));
    text_add(text, "\nSubject To\n");
    for (int i = 0; i < export->rows.count; i++) {
        add_row(text, export, &export->rows.items[i]);
    }
    if (export->rows.count == 0) {
        add_row(text, export, &(ExportRow){.name = PLACEHOLDER_NAME, .upper = INFINITY});
    }
    text_add(text, "Bounds\n");
    for (int j = 0; j < export->columns.count; j++) {
        add_bounds(text, &export->columns.items[j]);
    }
    const char *header = "Generals\n";
    for (int j = 0; j < export->columns.count; j++) {
        if (export->columns.items[j].integer) {
            text_format(text, "%s %s\n", header, export->columns.items[j].name);
            header = "";
        }
    }
    header = "Semi-Continuous\n";
    for (int j = 0; j < export->columns.count; j++) {
        if (export->columns.items[j].semi_threshold != 0) {
            text_format(text, "%s %s\n", header, export->columns.items[j].name);
            header = "";
        }
    }
    add_sets(text, export);
    text_add(text, "End\n");
}

const Writer LP_WRITER = {"LP", spell, holds_range, write_lp};
