/* The .slt language, as the file readers see it. */
#ifndef LANGUAGE_LANGUAGE_H
#define LANGUAGE_LANGUAGE_H

#include "base/text/source.h"
#include "base/text/text.h"
#include "base/watch.h"
#include "model/model.h"

/* sources[0] is the model, and the rest are data files. `parameters` is NULL, or a list of
 * "NAME=VALUE" that ends with NULL. */
Model *language_read(Pool *pool, const Source *sources, int source_count,
                     const char *const *parameters, Watch *watch);

#endif
