#include "method/bundle/problem.h"

#include "tolerances.h"

static void add_piece(Pool *pool, Problem *problem, Function function, double sign)
{
    Piece piece = {.function = function, .sign = sign, .summand = problem->summands.count - 1};
    if (function.curved) {
        piece.tape = tape_within(pool, COPY(pool, Function, &function, 1), problem->model);
        piece.support = tape_support(piece.tape, &piece.size);
        piece.offset = problem->gradient_size;
        problem->gradient_size += piece.size;
        problem->has_oracle = problem->has_oracle || function_has_oracle(&function);
    }
    PUSH(pool, problem->pieces, piece);
}

static void add_summand(Pool *pool, Problem *problem, const Function *pieces, int count,
                        double sign)
{
    PUSH(pool, problem->summands,
         (Summand){problem->functions.count, problem->pieces.count, count});
    for (int i = 0; i < count; i++) {
        add_piece(pool, problem, pieces[i], sign);
    }
}

static void add_function(Pool *pool, Problem *problem, ProblemFunction function,
                         const Function *body, double sign, bool split)
{
    Split parts = {0};
    if (split && body->curved) {
        parts = function_split(pool, problem->model, body, sign);
    }
    function.linear = !body->curved;
    function.first_summand = problem->summands.count;
    if (parts.part_count > 1) {
        for (int p = 0; p < parts.part_count; p++) {
            add_summand(pool, problem, parts.parts[p].pieces, parts.parts[p].piece_count, 1);
        }
    } else {
        add_summand(pool, problem, body, 1, sign);
    }
    function.summand_count = problem->summands.count - function.first_summand;
    PUSH(pool, problem->functions, function);
}

static void add_soft_sides(Pool *pool, Problem *problem, slt_kind kind, int index,
                           const Function *body, bool split)
{
    for (slt_side side = SLT_LOWER; side <= SLT_UPPER; side++) {
        Member member = {kind, side, index, NAN};
        double limit = member_limit(problem->model, member), sign = side_sign(side);
        if (isfinite(limit)) {
            ProblemFunction function = {.member = member, .offset = -sign * limit};
            add_function(pool, problem, function, body, sign, split);
        }
    }
}

Problem *problem_new(Pool *pool, const Model *model, ProblemOptions options)
{
    int size = model->info.variable_count;
    Problem *problem = NEW(pool, Problem, 1);
    *problem = (Problem){
        .model = model,
        .tolerance = options.tolerance,
        .size = size,
        .lower = NEW(pool, double, size),
        .upper = NEW(pool, double, size),
        .evaluations = options.evaluations,
    };
    ProblemFunction objective = {.member = {SLT_CONSTRAINT, SLT_UPPER, SLT_OBJECTIVE, NAN}};
    add_function(pool, problem, objective, &model->objective, model_objective_sign(model),
                 options.split);
    for (int i = 0; i < model->info.constraint_count; i++) {
        const Constraint *constraint = &model->constraints[i];
        const Function *body = &model->bodies[i];
        if (constraint_is_soft(constraint, options.equalities_softened)) {
            add_soft_sides(pool, problem, SLT_CONSTRAINT, i, body, options.split);
        } else if (constraint_binds(constraint)) {
            PUSH(pool, problem->rows,
                 (Row){constraint->lower, constraint->upper, body->term_count, body->terms});
            PUSH(pool, problem->row_constraints, i);
        }
    }
    for (int j = 0; j < size; j++) {
        const Variable *variable = &model->variables[j];
        problem->lower[j] = variable->soft_bounds ? -INFINITY : variable->lower;
        problem->upper[j] = variable->soft_bounds ? INFINITY : variable->upper;
        if (variable->soft_bounds) {
            Function itself = function_of_terms(pool, 0, &(Term){j, 1}, 1, NULL);
            add_soft_sides(pool, problem, SLT_BOUND, j, &itself, false);
        }
    }
    return problem;
}

static long member_rank(const Problem *problem, Member member)
{
    long before = member.kind == SLT_BOUND ? problem->model->info.constraint_count : 0;
    return 2 * (before + member.index) + (member.side == SLT_UPPER);
}

int problem_find_function(const Problem *problem, Member member)
{
    if (member.kind == SLT_CONSTRAINT && member.index == SLT_OBJECTIVE) {
        return OBJECTIVE;
    }
    long wanted = member_rank(problem, member);
    for (int low = 1, high = problem->functions.count; low < high;) {
        int middle = low + (high - low) / 2;
        long rank = member_rank(problem, problem->functions.items[middle].member);
        if (rank == wanted) {
            return middle;
        }
        *(rank < wanted ? &low : &high) = middle + (rank < wanted);
    }
    return NO_FUNCTION;
}

int function_of_piece(const Problem *problem, int piece)
{
    return problem->summands.items[problem->pieces.items[piece].summand].function;
}

int first_piece_of(const Problem *problem, int function)
{
    return problem->summands.items[problem->functions.items[function].first_summand].first_piece;
}

int end_piece_of(const Problem *problem, int function)
{
    return function + 1 < problem->functions.count ? first_piece_of(problem, function + 1)
                                                   : problem->pieces.count;
}

double rounding_error(double magnitude)
{
    return ROUNDING_ALLOWANCE / 2 * DBL_EPSILON * magnitude;
}

double forgiven(double noise)
{
    return fmin(noise, ROUNDING_ALLOWANCE_CAP / 2);
}

double edge_distance(const Problem *problem)
{
    static const double SHARE = 1e-5;
    return SHARE * problem->tolerance;
}

void clamp_to_bounds(const Problem *problem, double *x)
{
    for (int j = 0; j < problem->size; j++) {
        x[j] = fmin(fmax(x[j], problem->lower[j]), problem->upper[j]);
    }
}

double hard_violation(const Problem *problem, const double *x)
{
    double worst = 0;
    for (int j = 0; j < problem->size; j++) {
        worst = fmax(worst, fmax(problem->lower[j] - x[j], x[j] - problem->upper[j]));
    }
    for (int i = 0; i < problem->rows.count; i++) {
        Row row = problem->rows.items[i];
        Sum activity = row_activity(row.terms, row.term_count, x);
        double value = (double)activity.value;
        worst = fmax(worst, fmax(row.lower - value, value - row.upper) -
                                forgiven(rounding_error(activity.size)));
    }
    return worst;
}
