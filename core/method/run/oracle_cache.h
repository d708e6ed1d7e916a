/* An oracle may be a simulator that takes minutes, so it is never asked about a point twice. */
#ifndef METHOD_RUN_ORACLE_CACHE_H
#define METHOD_RUN_ORACLE_CACHE_H

#include "model/model.h"

/* A copy of the model whose oracles keep their replies in `pool`; the model itself if it has none.
 */
const Model *model_with_oracle_cache(Pool *pool, const Model *model);

#endif
