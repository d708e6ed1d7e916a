/* A side holds if, less its rounding,
 *     violation <= tolerance,  and by default also  violation <= RELATIVE_VIOLATION · size,
 * where the size is |side| + Σ |terms|. The second is the componentwise backward error of Oettli
 * and Prager (1964), and no change of units alters it.
 *
 * It fails for a row such as  in - out = 0  where both are a solver's noise. So it is asked only of
 * significant rows: those with a side other than 0, and those that hold a significant variable,
 * which is one whose term counts in a significant row or in the objective. Setting all the other
 * variables to 0 satisfies the other rows, and changes nothing that counts. */
#include "certificate/feasibility.h"

#include "certificate/point.h"
#include "linalg/sparse.h"
#include "linalg/sum.h"
#include "model/derivative/tape.h"
#include "model/magnitudes.h"
#include "tolerances.h"

#include <math.h>

/* A constraint, a variable's bounds or the objective, at the point. */
typedef struct RowAtPoint {
    Miss nearest; /* the side with the largest violation, here less its rounding */
    int term_count;
    const Term *terms; /* for a nonlinear row, the sizes of its slopes */
    bool significant;
} RowAtPoint;

typedef struct Significance {
    Pool *pool;
    const double *x;
    LIST(RowAtPoint) rows; /* the objective is the last */
    SparseMatrix by_variable;
    double *noises; /* of each significant variable, from the row that made it so; else 0 */
    IntList queue;
} Significance;

bool feasibility_is_absolute(double tolerance)
{
    return tolerance != DEFAULT_FEASIBILITY_TOLERANCE;
}

double tolerance_beside(double tolerance, double least_violation)
{
    return feasibility_is_absolute(tolerance) || !(least_violation > 0)
               ? tolerance
               : fmin(tolerance, LEAST_VIOLATION_SHARE * least_violation);
}

static Miss nearest_side(const Model *model, slt_kind kind, int index, RoundedValue value)
{
    Member lower = {kind, SLT_LOWER, index, NAN}, upper = {kind, SLT_UPPER, index, NAN};
    double below = sure_violation(model, lower, value), above = sure_violation(model, upper, value);
    Member member = above > below ? upper : lower;
    return (Miss){member, fmax(below, above), fabs(member_limit(model, member))};
}

static RowAtPoint row_of_function(Pool *pool, const Model *model, const Function *function,
                                  const double *x, const double *zeros)
{
    RowAtPoint row = {.term_count = function->term_count, .terms = function->terms};
    if (function->curved) {
        Pool *scratch = pool_new(pool);
        Tape *tape = tape_within(scratch, function, model);
        TermList sizes = slope_sizes(pool, tape, x);
        row = (RowAtPoint){.term_count = sizes.count, .terms = sizes.items};
        row.significant = function->curved->holds_oracle || tape_value(tape, zeros) != 0;
        pool_free(scratch);
    }
    return row;
}

static void add_row(Significance *closure, RowAtPoint row, Miss nearest)
{
    row.significant = row.significant || nearest.size > 0;
    row.nearest = nearest;
    row.nearest.size += row_activity(row.terms, row.term_count, closure->x).size;
    PUSH(closure->pool, closure->rows, row);
}

static void add_all_rows(Significance *closure, const Model *model)
{
    Pool *pool = closure->pool;
    const double *x = closure->x, *zeros = NEW(pool, double, model->info.variable_count);
    for (int i = 0; i < model->info.constraint_count; i++) {
        if (constraint_binds(&model->constraints[i])) {
            add_row(closure, row_of_function(pool, model, &model->bodies[i], x, zeros),
                    nearest_side(model, SLT_CONSTRAINT, i, constraint_value(pool, model, i, x)));
        }
    }
    Term *units = NEW(pool, Term, model->info.variable_count);
    for (int j = 0; j < model->info.variable_count; j++) {
        units[j] = (Term){j, 1};
        Miss nearest = nearest_side(model, SLT_BOUND, j, (RoundedValue){x[j], 0});
        if (isfinite(nearest.size)) {
            add_row(closure, (RowAtPoint){.term_count = 1, .terms = &units[j]}, nearest);
        }
    }
    add_row(closure, row_of_function(pool, model, &model->objective, x, zeros), (Miss){0});
    while (sparse_pass(pool, &closure->by_variable)) {
        for (int i = 0; i < closure->rows.count; i++) {
            const RowAtPoint *row = &closure->rows.items[i];
            for (int k = 0; k < row->term_count; k++) {
                sparse_add(&closure->by_variable, row->terms[k].variable, i, 0);
            }
        }
    }
}

static double inherited_noise(const Significance *closure, const RowAtPoint *row)
{
    return row_activity(row->terms, row->term_count, closure->noises).size;
}

/* A variable that is a small difference of a row's large terms inherits that row's noise. */
static void spread_significance(Significance *closure)
{
    SparseMatrix matrix = closure->by_variable;
    for (int head = 0; head < closure->queue.count; head++) {
        const RowAtPoint *row = &closure->rows.items[closure->queue.items[head]];
        double noise = fmax(SOLVER_NOISE * row->nearest.size, inherited_noise(closure, row));
        double least = fmax(RELATIVE_VIOLATION * row->nearest.size / row->term_count, noise);
        for (int k = 0; k < row->term_count; k++) {
            int j = row->terms[k].variable;
            double coefficient = fabs(row->terms[k].coefficient);
            if (closure->noises[j] > 0 || !(coefficient * fabs(closure->x[j]) > least)) {
                continue;
            }
            closure->noises[j] = fmax(noise / coefficient, DBL_TRUE_MIN);
            for (int p = matrix.starts[j]; p < matrix.starts[j + 1]; p++) {
                RowAtPoint *other = &closure->rows.items[matrix.indices[p]];
                if (!other->significant) {
                    other->significant = true;
                    PUSH(closure->pool, closure->queue, matrix.indices[p]);
                }
            }
        }
    }
    closure->queue.count = 0;
}

