/* Moving through the records and fields of an .nl file. In a text file a record is a line. After a
 * binary file's header, an integer takes 4 bytes and a number 8, with nothing between them. */
#include "io/nl/reader.h"

#include "base/guard.h"
#include "base/text/text.h"

#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <string.h>

enum { LINES_BETWEEN_CHECKS = 1 << 12 };

void nl_fail_at(const NlReader *reader, slt_error_code code, const char *at, const char *format,
                ...)
{
    Text cause = text_new(reader->pool);
    va_list arguments;
    va_start(arguments, format);
    text_format_list(&cause, format, arguments);
    va_end(arguments);
    if (reader->binary) {
        fail(code, "%s: at byte %td: %s", reader->source->name, at - reader->source->text,
             cause.bytes);
    }
    fail_at(code, reader->source, at, "%s", cause.bytes);
}

long nl_bytes_left(const NlReader *reader)
{
    return reader->source->text + reader->source->length - reader->at;
}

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
    return reader->binary ? nl_bytes_left(reader) == 0 : !*following_line(reader);
}

void nl_next_line(NlReader *reader)
{
    if (++reader->lines % LINES_BETWEEN_CHECKS == 0) {
        watch_check(reader->watch, "reading");
    }
    if (!reader->binary && reader->line && !nl_at_line_end(reader)) {
        nl_fail_at(reader, SLT_ERROR_INPUT, skip_blanks(reader->at),
                   "expected the end of the line");
    }
    const char *line = reader->binary ? reader->at : following_line(reader);
    if (reader->binary ? nl_bytes_left(reader) == 0 : !*line) {
        nl_fail_at(reader, SLT_ERROR_INPUT, reader->line ? reader->at : line,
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

void nl_skip_rest(NlReader *reader)
{
    reader->at += reader->binary ? 0 : strcspn(reader->at, "\n");
}

static uint64_t take_bytes(NlReader *reader, int size)
{
    if (nl_bytes_left(reader) < size) {
        nl_fail_at(reader, SLT_ERROR_INPUT, reader->at, "the file is cut short");
    }
    uint64_t bits = 0;
    for (int i = 0; i < size; i++) {
        bits = bits << CHAR_BIT | (unsigned char)reader->at[reader->big_endian ? i : size - 1 - i];
    }
    reader->at += size;
    return bits;
}

static double take_binary_field(NlReader *reader, NlField field)
{
    if (field == NL_FIELD_DIGIT) {
        return (int)take_bytes(reader, 1) - '0';
    }
    if (field == NL_FIELD_SHORT) {
        return (int16_t)take_bytes(reader, sizeof(int16_t));
    }
    if (field == NL_FIELD_INTEGER) {
        return (int32_t)take_bytes(reader, sizeof(int32_t));
    }
    uint64_t bits = take_bytes(reader, sizeof bits);
    double number;
    memcpy(&number, &bits, sizeof number);
    if (isnan(number)) {
        nl_fail_at(reader, SLT_ERROR_INPUT, reader->at - sizeof bits, "expected a number, not NaN");
    }
    return number;
}

double nl_field(NlReader *reader, NlField field)
{
    if (reader->binary) {
        return take_binary_field(reader, field);
    }
    Word word = word_at(reader->at);
    const char *comment = memchr(word.start, '#', word.length);
    word.length = comment ? (size_t)(comment - word.start) : word.length;
    double number;
    if (!word_number(word, &number)) {
        nl_fail_at(reader, SLT_ERROR_INPUT, word.start, "expected a number%s%.*s%s",
                   word.length ? ", not '" : "", SHOWN(word), word.length ? "'" : "");
    }
    reader->at = word_end(word);
    return number;
}

double nl_finite(NlReader *reader, NlField field)
{
    double number = nl_field(reader, field);
    if (!isfinite(number)) {
        FAIL_NL(reader, "this number must be finite");
    }
    return number;
}

int nl_code(NlReader *reader, NlField field, long count)
{
    const char *at = reader->binary ? reader->at : skip_blanks(reader->at);
    double number = nl_field(reader, field);
    if (number < 0 || number >= (double)count || number != floor(number)) {
        nl_fail_at(reader, SLT_ERROR_INPUT, at, "expected a whole number below %ld", count);
    }
    return (int)number;
}

int nl_index(NlReader *reader, long count)
{
    return nl_code(reader, NL_FIELD_INTEGER, count);
}

int nl_count(NlReader *reader)
{
    int count = nl_index(reader, INT_MAX);
    if (count > nl_bytes_left(reader)) {
        FAIL_NL(reader, "the file is cut short: %d items should follow", count);
    }
    return count;
}

Word nl_word(NlReader *reader)
{
    size_t length = reader->binary ? (size_t)nl_count(reader) : 0;
    Word word = reader->binary ? (Word){reader->at, length} : word_at(reader->at);
    reader->at = word_end(word);
    return word;
}
