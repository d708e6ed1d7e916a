/* One reader a format. Each returns a model in a child of the pool that borrows nothing. */
#ifndef IO_READERS_H
#define IO_READERS_H

#include "base/text/source.h"
#include "base/watch.h"
#include "model/model.h"

typedef struct Input {
    const Source *sources; /* the model, then its data files */
    int source_count;
    const char *path;              /* of the model, to find files beside it; NULL if it has none */
    const char *const *parameters; /* NULL if there are none */
    Watch *watch;
} Input;

typedef Model *Reader(Pool *pool, const Input *input);

Reader read_slt, read_lp, read_lp_solve, read_mps, read_mod, read_nl;

/* NULL, with the error, if the reader finds fault with the text. Other errors are passed on. */
Model *read_tentatively(Pool *pool, const Input *input, Reader *reader, slt_error *error);
bool error_lies_further(const Input *input, const slt_error *error, const slt_error *other);

/* The first reader's model, or else the second's. If both reject the text, it fails as the one that
 * got further did. */
Model *read_either(Pool *pool, const Input *input, Reader *first, Reader *second);

#endif
