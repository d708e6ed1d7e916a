/* The names of an .nl file's rows and columns, from the .row and .col files beside it. */
#ifndef IO_NL_NAMES_H
#define IO_NL_NAMES_H

#include "io/file/decode.h"
#include "io/readers.h"

/* The lines of STUB.extension. There are none if the file is missing; nor, with a warning, unless
 * it holds from `fewest` to `most` names, of which the first `fewest` all differ. */
StringList nl_names(Pool *pool, const Input *input, const char *extension, int fewest, int most,
                    Model *model);

#endif
