/* The elastic integer program: minimise ‖weight · e‖ subject to body - e <= side.
 *
 * Where a body takes only multiples of g, a move is useless until it reaches the next multiple, at
 * the distance d. So e = d·z + g·k with z binary and k integer, and body - g·z - g·k is at most the
 * rounded side. The relaxation of that is as strong as the row's mixed-integer rounding cut. A
 * known conflict of such sides gives Σ (z + k) >= 1. */
#include "diagnose/integer/elastic.h"

#include "certificate/integer.h"
#include "method/integer_search.h"
#include "model/elastic.h"
#include "model/integer.h"

typedef struct ElasticBuilder {
    const ElasticProblem *problem;
    Pool *pool;
    Model *copy;
    double tolerance;
    HashTable places;     /* from a member's slot to its place in `steps` */
    LIST(TermList) steps; /* z + k; empty for a side that is hard or moves continuously */
    TermList costs;
    ProductList squares;
    int largest; /* the variable that bounds all moves in the norm linf */
} ElasticBuilder;

static int add_step(ElasticBuilder *builder, double most)
{
    int step = model_add_variable(builder->copy, NULL, 0, most);
    builder->copy->variables[step].integer = true;
    return step;
}

static int add_row(ElasticBuilder *builder, double lower, double upper, TermList terms,
                   const Expression *curved)
{
    return model_add_constraint(
        builder->copy, NULL, lower, upper,
        function_of_terms(builder->pool, 0, terms.items, terms.count, curved));
}

/* Replaces a side of the copy by  body ∓ widening  against `limit`. */
static void widen(ElasticBuilder *builder, Member side, double limit, TermList widening)
{
    Model *copy = builder->copy;
    bool bound = side.kind == SLT_BOUND;
    Term alone = {side.index, 1};
    Function body = bound ? (Function){.term_count = 1, .terms = &alone} : copy->bodies[side.index];
    TermList terms = {0};
    for (int k = 0; k < body.term_count; k++) {
        PUSH(builder->pool, terms, body.terms[k]);
    }
    for (int k = 0; k < widening.count; k++) {
        PUSH(builder->pool, terms,
             (Term){widening.items[k].variable,
                    -side_sign(side.side) * widening.items[k].coefficient});
    }
    bool upper = side.side == SLT_UPPER;
    int row =
        add_row(builder, upper ? -INFINITY : limit, upper ? limit : INFINITY, terms, body.curved);
    if (!bound && copy->constraints[side.index].logic == SLT_INDICATOR) {
        Constraint original = copy->constraints[side.index];
        model_make_indicator(copy, row, original.indicator, original.indicator_value);
    }
    set_integer_limit(copy, side, side_sign(side.side) * INFINITY);
}

static void add_linear_cost(ElasticBuilder *builder, TermList move, double weight)
{
    for (int k = 0; k < move.count; k++) {
        PUSH(builder->pool, builder->costs,
             (Term){move.items[k].variable, weight * move.items[k].coefficient});
    }
}

/* A move e is 0, or else at least d. Then e² = d·e + d·r + r² with r = max(e - d, 0), whose linear
 * terms spare outer approximation most of its cuts. */
static void add_cost(ElasticBuilder *builder, TermList move, double first, double weight)
{
    Pool *pool = builder->pool;
    if (builder->problem->norm == SLT_NORM_L2) {
        int rest = model_add_variable(builder->copy, NULL, 0, INFINITY);
        PUSH(pool, builder->squares, (Product){rest, rest, weight});
        PUSH(pool, builder->costs, (Term){rest, weight * first});
        add_linear_cost(builder, move, weight * first);
        PUSH(pool, move, (Term){rest, -1});
        add_row(builder, -INFINITY, first, move, NULL);
    } else if (builder->problem->norm == SLT_NORM_LINF) {
        PUSH(pool, move, (Term){builder->largest, -1 / weight});
        add_row(builder, -INFINITY, 0, move, NULL);
    } else {
        add_linear_cost(builder, move, weight);
    }
}

