/* The arithmetic of single operators, for constant folding and for tapes. */
#ifndef MODEL_EXPRESSION_OPERATION_H
#define MODEL_EXPRESSION_OPERATION_H

#include "model/expression/expression.h"

/* For OP_MULTIPLY and all after it. NAN outside the operator's domain. */
double operation_value(Operator op, const double *operands, int count);

/* The first and second derivatives of an operator of one operand. */
typedef struct Derivatives {
    double first, second;
} Derivatives;
Derivatives unary_derivatives(Operator op, double operand, double value);

/* The same for OP_MULTIPLY, OP_DIVIDE, OP_POWER and OP_ATAN2, by operands a and b. */
typedef struct Partials {
    double a, b, aa, ab, bb;
} Partials;
Partials binary_partials(Operator op, double a, double b, double value);
/* The same for base^exponent by the base alone. */
Derivatives power_derivatives(double base, double exponent);

#endif
