/* What integer restrictions let a proof do, and what they ask of a point. */
#ifndef CERTIFICATE_INTEGER_H
#define CERTIFICATE_INTEGER_H

#include "certificate/feasibility.h"

/* point_misses() with every integer variable at its nearest integer, so that a big M cannot leak,
 * and with the choices of model_with_choices() imposed. It rounds x in place. */
MissList integer_point_misses(Pool *pool, const Model *model, double *x, double tolerance);

/* Chvátal-Gomory rounding by the greatest common divisor. If all of a side's variables are integer,
 * its body is a multiple of the divisor g of its coefficients, so  body <= u  gives
 * body <= g·floor(u / g). A multiple that misses the side by at most `tolerance` still counts.
 * The result is exact in the numbers' shortest decimals. Where there is no such g, the divisor is
 * 0 and `to` is the side itself. */
slt_rounding round_side(const Model *model, Member member, double tolerance);

/* Whether every point of the model lies in the split's first or second case. */
bool split_is_complete(Pool *pool, const Model *model, slt_split split);
/* Narrows the bounds of a copy of the model to one case. */
void impose_case(Model *copy, slt_split split, bool second);
/* A copy in which the indicator rows that the bounds switch on are plain rows. */
Model *model_with_indicators_on(Pool *pool, const Model *model);

#endif
