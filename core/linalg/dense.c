/* Skyline Cholesky, and Q·R by Gram-Schmidt with updates (Daniel, Gragg, Kaufman, Stewart, 1976).
 */
#include "linalg/dense.h"

#include <math.h>
#include <string.h>

/* Relative to its diagonal entry, a pivot below the first is rounding noise and is raised to it;
 * one below minus the second shows that the matrix is indefinite. */
static const double PIVOT_FLOOR = 1e-15, PIVOT_NEGATIVE = 1e-6;
/* The sine of the angle below which a column counts as lying in the span of the others. */
static const double DEPENDENT = 1e-12;

double dense_dot(const double *a, const double *b, int count)
{
    /* Eight sums in a fixed order: quick, and the same on every machine. */
    double sums[8] = {0};
    int i = 0;
    for (; i + 8 <= count; i += 8) {
        sums[0] += a[i] * b[i];
        sums[1] += a[i + 1] * b[i + 1];
        sums[2] += a[i + 2] * b[i + 2];
        sums[3] += a[i + 3] * b[i + 3];
        sums[4] += a[i + 4] * b[i + 4];
        sums[5] += a[i + 5] * b[i + 5];
        sums[6] += a[i + 6] * b[i + 6];
        sums[7] += a[i + 7] * b[i + 7];
    }
    double sum =
        ((sums[0] + sums[2]) + (sums[4] + sums[6])) + ((sums[1] + sums[3]) + (sums[5] + sums[7]));
    for (; i < count; i++) {
        sum += a[i] * b[i];
    }
    return sum;
}

void dense_add(double *restrict target, double factor, const double *restrict source, int count)
{
    int i = 0;
    for (; i + 4 <= count; i += 4) {
        target[i] += factor * source[i];
        target[i + 1] += factor * source[i + 1];
        target[i + 2] += factor * source[i + 2];
        target[i + 3] += factor * source[i + 3];
    }
    for (; i < count; i++) {
        target[i] += factor * source[i];
    }
}

static void load_lower_triangle(Pool *pool, Cholesky *factor, const ProductList *products)
{
    int *first = factor->first;
    for (int i = 0; i < factor->size; i++) {
        first[i] = i;
    }
    for (int i = 0; i < products->count; i++) {
        Product product = products->items[i];
        if (product.first < first[product.second]) {
            first[product.second] = product.first;
        }
    }
    size_t total = 0;
    for (int i = 0; i < factor->size; i++) {
        total += (size_t)(i - first[i] + 1);
    }
    double *entries = NEW(pool, double, total);
    for (int i = 0; i < factor->size; i++) {
        factor->rows[i] = entries;
        entries += i - first[i] + 1;
    }
    for (int i = 0; i < products->count; i++) {
        Product product = products->items[i];
        factor->rows[product.second][product.first - first[product.second]] +=
            product.first == product.second ? 2 * product.coefficient : product.coefficient;
    }
}

bool cholesky_factor(Pool *pool, Cholesky *factor, int size, const ProductList *products,
                     Watch *watch)
{
    *factor = (Cholesky){size, NEW(pool, int, size), NEW(pool, double *, size)};
    load_lower_triangle(pool, factor, products);
    const int *first = factor->first;
    for (int i = 0; i < size; i++) {
        double *row = factor->rows[i];
        for (int j = first[i]; j < i; j++) {
            const double *above = factor->rows[j];
            int from = first[i] > first[j] ? first[i] : first[j];
            double known = dense_dot(row + (from - first[i]), above + (from - first[j]), j - from);
            row[j - first[i]] = (row[j - first[i]] - known) / above[j - first[j]];
        }
        int width = i - first[i];
        double diagonal = row[width], pivot = diagonal - dense_dot(row, row, width);
        if (!(diagonal > 0 && pivot > -PIVOT_NEGATIVE * diagonal) ||
            (i % 64 == 63 && watch_stopped(watch, "solving"))) {
            return false;
        }
        row[width] = sqrt(fmax(pivot, PIVOT_FLOOR * diagonal));
    }
    return true;
}

