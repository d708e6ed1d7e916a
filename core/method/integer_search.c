/* Outer approximation (Duran and Grossmann, 1986; Fletcher and Leyffer, 1994). A linear integer
 * master problem holds cuts  g(p) + g'(p)·(x - p) <= 0  of the convex functions. Its point y gives
 * a bound and values for the integers. The convex model with those fixed gives a feasible point, or
 * a least violating one. Cuts there and at y rule that choice out, or show it to be optimal. */
#include "method/integer_search.h"

#include "certificate/point.h"
#include "linalg/sum.h"
#include "method/solve.h"
#include "model/convexity/convexity.h"
#include "model/derivative/tape.h"
#include "model/elastic.h"
#include "model/expression/structure.h"
#include "model/integer.h"
#include "model/submodel.h"
#include "tolerances.h"

/* The work of a convex solve, for each step and each entry of the model. */
enum { STEP_WORK = 20000, ENTRY_WORK = 200 };
/* A point outside a function's domain moves halfway to the relaxation's, at most this often. */
enum { MOST_HALVINGS = 40, NO_EPIGRAPH = -1 };
/* A master with unbounded integers gets this much work at first, and then this many times more. */
enum { FIRST_MASTER_WORK = 10000000, MASTER_WORK_GROWTH = 4 };

/* sign · (function - limit) <= x[epigraph], or <= 0. */
typedef struct ConvexSide {
    Tape *tape;
    double sign, limit;
    int epigraph;
} ConvexSide;

typedef struct OuterApproximation {
    Pool *pool;
    const Model *written; /* with no objective unless it is to be optimised */
    const Model *model;   /* its convex form */
    Job job;
    Model *master;
    LIST(ConvexSide) sides;
    const double *centre; /* the relaxation's point */
    double relaxed_bound;
    double scale;       /* the master's objective and epigraphs are this many times f */
    double master_work; /* for one search of the master */
    double radius;      /* of the latest cuts around the centre */
    int floor_row;      /* the master's row that keeps its objective bounded, or -1 */
    GapRule rule;
    IntegerResult result;
} OuterApproximation;

static const slt_answer *solve_convex(OuterApproximation *outer, Pool *pool, const Model *model)
{
    const slt_answer *answer =
        &solve_model(pool, hardened_copy(pool, model, outer->centre), &outer->job)->shown;
    double entries = (double)model->nonzero_count + model->info.variable_count + outer->sides.count;
    work_add(outer->job.watch,
             (double)(answer->iterations + 10) * (STEP_WORK + ENTRY_WORK * entries));
    return answer;
}

static void add_side(OuterApproximation *outer, const Function *function, double sign, double limit,
                     int epigraph)
{
    PUSH(outer->pool, outer->sides,
         (ConvexSide){tape_within(outer->pool, function, outer->model), sign, limit, epigraph});
}

static int add_epigraph(OuterApproximation *outer, TermList *costs, double lower)
{
    int epigraph = model_add_variable(outer->master, NULL, lower, INFINITY);
    PUSH(outer->pool, *costs, (Term){epigraph, 1});
    return epigraph;
}

static bool is_sum_of_squares(const Expression *curved, double sign)
{
    bool squares = curved->op == OP_QUADRATIC;
    for (int k = 0; squares && k < curved->count; k++) {
        Product product = curved->products[k];
        squares = product.first == product.second && sign * product.coefficient > 0;
    }
    return squares;
}

static void add_summand(OuterApproximation *outer, const Expression *curved, double weight,
                        TermList *costs)
{
    Pool *pool = outer->pool;
    bool squares = is_sum_of_squares(curved, weight);
    for (int k = 0; k < (squares ? curved->count : 1); k++) {
        Function *term = NEW(pool, Function, 1);
        const Expression *operand =
            squares ? expression_quadratic(pool, &curved->products[k], 1) : curved;
        term->curved = expression_sum(pool, 0, &operand, &weight, 1);
        add_side(outer, term, 1, 0, add_epigraph(outer, costs, squares ? 0 : -INFINITY));
    }
}

