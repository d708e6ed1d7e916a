/* Moving through the lines and fields of an .nl file. */
#include "io/nl/reader.h"

#include <limits.h>
#include <math.h>
#include <string.h>

enum { LINES_BETWEEN_CHECKS = 1 << 12 };

static const char *following_line(const NlReader *reader)
{
    const char *line = reader->line ? next_line(reader->at) : reader->source->text;
    for (line = skip_blanks(line); *line == '\n' || *line == '#';) {
        line = skip_blanks(next_line(line));
    }
    return line;
}

bool nl_at_last_line(const NlReader *reader)
{
    return !*following_line(reader);
}

void nl_next_line(NlReader *reader)
{
    if (++reader->lines % LINES_BETWEEN_CHECKS == 0) {
        watch_check(reader->watch, "reading");
    }
    if (reader->line && !nl_at_line_end(reader)) {
        fail_at(SLT_ERROR_INPUT, reader->source, skip_blanks(reader->at),
                "expected the end of the line");
    }
    const char *line = following_line(reader);
    if (!*line) {
        fail_at(SLT_ERROR_INPUT, reader->source, reader->line ? reader->at : line,
                "the file is cut short");
    }
    reader->line = line;
    reader->at = line;
}

bool nl_at_line_end(const NlReader *reader)
{
    char next = *skip_blanks(reader->at);
    return !next || next == '\n' || next == '#';
}

double nl_number(NlReader *reader)
{
    Word field = word_at(reader->at);
    const char *comment = memchr(field.start, '#', field.length);
    field.length = comment ? (size_t)(comment - field.start) : field.length;
    double number;
    if (!word_number(field, &number)) {
        fail_at(SLT_ERROR_INPUT, reader->source, field.start, "expected a number%s%.*s%s",
                field.length ? ", not '" : "", SHOWN(field), field.length ? "'" : "");
    }
    reader->at = word_end(field);
    return number;
}

double nl_finite_number(NlReader *reader)
{
    double number = nl_number(reader);
    if (!isfinite(number)) {
        FAIL_NL(reader, "this number must be finite");
    }
    return number;
}

int nl_index(NlReader *reader, long count)
{
    const char *at = skip_blanks(reader->at);
    double number = nl_number(reader);
    if (number < 0 || number >= (double)count || number != floor(number)) {
        fail_at(SLT_ERROR_INPUT, reader->source, at, "expected a whole number below %ld", count);
    }
    return (int)number;
}

int nl_count(NlReader *reader)
{
    int count = nl_index(reader, INT_MAX);
    if (count > reader->source->text + reader->source->length - reader->at) {
        FAIL_NL(reader, "the file is cut short: %d items should follow", count);
    }
    return count;
}
