/* After Vandenberghe, The CVXOPT linear and quadratic cone program solvers (2010), section 4. With
 * J = diag(1, -1, ..., -1), the determinant of u is uᵀ·J·u. */
#include "solver/conic/cone.h"

#include <math.h>

static double tail_product(const double *u, const double *v, int size)
{
    double sum = 0;
    for (int i = 1; i < size; i++) {
        sum += u[i] * v[i];
    }
    return sum;
}

double cone_depth(const double *u, int size)
{
    return u[0] - sqrt(tail_product(u, u, size));
}

static double determinant(const double *u, int size)
{
    double length = sqrt(tail_product(u, u, size));
    return (u[0] - length) * (u[0] + length);
}

/* The hyperbolic rotation that takes u to a multiple of (1, 0, ..., 0) takes the step to ρ. */
double cone_longest_step(const double *u, const double *step, int size)
{
    double root = sqrt(determinant(u, size));
    double head = (u[0] * step[0] - tail_product(u, step, size)) / root;
    double along = (head + step[0]) / (u[0] + root);
    double squares = 0;
    for (int i = 1; i < size; i++) {
        double entry = step[i] - along * u[i];
        squares += entry * entry;
    }
    double fall = sqrt(squares) - head;
    return fall > 0 ? root / fall : INFINITY;
}

void cone_add_product(double *sum, double factor, const double *u, const double *v, int size)
{
    sum[0] += factor * (u[0] * v[0] + tail_product(u, v, size));
    for (int i = 1; i < size; i++) {
        sum[i] += factor * (u[0] * v[i] + v[0] * u[i]);
    }
}

void cone_divide(double *v, const double *u, int size)
{
    v[0] = (u[0] * v[0] - tail_product(u, v, size)) / determinant(u, size);
    for (int i = 1; i < size; i++) {
        v[i] = (v[i] - v[0] * u[i]) / u[0];
    }
}

bool cone_set_scaling(Scaling *scaling, const double *s, const double *z, int size)
{
    if (!(cone_depth(s, size) > 0 && cone_depth(z, size) > 0)) {
        return false;
    }
    double s_root = sqrt(determinant(s, size)), z_root = sqrt(determinant(z, size));
    double cosine = (s[0] * z[0] + tail_product(s, z, size)) / s_root / z_root;
    double length = sqrt(2 * (1 + cosine));
    for (int i = 1; i < size; i++) {
        scaling->point[i] = (s[i] / s_root - z[i] / z_root) / length;
    }
    scaling->point[0] = sqrt(1 + tail_product(scaling->point, scaling->point, size));
    scaling->factor = sqrt(s_root / z_root);
    return isfinite(scaling->point[0]) && isnormal(scaling->factor);
}

void cone_unscale(const Scaling *scaling, double *v, int size)
{
    const double *w = scaling->point;
    double overlap = tail_product(w, v, size);
    double along = overlap / (1 + w[0]) - v[0];
    v[0] = (w[0] * v[0] - overlap) / scaling->factor;
    for (int i = 1; i < size; i++) {
        v[i] = (v[i] + along * w[i]) / scaling->factor;
    }
}