/* False, with nothing added, unless each summand of the function is convex by itself. */
static bool add_summands(OuterApproximation *outer, const Function *function, TermList *costs)
{
    Summands summands = function_summands(function);
    for (int k = 0; k < summands.count; k++) {
        Function summand = {.curved = summands.operands[k]};
        if (!curvature_suits(function_curvature(outer->pool, outer->model, &summand),
                             summands.weights[k])) {
            return false;
        }
    }
    for (int k = 0; k < summands.count; k++) {
        add_summand(outer, summands.operands[k], summands.weights[k], costs);
    }
    for (int k = 0; k < function->term_count; k++) {
        PUSH(outer->pool, *costs, function->terms[k]);
    }
    return true;
}

/* Each convex term of f gets an epigraph variable, which takes far fewer cuts than one for all. */
static void set_master_objective(OuterApproximation *outer, double bound)
{
    Pool *pool = outer->pool;
    Split split = function_split(pool, outer->model, &outer->model->objective,
                                 model_objective_sign(outer->model));
    TermList costs = {0};
    double constant = 0;
    for (int p = 0; p < split.part_count; p++) {
        Part part = split.parts[p];
        if (part.piece_count == 1 && add_summands(outer, part.pieces, &costs)) {
            constant += part.pieces->constant;
            continue;
        }
        int epigraph = add_epigraph(outer, &costs, -INFINITY);
        for (int k = 0; k < part.piece_count; k++) {
            add_side(outer, &part.pieces[k], 1, 0, epigraph);
        }
    }
    Function f = function_of_terms(pool, constant, costs.items, costs.count, NULL);
    model_set_objective(outer->master, NULL, SLT_MINIMIZE, f);
    /* The first cuts alone may leave the master unbounded. */
    if (isfinite(bound) && f.term_count > 0) {
        outer->floor_row = outer->master->info.constraint_count;
        model_add_constraint(outer->master, NULL, bound - fmax(1, fabs(bound)), INFINITY, f);
    }
}

static void start_master(OuterApproximation *outer)
{
    const Model *model = outer->model;
    outer->master = model_without_objective(outer->pool, model);
    for (int i = 0; i < model->info.constraint_count; i++) {
        for (slt_side side = SLT_LOWER; !model->constraints[i].linear && side <= SLT_UPPER;
             side++) {
            double limit = member_limit(model, (Member){SLT_CONSTRAINT, side, i, NAN});
            if (isfinite(limit)) {
                add_side(outer, &model->bodies[i], side_sign(side), limit, NO_EPIGRAPH);
            }
            remove_side(outer->master, (Member){SLT_CONSTRAINT, side, i, NAN});
        }
    }
}

/* Returns by how much the cut excludes y, a point of the master or NULL. */
static double add_cut(OuterApproximation *outer, Pool *pool, ConvexSide side, const double *point,
                      const double *y)
{
    int count;
    const int *support = tape_support(side.tape, &count);
    double *at = COPY(pool, double, point, outer->model->info.variable_count);
    double *gradient = NEW(pool, double, count);
    double value = tape_gradient(side.tape, at, gradient);
    for (int k = 0;
         k < MOST_HALVINGS && (isnan(value) || !tape_last_is_regular(side.tape, side.sign)); k++) {
        for (int i = 0; i < count; i++) {
            at[support[i]] = (at[support[i]] + outer->centre[support[i]]) / 2;
        }
        value = tape_gradient(side.tape, at, gradient);
    }
    if (isnan(value) || !tape_last_is_regular(side.tape, side.sign)) {
        return 0;
    }
    double scale = side.epigraph == NO_EPIGRAPH ? 1 : outer->scale;
    double constant = scale * (side.sign * (value - side.limit) - tape_last_rounding(side.tape));
    TermList terms = {0};
    for (int i = 0; i < count; i++) {
        double slope = scale * side.sign * gradient[i];
        PUSH(pool, terms, (Term){support[i], slope});
        constant -= slope * at[support[i]];
    }
    if (side.epigraph != NO_EPIGRAPH) {
        PUSH(pool, terms, (Term){side.epigraph, -1});
    }
    pool_release(at);
    Function cut = function_of_terms(outer->master->pool, constant, terms.items, terms.count, NULL);
    double excess =
        y ? constant + (double)row_activity(cut.terms, cut.term_count, y).value : INFINITY;
    if (excess > 0) {
        model_add_constraint(outer->master, NULL, -INFINITY, 0, cut);
    }
    return excess;
}

