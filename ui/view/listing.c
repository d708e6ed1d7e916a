#include "view/listing.h"

#include "support/display.h"

#include <math.h>

#include <string.h>

enum { HANGING_INDENT = 4 };

/* Where a row that starts here ends: with its line, or after the last space that fits. Before
 * `flow_until` a line's end and the next one's indent count as one space. */
static const char *row_end(const char *start, const char *flow_until, int width)
{
    const char *after_space = NULL;
    int used = 0;
    const char *at = start;
    while (*at && (*at != '\n' || at < flow_until)) {
        const char *letter = at;
        char alone[8] = "";
        next_code_point(&at);
        at += *letter == '\n' ? strspn(at, " \t") : 0;
        bool plain = *letter == '\n' || (*letter >= ' ' && *letter <= '~');
        used += plain ? 1 : text_width(memcpy(alone, letter, (size_t)(at - letter)));
        if (used > width && letter > start) {
            return after_space ? after_space : letter;
        }
        after_space = *letter == ' ' || *letter == '\n' ? at : after_space;
    }
    return at;
}

/* Once a formula has had to be wrapped, its own line ends are ignored, to keep rows full. */
static bool can_flow(const slt_listing *listing, const slt_statement *statement)
{
    return statement->function_count > 0 &&
           !memchr(listing->text + statement->start, '#', statement->end - statement->start);
}

Rows listing_rows(const slt_listing *listing, int width)
{
    Rows rows = {0};
    const char *text = listing->text;
    const char *flow_until = text;
    int index = 0;
    int line = 1;
    bool in_comment = false;
    for (const char *at = text; *at;) {
        Row row = {.start = (size_t)(at - text), .number = at == text || at[-1] == '\n' ? line : 0};
        while (index < listing->statement_count && listing->statements[index]->end <= row.start) {
            index++;
        }
        const slt_statement *next =
            index < listing->statement_count ? listing->statements[index] : NULL;
        if (next && !row.number && next->start < row.start && flow_until <= at &&
            can_flow(listing, next)) {
            flow_until = text + next->end;
        }
        int room = width - (row.number ? 0 : HANGING_INDENT);
        const char *end = row_end(at, flow_until, room);
        row.has_note = next && next->function_count > 0 && next->start >= row.start &&
                       text + next->start < end;
        end = row.has_note ? row_end(at, flow_until, room - NOTE_COLUMNS) : end;
        row.end = (size_t)(end - text);
        row.statement = next && next->start < row.end ? index : -1;
        row.has_note &= row.statement >= 0;
        row.in_comment = in_comment && !row.number;
        APPEND(rows, row);
        in_comment = row.in_comment || memchr(at, '#', row.end - row.start);
        for (end += *end == '\n'; at < end; at++) {
            line += *at == '\n';
        }
    }
    return rows;
}

static Note function_note(const slt_model *model, int function)
{
    static const char *const NAMES[] = {"linear", "convex", "concave"};
    static const char *const WRONG_WAY[] = {"", "not concave", "not convex"};
    const slt_constraint *row = slt_model_constraint(model, function);
    if (row && row->dropped) {
        return (Note){"dropped", INK_WARNING};
    }
    slt_curvature curvature = slt_model_curvature(model, function);
    if (curvature == SLT_UNPROVED) {
        return (Note){"not proved", INK_WARNING};
    }
    slt_sense sense = slt_model_about(model)->sense;
    bool needs_convex = row ? isfinite(row->upper) : sense == SLT_MINIMIZE;
    bool needs_concave = row ? isfinite(row->lower) : sense == SLT_MAXIMIZE;
    if ((curvature == SLT_CONVEX && needs_concave) || (curvature == SLT_CONCAVE && needs_convex)) {
        return (Note){WRONG_WAY[curvature], INK_BAD};
    }
    return (Note){NAMES[curvature], curvature == SLT_AFFINE ? INK_FAINT : INK_GOOD};
}

static int gravity(Note note)
{
    return note.ink == INK_BAD ? 3 : note.ink == INK_WARNING ? 2 : note.ink == INK_GOOD;
}

Note statement_note(const slt_model *model, const slt_statement *statement)
{
    Note gravest = {"", INK_PLAIN};
    int dropped = 0;
    for (int i = 0; i < statement->function_count; i++) {
        Note note = function_note(model, statement->first_function + i);
        dropped += strcmp(note.text, "dropped") == 0;
        gravest = i == 0 || gravity(note) > gravity(gravest) ? note : gravest;
    }
    if (dropped < statement->function_count && strcmp(gravest.text, "dropped") == 0) {
        gravest.text = "some dropped";
    }
    return gravest;
}

/* Prints the row from `*from` up to `to`, so far as that lies within it. */
static void print_part(Grid *grid, Rect *line, Ink ink, const char *text, size_t *from, size_t to)
{
    while (*from < to) {
        const char *start = text + *from;
        const char *line_end = memchr(start, '\n', to - *from);
        size_t length = line_end ? (size_t)(line_end - start) : to - *from;
        grid_print(grid, line, ink, "%.*s%s", (int)length, start, line_end ? " " : "");
        *from += length + (line_end ? 1 + strspn(line_end + 1, " \t") : 0);
    }
}

void draw_listing_row(Grid *grid, Rect line, const slt_listing *listing, Row row)
{
    const char *text = listing->text;
    cut_left(&line, row.number ? 0 : HANGING_INDENT);
    const char *hash = memchr(text + row.start, '#', row.end - row.start);
    size_t code_end = row.in_comment ? row.start : hash ? (size_t)(hash - text) : row.end;
    size_t at = row.start;
    const slt_statement *statement = row.statement < 0 ? NULL : listing->statements[row.statement];
    if (statement && statement->start >= at && statement->start < code_end) {
        print_part(grid, &line, INK_PLAIN, text, &at, statement->start);
        size_t length = strlen(statement->keyword);
        if (at + length <= code_end && strncmp(text + at, statement->keyword, length) == 0) {
            print_part(grid, &line, INK_KEYWORD, text, &at, at + length);
        }
        size_t name = at + strspn(text + at, " ");
        length = statement->name ? strlen(statement->name) : 0;
        if (length > 0 && name + length <= code_end &&
            strncmp(text + name, statement->name, length) == 0) {
            print_part(grid, &line, INK_STRONG, text, &at, name + length);
        }
    }
    print_part(grid, &line, statement ? INK_PLAIN : INK_FAINT, text, &at, code_end);
    print_part(grid, &line, INK_FAINT, text, &at, row.end);
}