static void find_significant_rows(Significance *closure)
{
    int objective = closure->rows.count - 1;
    closure->rows.items[objective].significant = true;
    for (int i = 0; i < objective; i++) {
        if (closure->rows.items[i].significant) {
            PUSH(closure->pool, closure->queue, i);
        }
    }
    spread_significance(closure);
    /* Last, since all its terms may be noise where the optimum is 0. */
    PUSH(closure->pool, closure->queue, objective);
    spread_significance(closure);
}

/* A side such as 0.1 + 0.2 - 0.3 is what rounding left of a difference. It shows as a tiny power of
 * 2 times a small whole number, which no typed number is, in whatever units. */
static bool is_rounding_residue(double side)
{
    static const double LARGEST_RESIDUE = 1e-10, WRITTEN_ERROR = 1e-8;
    enum { RESIDUE_BITS = 6 };
    if (side == 0 || fabs(side) > LARGEST_RESIDUE) {
        return false;
    }
    double multiple = scalbn(side, RESIDUE_BITS - ilogb(side));
    return fabs(multiple - round(multiple)) <= WRITTEN_ERROR;
}

/* Adds the sides that are within the tolerance, but not beside their size. */
static void add_relative_misses(Pool *pool, const Model *model, const double *x, MissList *misses)
{
    int count = model->info.variable_count;
    Pool *scratch = pool_new(pool);
    Significance closure = {scratch, x, .by_variable.size = count,
                            .noises = NEW(scratch, double, count)};
    add_all_rows(&closure, model);
    find_significant_rows(&closure);
    const double *magnitudes = NULL;
    for (int i = 0; i + 1 < closure.rows.count; i++) {
        const RowAtPoint *row = &closure.rows.items[i];
        Miss miss = row->nearest;
        if (!row->significant || miss.violation > DEFAULT_FEASIBILITY_TOLERANCE ||
            miss.violation <= RELATIVE_VIOLATION * miss.size + inherited_noise(&closure, row)) {
            continue;
        }
        double side = member_limit(model, miss.member);
        if (is_rounding_residue(side) && miss.violation <= fabs(side)) {
            continue;
        }
        /* A miss this far below the row's usual size is rounding in the data too. */
        magnitudes = magnitudes ? magnitudes : variable_magnitudes(scratch, model);
        if (miss.violation >
            ROUNDING_RESIDUAL * row_activity(row->terms, row->term_count, magnitudes).size) {
            PUSH(pool, *misses, miss);
        }
    }
    pool_free(scratch);
}

MissList point_misses(Pool *pool, const Model *model, const double *x, double tolerance)
{
    MissList misses = {0};
    bool in_doubt = false;
    int rows = model->info.constraint_count;
    for (int k = 0; k < rows + model->info.variable_count; k++) {
        if (k < rows && !constraint_binds(&model->constraints[k])) {
            continue;
        }
        RoundedValue value = k < rows
                                 ? constraint_value(pool, model, k, x)
                                 : (RoundedValue){isfinite(x[k - rows]) ? x[k - rows] : NAN, 0};
        Miss miss = nearest_side(model, k < rows ? SLT_CONSTRAINT : SLT_BOUND,
                                 k < rows ? k : k - rows, value);
        miss.size += k < rows && !model->bodies[k].curved ? value.rounding / DBL_EPSILON : 0;
        if (miss.violation > tolerance) {
            PUSH(pool, misses, miss);
        } else {
            in_doubt = in_doubt || miss.violation > RELATIVE_VIOLATION * miss.size;
        }
    }
    if (in_doubt && !feasibility_is_absolute(tolerance)) {
        add_relative_misses(pool, model, x, &misses);
    }
    return misses;
}

bool point_is_feasible(Pool *pool, const Model *model, const double *x, double tolerance)
{
    MissList misses = point_misses(pool, model, x, tolerance);
    pool_release(misses.items);
    return misses.count == 0;
}

bool point_keeps_hard_sides(Pool *pool, const Model *model, const double *x, double tolerance,
                            bool equalities_softened)
{
    MissList misses = point_misses(pool, model, x, tolerance);
    bool kept = true;
    for (int k = 0; kept && k < misses.count; k++) {
        kept = member_is_soft(model, misses.items[k].member, equalities_softened);
    }
    pool_release(misses.items);
    return kept;
}

double *tolerance_shares(Pool *pool, const Model *model, MemberList sides, const double *x,
                         double tolerance)
{
    double *shares = NEW(pool, double, sides.count), *extents = NULL;
    Pool *scratch = pool_new(pool);
    for (int s = 0; s < sides.count; s++) {
        Member side = sides.items[s];
        double size = feasibility_is_absolute(tolerance) ? 1 : fabs(member_limit(model, side));
        if (size >= 1) {
            shares[s] = 1;
            continue;
        }
        if (!extents) {
            extents = variable_magnitudes(scratch, model);
            for (int j = 0; j < model->info.variable_count; j++) {
                extents[j] = fmax(extents[j], fabs(x[j]));
            }
        }
        if (side.kind == SLT_BOUND) {
            size += extents[side.index];
        } else {
            RowAtPoint row = row_of_function(scratch, model, &model->bodies[side.index], x, x);
            size += row_activity(row.terms, row.term_count, extents).size;
        }
        shares[s] = size > 0 ? fmin(size, 1) : 1;
    }
    pool_free(scratch);
    return shares;
}
