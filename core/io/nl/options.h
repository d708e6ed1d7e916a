/* What a .sol file must know of its .nl file. */
#ifndef IO_NL_OPTIONS_H
#define IO_NL_OPTIONS_H

#include <stdbool.h>

enum { MOST_NL_OPTIONS = 9 };

/* The kind of a suffix, in both files. */
enum { SUFFIX_OF_VARIABLES, SUFFIX_OF_CONSTRAINTS, SUFFIX_OWNER_MASK = 3, SUFFIX_IS_REAL = 4 };

typedef struct NlOptions {
    int count; /* of the numbers on the first line, which it repeats */
    int values[MOST_NL_OPTIONS];
    bool has_tolerance;
    double tolerance; /* AMPL's vbtol */
    int row_count;    /* without the SOS sets, which follow those rows in the model */
    bool binary, named;
} NlOptions;

#endif
