#include "core/solver/planted.h"

#include "base/random.h"
#include "support/fixture.h"

#include <math.h>

enum { TERMS_PER_ROW = 4 };
static const double TOLERANCE = 1e-6;

/* All numbers are small integers until they are scaled by powers of 2, so nothing is rounded. */
typedef struct Garden {
    Pool *pool;
    Random random;
    Program program;
    double *x;
    double *ray; /* all zeros unless the program is to be unbounded */
} Garden;

static double small(Garden *garden, int low, int high)
{
    return low + random_below(&garden->random, high - low + 1);
}

static double dot(const Term *terms, int count, const double *x)
{
    double sum = 0;
    for (int k = 0; k < count; k++) {
        sum += terms[k].coefficient * x[terms[k].variable];
    }
    return sum;
}

static TermList random_terms(Garden *garden, int columns)
{
    TermList terms = {0};
    for (int j = 0; j < columns; j++) {
        if (random_below(&garden->random, columns) < TERMS_PER_ROW) {
            PUSH(garden->pool, terms,
                 (Term){j, small(garden, 1, 5) * (2 * small(garden, 0, 1) - 1)});
        }
    }
    return terms;
}

/* Sides round `value` that a drift never meets. Returns a dual that suits them. */
static double choose_sides(Garden *garden, double value, double drift, double *lower, double *upper)
{
    const double slacks[] = {0, 0, small(garden, 1, 9), INFINITY};
    *lower = drift < 0 ? -INFINITY : value - slacks[random_below(&garden->random, 4)];
    *upper = drift > 0 ? INFINITY : value + slacks[random_below(&garden->random, 4)];
    return small(garden, *upper == value ? -3 : 0, *lower == value ? 3 : 0);
}

static void plant_row(Garden *garden, const Term *terms, int count)
{
    double lower, upper;
    double dual = choose_sides(garden, dot(terms, count, garden->x), dot(terms, count, garden->ray),
                               &lower, &upper);
    program_add_row(&garden->program, lower, upper, terms, count);
    for (int k = 0; k < count; k++) {
        garden->program.columns.items[terms[k].variable].cost += dual * terms[k].coefficient;
    }
}

/* Adds (terms · x)², and takes its gradient at the optimum from the costs. */
static void plant_square(Garden *garden, TermList terms)
{
    if (dot(terms.items, terms.count, garden->ray) != 0) {
        return;
    }
    double value = dot(terms.items, terms.count, garden->x);
    for (int k = 0; k < terms.count; k++) {
        Term term = terms.items[k];
        garden->program.columns.items[term.variable].cost -= 2 * value * term.coefficient;
        for (int l = 0; l < terms.count; l++) {
            PUSH(garden->pool, garden->program.products,
                 (Product){term.variable, terms.items[l].variable,
                           term.coefficient * terms.items[l].coefficient});
        }
    }
}

/* Caps two new rows, and asks for more than the sum of the caps. */
static void plant_conflict(Garden *garden, int columns)
{
    TermList both = {0};
    double total = 0;
    for (int part = 0; part < 2; part++) {
        TermList terms = random_terms(garden, columns);
        double cap = dot(terms.items, terms.count, garden->x) + small(garden, 0, 2);
        program_add_row(&garden->program, -INFINITY, cap, terms.items, terms.count);
        total += cap;
        for (int k = 0; k < terms.count; k++) {
            PUSH(garden->pool, both, terms.items[k]);
        }
    }
    Function sum = function_of_terms(garden->pool, 0, both.items, both.count, NULL);
    program_add_row(&garden->program, total + 1, INFINITY, sum.terms, sum.term_count);
}

static double objective_at(const Program *program, const double *x)
{
    double sum = 0;
    for (int j = 0; j < program->columns.count; j++) {
        sum += program->columns.items[j].cost * x[j];
    }
    for (int k = 0; k < program->products.count; k++) {
        Product product = program->products.items[k];
        sum += product.coefficient * x[product.first] * x[product.second];
    }
    return sum;
}

static void rescale(Garden *garden, int spread)
{
    Program *program = &garden->program;
    double *units = NEW(garden->pool, double, program->columns.count);
    for (int j = 0; j < program->columns.count; j++) {
        Column *column = &program->columns.items[j];
        units[j] = exp2(small(garden, -spread, spread));
        *column =
            (Column){column->lower / units[j], column->upper / units[j], column->cost * units[j]};
    }
    for (int i = 0; i < program->rows.count; i++) {
        Row *row = &program->rows.items[i];
        double factor = exp2(small(garden, -spread, spread));
        Term *terms = COPY(garden->pool, Term, row->terms, row->term_count);
        for (int k = 0; k < row->term_count; k++) {
            terms[k].coefficient *= factor * units[terms[k].variable];
        }
        *row = (Row){row->lower * factor, row->upper * factor, row->term_count, terms};
    }
    for (int k = 0; k < program->products.count; k++) {
        Product *product = &program->products.items[k];
        product->coefficient *= units[product->first] * units[product->second];
    }
}

