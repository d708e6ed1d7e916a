/* The affine conditions of a model's domains, as rows that a conflict can name. */
#ifndef MODEL_DOMAIN_ROWS_H
#define MODEL_DOMAIN_ROWS_H

#include "model/model.h"

typedef LIST(slt_domain) DomainList;

/* Those of the objective and the binding constraints, but for what the hard bounds ensure. */
DomainList model_domains(Pool *pool, const Model *model);
/* A copy with a hard row for each, after its own. */
Model *model_with_domains(Pool *pool, const Model *model, const slt_domain *domains, int count);

#endif