static double add_cuts(OuterApproximation *outer, Pool *pool, const double *point, const double *y)
{
    double most = 0;
    for (int s = 0; s < outer->sides.count; s++) {
        most = fmax(most, add_cut(outer, pool, outer->sides.items[s], point, y));
    }
    return most;
}

/* The cuts at the centre leave the master a face of optima with no end, along which branching on
 * unbounded integers can go on for ever. Cuts on either side close it. False if there are none. */
static bool add_cuts_around(OuterApproximation *outer, Pool *pool)
{
    double *point = COPY(pool, double, outer->centre, outer->model->info.variable_count);
    bool added = false;
    outer->radius = fmax(2 * outer->radius, 1);
    for (int s = 0; s < outer->sides.count; s++) {
        int count;
        const int *support = tape_support(outer->sides.items[s].tape, &count);
        for (int k = 0; k < 2 * count; k++) {
            int j = support[k / 2];
            const Variable *variable = &outer->model->variables[j];
            if (variable->integer && isinf(k % 2 ? variable->upper : variable->lower)) {
                point[j] += k % 2 ? outer->radius : -outer->radius;
                add_cut(outer, pool, outer->sides.items[s], point, NULL);
                point[j] = outer->centre[j];
                added = true;
            }
        }
    }
    return added;
}

/* The function times `ratio`, in epigraphs that are `ratio` times as large. */
static Function rescaled(const OuterApproximation *outer, Function function, double ratio)
{
    Term *terms = COPY(outer->master->pool, Term, function.terms, function.term_count);
    function.terms = terms;
    function.constant *= ratio;
    for (int k = 0; k < function.term_count; k++) {
        bool epigraph = terms[k].variable >= outer->model->info.variable_count;
        terms[k].coefficient *= epigraph ? 1 : ratio;
    }
    return function;
}

/* The master's tolerances are absolute, so a power of 2 raises the objective's size at the best
 * point to 1. True if that changes the master, whose bounds so far were then too coarse. */
static bool rescale_master(OuterApproximation *outer)
{
    double size = allowed_gap_at(&outer->rule, outer->result.x, outer->result.objective) *
                  outer->scale / fmin(outer->rule.tolerance, DEFAULT_GAP_TOLERANCE);
    if (!(size < 1 && size > DBL_MIN / DBL_EPSILON / DBL_EPSILON)) {
        return false;
    }
    double ratio = ldexp(1, -ilogb(size));
    Model *master = outer->master;
    for (int i = outer->model->info.constraint_count; i < master->info.constraint_count; i++) {
        Function *body = &master->bodies[i];
        if (i == outer->floor_row ||
            (body->term_count > 0 &&
             body->terms[body->term_count - 1].variable >= outer->model->info.variable_count)) {
            *body = rescaled(outer, *body, ratio);
            master->constraints[i].lower *= ratio;
            master->constraints[i].upper *= ratio;
        }
    }
    master->objective = rescaled(outer, master->objective, ratio);
    outer->scale *= ratio;
    outer->result.bound = outer->relaxed_bound;
    return true;
}

static void offer(OuterApproximation *outer, Pool *pool, const double *point)
{
    const Model *model = outer->written;
    double *x = COPY(pool, double, point, model->info.variable_count);
    if (!is_integer_point(pool, model, x, &outer->job.settings)) {
        return;
    }
    double f = model_objective_sign(model) * point_check(pool, model, x).objective;
    if (f < outer->result.objective) {
        outer->result.objective = f;
        outer->result.x = COPY(outer->pool, double, x, model->info.variable_count);
    }
}

static bool is_closed(OuterApproximation *outer)
{
    IntegerResult best = outer->result;
    return best.x && (outer->model->info.sense == SLT_NO_OBJECTIVE ||
                      integer_gap_is_closed(&outer->rule, &outer->job.settings, best.x,
                                            best.objective, best.bound));
}

