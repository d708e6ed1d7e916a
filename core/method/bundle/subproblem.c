#include "method/bundle/subproblem.h"

#include "linalg/sparse.h"
#include "method/bundle/quadratic.h"
#include "solver/glpk/vertex.h"
#include "solver/simplex/simplex.h"

#include <math.h>
#include <string.h>

/* GLPK's default tolerance would blur the comparison of ξ2_low with ξ2. */
static const double SIMPLEX_TOLERANCE = 1e-11;
enum { NO_ROW = -1, IN_THE_COST = -2, NO_COLUMN = -1 };

typedef struct Builder {
    Pool *pool;
    const Subproblem *subproblem;
    const Problem *problem;
    Program program;
    DoubleList guesses; /* of the rows' duals */
    int xi2;            /* its column, or NO_COLUMN */
    double base;        /* f's cuts at the centre */

    SparseMatrix by_summand; /* a column for each summand, with the indices of its cuts */
    double *values;          /* of each cut at the centre */
    int *rows;               /* the row whose dual is each cut's multiplier */
} Builder;

static bool takes_part(const Subproblem *subproblem, const Cut *cut)
{
    const Problem *problem = subproblem->bundle->problem;
    if ((subproblem->curved && subproblem->curved[cut->piece] &&
         cut->point != subproblem->centre) ||
        (subproblem->patience > 0 && cut->idle > subproblem->patience)) {
        return false;
    }
    return !subproblem->ignores_objective || cut->piece >= end_piece_of(problem, OBJECTIVE);
}

static void sort_cuts(Builder *builder)
{
    const Subproblem *subproblem = builder->subproblem;
    const Bundle *bundle = subproblem->bundle;
    const Piece *pieces = builder->problem->pieces.items;
    builder->by_summand.size = builder->problem->summands.count;
    while (sparse_pass(builder->pool, &builder->by_summand)) {
        for (int i = 0; i < bundle->cuts.count; i++) {
            if (takes_part(subproblem, &bundle->cuts.items[i])) {
                sparse_add(&builder->by_summand, pieces[bundle->cuts.items[i].piece].summand, i, 0);
            }
        }
    }
    builder->rows = NEW(builder->pool, int, bundle->cuts.count);
    builder->values = NEW(builder->pool, double, bundle->cuts.count);
    for (int i = 0; i < bundle->cuts.count; i++) {
        const Cut *cut = &bundle->cuts.items[i];
        builder->rows[i] = NO_ROW;
        if (takes_part(subproblem, cut)) {
            /* Rounding must not lift a cut from a distant point above its piece. */
            double noise, value = cut_value(cut, subproblem->centre, &noise);
            builder->values[i] =
                cut->point && noise > 4 * rounding_error(fabs(value)) ? value - noise : value;
        }
    }
}

static int add_row(Builder *builder, Row row, double guess)
{
    PUSH(builder->pool, builder->guesses, guess);
    return program_add_row(&builder->program, row.lower, row.upper, row.terms, row.term_count);
}

/* Σ terms - x[column] <= upper */
static int add_cut_row(Builder *builder, const Term *terms, int count, int column, double upper,
                       double multiplier)
{
    if (column != NO_COLUMN) {
        Term *longer = pool_resize(builder->pool, NULL, (size_t)count + 1, sizeof(Term));
        if (count > 0) {
            memcpy(longer, terms, sizeof(Term) * (size_t)count);
        }
        longer[count++] = (Term){column, -1};
        terms = longer;
    }
    return add_row(builder, (Row){-INFINITY, upper, count, terms}, -multiplier);
}

/* A row on x as a row on d. A miss within rounding counts as none, so that d = 0 satisfies it. */
static void add_shifted_row(Builder *builder, Row row, const double *centre, double guess)
{
    Sum activity = row_activity(row.terms, row.term_count, centre);
    double value = (double)activity.value, noise = rounding_error(activity.size);
    row.lower = fabs(row.lower - value) <= noise ? 0 : row.lower - value;
    row.upper = fabs(row.upper - value) <= noise ? 0 : row.upper - value;
    add_row(builder, row, guess);
}