Planted plant_program(Pool *pool, Recipe recipe)
{
    int columns = recipe.columns;
    Garden garden = {pool,
                     {recipe.seed},
                     {.pool = pool},
                     NEW(pool, double, columns),
                     NEW(pool, double, columns)};
    bool unbounded = recipe.outcome == OUTCOME_UNBOUNDED;
    for (int j = 0; j < columns; j++) {
        garden.x[j] = small(&garden, -9, 9);
        garden.ray[j] = !unbounded ? 0 : j == 0 ? 1 : small(&garden, -1, 1) * small(&garden, 0, 1);
        double lower, upper;
        double dual = choose_sides(&garden, garden.x[j], garden.ray[j], &lower, &upper);
        program_add_column(&garden.program, lower, upper, dual);
    }
    TermList terms = {0};
    for (int i = 0; i < recipe.rows; i++) {
        if (random_below(&garden.random, 8) > 0) {
            terms = random_terms(&garden, columns);
        }
        plant_row(&garden, terms.items, terms.count);
    }
    for (int k = 0; k < recipe.squares; k++) {
        plant_square(&garden, random_terms(&garden, columns));
    }
    if (unbounded) {
        assert_true(columns > 0);
        garden.program.columns.items[0].cost -= objective_at(&garden.program, garden.ray) + 1;
    }
    if (recipe.outcome == OUTCOME_INFEASIBLE) {
        plant_conflict(&garden, columns);
    }
    double objective = objective_at(&garden.program, garden.x);
    rescale(&garden, recipe.spread);
    return (Planted){garden.program, recipe.outcome, objective};
}

/* ---- Checking ---- */

static bool is_feasible(const Program *program, const double *x)
{
    bool holds = true;
    for (int j = 0; j < program->columns.count; j++) {
        Column column = program->columns.items[j];
        holds &= x[j] >= column.lower - TOLERANCE && x[j] <= column.upper + TOLERANCE;
    }
    for (int i = 0; i < program->rows.count; i++) {
        Row row = program->rows.items[i];
        double value = dot(row.terms, row.term_count, x);
        holds &= value >= row.lower - TOLERANCE && value <= row.upper + TOLERANCE;
    }
    return holds;
}

static double dual_term(double dual, double lower, double upper)
{
    return fabs(dual) < 1e-12 ? 0 : dual * (dual > 0 ? lower : upper);
}

/* Σ dual · side, or NAN unless Aᵀy + z is the given gradient, which is used up. */
static double dual_value(const Program *program, Solution solution, double *gradient)
{
    double sum = 0, size = 1;
    for (int i = 0; i < program->rows.count; i++) {
        Row row = program->rows.items[i];
        sum += dual_term(solution.row_duals[i], row.lower, row.upper);
        for (int k = 0; k < row.term_count; k++) {
            double term = solution.row_duals[i] * row.terms[k].coefficient;
            gradient[row.terms[k].variable] -= term;
            size = fmax(size, fabs(term));
        }
    }
    for (int j = 0; j < program->columns.count; j++) {
        Column column = program->columns.items[j];
        sum += dual_term(solution.column_duals[j], column.lower, column.upper);
        if (fabs(gradient[j] - solution.column_duals[j]) > TOLERANCE * size) {
            return NAN;
        }
    }
    return sum;
}

static bool is_optimal(Pool *pool, const Planted *planted, Solution solution)
{
    const Program *program = &planted->program;
    double *gradient = NEW(pool, double, program->columns.count), curved = 0;
    for (int j = 0; j < program->columns.count; j++) {
        gradient[j] = program->columns.items[j].cost;
    }
    for (int k = 0; k < program->products.count; k++) {
        Product product = program->products.items[k];
        gradient[product.first] += product.coefficient * solution.x[product.second];
        gradient[product.second] += product.coefficient * solution.x[product.first];
        curved += product.coefficient * solution.x[product.first] * solution.x[product.second];
    }
    double allowed = TOLERANCE * fmax(1, fabs(planted->objective));
    return is_feasible(program, solution.x) &&
           fabs(solution.objective - planted->objective) <= allowed &&
           fabs(objective_at(program, solution.x) - planted->objective) <= allowed &&
           fabs(dual_value(program, solution, gradient) - curved - planted->objective) <= allowed;
}

static bool is_unbounded(Pool *pool, const Program *program, Solution solution)
{
    double *far = NEW(pool, double, program->columns.count), slope = 0;
    for (int j = 0; j < program->columns.count; j++) {
        slope += program->columns.items[j].cost * solution.ray[j];
    }
    for (int j = 0; j < program->columns.count; j++) {
        far[j] = solution.x[j] - 100 * solution.ray[j] / slope;
    }
    return slope < 0 && is_feasible(program, solution.x) && is_feasible(program, far) &&
           objective_at(program, far) < objective_at(program, solution.x) - 99;
}

void assert_solved(Pool *pool, const Planted *planted, Solution solution, uint64_t seed)
{
    const Program *program = &planted->program;
    if (solution.outcome != planted->outcome) {
        fail_msg("seed %lu: outcome %d, not %d", seed, solution.outcome, planted->outcome);
    }
    bool holds =
        solution.outcome == OUTCOME_OPTIMAL ? is_optimal(pool, planted, solution)
        : solution.outcome == OUTCOME_UNBOUNDED
            ? is_unbounded(pool, program, solution)
            : solution.row_duals &&
                  dual_value(program, solution, NEW(pool, double, program->columns.count)) > 0;
    if (!holds) {
        fail_msg("seed %lu: the evidence for outcome %d does not hold", seed, solution.outcome);
    }
}
