/* The Jordan algebra of one second-order cone {u : u_0 >= ‖u_1..‖}, of `size` entries. With one
 * entry it is the arithmetic of positive numbers. */
#ifndef SOLVER_CONIC_CONE_H
#define SOLVER_CONIC_CONE_H

#include <stdbool.h>

/* u_0 - ‖u_1..‖, which is above 0 inside the cone. */
double cone_depth(const double *u, int size);
/* The largest α that keeps u + α·step in the cone; it may be infinite. */
double cone_longest_step(const double *u, const double *step, int size);
/* sum += factor · u∘v, where u∘v = (u·v, u_0·v_1.. + v_0·u_1..). */
void cone_add_product(double *sum, double factor, const double *u, const double *v, int size);
/* Replaces v by the x with u∘x = v. */
void cone_divide(double *v, const double *u, int size);

/* The Nesterov-Todd scaling: the symmetric W with W·z = W⁻¹·s. */
typedef struct Scaling {
    double *point; /* of determinant 1 */
    double factor;
} Scaling;

/* False unless s and z are inside the cone. */
bool cone_set_scaling(Scaling *scaling, const double *s, const double *z, int size);
/* Replaces v by W⁻¹·v. */
void cone_unscale(const Scaling *scaling, double *v, int size);

#endif
