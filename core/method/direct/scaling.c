/* With x = C·x', the program's rows become R⁻¹·A·C and its objective f / s, so that its duals are
 * y = s·R⁻¹·y'. The factors are powers of 2, which round nothing. */
#include "method/direct/scaling.h"

#include "model/magnitudes.h"
#include "solver/solve.h"

#include <math.h>

typedef struct Factors {
    double *columns, *rows, objective;
} Factors;

Scaling scaling_new(Pool *pool, const Model *model)
{
    Scaling scaling = {model, variable_magnitudes(pool, model),
                       NEW(pool, double, model->info.constraint_count), INFINITY, 0};
    for (int i = 0; i < model->info.constraint_count; i++) {
        scaling.row_caps[i] = INFINITY;
    }
    return scaling;
}

void scaling_magnify(Scaling *scaling, MissList misses, const double *x, bool with_variables)
{
    for (int m = 0; m < misses.count; m++) {
        Miss miss = misses.items[m];
        if (miss.member.kind == SLT_BOUND || !(miss.size > 0)) {
            continue;
        }
        double *cap = &scaling->row_caps[miss.member.index];
        *cap = fmin(*cap, miss.size);
        const Function *body = &scaling->model->bodies[miss.member.index];
        for (int k = 0; with_variables && k < body->term_count; k++) {
            int j = body->terms[k].variable;
            scaling->variables[j] = x[j] != 0 ? fabs(x[j]) : scaling->variables[j];
        }
    }
}

static double power_of_two(double magnitude)
{
    enum { LARGEST_EXPONENT = 300 };
    return magnitude > 0 ? exp2(fmin(fmax(logb(magnitude), -LARGEST_EXPONENT), LARGEST_EXPONENT))
                         : 1;
}

/* Among the model's own variables. A row with none has the magnitude of its sides. */
static double largest_term(const Scaling *scaling, Row row)
{
    double largest = 0;
    for (int k = 0; k < row.term_count; k++) {
        Term term = row.terms[k];
        if (term.variable < scaling->model->info.variable_count) {
            largest = fmax(largest, fabs(term.coefficient) * scaling->variables[term.variable]);
        }
    }
    return largest > 0 ? largest : fmax(fmax(row.lower, -row.upper), 0);
}

/* A column past the model's is t or a residual, and takes the least magnitude among its rows. */
static double *column_factors(Pool *pool, const Formulation *formulation, const Scaling *scaling)
{
    const Program *program = &formulation->program;
    int variables = scaling->model->info.variable_count;
    double *factors = NEW(pool, double, program->columns.count);
    for (int i = 0; i < program->rows.count; i++) {
        Row row = program->rows.items[i];
        int last = row.term_count > 0 ? row.terms[row.term_count - 1].variable : 0;
        double size = last >= variables ? largest_term(scaling, row) : 0;
        if (size > 0) {
            size = i < formulation->origins.count && scaling->violation > 0 ? scaling->violation
                                                                            : size;
            factors[last] = factors[last] > 0 ? fmin(factors[last], size) : size;
        }
    }
    for (int j = 0; j < program->columns.count; j++) {
        factors[j] = power_of_two(j < variables ? scaling->variables[j] : factors[j]);
    }
    return factors;
}

static Factors find_factors(Pool *pool, const Formulation *formulation, const Scaling *scaling)
{
    const Program *program = &formulation->program;
    Factors factors = {column_factors(pool, formulation, scaling),
                       NEW(pool, double, program->rows.count), 0};
    for (int i = 0; i < program->rows.count; i++) {
        Row row = program->rows.items[i];
        double size = largest_term(scaling, row);
        if (i < formulation->origins.count &&
            formulation->origins.items[i].kind == SLT_CONSTRAINT) {
            size = fmin(size, scaling->row_caps[formulation->origins.items[i].index]);
        }
        int last = row.term_count > 0 ? row.terms[row.term_count - 1].variable : 0;
        bool extended = last >= scaling->model->info.variable_count;
        factors.rows[i] = power_of_two(fmax(size, extended ? factors.columns[last] : 0));
    }
    for (int j = 0; j < program->columns.count; j++) {
        factors.objective =
            fmax(factors.objective, fabs(program->columns.items[j].cost) * factors.columns[j]);
    }
    for (int k = 0; k < program->products.count; k++) {
        Product product = program->products.items[k];
        factors.objective =
            fmax(factors.objective, fabs(product.coefficient) * factors.columns[product.first] *
                                        factors.columns[product.second]);
    }
    factors.objective = power_of_two(fmin(
        factors.objective, formulation->minimises_violation ? INFINITY : scaling->objective_cap));
    return factors;
}

static Program scaled_program(Pool *pool, const Formulation *formulation, Factors factors,
                              double widening)
{
    const Program *program = &formulation->program;
    Program scaled = {.pool = pool};
    for (int j = 0; j < program->columns.count; j++) {
        Column column = program->columns.items[j];
        double factor = factors.columns[j];
        program_add_column(&scaled, column.lower / factor, column.upper / factor,
                           column.cost * factor / factors.objective);
    }
    for (int i = 0; i < program->rows.count; i++) {
        Row row = program->rows.items[i];
        double factor = factors.rows[i], room = i < formulation->origins.count ? widening : 0;
        Term *terms = COPY(pool, Term, row.terms, row.term_count);
        for (int k = 0; k < row.term_count; k++) {
            terms[k].coefficient *= factors.columns[terms[k].variable] / factor;
        }
        program_add_row(&scaled, row.lower / factor - room, row.upper / factor + room, terms,
                        row.term_count);
    }
    for (int k = 0; k < program->products.count; k++) {
        Product product = program->products.items[k];
        product.coefficient *=
            factors.columns[product.first] * factors.columns[product.second] / factors.objective;
        PUSH(pool, scaled.products, product);
    }
    return scaled;
}

Solution solve_scaled(Pool *pool, const Formulation *formulation, const Scaling *scaling,
                      double tolerance, double widening, Watch *watch)
{
    Pool *scratch = pool_new(pool);
    Factors factors = find_factors(scratch, formulation, scaling);
    Program program = scaled_program(scratch, formulation, factors, widening);
    Solution solution = program_solve(pool, &program, tolerance, watch);
    solution.objective *= factors.objective;
    for (int j = 0; j < program.columns.count; j++) {
        if (solution.x) {
            solution.x[j] *= factors.columns[j];
        }
        if (solution.ray) {
            solution.ray[j] *= factors.columns[j];
        }
        if (solution.column_duals) {
            solution.column_duals[j] *= factors.objective / factors.columns[j];
        }
    }
    for (int i = 0; solution.row_duals && i < program.rows.count; i++) {
        solution.row_duals[i] *= factors.objective / factors.rows[i];
    }
    pool_free(scratch);
    return solution;
}
