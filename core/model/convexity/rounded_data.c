/* The nearest semidefinite matrix in the 2-norm is Q + δ·I, with δ = -λ_min (Halmos, 1972), which
 * keeps Q's sparsity. Here I is weighted by each row's rounding, and δ is found by bisection. */
#include "model/convexity/rounded_data.h"

#include "model/convexity/semidefinite.h"
#include "model/expression/structure.h"
#include "tolerances.h"

#include <math.h>

enum { BISECTIONS = 16, MOST_DECIMALS = 22 };
/* Whole numbers up to here are told from fractions despite the rounding of a few products. */
static const double LARGEST_WHOLE = 1e12;

static double matrix_entry(Product product)
{
    return fabs(product.coefficient) / (product.first == product.second ? 1 : 2);
}

static double common_divisor(double a, double b)
{
    return b == 0 ? a : common_divisor(b, fmod(a, b));
}

/* The largest number of which all the entries are whole multiples, such as 0.0001 for four decimals
 * or 0.00025 if they are also multiplied by 2.5. It is 0 if they have too many digits. */
static double common_unit(const ProductList *products)
{
    for (int decimals = 0; decimals <= MOST_DECIMALS; decimals++) {
        double divisor = 0, power = pow(10, decimals);
        for (int k = 0; k < products->count && !isnan(divisor); k++) {
            double whole = matrix_entry(products->items[k]) * power;
            bool fits = whole < LARGEST_WHOLE && fabs(whole - round(whole)) <= 1e-15 * whole;
            divisor = fits ? common_divisor(round(whole), divisor) : NAN;
        }
        if (divisor > 0) {
            return divisor / power;
        }
    }
    return 0;
}

static int digit_count(double whole)
{
    return (int)floor(log10(whole + 0.5)) + 1;
}

static int significant_digits(double whole)
{
    while (fmod(whole, 10) == 0) {
        whole /= 10;
    }
    return digit_count(whole);
}

/* Raises each entry's error to half a unit in its last digit, whether a number of decimals of this
 * unit was kept or a number of significant digits. Returns how many entries have very few. */
static int raise_errors(const ProductList *products, double unit, double *errors)
{
    int most = 0, short_count = 0;
    for (int k = 0; k < products->count; k++) {
        int digits = significant_digits(round(matrix_entry(products->items[k]) / unit));
        most = digits > most ? digits : most;
        short_count += digits < FEWEST_ROUNDED_DIGITS;
    }
    for (int k = 0; k < products->count; k++) {
        int digits = digit_count(round(matrix_entry(products->items[k]) / unit));
        errors[k] = fmax(errors[k], unit / 2 * pow(10, fmax(digits - most, 0)));
    }
    return short_count;
}

/* NULL if most entries are too short to be rounded data. */
static double *rounding_errors(Pool *pool, const ProductList *products)
{
    /* With significant digits, the few smallest entries may share one of these factors by chance.
     */
    static const double CHANCE_FACTORS[] = {2, 4, 5, 8, 25};
    double unit = common_unit(products);
    double *errors = NEW(pool, double, products->count);
    if (unit == 0 || 2 * raise_errors(products, unit, errors) > products->count) {
        return NULL;
    }
    for (int k = 0; k < LENGTH(CHANCE_FACTORS); k++) {
        raise_errors(products, unit / CHANCE_FACTORS[k], errors);
    }
    return errors;
}

/* The most that rounding explains on each diagonal entry: twice the length of its row's errors,
 * which bounds the norm of a random error matrix. Empty if that is no small change. */
static ProductList largest_shifts(Pool *pool, const ProductList *products, const double *errors,
                                  double sign)
{
    TermList squares = {0};
    double largest = 0;
    for (int k = 0; k < 2 * products->count; k++) {
        Product product = products->items[k / 2];
        PUSH(pool, squares, (Term){k % 2 ? product.first : product.second, pow(errors[k / 2], 2)});
        largest = fmax(largest, product.first == product.second ? sign * product.coefficient : 0);
    }
    int order = terms_merge(squares.items, squares.count);
    ProductList shifts = {0};
    for (int i = 0; order >= FEWEST_ROUNDED_VARIABLES && i < order; i++) {
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): merging adds no term
        Term square = squares.items[i];
        double shift = fmin(2 * sqrt(square.coefficient), LARGEST_ROUNDING_SHIFT * largest);
        PUSH(pool, shifts, (Product){square.variable, square.variable, sign * shift});
    }
    return shifts;
}

