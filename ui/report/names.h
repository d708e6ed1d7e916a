/* Names as a report shows them: without Pyomo's wrapping, and cut in the middle if too long. */
#ifndef REPORT_NAMES_H
#define REPORT_NAMES_H

#include "report/writer.h"

enum {
    SHORTEST_STEM = 16, /* the fewest columns that are left to a name before its indices */
    LINE_MARGIN = 10,   /* that a name leaves of its line, for an indent and a relation */
};

/* maxpl(a_1) for c_u_maxpl(a_1)_, unless that is another constraint's name. */
const char *plain_name(Writer *writer, const char *name);
/* The columns that a name's indices take. */
int index_width(const char *name);
/* The name within that width. Its indices are the last part to be cut. */
const char *name_within(Writer *writer, const char *name, int width);
/* The plain name, which fits a line unless the report is complete. */
const char *shown_name(Writer *writer, const char *name);

#endif