void cholesky_forward(const Cholesky *factor, double *vector)
{
    for (int i = 0; i < factor->size; i++) {
        int width = i - factor->first[i];
        const double *row = factor->rows[i];
        vector[i] = (vector[i] - dense_dot(row, vector + factor->first[i], width)) / row[width];
    }
}

void cholesky_backward(const Cholesky *factor, double *vector)
{
    for (int i = factor->size - 1; i >= 0; i--) {
        int width = i - factor->first[i];
        vector[i] /= factor->rows[i][width];
        dense_add(vector + factor->first[i], -vector[i], factor->rows[i], width);
    }
}

Orthogonal orthogonal_new(Pool *pool, int size)
{
    return (Orthogonal){pool, size, 0, NEW(pool, double *, size), NEW(pool, double *, size)};
}

void orthogonal_project(const Orthogonal *factor, double *vector, double *along)
{
    for (int i = 0; i < factor->count; i++) {
        double coordinate = dense_dot(factor->q[i], vector, factor->size);
        if (coordinate != 0) {
            dense_add(vector, -coordinate, factor->q[i], factor->size);
            along[i] += coordinate;
        }
    }
}

bool orthogonal_append(Orthogonal *factor, double *column, double *combination)
{
    int size = factor->size, count = factor->count;
    memset(combination, 0, sizeof(double) * (size_t)count);
    double length = sqrt(dense_dot(column, column, size)), rest = length, before;
    /* Gram-Schmidt is repeated for as long as it cancels. */
    do {
        before = rest;
        orthogonal_project(factor, column, combination);
        rest = sqrt(dense_dot(column, column, size));
    } while (rest < 0.5 * before && rest > DEPENDENT * length);
    if (count == size || !(rest > DEPENDENT * length)) {
        orthogonal_backward(factor, combination);
        return false;
    }
    if (!factor->q[count]) {
        factor->q[count] = NEW(factor->pool, double, size);
        factor->r[count] = NEW(factor->pool, double, size);
    }
    for (int i = 0; i < size; i++) {
        factor->q[count][i] = column[i] / rest;
    }
    memcpy(factor->r[count], combination, sizeof(double) * (size_t)count);
    factor->r[count][count] = rest;
    factor->count++;
    return true;
}

static void rotate(double *a, double *b, double cosine, double sine)
{
    double first = *a, second = *b;
    *a = cosine * first + sine * second;
    *b = cosine * second - sine * first;
}

void orthogonal_remove(Orthogonal *factor, int position)
{
    double **r = factor->r, *spare = r[position];
    int count = --factor->count;
    memmove(r + position, r + position + 1, sizeof *r * (size_t)(count - position));
    r[count] = spare;
    /* Givens rotations clear the entries that now lie below the diagonal. */
    for (int i = position; i < count; i++) {
        double length = hypot(r[i][i], r[i][i + 1]);
        double cosine = r[i][i] / length, sine = r[i][i + 1] / length;
        for (int j = i; j < count; j++) {
            rotate(&r[j][i], &r[j][i + 1], cosine, sine);
        }
        double *left = factor->q[i], *right = factor->q[i + 1];
        for (int j = 0; j < factor->size; j++) {
            rotate(&left[j], &right[j], cosine, sine);
        }
    }
}

void orthogonal_subtract(Orthogonal *factor, int later, int earlier)
{
    dense_add(factor->r[later], -1, factor->r[earlier], earlier + 1);
}

void orthogonal_backward(const Orthogonal *factor, double *vector)
{
    for (int i = factor->count - 1; i >= 0; i--) {
        vector[i] /= factor->r[i][i];
        dense_add(vector, -vector[i], factor->r[i], i);
    }
}

void orthogonal_forward(const Orthogonal *factor, double *vector)
{
    for (int i = 0; i < factor->count; i++) {
        vector[i] = (vector[i] - dense_dot(factor->r[i], vector, i)) / factor->r[i][i];
    }
}