/* Returns its steps. `side` is the same as `member`, in the copy's indices. */
static TermList make_elastic(ElasticBuilder *builder, Member member, Member side, double room)
{
    Pool *pool = builder->pool;
    const Model *model = builder->problem->model;
    slt_rounding rounding = round_side(model, member, builder->tolerance);
    double step = rounding.divisor;
    double first = 0;
    TermList move = {0};
    TermList steps = {0};
    TermList widening = {0};
    if (step == 0) {
        PUSH(pool, move, (Term){model_add_variable(builder->copy, NULL, 0, room), 1});
        widening = move;
    } else {
        first = step - side_sign(member.side) * (integer_limit(model, member) - rounding.to);
        double reach = room + builder->tolerance;
        if (first < step - builder->tolerance) {
            PUSH(pool, move, (Term){add_step(builder, first <= reach), first});
            reach = fmax(reach - first, 0);
        }
        PUSH(pool, move, (Term){add_step(builder, floor(reach / step)), step});
        for (int k = 0; k < move.count; k++) {
            PUSH(pool, steps, (Term){move.items[k].variable, 1});
            PUSH(pool, widening, (Term){move.items[k].variable, step});
        }
    }
    widen(builder, side, rounding.to, widening);
    add_cost(builder, move, first, side_weight(model, member));
    return steps;
}

static void add_conflict_cut(ElasticBuilder *builder, MemberList conflict)
{
    const ElasticProblem *problem = builder->problem;
    TermList terms = {0};
    for (int m = 0; m < conflict.count; m++) {
        int slot = member_slot(problem->model, conflict.items[m]);
        int place = hash_find(&builder->places, (uint64_t)slot);
        if (place < 0 || place >= builder->steps.count ||
            (problem->rooms[slot] > 0 && builder->steps.items[place].count == 0)) {
            return;
        }
        for (int k = 0; k < builder->steps.items[place].count; k++) {
            PUSH(builder->pool, terms, builder->steps.items[place].items[k]);
        }
    }
    add_row(builder, 1, INFINITY, terms, NULL);
}

Outcome solve_integer_elastic(const ElasticProblem *problem, Pool *pool, MemberList members,
                              const Job *job, double *x, bool *has_point)
{
    Pool *scratch = pool_new(pool);
    IntegerPart part = integer_part(scratch, problem->model, members.items, members.count);
    ElasticBuilder builder = {problem, scratch, part.model, job->settings.feasibility_tolerance,
                              .places.pool = scratch};
    if (problem->norm == SLT_NORM_LINF) {
        builder.largest = model_add_variable(part.model, NULL, 0, INFINITY);
        PUSH(scratch, builder.costs, (Term){builder.largest, 1});
    }
    for (int m = 0; m < members.count; m++) {
        int slot = member_slot(problem->model, members.items[m]);
        double room = problem->rooms[slot];
        TermList steps = room > 0
                             ? make_elastic(&builder, members.items[m], part.members.items[m], room)
                             : (TermList){0};
        hash_set(&builder.places, (uint64_t)slot, builder.steps.count);
        PUSH(scratch, builder.steps, steps);
    }
    for (int c = 0; c < problem->conflicts.count; c++) {
        add_conflict_cut(&builder, problem->conflicts.items[c]);
    }
    const Expression *squares =
        builder.squares.count > 0
            ? expression_quadratic(scratch, builder.squares.items, builder.squares.count)
            : NULL;
    model_set_objective(
        part.model, NULL, SLT_MINIMIZE,
        function_of_terms(scratch, 0, builder.costs.items, builder.costs.count, squares));
    double *hint = NEW(scratch, double, part.model->info.variable_count);
    for (int j = 0; j < part.columns.count; j++) {
        hint[j] = x[part.columns.items[j]];
    }
    IntegerResult result =
        integer_search(scratch, part.model, (IntegerGoal){true, false, hint}, job);
    for (int j = 0; result.x && j < part.columns.count; j++) {
        x[part.columns.items[j]] = result.x[j];
    }
    *has_point = result.x != NULL;
    pool_free(scratch);
    return result.outcome;
}
