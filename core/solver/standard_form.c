/* Scaling: geometric means, then equilibration (Ruiz, 2001), by powers of two. */
#include "solver/standard_form.h"

#include <math.h>
#include <stdlib.h>

enum { GEOMETRIC_PASSES = 6, EQUILIBRATING_PASSES = 4, NEGLIGIBLE_EXPONENT = -27 };

double power_of_two(double factor)
{
    enum { WIDEST_EXPONENT = 200 };
    int exponent;
    frexp(factor * M_SQRT1_2, &exponent);
    return isnormal(factor) && abs(exponent) < WIDEST_EXPONENT ? ldexp(1, exponent) : 1;
}

/* Sums repeated products, which leaves each column of Q's triangle without repeated indices. */
static void fill_curvature(Pool *pool, StandardForm *form, const ProductList *products)
{
    int *heads = NEW(pool, int, form->columns), *links = NEW(pool, int, products->count);
    int *places = NEW(pool, int, form->columns); /* these three count from 1 */
    for (int k = 0; k < products->count; k++) {
        Product product = products->items[k];
        int j = product.first > product.second ? product.first : product.second;
        links[k] = heads[j];
        heads[j] = k + 1;
    }
    int count = 0;
    for (int j = 0; j < form->columns; j++) {
        for (int k = heads[j]; k > 0; k = links[k - 1]) {
            Product product = products->items[k - 1];
            int i = product.first + product.second - j;
            if (i == j) {
                form->diagonal[j] += 2 * product.coefficient;
                continue;
            }
            if (places[i] <= form->matrix.starts[j]) {
                form->matrix.indices[count] = i;
                places[i] = ++count;
            }
            form->matrix.values[places[i] - 1] += product.coefficient;
        }
        form->matrix.starts[j + 1] = count;
    }
}

static void fill_rows(StandardForm *form, const Program *program)
{
    int count = form->matrix.starts[form->columns];
    for (int k = form->columns; k < form->size; k++) {
        Row row = program->rows.items[k - form->columns];
        for (int t = 0; t < row.term_count; t++) {
            form->matrix.indices[count] = row.terms[t].variable;
            form->matrix.values[count++] = row.terms[t].coefficient;
        }
        form->matrix.starts[k + 1] = count;
        form->lower[k] = row.lower;
        form->upper[k] = row.upper;
    }
}

/* K becomes D·K·D. */
static void apply_factors(StandardForm *form, double *factors)
{
    for (int k = 0; k < form->size; k++) {
        double factor = factors[k] = power_of_two(factors[k]);
        for (int p = form->matrix.starts[k]; p < form->matrix.starts[k + 1]; p++) {
            form->matrix.values[p] *= factor * factors[form->matrix.indices[p]];
        }
        double unit = k < form->columns ? factor : 1 / factor;
        form->diagonal[k] *= factor * factor;
        form->cost[k] *= factor;
        form->lower[k] /= unit;
        form->upper[k] /= unit;
        form->units[k] *= unit;
    }
}

/* Brings the geometric mean of each row and column of A to 1, which undoes any choice of units.
 * Negligible entries would drag the means far away, so they have no say. */
static void scale_geometrically(Pool *pool, StandardForm *form, Watch *watch)
{
    double *logs = NEW(pool, double, form->matrix.starts[form->size]);
    double *shifts = NEW(pool, double, form->size), *sums = NEW(pool, double, form->size);
    int *counts = NEW(pool, int, form->size);
    for (int p = form->matrix.starts[form->columns]; p < form->matrix.starts[form->size]; p++) {
        logs[p] = log2(fabs(form->matrix.values[p]));
    }
    for (int pass = 0; pass < 2 * GEOMETRIC_PASSES && !watch_stopped(watch, "solving"); pass++) {
        for (int k = form->columns; k < form->size; k++) {
            for (int p = form->matrix.starts[k]; p < form->matrix.starts[k + 1]; p++) {
                int j = form->matrix.indices[p], line = pass % 2 == 0 ? k : j;
                if (logs[p] > NEGLIGIBLE_EXPONENT) {
                    sums[line] += logs[p] + shifts[k] + shifts[j];
                    counts[line]++;
                }
            }
        }
        for (int k = 0; k < form->size; k++) {
            shifts[k] -= counts[k] > 0 ? sums[k] / counts[k] : 0;
            sums[k] = counts[k] = 0;
        }
    }
    for (int k = 0; k < form->size; k++) {
        shifts[k] = exp2(shifts[k]);
    }
    apply_factors(form, shifts);
}