static void add_polyhedron(Builder *builder)
{
    const Subproblem *subproblem = builder->subproblem;
    const Problem *problem = builder->problem;
    const double *lower = subproblem->lower ? subproblem->lower : problem->lower;
    const double *upper = subproblem->upper ? subproblem->upper : problem->upper;
    builder->program.columns.items = NEW(builder->pool, Column, problem->size);
    builder->program.columns.capacity = problem->size;
    for (int j = 0; j < problem->size; j++) {
        double centre = subproblem->centre[j];
        double scale = subproblem->scales ? subproblem->scales[j] : 1;
        double weight = subproblem->weight / (scale * scale);
        double pull = subproblem->anchor ? 2 * weight * (centre - subproblem->anchor[j]) : 0;
        program_add_column(&builder->program, lower[j] - centre, upper[j] - centre, pull);
        if (subproblem->weight > 0) {
            PUSH(builder->pool, builder->program.products, (Product){j, j, weight});
        }
    }
    for (int i = 0; i < subproblem->curvature.count; i++) {
        PUSH(builder->pool, builder->program.products, subproblem->curvature.items[i]);
    }
    for (int i = 0; i < problem->rows.count; i++) {
        add_shifted_row(builder, problem->rows.items[i],
                        subproblem->resting ? subproblem->resting : subproblem->centre,
                        subproblem->bundle->row_duals[i]);
    }
    for (int i = 0; i < subproblem->domain_rows.count; i++) {
        add_shifted_row(builder, subproblem->domain_rows.items[i], subproblem->centre, 0);
    }
}

/* Holds each of the summand's cuts at or below x[column] + height. */
static void add_cuts_below(Builder *builder, int summand, int column, double height)
{
    for (int k = builder->by_summand.starts[summand]; k < builder->by_summand.starts[summand + 1];
         k++) {
        int i = builder->by_summand.indices[k];
        const Cut *cut = &builder->subproblem->bundle->cuts.items[i];
        builder->rows[i] = add_cut_row(builder, cut->terms.items, cut->terms.count, column,
                                       height - builder->values[i], cut->multiplier);
    }
}

static double summand_height(const Builder *builder, int summand)
{
    double height = -INFINITY;
    for (int k = builder->by_summand.starts[summand]; k < builder->by_summand.starts[summand + 1];
         k++) {
        height = fmax(height, builder->values[builder->by_summand.indices[k]]);
    }
    return height;
}

/* The summand's only cut, or -1. */
static int lone_cut(const Builder *builder, int summand)
{
    int start = builder->by_summand.starts[summand];
    return builder->by_summand.starts[summand + 1] == start + 1 ? builder->by_summand.indices[start]
                                                                : -1;
}

static void add_objective(Builder *builder)
{
    for (int s = 0; s < builder->problem->functions.items[OBJECTIVE].summand_count; s++) {
        double height = summand_height(builder, s);
        int lone = lone_cut(builder, s);
        builder->base += height;
        if (lone < 0) {
            int column = program_add_column(&builder->program, -INFINITY, INFINITY, 1);
            add_cuts_below(builder, s, column, height);
            continue;
        }
        const TermList *terms = &builder->subproblem->bundle->cuts.items[lone].terms;
        for (int t = 0; t < terms->count; t++) {
            builder->program.columns.items[terms->items[t].variable].cost +=
                terms->items[t].coefficient;
        }
        builder->rows[lone] = IN_THE_COST;
    }
}

/* The epigraph variable of one summand of a soft side. It has no cost, so it takes a little of the
 * proximal weight, in the scale of its cuts, to keep the program strictly convex in it. */
static int add_summand_column(Builder *builder, int summand)
{
    static const double WEIGHT_SHARE = 1e-3;
    const Subproblem *subproblem = builder->subproblem;
    double square = 0;
    for (int k = builder->by_summand.starts[summand]; k < builder->by_summand.starts[summand + 1];
         k++) {
        const TermList *terms =
            &subproblem->bundle->cuts.items[builder->by_summand.indices[k]].terms;
        for (int t = 0; t < terms->count; t++) {
            double slope =
                terms->items[t].coefficient * subproblem->scales[terms->items[t].variable];
            square = fmax(square, slope * slope);
        }
    }
    int column = program_add_column(&builder->program, -INFINITY, INFINITY, 0);
    PUSH(builder->pool, builder->program.products,
         (Product){column, column, WEIGHT_SHARE * subproblem->weight / (square > 0 ? square : 1)});
    return column;
}

