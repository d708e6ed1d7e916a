/* Names for the rows of formats whose labels may be missing or repeated. */
#ifndef IO_ROW_NAMES_H
#define IO_ROW_NAMES_H

#include "io/draft.h"

/* There is a label for each row. One that is empty becomes the stem and the row's number. */
void name_rows(Draft *draft, WordList labels, const char *stem);

#endif
