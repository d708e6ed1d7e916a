/* Counterexamples to midpoint convexity, f((a + b)/2) <= (f(a) + f(b))/2: from directions of
 * negative curvature, and from seeded random segments. */
#include "model/convexity/witness.h"

#include "base/random.h"
#include "model/convexity/semidefinite.h"
#include "model/derivative/tape.h"
#include "model/expression/range.h"
#include "model/expression/structure.h"
#include "tolerances.h"

#include <math.h>

/* Values that have underflowed have no accurate digits. */
static const double LEAST_EXCESS = 1e-100;
/* Samples lie from 10^-SCALE_DECADES to 10^SCALE_DECADES away from the start or a bound. */
static const double SCALE_DECADES = 6;
enum { FEWEST_TRIALS = 16, MOST_TRIALS = 4000, TRIALS_PER_HESSIAN = 16, SEGMENT_LEVELS = 6 };

struct WitnessPoints {
    const Model *model;
    double *start, *centre, *first, *second, *midpoint; /* the same outside a search's support */
};

typedef struct WitnessSearch {
    Pool *pool;
    WitnessPoints *points;
    int function;
    slt_side side;
    double sign;
    Tape *tape;
    int count; /* of the support */
    const int *support;
    slt_witness *found;
} WitnessSearch;

double convex_sign(const Model *model, int function, slt_side side)
{
    return function == SLT_OBJECTIVE ? model_objective_sign(model) : side_sign(side);
}

static double clamp(double value, Range range)
{
    return fmin(fmax(value, range.low), range.high);
}

WitnessPoints *witness_points(Pool *pool, const Model *model)
{
    int count = model->info.variable_count;
    WitnessPoints *points = NEW(pool, WitnessPoints, 1);
    points->model = model;
    points->start = NEW(pool, double, count);
    for (int j = 0; j < count; j++) {
        points->start[j] = clamp(model->variables[j].start, variable_range(model, j));
    }
    points->centre = COPY(pool, double, points->start, count);
    points->first = COPY(pool, double, points->start, count);
    points->second = COPY(pool, double, points->start, count);
    points->midpoint = COPY(pool, double, points->start, count);
    return points;
}

/* A witness comes from `pool`, and all else from `scratch`. */
static WitnessSearch search_new(Pool *pool, Pool *scratch, WitnessPoints *points, int function,
                                slt_side side)
{
    const Model *model = points->model;
    WitnessSearch search = {
        .pool = pool,
        .points = points,
        .function = function,
        .side = side,
        .sign = convex_sign(model, function, side),
        .tape = tape_new(scratch, model_function(model, function), model->info.variable_count),
    };
    search.support = tape_support(search.tape, &search.count);
    return search;
}

/* Tests the segment from points->first to points->second. */
static bool test_ends(WitnessSearch *search)
{
    WitnessPoints *points = search->points;
    for (int i = 0; i < search->count; i++) {
        int j = search->support[i];
        points->midpoint[j] = points->first[j] / 2 + points->second[j] / 2;
    }
    const double *at[] = {points->first, points->second, points->midpoint};
    double values[LENGTH(at)];
    double noise = LEAST_EXCESS;
    for (int k = 0; k < LENGTH(at); k++) {
        values[k] = tape_value(search->tape, at[k]);
        noise += WITNESS_EXCESS * fabs(values[k]);
    }
    double excess = search->sign * (values[2] - (values[0] / 2 + values[1] / 2));
    for (int k = 0; excess > noise && k < LENGTH(at); k++) {
        noise += WITNESS_ROUNDINGS * tape_rounding(search->tape, at[k]);
    }
    if (!(excess > noise)) {
        return false;
    }
    int count = points->model->info.variable_count;
    search->found = NEW(search->pool, slt_witness, 1);
    *search->found = (slt_witness){
        .function = search->function,
        .side = search->side,
        .first = COPY(search->pool, double, points->first, count),
        .second = COPY(search->pool, double, points->second, count),
        .first_value = values[0],
        .second_value = values[1],
        .midpoint_value = values[2],
    };
    return true;
}

/* ---- Given points ---- */