/* A soft side of several summands: one row holds their sum. */
static void add_sum(Builder *builder, const ProblemFunction *function, double room)
{
    const Cut *cuts = builder->subproblem->bundle->cuts.items;
    int end = function->first_summand + function->summand_count;
    TermList terms = {0};
    for (int s = function->first_summand; s < end; s++) {
        double height = summand_height(builder, s);
        int lone = lone_cut(builder, s);
        room -= height;
        if (lone < 0) {
            int column = add_summand_column(builder, s);
            add_cuts_below(builder, s, column, height);
            PUSH(builder->pool, terms, (Term){column, 1});
        }
        for (int t = 0; lone >= 0 && t < cuts[lone].terms.count; t++) {
            PUSH(builder->pool, terms, cuts[lone].terms.items[t]);
        }
    }
    double multiplier = 0;
    for (int k = builder->by_summand.starts[end - 1]; k < builder->by_summand.starts[end]; k++) {
        multiplier += cuts[builder->by_summand.indices[k]].multiplier;
    }
    Function sum = function_of_terms(builder->pool, 0, terms.items, terms.count, NULL);
    int row = add_cut_row(builder, sum.terms, sum.term_count, builder->xi2, room, multiplier);
    for (int s = function->first_summand; s < end; s++) {
        if (lone_cut(builder, s) >= 0) {
            builder->rows[lone_cut(builder, s)] = row;
        }
    }
}

static void add_soft_sides(Builder *builder)
{
    const Subproblem *subproblem = builder->subproblem;
    const Problem *problem = builder->problem;
    if (problem->functions.count > 1 && isfinite(subproblem->penalty)) {
        builder->xi2 =
            program_add_column(&builder->program, subproblem->floor, INFINITY, subproblem->penalty);
    }
    for (int g = 1; g < problem->functions.count; g++) {
        const ProblemFunction *function = &problem->functions.items[g];
        double room = (builder->xi2 == NO_COLUMN ? subproblem->floor : 0) - function->offset -
                      (subproblem->shifts ? subproblem->shifts[g] : 0);
        if (function->summand_count == 1) {
            add_cuts_below(builder, function->first_summand, builder->xi2, room);
        } else {
            add_sum(builder, function, room);
        }
    }
}

/* (5) often has many solutions, and the choice of x_low decides every later step. The classic steps
 * must not change with the simplex method's pivoting, so the choice is GLPK's. The duals hold for
 * any. */
static void break_tie(const Builder *builder, Solution *solution, Watch *watch)
{
    static const double SAME = 1e-9;
    double *x = builder->xi2 == NO_COLUMN
                    ? NULL
                    : glpk_vertex(builder->pool, &builder->program, SIMPLEX_TOLERANCE, watch);
    double xi2 = x ? solution->x[builder->xi2] : NAN;
    if (!x || fabs(x[builder->xi2] - xi2) > SIMPLEX_TOLERANCE * fmax(1, fabs(xi2))) {
        return;
    }
    x[builder->xi2] = xi2;
    for (int j = 0; j < builder->problem->size; j++) {
        if (fabs(x[j] - solution->x[j]) > SAME * fmax(1, fabs(x[j]))) {
            solution->x = x;
        }
    }
}

static Solution solve_built(Builder *builder, Watch *watch)
{
    const Subproblem *subproblem = builder->subproblem;
    const Program *program = &builder->program;
    if (subproblem->weight == 0) {
        SimplexOptions options = {.tolerance = SIMPLEX_TOLERANCE, .refined = true};
        Solution solution = simplex_solve(simplex_new(builder->pool, program), options, watch);
        if (subproblem->ignores_objective && solution.outcome == OUTCOME_OPTIMAL) {
            break_tie(builder, &solution, watch);
        }
        return solution;
    }
    Solution warm = {
        .row_duals = builder->guesses.items,
        .column_duals = NEW(builder->pool, double, program->columns.count),
    };
    memcpy(warm.column_duals, subproblem->bundle->bound_duals,
           sizeof(double) * (size_t)builder->problem->size);
    Accuracy accuracy = {builder->problem->tolerance, subproblem->precision, subproblem->scales,
                         subproblem->scales ? builder->problem->size : 0};
    return quadratic_solve(builder->pool, program, &warm, accuracy, watch);
}

