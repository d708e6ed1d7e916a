/* The state of the .nl reader. read.c walks the segments; expression.c reads the graphs. */
#ifndef IO_NL_READER_H
#define IO_NL_READER_H

#include "base/text/source.h"
#include "base/watch.h"
#include "io/word.h"
#include "model/model.h"

typedef struct NlReader {
    Pool *pool;
    const Source *source;
    Watch *watch;
    Model *model;
    const char *line; /* the start of the current one */
    const char *at;
    unsigned lines;
    int column_count, defined_count;
    const Expression **values; /* of the variables, then of the defined ones; NULL until needed */
} NlReader;

#define FAIL_NL(reader, ...) fail_at(SLT_ERROR_INPUT, (reader)->source, (reader)->line, __VA_ARGS__)

/* Moves to the next line that is not blank, and fails if there is none. */
void nl_next_line(NlReader *reader);
/* Whether there is none. */
bool nl_at_last_line(const NlReader *reader);
/* Whether the current line has no more fields. */
bool nl_at_line_end(const NlReader *reader);
/* These take a field of the current line. An index is below `count`. */
double nl_number(NlReader *reader);
double nl_finite_number(NlReader *reader);
int nl_index(NlReader *reader, long count);
/* A number of lines or items to come, which the rest of the text must have room for. */
int nl_count(NlReader *reader);

/* Reads a graph that begins on the next line. */
const Expression *nl_expression(NlReader *reader);
/* Takes an index of a variable, or of one that is already defined. */
const Expression *nl_variable(NlReader *reader);

#endif
