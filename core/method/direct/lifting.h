/* A model of norms and squares as a second-order cone program. Each norm, and a row's squares, get
 * a new variable that lies above them in a cone; what is left is linear, with a quadratic
 * objective.
 */
#ifndef METHOD_DIRECT_LIFTING_H
#define METHOD_DIRECT_LIFTING_H

#include "method/direct/formulation.h"
#include "model/expression/norm_sum.h"
#include "solver/conic/conic.h"

typedef struct LiftedFunction {
    int function;
    slt_side side;
    NormSum sum;
    int *rows; /* for each entry, its place among the cones' rows; -1 for the objective's squares */
} LiftedFunction;

typedef struct Lifting {
    Model *linear; /* the model's variables and constraints come first, in their order */
    Quadratic objective;
    const double *near;
    LIST(LiftedFunction) functions;
    LIST(Row) rows; /* of the cones */
    ConeList cones;
} Lifting;

/* False unless the model has that form. A point near the solution, if one is
 * known, gives the cones better units. */
bool lift_model(Pool *pool, const Model *model, const double *near, Lifting *lifting);
/* Solves a formulation of the linear model within the cones, whose rows follow its own. */
Solution solve_lifted(Pool *pool, const Lifting *lifting, const Formulation *formulation,
                      Watch *watch);
/* The solution's duals as a proof about the model that was lifted. Rows whose terms in it are
 * below the `negligible` share of the largest are left out. */
Certificate lifted_certificate(Pool *pool, const Lifting *lifting, const Formulation *formulation,
                               Solution solution, double negligible);

#endif
