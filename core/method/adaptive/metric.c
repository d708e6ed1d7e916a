/* The quadratic part of the adaptive (2): the variables' scales, and the Lagrangian's Hessian. */
#include "method/adaptive/state.h"

#include "model/expression/range.h"
#include "model/magnitudes.h"

#include <math.h>

/* A piece that loses its multiplier keeps this share of its curvature for the next step. */
static const double CURVATURE_MEMORY = 0.05, FADED_SHARE = 1e-10;
/* Beside the merit's gradient, a weight outside these shares would only spoil the subproblem. */
static const double LIGHTEST = 1e-13, HEAVIEST = 1e20;
/* A start nearer to 0 than this is a solver's noise, and no sign of a small variable. */
static const double SMALLEST_UNIT = 1e-8;
/* A unit gives way to the magnitude that the model's numbers suggest, if they differ this much. */
static const double ODD_UNITS = 1e4;

/* How far each variable of a function must move to change it by the size of its own terms. */
static void note_reaches(const Term *terms, int count, double value, const double *x,
                         double *reaches)
{
    double magnitude = row_activity(terms, count, x).size;
    for (int t = 0; t < count; t++) {
        double *reach = &reaches[terms[t].variable];
        *reach = fmax(*reach, (magnitude + fabs(value)) / fabs(terms[t].coefficient));
    }
}

/* A variable's scale is its magnitude, but at least its unit. The unit is what its bounds suggest,
 * or 1; or less, if a smaller move changes every function by the size of its terms. */
static double *find_units(Pool *pool, const Problem *problem, const Sample *centre)
{
    double *reaches = NEW(pool, double, problem->size);
    TermList terms = {0};
    for (int p = 0; p < problem->pieces.count; p++) {
        terms.count = 0;
        sample_piece_terms(centre->pool, problem, centre, p, &terms);
        double offset = problem->functions.items[function_of_piece(problem, p)].offset;
        note_reaches(terms.items, terms.count, fabs(centre->pieces[p]) + fabs(offset), centre->x,
                     reaches);
    }
    for (int i = 0; i < problem->rows.count; i++) {
        note_reaches(problem->rows.items[i].terms, problem->rows.items[i].term_count, 0, centre->x,
                     reaches);
    }
    const double *magnitudes = variable_magnitudes(centre->pool, problem->model);
    for (int j = 0; j < problem->size; j++) {
        double width = problem->upper[j] - problem->lower[j];
        double least = width > 0 && isfinite(width) ? fmin(width, sqrt(width)) : 1;
        reaches[j] = reaches[j] > SMALLEST_UNIT ? fmin(least, reaches[j]) : least;
        if (!problem->has_oracle && fabs(log(magnitudes[j] / reaches[j])) > log(ODD_UNITS)) {
            reaches[j] = magnitudes[j];
        }
    }
    pool_release(terms.items);
    return reaches;
}

/* Whether no operation in it has a kink. A root has one where it is a norm. */
static bool is_smooth(Pool *scratch, const Function *function, const Model *model)
{
    const Graph graph = graph_new(scratch, function, model->info.variable_count);
    const Range *ranges = NULL;
    for (int i = 0; i < graph.node_count; i++) {
        int op = graph.nodes[i].op;
        if (op == OP_SQRT) {
            ranges = ranges ? ranges : graph_ranges(scratch, &graph, model);
        }
        if (op == OP_ORACLE || op == OP_MAX || op == OP_MIN || op == OP_NORM || op == OP_IF ||
            op == OP_ABS || (op == OP_SQRT && ranges[graph_operand(&graph, i, 0)].low <= 0)) {
            return false;
        }
    }
    return true;
}

/* `loose` is the model without its positive lower bounds. With x >= 1e-9, log(x) is defined
 * everywhere in M, but the steps must still keep away from 0. */
static void classify_piece(Adaptive *adaptive, int piece, const Model *loose)
{
    Pool *pool = adaptive->run->work, *scratch = pool_new(pool);
    Metric *metric = &adaptive->metric;
    const Function *function = &adaptive->problem->pieces.items[piece].function;
    bool quadratic = function->curved->degree != NOT_QUADRATIC;
    metric->exact = metric->exact || (piece == 0 && quadratic);
    metric->smooth[piece] = quadratic || is_smooth(scratch, function, loose);
    pool_free(scratch);
    FunctionList domain = quadratic ? (FunctionList){0} : function_domain(pool, loose, function);
    for (int i = 0; i < domain.count; i++) {
        if (!domain.items[i].curved && domain.items[i].term_count > 0) {
            PUSH(pool, metric->domain, domain.items[i]);
        }
    }
}