/* Tests the whole segment, then its pieces down to 2^-levels of it. */
static slt_witness *search_segment(Pool *pool, const Model *model, int function, slt_side side,
                                   const double *const ends[2], int levels)
{
    Pool *scratch = pool_new(pool);
    WitnessPoints *points = witness_points(scratch, model);
    WitnessSearch search = search_new(pool, scratch, points, function, side);
    for (int pieces = 1; !search.found && pieces <= 1 << levels; pieces *= 2) {
        /* Neighbours overlap by half, so that no kink falls only on ends. */
        for (int k = 0; !search.found && k < 2 * pieces - 1; k++) {
            double from = k / (2.0 * pieces);
            double to = from + 1.0 / pieces;
            for (int j = 0; j < model->info.variable_count; j++) {
                Range range = variable_range(model, j);
                points->first[j] = clamp((1 - from) * ends[0][j] + from * ends[1][j], range);
                points->second[j] = clamp((1 - to) * ends[0][j] + to * ends[1][j], range);
            }
            test_ends(&search);
        }
    }
    pool_free(scratch);
    return search.found;
}

slt_witness *witness_at(Pool *pool, const Model *model, int function, slt_side side,
                        const double *first, const double *second)
{
    for (int j = 0; j < model->info.variable_count; j++) {
        Range range = variable_range(model, j);
        if (clamp(first[j], range) != first[j] || clamp(second[j], range) != second[j]) {
            return NULL;
        }
    }
    return search_segment(pool, model, function, side, (const double *[]){first, second}, 0);
}

slt_witness *witness_between(Pool *pool, const Model *model, int function, slt_side side,
                             const double *first, const double *second)
{
    return search_segment(pool, model, function, side, (const double *[]){first, second},
                          SEGMENT_LEVELS);
}

/* ---- Sampling ---- */

static void set_ends_to_centre(const WitnessSearch *search)
{
    WitnessPoints *points = search->points;
    for (int i = 0; i < search->count; i++) {
        int j = search->support[i];
        points->first[j] = points->second[j] = points->centre[j];
    }
}

/* Tests segments along the direction at several lengths, as near the centre as the bounds allow. */
static bool test_direction(WitnessSearch *search, const TermList *direction)
{
    static const double LENGTHS[] = {1, 0.1, 10, 1e-2, 1e3, 1e-3, 1e6, 1e-5};
    WitnessPoints *points = search->points;
    double largest = 0;
    double longest = INFINITY;
    for (int i = 0; i < direction->count; i++) {
        Term term = direction->items[i];
        Range range = variable_range(points->model, term.variable);
        largest = fmax(largest, fabs(term.coefficient));
        longest = fmin(longest, (range.high - range.low) / 2 / fabs(term.coefficient));
    }
    set_ends_to_centre(search);
    for (int k = 0; direction->count > 0 && k < LENGTH(LENGTHS); k++) {
        double length = fmin(LENGTHS[k] * fmin(1 / largest, longest), longest);
        for (int i = 0; i < direction->count; i++) {
            int j = direction->items[i].variable;
            Range range = variable_range(points->model, j);
            double step = length * direction->items[i].coefficient;
            double centre =
                clamp(points->centre[j], (Range){range.low + fabs(step), range.high - fabs(step)});
            points->first[j] = clamp(centre - step, range);
            points->second[j] = clamp(centre + step, range);
        }
        if (test_ends(search)) {
            return true;
        }
    }
    return false;
}

/* Follows a direction of wrong curvature of these products. True if they are nearly convex. */
static bool test_products(WitnessSearch *search, Pool *scratch, ProductList *products)
{
    int count = products_without_fixed(search->points->model, products);
    TermList direction = {0};
    if (form_is_nearly_semidefinite(scratch, (QuadraticForm){products->items, count, search->sign},
                                    &direction)) {
        return true;
    }
    test_direction(search, &direction);
    return false;
}

static void test_hessian(WitnessSearch *search)
{
    enum { MOST_ENTRIES = 200000 }; /* a factorisation is then quick enough to repeat */
    Pool *scratch = pool_new(search->pool);
    ProductList entries = {0};
    if (tape_hessian(search->tape, search->points->centre, 1, scratch, &entries) &&
        entries.count <= MOST_ENTRIES) {
        hessian_to_products(&entries);
        test_products(search, scratch, &entries);
    }
    pool_free(scratch);
}