/* False once there is nothing more to learn. */
static bool iterate(OuterApproximation *outer, Pool *pool)
{
    const Model *model = outer->model;
    bool optimise = model->info.sense != SLT_NO_OBJECTIVE;
    double *hint = NEW(pool, double, outer->master->info.variable_count);
    for (int j = 0; j < model->info.variable_count; j++) {
        hint[j] = (outer->result.x ? outer->result.x : outer->centre)[j];
    }
    slt_settings settings = outer->job.settings;
    settings.tolerance = settings.integer_gap = integer_gap(&settings) / 4;
    double limit = work_cap(outer->job.watch, outer->master_work);
    IntegerResult master = linear_integer_search(
        pool, outer->master, (IntegerGoal){optimise, false, hint}, &settings, outer->job.watch);
    bool cut_short = watch_lift_limit(outer->job.watch, limit) && isfinite(outer->master_work);
    if (cut_short) {
        outer->master_work *= MASTER_WORK_GROWTH;
        add_cuts_around(outer, pool);
    }
    if (master.outcome == OUTCOME_INFEASIBLE && !outer->result.x) {
        outer->result.outcome = OUTCOME_INFEASIBLE;
    }
    if (!master.x) {
        return cut_short && master.outcome != OUTCOME_INFEASIBLE;
    }
    outer->result.bound = fmax(outer->result.bound, master.bound / outer->scale);
    offer(outer, pool, master.x);
    Model *fixed = model_with_choices(pool, model, master.x);
    bool continuous = false;
    for (int j = 0; j < model->info.variable_count; j++) {
        Variable *variable = &fixed->variables[j];
        if (variable->integer) {
            variable->lower = variable->upper = master.x[j];
        }
        continuous = continuous || variable->lower < variable->upper;
    }
    const double *x = continuous && !is_closed(outer) ? solve_convex(outer, pool, fixed)->x : NULL;
    if (x) {
        offer(outer, pool, x);
        add_cuts(outer, pool, x, NULL);
    }
    bool cut_off = add_cuts(outer, pool, master.x, master.x) > settings.feasibility_tolerance / 2;
    bool finer = optimise && outer->result.x && rescale_master(outer);
    return !is_closed(outer) && (cut_off || finer || cut_short);
}

static void approximate(OuterApproximation *outer)
{
    const slt_answer *relaxed = solve_convex(outer, outer->pool, outer->model);
    bool optimise = outer->model->info.sense != SLT_NO_OBJECTIVE;
    if (relaxed->status == SLT_INFEASIBLE) {
        outer->result.outcome = OUTCOME_INFEASIBLE;
    }
    if (!relaxed->x || relaxed->status == SLT_INFEASIBLE || relaxed->status == SLT_NONCONVEX) {
        return;
    }
    outer->centre = relaxed->x;
    start_master(outer);
    if (optimise) {
        double bound = model_objective_sign(outer->model) * relaxed->bound;
        outer->result.bound = outer->relaxed_bound = isnan(bound) ? -INFINITY : bound;
        set_master_objective(outer, bound);
    }
    add_cuts(outer, outer->pool, outer->centre, NULL);
    outer->master_work = add_cuts_around(outer, outer->pool) ? FIRST_MASTER_WORK : INFINITY;
    for (bool more = true; more && !work_is_over(outer->job.watch);) {
        Pool *scratch = pool_new(outer->pool);
        more = iterate(outer, scratch);
        pool_free(scratch);
    }
    outer->result.outcome = is_closed(outer) ? OUTCOME_OPTIMAL : outer->result.outcome;
}

IntegerResult integer_search(Pool *pool, const Model *model, IntegerGoal goal, const Job *job)
{
    if (model_constraints_linear(model) && !(goal.optimise && model->objective.curved)) {
        return linear_integer_search(pool, model, goal, &job->settings, job->watch);
    }
    Pool *scratch = pool_new(pool);
    const Model *written = goal.optimise ? model : model_without_objective(scratch, model);
    OuterApproximation outer = {scratch,
                                written,
                                convex_form(scratch, written, job->watch).model,
                                *job,
                                .scale = 1,
                                .floor_row = -1,
                                .rule = {scratch, written, .tolerance = job->settings.tolerance},
                                .result = {.objective = INFINITY, .bound = -INFINITY}};
    outer.job.settings.method = SLT_AUTOMATIC;
    outer.job.settings.integers = SLT_RELAX_INTEGERS;
    approximate(&outer);
    IntegerResult result = outer.result;
    result.x = result.x ? COPY(pool, double, result.x, model->info.variable_count) : NULL;
    result.objective = result.x ? result.objective : NAN;
    result.bound = fmin(result.bound, result.objective);
    for (int i = 0; result.outcome == OUTCOME_INFEASIBLE && i < model->info.constraint_count; i++) {
        PUSH(pool, result.core, i);
    }
    pool_free(scratch);
    return result;
}
