/* A program as the simplex and interior-point methods see it, scaled so that its numbers are near
 * 1:
 *
 *     minimise c·x + x·Qx/2   subject to   Ax − s = 0,   lower <= (x, s) <= upper
 *
 * Vectors of `size` entries have the columns first and then the rows. */
#ifndef SOLVER_STANDARD_FORM_H
#define SOLVER_STANDARD_FORM_H

#include "base/watch.h"
#include "linalg/sparse.h"
#include "model/program.h"

typedef struct StandardForm {
    int columns, size;
    /* K = [Q Aᵀ; A 0]: the triangle above its diagonal by columns, and the diagonal. */
    SparseMatrix matrix;
    double *diagonal;
    double *cost, *lower, *upper;
    double *units;         /* the program's value of a column or row is its unit times ours */
    double objective_unit; /* likewise */
    bool curved;
} StandardForm;

/* The nearest one, by which scaling changes no digit; 1 for an extreme factor. */
double power_of_two(double factor);

/* Geometric scaling suits odd units, but can harm a program whose own units are good. A stop
 * cuts the scaling short. */
StandardForm *standard_form_new(Pool *pool, const Program *program, bool geometric, Watch *watch);
/* Multiplies the units of all values, and of all duals, by about these factors. */
void form_rescale(StandardForm *form, double primal, double dual);

/* product = K · vector */
void form_multiply(const StandardForm *form, const double *vector, double *product);
bool form_is_equality(const StandardForm *form, int index);
/* The program's point and rows' duals, from (x, −y). */
Solution form_unscale(Pool *pool, const StandardForm *form, const double *point, Outcome outcome);

#endif