void metric_new(Adaptive *adaptive)
{
    const Problem *problem = adaptive->problem;
    Pool *pool = adaptive->run->work;
    adaptive->metric = (Metric){
        .scales = NEW(pool, double, problem->size),
        .units = find_units(pool, problem, adaptive->centre),
        .smooth = NEW(pool, bool, problem->pieces.count),
        .shares = NEW(pool, double, problem->pieces.count),
        .secant_tolerance = 1,
    };
    Model *loose = model_derive(pool, problem->model);
    for (int j = 0; j < problem->size; j++) {
        loose->variables[j].lower = fmin(loose->variables[j].lower, 0);
    }
    for (int p = 0; p < problem->pieces.count; p++) {
        if (problem->pieces.items[p].tape) {
            classify_piece(adaptive, p, loose);
        }
    }
}

void metric_rescale(Adaptive *adaptive)
{
    Metric *metric = &adaptive->metric;
    for (int j = 0; j < adaptive->problem->size; j++) {
        double size = fabs(adaptive->centre->x[j]);
        metric->units[j] = fmax(metric->units[j], fmin(size, 1));
        metric->scales[j] = adaptive->variant->scales_variables ? fmax(size, metric->units[j]) : 1;
    }
}

static void share_among_largest_pieces(Adaptive *adaptive, const Sample *sample, int function,
                                       double share)
{
    const ProblemFunction *own = &adaptive->problem->functions.items[function];
    for (int s = own->first_summand; s < own->first_summand + own->summand_count; s++) {
        double *piece = &adaptive->metric.shares[sample_top_piece(adaptive->problem, sample, s)];
        *piece = fmax(*piece, share);
    }
}

/* A violated side with no multiplier yet is about to get one, so it counts with a typical one. */
static void estimate_shares(Adaptive *adaptive, const Sample *sample, double level)
{
    int count = 0, function_count = adaptive->problem->functions.count;
    for (int g = 1; g < function_count; g++) {
        count += merit_side_missed(adaptive, sample, g, level);
    }
    double slope = merit_slope(adaptive) / fmax(count, 1);
    for (int g = 1; g < function_count; g++) {
        if (adaptive->merit.multipliers[g] == 0 && merit_side_missed(adaptive, sample, g, level)) {
            share_among_largest_pieces(adaptive, sample, g, slope / adaptive->merit.sizes[g]);
        }
    }
}

void metric_begin(Adaptive *adaptive)
{
    Metric *metric = &adaptive->metric;
    const Problem *problem = adaptive->problem;
    metric->weight = merit_slope(adaptive) / (2 * adaptive->variant->first_reach(adaptive));
    metric->streak = 0;
    for (int p = 0; p < problem->pieces.count; p++) {
        metric->shares[p] = 0;
    }
    bool objective = adaptive->phase == PHASE_OBJECTIVE;
    share_among_largest_pieces(adaptive, adaptive->centre,
                               objective ? OBJECTIVE : adaptive->centre->worst, 1);
    /* As in a barrier method, every side adds a little curvature at first. Without it a side that
     * is slack at the centre does nothing to hold the step back. */
    estimate_shares(adaptive, adaptive->centre, -INFINITY);
    if (objective) {
        estimate_shares(adaptive, adaptive->centre, adaptive->merit.floor);
    }
}

/* Many overlapping Hessians are summed in a triangle, once that is the smaller. */
static void merge_products(Pool *scratch, ProductList *products, int size)
{
    size_t area = (size_t)size * (size + 1) / 2;
    if ((size_t)products->count <= area) {
        return;
    }
    double *triangle = NEW(scratch, double, area);
    for (int i = 0; i < products->count; i++) {
        Product product = products->items[i];
        triangle[(size_t)product.second * (product.second + 1) / 2 + product.first] +=
            product.coefficient;
    }
    products->count = 0;
    const double *entry = triangle;
    for (int second = 0; second < size; second++) {
        for (int first = 0; first <= second; first++, entry++) {
            if (*entry != 0) {
                products->items[products->count++] = (Product){first, second, *entry};
            }
        }
    }
    pool_release(triangle);
}

