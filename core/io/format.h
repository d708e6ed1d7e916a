/* Which format a file is in. */
#ifndef IO_FORMAT_H
#define IO_FORMAT_H

#include "base/text/source.h"

#include <stdbool.h>

typedef enum Format {
    FORMAT_UNKNOWN,
    FORMAT_SLT,
    FORMAT_LP,
    FORMAT_MPS,
    FORMAT_MOD,
    FORMAT_NL,
} Format;

/* Fails on a name that is no format's. */
Format format_named(const char *name);
/* By the extension, looking past ".gz". */
Format format_of_path(const char *path);
/* Never FORMAT_SLT or FORMAT_MOD, which only reading can tell apart. */
Format format_of_content(const Source *source);
/* The header of an .nl file is text even if the rest is binary; its first letter tells which. */
bool has_nl_header(const char *text, const char *letters);
/* Tells lp_solve's LP format from CPLEX's, which has the same extension. */
bool is_lp_solve(const char *text);

bool path_is_packed(const char *path);
/* The length of the path without ".gz" and without the extension before that. */
size_t path_stem_length(const char *path);

#endif
