/* Presolve and postsolve (Andersen and Andersen, 1995). */
#include "solver/presolve/presolve.h"

#include "linalg/parallel_rows.h"

#include <float.h>
#include <math.h>

/* Each pass reads every row, and long chains of fixings are left to the solver. */
enum { MOST_PASSES = 8 };
/* The error of a sum or a ratio, as a share of the magnitudes that went into it. */
static const double ROUNDING = 8 * DBL_EPSILON;

/* An original row, which is `factor` times the column or reduced row that it limits. */
typedef struct Origin {
    int row;
    double factor;
} Origin;

typedef struct Origins {
    Origin lower, upper;
} Origins;

/* A row of one term, and which of that column's bounds it tightened. */
typedef struct Singleton {
    Origin origin;
    int column;
    bool lower, upper;
} Singleton;

struct Reduction {
    const Program *original;
    Program reduced;
    Column *columns;  /* the original ones, with tightened bounds */
    int *new_columns; /* -1 for a fixed one */
    bool *row_gone;
    LIST(Singleton) singletons;
    Origins *origins; /* of each reduced row's sides */
};

/* A row without its fixed columns. */
typedef struct Remainder {
    double lower, upper, rounding;
    int count;
    Term last;
} Remainder;

static bool is_fixed(Column column)
{
    return column.lower == column.upper;
}

static Remainder remainder_of(const Reduction *reduction, Row row)
{
    Remainder rest = {.lower = row.lower, .upper = row.upper};
    for (int k = 0; k < row.term_count; k++) {
        Column column = reduction->columns[row.terms[k].variable];
        if (is_fixed(column)) {
            double value = row.terms[k].coefficient * column.lower;
            rest.lower -= value;
            rest.upper -= value;
            rest.rounding += ROUNDING * fabs(value);
        } else if (row.terms[k].coefficient != 0) {
            rest.count++;
            rest.last = row.terms[k];
        }
    }
    return rest;
}

/* Narrows [*lower, *upper] to the values v with factor·v within the sides, and says which ends
 * moved. False, changing nothing, if no value would be left. */
static bool narrow(double *lower, double *upper, Remainder sides, double factor, bool moved[2])
{
    double low = (factor > 0 ? sides.lower : sides.upper) / factor;
    double high = (factor > 0 ? sides.upper : sides.lower) / factor;
    double slack = sides.rounding / fabs(factor);
    if (low > *upper + slack || high < *lower - slack || low == INFINITY || high == -INFINITY) {
        return false;
    }
    moved[0] = low > *lower;
    moved[1] = high < *upper;
    *lower = fmin(fmax(*lower, low), *upper);
    *upper = fmax(fmin(*upper, high), *lower);
    return true;
}

static bool remove_row(Pool *pool, Reduction *reduction, int index)
{
    Remainder rest = remainder_of(reduction, reduction->original->rows.items[index]);
    if (rest.lower == -INFINITY && rest.upper == INFINITY) {
        return true;
    }
    if (rest.count == 0) {
        return rest.lower <= rest.rounding && rest.upper >= -rest.rounding;
    }
    Column *column = &reduction->columns[rest.last.variable];
    bool moved[2];
    if (rest.count > 1 ||
        !narrow(&column->lower, &column->upper, rest, rest.last.coefficient, moved)) {
        return false;
    }
    PUSH(pool, reduction->singletons,
         (Singleton){{index, rest.last.coefficient}, rest.last.variable, moved[0], moved[1]});
    return true;
}

static void remove_rows(Pool *pool, Reduction *reduction)
{
    bool changed = true;
    for (int pass = 0; changed && pass < MOST_PASSES; pass++) {
        changed = false;
        for (int i = 0; i < reduction->original->rows.count; i++) {
            if (!reduction->row_gone[i] && remove_row(pool, reduction, i)) {
                reduction->row_gone[i] = changed = true;
            }
        }
    }
}

static void keep_columns(Reduction *reduction)
{
    const Program *original = reduction->original;
    Program *reduced = &reduction->reduced;
    Column *columns = reduction->columns;
    for (int k = 0; k < original->products.count; k++) {
        Product product = original->products.items[k];
        Column *first = &columns[product.first], *second = &columns[product.second];
        first->cost += is_fixed(*second) ? product.coefficient * second->lower : 0;
        second->cost += is_fixed(*first) ? product.coefficient * first->lower : 0;
    }
    for (int j = 0; j < original->columns.count; j++) {
        Column column = columns[j];
        reduction->new_columns[j] =
            is_fixed(column) ? -1
                             : program_add_column(reduced, column.lower, column.upper, column.cost);
    }
    for (int k = 0; k < original->products.count; k++) {
        Product product = original->products.items[k];
        int first = reduction->new_columns[product.first];
        int second = reduction->new_columns[product.second];
        if (first >= 0 && second >= 0) {
            PUSH(reduced->pool, reduced->products, (Product){first, second, product.coefficient});
        }
    }
}