static bool shift_is_enough(Pool *pool, const ProductList *products, const ProductList *shifts,
                            double share, double sign)
{
    int count = products->count + shifts->count;
    Product *sum = NEW(pool, Product, count);
    for (int k = 0; k < count; k++) {
        sum[k] = k < shifts->count ? shifts->items[k] : products->items[k - shifts->count];
        sum[k].coefficient *= k < shifts->count ? share : 1;
    }
    bool enough =
        form_is_semidefinite(pool, (QuadraticForm){sum, products_merge(sum, count), sign});
    pool_release(sum);
    return enough;
}

/* The squares that make sign · quadratic convex, or NULL if it needs none or too much. */
static const Expression *least_shift(Pool *pool, const Expression *quadratic, double sign,
                                     NearestConvex *change)
{
    Quadratic expanded;
    TermList direction = {0};
    if (!function_as_quadratic(pool, &(Function){.curved = quadratic}, &expanded)) {
        return NULL;
    }
    const ProductList *products = &expanded.products;
    const double *errors = rounding_errors(pool, products);
    ProductList shifts = errors ? largest_shifts(pool, products, errors, sign) : (ProductList){0};
    if (shifts.count == 0 ||
        form_is_nearly_semidefinite(pool, (QuadraticForm){products->items, products->count, sign},
                                    &direction) ||
        !shift_is_enough(pool, products, &shifts, 1, sign)) {
        return NULL;
    }
    double low = 0, high = 1;
    for (int k = 0; k < BISECTIONS; k++) {
        double middle = (low + high) / 2;
        *(shift_is_enough(pool, products, &shifts, middle, sign) ? &high : &low) = middle;
    }
    high += high - low; /* clear of the test's own tolerance */
    for (int i = 0; i < shifts.count; i++) {
        shifts.items[i].coefficient *= high;
        change->shift = fmax(change->shift, fabs(shifts.items[i].coefficient));
    }
    for (int k = 0; k < products->count; k++) {
        change->rounding = fmax(change->rounding, errors[k]);
    }
    return expression_quadratic(pool, shifts.items, shifts.count);
}

static const Expression *plus(Pool *pool, const Expression *first, const Expression *second)
{
    return expression_sum(pool, 0, (const Expression *[]){first, second}, NULL, 2);
}

/* Shifts the quadratic terms together, and the quadratic under each root, as in a standard
 * deviation. */
static const Expression *nearest_curved(Pool *pool, const Function *function, double sign,
                                        NearestConvex *change)
{
    Summands summands = function_summands(function);
    const Expression **operands = COPY(pool, const Expression *, summands.operands, summands.count);
    double *quadratic_weights = NEW(pool, double, summands.count);
    for (int i = 0; i < summands.count; i++) {
        const Expression *term = operands[i];
        quadratic_weights[i] = term->degree == 2 ? summands.weights[i] : 0;
        const Expression *shift = expression_is_root(term) && sign * summands.weights[i] > 0
                                      ? least_shift(pool, term->operands[0], 1, change)
                                      : NULL;
        if (shift) {
            const Expression *arguments[] = {plus(pool, term->operands[0], shift),
                                             term->operands[term->count - 1]};
            operands[i] = expression_apply(pool, term->op, arguments, term->count);
        }
    }
    const Expression *whole = expression_sum(pool, 0, operands, summands.weights, summands.count);
    const Expression *shift = least_shift(
        pool, expression_sum(pool, 0, operands, quadratic_weights, summands.count), sign, change);
    return function_of_expression(pool, shift ? plus(pool, whole, shift) : whole).curved;
}

NearestConvex nearest_convex_model(Pool *pool, const Model *model)
{
    NearestConvex nearest = {.model = model};
    Model *copy = NULL;
    for (int i = SLT_OBJECTIVE; i < model->info.constraint_count; i++) {
        const Constraint *row = i == SLT_OBJECTIVE ? NULL : &model->constraints[i];
        const Function *function = model_function(model, i);
        if (!function->curved || (row && isfinite(row->lower) == isfinite(row->upper))) {
            continue;
        }
        Pool *own = pool_new(pool);
        NearestConvex change = {.function = i};
        double sign = !row ? model_objective_sign(model) : isfinite(row->upper) ? 1 : -1;
        const Expression *curved = nearest_curved(own, function, sign, &change);
        if (change.shift == 0) {
            pool_free(own);
            continue;
        }
        change.model = copy = copy ? copy : model_derive(pool, model);
        (row ? &copy->bodies[i] : &copy->objective)->curved = curved;
        change.count = ++nearest.count;
        nearest = change.shift > nearest.shift ? change : nearest;
    }
    return nearest;
}
