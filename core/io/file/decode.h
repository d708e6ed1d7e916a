/* The one decoding layer: from bytes as any program saves them to the text that readers see. */
#ifndef IO_FILE_DECODE_H
#define IO_FILE_DECODE_H

#include "base/text/source.h"
#include "base/text/text.h"
#include "io/file/load.h"

typedef LIST(const char *) StringList;

/* Unpacks and decodes bytes that a NUL follows. The source may borrow them. If the encoding had to
 * be guessed, a warning that says so is appended. */
Source decode(Pool *pool, const char *name, Bytes bytes, StringList *warnings, Watch *watch);

/* The length of the typographic space here, or 0. */
size_t odd_space_length(const char *at, bool *visible);
/* For formats of words: no-break and other typographic spaces become plain ones, except within the
 * brackets of a name, and invisible ones are dropped. */
Source with_plain_spaces(Pool *pool, const Source *source);

#endif
