#include "io/values.h"

#include "base/guard.h"

#include <math.h>

double file_limit(const Source *source, const char *at, slt_side side, double value)
{
    if (fabs(value) < FILE_INFINITY) {
        return value + 0.0; /* without the sign of -0 */
    }
    if (side_sign(side) * value < 0) {
        fail_at(SLT_ERROR_INPUT, source, at,
                "no value can be %s (a size of 1e20 or more is infinite)",
                side == SLT_LOWER ? "at least +infinity" : "at most -infinity");
    }
    return copysign(INFINITY, value);
}

double given_limit(const char *name, slt_side side, double value)
{
    if (!(side_sign(side) * value > -FILE_INFINITY)) {
        fail(SLT_ERROR_ARGUMENT, "the %s limit of '%s' cannot be %g",
             side == SLT_LOWER ? "lower" : "upper", name, value);
    }
    return file_limit(NULL, NULL, side, value);
}

bool function_is_finite(const Function *function)
{
    bool finite = isfinite(function->constant);
    for (int k = 0; k < function->term_count; k++) {
        finite &= isfinite(function->terms[k].coefficient) != 0;
    }
    const Expression *curved = function->curved;
    for (int k = 0; curved && curved->op == OP_QUADRATIC && k < curved->count; k++) {
        finite &= isfinite(curved->products[k].coefficient) != 0;
    }
    return finite;
}

void require_finite_function(const Source *source, const char *name, const Function *function)
{
    if (!function_is_finite(function)) {
        fail(SLT_ERROR_INPUT, "%s: the coefficients of '%s' add up to infinity", source->name,
             name);
    }
}