/* Ruiz's method: brings the largest entry of each row and column of K to 1. */
static void equilibrate(Pool *pool, StandardForm *form, Watch *watch)
{
    double *factors = NEW(pool, double, form->size);
    for (int pass = 0; pass < EQUILIBRATING_PASSES && !watch_stopped(watch, "solving"); pass++) {
        for (int k = 0; k < form->size; k++) {
            factors[k] = fabs(form->diagonal[k]);
            for (int p = form->matrix.starts[k]; p < form->matrix.starts[k + 1]; p++) {
                double size = fabs(form->matrix.values[p]);
                factors[k] = fmax(factors[k], size);
                factors[form->matrix.indices[p]] = fmax(factors[form->matrix.indices[p]], size);
            }
        }
        for (int k = 0; k < form->size; k++) {
            factors[k] = 1 / sqrt(factors[k]);
        }
        apply_factors(form, factors);
    }
}

/* The geometric mean of Q's diagonal where it is positive, or 1. */
static double typical_curvature(const StandardForm *form)
{
    double sum = 0;
    int count = 0;
    for (int j = 0; j < form->columns; j++) {
        if (form->diagonal[j] > 0) {
            sum += log2(form->diagonal[j]);
            count++;
        }
    }
    return exp2(sum / fmax(1, count));
}

StandardForm *standard_form_new(Pool *pool, const Program *program, bool geometric, Watch *watch)
{
    int columns = program->columns.count, size = columns + program->rows.count;
    long entries = program->products.count + program_nonzeros(program);
    StandardForm *form = NEW(pool, StandardForm, 1);
    *form = (StandardForm){
        .columns = columns,
        .size = size,
        .matrix = {size, NEW(pool, int, size + 1), NEW(pool, int, entries),
                   NEW(pool, double, entries)},
        .diagonal = NEW(pool, double, size),
        .cost = NEW(pool, double, size),
        .lower = NEW(pool, double, size),
        .upper = NEW(pool, double, size),
        .units = NEW(pool, double, size),
        .objective_unit = 1,
        .curved = program->products.count > 0,
    };
    for (int j = 0; j < columns; j++) {
        form->cost[j] = program->columns.items[j].cost;
        form->lower[j] = program->columns.items[j].lower;
        form->upper[j] = program->columns.items[j].upper;
    }
    for (int k = 0; k < size; k++) {
        form->units[k] = 1;
    }
    Pool *scratch = pool_new(pool);
    fill_curvature(scratch, form, &program->products);
    fill_rows(form, program);
    if (geometric) {
        scale_geometrically(scratch, form, watch);
    }
    form_rescale(form, 1, typical_curvature(form));
    equilibrate(scratch, form, watch);
    pool_free(scratch);
    return form;
}

void form_rescale(StandardForm *form, double primal, double dual)
{
    primal = power_of_two(primal);
    dual = power_of_two(dual);
    for (int k = 0; k < form->size; k++) {
        form->lower[k] /= primal;
        form->upper[k] /= primal;
        form->units[k] *= primal;
        form->cost[k] /= dual;
        form->diagonal[k] *= primal / dual;
    }
    for (int p = 0; p < form->matrix.starts[form->columns]; p++) {
        form->matrix.values[p] *= primal / dual;
    }
    form->objective_unit *= primal * dual;
}

void form_multiply(const StandardForm *form, const double *vector, double *product)
{
    for (int k = 0; k < form->size; k++) {
        double own = vector[k], sum = form->diagonal[k] * own;
        for (int p = form->matrix.starts[k]; p < form->matrix.starts[k + 1]; p++) {
            sum += form->matrix.values[p] * vector[form->matrix.indices[p]];
            product[form->matrix.indices[p]] += form->matrix.values[p] * own;
        }
        product[k] = sum;
    }
}

bool form_is_equality(const StandardForm *form, int index)
{
    return form->lower[index] == form->upper[index];
}

Solution form_unscale(Pool *pool, const StandardForm *form, const double *point, Outcome outcome)
{
    Solution solution = {
        .outcome = outcome,
        .x = NEW(pool, double, form->columns),
        .row_duals = NEW(pool, double, form->size - form->columns),
    };
    for (int j = 0; j < form->columns; j++) {
        solution.x[j] = point[j] * form->units[j];
    }
    for (int k = form->columns; k < form->size; k++) {
        solution.row_duals[k - form->columns] = -point[k] * form->objective_unit / form->units[k];
    }
    return solution;
}
