/* Models made of a part of another. None has an objective. */
#ifndef MODEL_SUBMODEL_H
#define MODEL_SUBMODEL_H

#include "model/model.h"

/* Every finite side, then every finite bound, in the order of the model. */
MemberList model_members(Pool *pool, const Model *model);
/* For each variable, whether a member holds it. */
bool *variables_of_members(Pool *pool, const Model *model, const Member *members, int count);

Model *model_without_objective(Pool *pool, const Model *model);
/* The same variables and constraints, with every side and bound but the members' made infinite. */
Model *model_of_members(Pool *pool, const Model *model, const Member *members, int count);
/* The kept variables, renumbered in order, and the binding constraints, in which the other
 * variables take their values from x. It borrows nothing. With an oracle all must be kept.
 * A NULL x will do if the constraints hold no others. */
Model *model_in_variables(Pool *pool, const Model *model, const bool *kept, const double *x);
/* The same, with only the marked rows. */
Model *model_part(Pool *pool, const Model *model, const bool *rows, const bool *kept,
                  const double *x);
/* The function with variable j as numbers[j]. */
Function function_renumbered(Pool *pool, const Function *function, const int *numbers);

#endif