/* A value in the range: anywhere in a narrow one, and else about `scale` from the anchor. */
static double sample(Random *random, Range range, double anchor, double scale)
{
    if (range.high - range.low <= scale) {
        return random_between(random, range.low, range.high);
    }
    double value = clamp(anchor, range) + scale * random_normal(random);
    value = value < range.low ? 2 * range.low - value : value;
    return clamp(value > range.high ? 2 * range.high - value : value, range);
}

static double sample_scale(Random *random, int trial, int trials)
{
    /* Plain scales come first, as they give the witness that is easiest to read. */
    double decades = 0.5 + SCALE_DECADES * trial / trials;
    return pow(10, random_between(random, -decades, decades));
}

/* Moves the centre to a point of the domain: near the start, or else near the last centre. */
static void move_centre(WitnessSearch *search, Random *random, const Range *ranges, double scale)
{
    WitnessPoints *points = search->points;
    bool stays_near = random_below(random, 3) == 0;
    bool one_way = random_below(random, 4) == 0; /* sums of many variables then grow too */
    double way = random_below(random, 2) ? 1 : -1;
    for (int i = 0; i < search->count; i++) {
        int j = search->support[i];
        double anchor = stays_near ? points->centre[j] : points->start[j];
        points->first[j] = sample(random, ranges[i], anchor + one_way * way * 3 * scale, scale);
    }
    if (!isnan(tape_value(search->tape, points->first))) {
        for (int i = 0; i < search->count; i++) {
            points->centre[search->support[i]] = points->first[search->support[i]];
        }
    }
}

/* Tests a segment from the centre that changes one variable, two, or all. */
static void test_random_segment(WitnessSearch *search, Random *random, const Range *ranges,
                                double scale)
{
    WitnessPoints *points = search->points;
    set_ends_to_centre(search);
    int kind = random_below(random, 3);
    int changes = kind == 0 ? search->count : kind;
    for (int k = 0; k < changes; k++) {
        int i = kind == 0 ? k : random_below(random, search->count);
        int j = search->support[i];
        points->second[j] = sample(random, ranges[i], points->centre[j], scale);
    }
    test_ends(search);
}

static void sample_function(WitnessSearch *search, Pool *scratch, double work, Watch *watch)
{
    enum { SWEEPS_PER_TRIAL = 8 };
    /* The graph's first nodes are the support, with the bounds that the domain adds. */
    const Graph *graph = tape_graph(search->tape);
    const Range *ranges = graph_ranges(scratch, graph, search->points->model);
    double affordable = work / SWEEPS_PER_TRIAL / (graph->edge_count + 1);
    int trials = (int)clamp(affordable, (Range){FEWEST_TRIALS, MOST_TRIALS});
    Random random = {(uint64_t)search->function};
    for (int trial = 0; trial < trials && search->count > 0 && !search->found; trial++) {
        if (watch_stopped(watch, "testing convexity")) {
            return;
        }
        double scale = sample_scale(&random, trial, trials);
        move_centre(search, &random, ranges, scale);
        test_random_segment(search, &random, ranges,
                            scale * pow(10, random_between(&random, -2, 1)));
        if (!search->found && trial % TRIALS_PER_HESSIAN == TRIALS_PER_HESSIAN / 2) {
            test_hessian(search);
        }
    }
}

slt_witness *witness_search(Pool *pool, WitnessPoints *points, int function, slt_side side,
                            double work, Watch *watch)
{
    Pool *scratch = pool_new(pool);
    WitnessSearch search = search_new(pool, scratch, points, function, side);
    Quadratic quadratic;
    bool nearly_convex =
        function_as_quadratic(scratch, model_function(points->model, function), &quadratic) &&
        test_products(&search, scratch, &quadratic.products);
    if (!nearly_convex && !search.found) {
        sample_function(&search, scratch, work, watch);
    }
    for (int i = 0; i < search.count; i++) {
        points->centre[search.support[i]] = points->start[search.support[i]];
    }
    set_ends_to_centre(&search);
    pool_free(scratch);
    return search.found;
}
