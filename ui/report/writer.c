#include "report/writer.h"

#include "report/names.h"
#include "support/buffer.h"
#include "support/display.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { NARROWEST_REPORT = 30, NARROWEST_NAME = 16, COLUMN_GAP = 2, ALL_DIGITS = 17 };

/* The absolute and relative error of edge_objective() at the default tolerances. */
static const double EDGE_ERROR = 5e-3;
static const double EDGE_SHARE = 2e-4;

Writer writer_start(Report *report, const slt_model *model, ReportOptions options)
{
    if (options.width < NARROWEST_REPORT) {
        options.width = NARROWEST_REPORT;
    }
    return (Writer){.report = report, .model = model, .source = model, .options = options};
}

void writer_finish(Writer *writer)
{
    writer->report->shortened |= writer->shortened;
    if (writer->report->shortened && writer->options.hint) {
        say(writer, ROLE_PROSE, "%s", writer->options.hint);
    }
    strings_free(&writer->kept);
    free(writer->cut_names.items);
}

char *keep(Writer *writer, char *text)
{
    APPEND(writer->kept, text);
    return text;
}

char *phrase(Writer *writer, const char *format, ...)
{
    Buffer text = {0};
    BUFFER_ADD_VARARGS(&text, format);
    return keep(writer, buffer_take(&text));
}

const char *counted(Writer *writer, long count, const char *noun)
{
    return phrase(writer, "%s %s%s", count_numeral(count).text, noun, count == 1 ? "" : "s");
}

int shown_width(const char *text)
{
    char *shown = displayable(text);
    int width = display_width(shown);
    free(shown);
    return width;
}

const char *clipped(Writer *writer, const char *text, int width)
{
    if (shown_width(text) <= width) {
        return text;
    }
    writer->shortened = true;
    int used = shown_width("…");
    const char *end = text;
    while (*end) {
        const char *next = end;
        next_code_point(&next);
        char character[8] = {0};
        memcpy(character, end, (size_t)(next - end));
        used += shown_width(character);
        if (used > width) {
            break;
        }
        end = next;
    }
    return phrase(writer, "%.*s…", (int)(end - text), text);
}

int digits_apart(double first, double second)
{
    double lost = log10(fmax(fabs(first), fabs(second)) / fabs(first - second));
    if (!isfinite(lost)) {
        return USUAL_DIGITS;
    }
    return (int)fmin(fmax(ceil(lost) + BRIEF_DIGITS, USUAL_DIGITS), ALL_DIGITS);
}

Numeral rough_numeral(double value, double error)
{
    if (!(error > 0) || !isfinite(error) || !isfinite(value)) {
        return numeral(value, FULL_DIGITS);
    }
    double place = pow(10, ceil(log10(error)));
    return numeral(value - remainder(value, place), FULL_DIGITS);
}

const char *edge_objective(Writer *writer, double value)
{
    for (int i = 0; i < slt_model_about(writer->model)->constraint_count; i++) {
        const slt_constraint *row = slt_model_constraint(writer->model, i);
        if (!row->linear && !row->dropped) {
            double error = fmax(EDGE_ERROR, EDGE_SHARE * fabs(value));
            return phrase(writer, "about %s", rough_numeral(value, error).text);
        }
    }
    return phrase(writer, "%s", numeral(value, FULL_DIGITS).text);
}

void say(Writer *writer, Role role, const char *format, ...)
{
    Buffer text = {0};
    BUFFER_ADD_VARARGS(&text, format);
    APPEND(*writer->report, (Paragraph){role, buffer_take(&text), writer->subject});
}

Subject *begin_subject(Writer *writer, const slt_member *members, int count)
{
    Subject subject = {0};
    for (int m = 0; m < count; m++) {
        APPEND(subject.members, members[m]);
    }
    APPEND(writer->report->subjects, subject);
    writer->subject = writer->report->subjects.count;
    return &writer->report->subjects.items[writer->subject - 1];
}

void end_subject(Writer *writer)
{
    writer->subject = 0;
}

void say_also(Writer *writer, const char *format, ...)
{
    Paragraph *last = &writer->report->items[writer->report->count - 1];
    Buffer text = {0};
    buffer_format(&text, "%s ", last->text);
    BUFFER_ADD_VARARGS(&text, format);
    free(last->text);
    last->text = buffer_take(&text);
}

int listed_count(Writer *writer, int count, int usual)
{
    /* "and 1 more" would take the line that the item itself needs. */
    if (writer->options.complete || count <= usual + 1) {
        return count;
    }
    writer->shortened = true;
    return usual;
}

void say_more(Writer *writer, int count, const char *noun)
{
    if (count > 0) {
        say(writer, ROLE_ALGEBRA, "%*s… and %s", INDENT, "",
            counted(writer, count, phrase(writer, "more %s", noun)));
    }
}

static void measure_columns(const Writer *writer, const TextTable *table, const char *alignment,
                            int widths[TABLE_COLUMNS])
{
    for (int i = 0; i < table->count; i++) {
        for (int c = 0; c < TABLE_COLUMNS && table->items[i].cells[c]; c++) {
            int width = shown_width(table->items[i].cells[c]);
            widths[c] = width > widths[c] ? width : widths[c];
        }
    }
    int spare = writer->options.width - INDENT + COLUMN_GAP;
    for (int c = 0; c < TABLE_COLUMNS; c++) {
        spare -= widths[c] ? widths[c] + COLUMN_GAP : 0;
    }
    const char *names = strchr(alignment, 'n');
    if (names && spare < 0) {
        int *width = &widths[names - alignment];
        *width = *width + spare > NARROWEST_NAME ? *width + spare : NARROWEST_NAME;
    }
}

/* A name that is too long for its column keeps its line, and the row goes on in the next. */
static void say_row(Writer *writer, const TableRow *row, const char *alignment, const int *widths)
{
    Buffer line = {0};
    int start = INDENT;
    int used = 0;
    for (int c = 0; c < TABLE_COLUMNS && row->cells[c]; c++) {
        const char *cell = row->cells[c];
        if (used > start - COLUMN_GAP && used > 0 && *cell) {
            say(writer, ROLE_ALGEBRA, "%s", keep(writer, buffer_take(&line)));
            used = 0;
        }
        if (*cell) {
            int width = shown_width(cell);
            int column = start + (alignment[c] == 'r' ? widths[c] - width : 0);
            buffer_format(&line, "%*s%s", column - used, "", cell);
            used = column + width;
        }
        start += widths[c] ? widths[c] + COLUMN_GAP : 0;
    }
    say(writer, ROLE_ALGEBRA, "%s", keep(writer, buffer_take(&line)));
}

void say_table(Writer *writer, TextTable *table, const char *alignment)
{
    const char *names = strchr(alignment, 'n');
    for (int i = 0; names && i < table->count; i++) {
        const char **cell = &table->items[i].cells[names - alignment];
        *cell = *cell ? shown_name(writer, *cell) : NULL;
    }
    int widths[TABLE_COLUMNS] = {0};
    measure_columns(writer, table, alignment, widths);
    for (int i = 0; i < table->count; i++) {
        say_row(writer, &table->items[i], alignment, widths);
    }
    free(table->items);
    *table = (TextTable){0};
}