/* On a bound the curvature may be infinite, as that of x^1.5 is at 0. */
static const double *just_inside(const Adaptive *adaptive, Pool *scratch)
{
    static const double DEPTH = 1e-6;
    const Problem *problem = adaptive->problem;
    double *x = COPY(scratch, double, adaptive->centre->x, problem->size);
    for (int j = 0; j < problem->size; j++) {
        x[j] += DEPTH * adaptive->metric.scales[j] *
                (x[j] < problem->upper[j] ? x[j] == problem->lower[j] || x[j] == 0 : -1);
    }
    return x;
}

void metric_curve(const Adaptive *adaptive, Pool *scratch, Subproblem *subproblem)
{
    const Problem *problem = adaptive->problem;
    ProductList products = {0};
    const double *inside = NULL;
    const Metric *metric = &adaptive->metric;
    bool *curved = NEW(scratch, bool, problem->pieces.count);
    for (int p = 0, merged = 0; p < problem->pieces.count; p++) {
        const Piece *piece = &problem->pieces.items[p];
        double factor = piece->sign * adaptive->metric.shares[p];
        bool wanted = piece->tape && factor != 0;
        if (wanted && tape_hessian(piece->tape, adaptive->centre->x, factor, scratch, &products)) {
            curved[p] = (p == 0 && metric->exact) || (metric->newton && metric->smooth[p]);
        } else if (wanted && !function_has_oracle(&piece->function)) {
            inside = inside ? inside : just_inside(adaptive, scratch);
            tape_hessian(piece->tape, inside, factor, scratch, &products);
        }
        if (products.count > 2 * merged || p + 1 == problem->pieces.count) {
            merge_products(scratch, &products, problem->size);
            merged = products.count;
        }
    }
    for (int i = 0; i < products.count; i++) {
        Product *product = &products.items[i];
        product->coefficient *= product->first == product->second ? 0.5 * (1 + DIAGONAL_GUARD) : 1;
    }
    subproblem->curvature = products;
    subproblem->curved = curved;
}

double terms_length(const Adaptive *adaptive, const Term *terms, int count)
{
    double square = 0;
    for (int t = 0; t < count; t++) {
        double change = terms[t].coefficient * adaptive->metric.scales[terms[t].variable];
        square += change * change;
    }
    return sqrt(square);
}

void metric_adapt(Adaptive *adaptive, Pool *scratch, const Trial *trial, const LineSearch *search)
{
    const Problem *problem = adaptive->problem;
    double *shares = adaptive->metric.shares, *fresh = NEW(scratch, double, problem->pieces.count);
    for (int i = 0; i < trial->cut_count; i++) {
        fresh[adaptive->bundle->cuts.items[i].piece] += trial->multipliers[i];
    }
    double slope = merit_slope(adaptive);
    bool whole = search->accepted && search->length >= 1;
    for (int p = 0; p < problem->pieces.count; p++) {
        double kept = (whole ? CURVATURE_MEMORY : 0.5) * shares[p];
        bool faded =
            kept * adaptive->merit.sizes[function_of_piece(problem, p)] < FADED_SHARE * slope;
        shares[p] = fmax(fresh[p], faded ? 0 : kept);
    }
    if (search->trial->defined) {
        estimate_shares(adaptive, search->trial, fmax(trial->xi2, adaptive->merit.floor));
    }
    adaptive->metric.newton = whole;
    boundary_adapt(adaptive, search);
}

double metric_square(const Adaptive *adaptive, const double *step)
{
    double square = 0;
    for (int j = 0; j < adaptive->problem->size; j++) {
        double scaled = step[j] / adaptive->metric.scales[j];
        square += scaled * scaled;
    }
    return square;
}

void metric_reweigh(Adaptive *adaptive, const LineSearch *search, double factor, double extent)
{
    /* A gain that is lost in rounding says nothing about the weight. */
    if (search->predicted > merit_noise(adaptive)) {
        double slope = merit_slope(adaptive), weight = adaptive->metric.weight;
        double lightest = fmin(weight, LIGHTEST * slope / extent);
        adaptive->metric.weight =
            fmin(fmax(weight * factor, lightest), fmax(weight, HEAVIEST * slope));
    }
}