static bool merge_row(Reduction *reduction, int into, int index, Remainder rest, const Term *terms)
{
    Row *row = &reduction->reduced.rows.items[into];

    Origin origin = {index, terms[0].coefficient / row->terms[0].coefficient};
    bool moved[2];
    if (!narrow(&row->lower, &row->upper, rest, origin.factor, moved)) {
        return false;
    }
    Origins *origins = &reduction->origins[into];
    *origins = (Origins){moved[0] ? origin : origins->lower, moved[1] ? origin : origins->upper};
    return true;
}

static void keep_rows(Pool *pool, Reduction *reduction)
{
    const Program *original = reduction->original;
    size_t total = 0;
    for (int i = 0; i < original->rows.count; i++) {
        total += original->rows.items[i].term_count;
    }
    Term *terms = NEW(pool, Term, total);
    ParallelRows seen = {.places.pool = pool_new(pool)};
    for (int i = 0; i < original->rows.count; i++) {
        if (reduction->row_gone[i]) {
            continue;
        }
        Row row = original->rows.items[i];
        int count = 0;
        for (int k = 0; k < row.term_count; k++) {
            int j = reduction->new_columns[row.terms[k].variable];
            if (j >= 0 && row.terms[k].coefficient != 0) {
                terms[count++] = (Term){j, row.terms[k].coefficient};
            }
        }
        Remainder rest = remainder_of(reduction, row);
        int next = reduction->reduced.rows.count;
        int first = count > 0 ? parallel_rows_find(&seen, terms, count, next) : next;
        if (first == next || !merge_row(reduction, first, i, rest, terms)) {
            program_add_row(&reduction->reduced, rest.lower, rest.upper, terms, count);
            reduction->origins[next] = (Origins){{i, 1}, {i, 1}};
            terms += count;
        }
    }
    pool_free(seen.places.pool);
}

Reduction *presolve(Pool *pool, const Program *program)
{
    Reduction *reduction = NEW(pool, Reduction, 1);
    *reduction = (Reduction){
        .original = program,
        .reduced.pool = pool,
        .columns = COPY(pool, Column, program->columns.items, program->columns.count),
        .new_columns = NEW(pool, int, program->columns.count),
        .row_gone = NEW(pool, bool, program->rows.count),
        .origins = NEW(pool, Origins, program->rows.count),
    };
    remove_rows(pool, reduction);
    keep_columns(reduction);
    keep_rows(pool, reduction);
    return reduction;
}

const Program *reduced_program(const Reduction *reduction)
{
    return &reduction->reduced;
}

/* ---- Postsolve ---- */

/* Gives a dual to the row that it came from, and takes that row from the columns' duals. */
static void give_dual(const Program *program, Solution *solution, Origin origin, double dual)
{
    Row row = program->rows.items[origin.row];
    double own = solution->row_duals[origin.row] = dual / origin.factor;
    for (int k = 0; k < row.term_count; k++) {
        solution->column_duals[row.terms[k].variable] -= own * row.terms[k].coefficient;
    }
}

static void set_gradient(const Program *program, const double *x, double *gradient)
{
    for (int j = 0; j < program->columns.count; j++) {
        gradient[j] = program->columns.items[j].cost;
    }
    for (int k = 0; k < program->products.count; k++) {
        Product product = program->products.items[k];
        gradient[product.first] += product.coefficient * x[product.second];
        gradient[product.second] += product.coefficient * x[product.first];
    }
}

Solution postsolve(Pool *pool, const Reduction *reduction, Solution reduced)
{
    const Program *program = reduction->original;
    Solution solution = {
        .outcome = reduced.outcome,
        .x = NEW(pool, double, program->columns.count),
        .row_duals = NEW(pool, double, program->rows.count),
        .column_duals = NEW(pool, double, program->columns.count),
    };
    for (int j = 0; j < program->columns.count; j++) {
        int kept = reduction->new_columns[j];
        solution.x[j] = kept < 0 ? reduction->columns[j].lower : reduced.x[kept];
    }
    if (reduced.outcome != OUTCOME_INFEASIBLE) {
        set_gradient(program, solution.x, solution.column_duals);
    }
    for (int i = 0; i < reduction->reduced.rows.count; i++) {
        double dual = reduced.row_duals[i];
        Origins origins = reduction->origins[i];
        give_dual(program, &solution, dual > 0 ? origins.lower : origins.upper, dual);
    }
    for (int k = reduction->singletons.count - 1; k >= 0; k--) {
        Singleton singleton = reduction->singletons.items[k];
        double dual = solution.column_duals[singleton.column];
        if (dual > 0 ? singleton.lower : singleton.upper) {
            give_dual(program, &solution, singleton.origin, dual);
            solution.column_duals[singleton.column] = 0;
        }
    }
    return solution;
}