static void take_duals(Pool *pool, Trial *trial, const Builder *builder, const Solution *solution)
{
    trial->row_duals = COPY(pool, double, solution->row_duals, builder->problem->rows.count);
    trial->bound_duals = COPY(pool, double, solution->column_duals, builder->problem->size);
    trial->multipliers = NEW(pool, double, trial->cut_count);
    for (int i = 0; i < trial->cut_count; i++) {
        int row = builder->rows[i];
        trial->multipliers[i] = row >= 0 ? fmax(-solution->row_duals[row], 0) : row == IN_THE_COST;
    }
}

static void take_point(Pool *pool, Trial *trial, const Builder *builder, const Solution *solution)
{
    const Subproblem *subproblem = builder->subproblem;
    const Problem *problem = builder->problem;
    trial->step = COPY(pool, double, solution->x, problem->size);
    trial->x = NEW(pool, double, problem->size);
    for (int j = 0; j < problem->size; j++) {
        Column column = builder->program.columns.items[j];
        double step = trial->step[j] = fmin(fmax(trial->step[j], column.lower), column.upper);
        double centre = subproblem->centre[j], noise = rounding_error(fabs(step));
        /* A step onto a bound must land on it exactly. */
        trial->x[j] = step - (problem->lower[j] - centre) <= noise   ? problem->lower[j]
                      : (problem->upper[j] - centre) - step <= noise ? problem->upper[j]
                                                                     : centre + step;
    }
    double rise = 0;
    for (int j = problem->size; j < builder->program.columns.count; j++) {
        rise += j == builder->xi2 ? 0 : builder->program.columns.items[j].cost * solution->x[j];
    }
    for (int i = 0; i < trial->cut_count; i++) {
        const TermList *terms = &subproblem->bundle->cuts.items[i].terms;
        rise += builder->rows[i] == IN_THE_COST
                    ? (double)row_activity(terms->items, terms->count, trial->step).value
                    : 0;
    }
    trial->xi1 = subproblem->ignores_objective ? NAN : builder->base + rise;
    trial->xi2 = problem->functions.count == 1 ? NAN
                 : builder->xi2 == NO_COLUMN   ? subproblem->floor
                                               : solution->x[builder->xi2];
}

Trial subproblem_solve(Pool *pool, const Subproblem *subproblem, Watch *watch)
{
    Pool *scratch = pool_new(pool);
    Builder builder = {
        .pool = scratch,
        .subproblem = subproblem,
        .problem = subproblem->bundle->problem,
        .program = {.pool = scratch},
        .xi2 = NO_COLUMN,
    };
    sort_cuts(&builder);
    add_polyhedron(&builder);
    if (subproblem->level) {
        builder.base = *subproblem->level;
        add_cuts_below(&builder, 0, NO_COLUMN, builder.base);
    } else if (!subproblem->ignores_objective) {
        add_objective(&builder);
    }
    add_soft_sides(&builder);
    Solution solution = solve_built(&builder, watch);
    Trial trial = {.outcome = solution.outcome, .cut_count = subproblem->bundle->cuts.count};
    if (solution.outcome == OUTCOME_OPTIMAL) {
        take_point(pool, &trial, &builder, &solution);
    }
    if (solution.outcome == OUTCOME_OPTIMAL ||
        (solution.outcome == OUTCOME_INFEASIBLE && solution.row_duals)) {
        take_duals(pool, &trial, &builder, &solution);
    }
    pool_free(scratch);
    return trial;
}

double *trial_function_multipliers(Pool *pool, const Trial *trial, const Bundle *bundle)
{
    const Problem *problem = bundle->problem;
    double *totals = NEW(pool, double, problem->functions.count);
    for (int i = 0; i < trial->cut_count; i++) {
        int summand = problem->pieces.items[bundle->cuts.items[i].piece].summand;
        int function = problem->summands.items[summand].function;
        if (summand == problem->functions.items[function].first_summand) {
            totals[function] += trial->multipliers[i];
        }
    }
    return totals;
}

void trial_keep_multipliers(const Trial *trial, Bundle *bundle, bool is_step)
{
    const Problem *problem = bundle->problem;
    for (int i = 0; i < trial->cut_count; i++) {
        Cut *cut = &bundle->cuts.items[i];
        cut->multiplier = trial->multipliers[i];
        cut->idle = cut->multiplier > 0 ? 0 : cut->idle + is_step;
    }
    memcpy(bundle->row_duals, trial->row_duals, sizeof(double) * (size_t)problem->rows.count);
    memcpy(bundle->bound_duals, trial->bound_duals, sizeof(double) * (size_t)problem->size);
}
