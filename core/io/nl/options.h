/* The numbers on an .nl file's first line, which its .sol file must repeat. */
#ifndef IO_NL_OPTIONS_H
#define IO_NL_OPTIONS_H

#include <stdbool.h>

enum { MOST_NL_OPTIONS = 9 };

typedef struct NlOptions {
    int count;
    int values[MOST_NL_OPTIONS];
    bool has_tolerance;
    double tolerance; /* AMPL's vbtol */
} NlOptions;

#endif
