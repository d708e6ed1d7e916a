/* The state of the .nl reader. read.c walks the segments; expression.c reads the graphs. */
#ifndef IO_NL_READER_H
#define IO_NL_READER_H

#include "base/text/source.h"
#include "base/watch.h"
#include "io/nl/options.h"
#include "io/word.h"
#include "model/model.h"

/* What a field is in a binary file. In a text file all are written alike. */
typedef enum NlField { NL_FIELD_REAL, NL_FIELD_INTEGER, NL_FIELD_SHORT, NL_FIELD_DIGIT } NlField;

typedef struct NlReader {
    Pool *pool;
    const Source *source;
    Watch *watch;
    Model *model;
    const char *line; /* the start of the current one */
    const char *at;
    unsigned lines;
    bool binary, big_endian; /* from the end of the header on */
    NlField operator_field;
    int column_count, defined_count;
    const Expression **values; /* of the variables, then of the defined ones; NULL until needed */
    TermList set_numbers;      /* the suffix sosno */
    double *set_weights;       /* the suffix ref, by variable, or NULL */
} NlReader;

/* As fail_at(), but the place in a binary file is a byte. */
__attribute__((format(printf, 4, 5))) _Noreturn void
nl_fail_at(const NlReader *reader, slt_error_code code, const char *at, const char *format, ...);
#define FAIL_NL(reader, ...) nl_fail_at(reader, SLT_ERROR_INPUT, (reader)->line, __VA_ARGS__)

long nl_bytes_left(const NlReader *reader);

/* Moves to the next line that is not blank, and fails if there is none. */
void nl_next_line(NlReader *reader);
/* Whether there is none. */
bool nl_at_last_line(const NlReader *reader);
/* Whether the current line of text has no more fields. */
bool nl_at_line_end(const NlReader *reader);
void nl_skip_rest(NlReader *reader);
/* These take a field of the current line. A code or an index is below `count`. */
double nl_field(NlReader *reader, NlField field);
double nl_finite(NlReader *reader, NlField field);
Word nl_word(NlReader *reader);
int nl_code(NlReader *reader, NlField field, long count);
int nl_index(NlReader *reader, long count);
/* A number of lines or items to come, which the rest of the text must have room for. */
int nl_count(NlReader *reader);

/* Reads a graph that begins on the next line. */
const Expression *nl_expression(NlReader *reader);
/* Takes an index of a variable, or of one that is already defined. */
const Expression *nl_variable(NlReader *reader);

/* Reads an S segment, after its letter. */
void nl_take_suffix(NlReader *reader);
/* Appends the SOS sets that the suffixes gave, as rows. */
void nl_add_special_sets(NlReader *reader);

#endif
