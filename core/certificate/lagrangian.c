#include "certificate/lagrangian.h"

#include "base/hash_table.h"
#include "model/convexity/witness.h"
#include "model/derivative/tape.h"
#include "model/expression/structure.h"
#include "model/squares.h"
#include "tolerances.h"

/* A function with the sign that makes it convex, and its pieces. */
typedef struct Piecewise {
    double sign, limit; /* the violation is sign · body - limit */
    bool soft;
    CutFunction *whole;
    Split split;
    CutFunction ***sources; /* by part and piece */
} Piecewise;

Minorant affine_minorant(const Lagrangian *lagrangian, const Function *function, double sign,
                         double limit)
{
    Sum sum = row_activity(function->terms, function->term_count, lagrangian->origin);
    sum_add(&sum, function->constant);
    /* The sum is nearly exact, but the data are the user's decimals, rounded. */
    return (Minorant){
        .value = sign * sum.value - limit,
        .rounding = (sum.size + fabs(limit)) * DBL_EPSILON / 2,
        .sign = sign,
        .term_count = function->term_count,
        .terms = function->terms,
        .group = -1,
    };
}

static Tape *tape_of(const Lagrangian *lagrangian, CutFunction *source)
{
    if (!source->tape) {
        source->tape = tape_within(lagrangian->pool, source->function, lagrangian->model);
    }
    return source->tape;
}

const Tape *lagrangian_objective_tape(const Lagrangian *lagrangian)
{
    const Function *objective = &lagrangian->model->objective;
    return lagrangian->objective == objective
               ? tape_of(lagrangian, lagrangian->groups.items[0].pieces->whole)
               : tape_within(lagrangian->pool, objective, lagrangian->model);
}

/* Its value is NAN if the function has no subgradient at the point. */
static Minorant cut_minorant(const Lagrangian *lagrangian, CutFunction *source, const double *point,
                             double limit)
{
    Pool *pool = lagrangian->pool;
    if (!source->function->curved) {
        return affine_minorant(lagrangian, source->function, source->sign, limit);
    }
    source->cut_count++;
    int count;
    const int *support = tape_support(tape_of(lagrangian, source), &count);
    double *gradient = NEW(pool, double, count);
    long double value = tape_gradient(source->tape, point, gradient);
    double rounding = isnan(value) ? 0 : tape_last_rounding(source->tape);
    if (!isnan(value) && !tape_last_is_regular(source->tape, source->sign) &&
        !cut_stays_below(lagrangian, source, point, gradient)) {
        value = NAN;
    }
    Term *terms = NEW(pool, Term, count);
    double size = fabs(limit);
    for (int i = 0; i < count; i++) {
        terms[i] = (Term){support[i], gradient[i]};
        long double change =
            gradient[i] * ((long double)lagrangian->origin[support[i]] - point[support[i]]);
        value += change;
        size += fabs((double)change);
    }
    pool_release(gradient);
    return (Minorant){
        .value = source->sign * value - limit,
        .rounding = rounding + 2 * size * DBL_EPSILON,
        .sign = source->sign,
        .term_count = count,
        .terms = terms,
        .point = point,
        .source = source,
        .limit = limit,
    };
}

static CutFunction *cut_function_new(Pool *pool, const Function *function, double sign)
{
    return COPY(pool, CutFunction, (&(CutFunction){.function = function, .sign = sign}), 1);
}

static int group_for(Lagrangian *lagrangian, HashTable *numbers, int function, slt_side side,
                     bool equalities_softened)
{
    const Model *model = lagrangian->model;
    bool objective = function == SLT_OBJECTIVE;
    uint64_t key = objective ? 0 : 2 * (uint64_t)(function + 1) + side;
    int number = hash_find(numbers, key);
    if (number < 0) {
        Piecewise *pieces = NEW(lagrangian->pool, Piecewise, 1);
        pieces->sign = convex_sign(model, function, side);
        if (!objective) {
            pieces->limit =
                pieces->sign * member_limit(model, (Member){SLT_CONSTRAINT, side, function, 0});
            pieces->soft = constraint_is_soft(&model->constraints[function], equalities_softened);
        }
        pieces->whole = cut_function_new(
            lagrangian->pool, objective ? lagrangian->objective : &model->bodies[function],
            pieces->sign);
        number = lagrangian->groups.count;
        PUSH(lagrangian->pool, lagrangian->groups, (Group){function, 0, pieces});
        hash_set(numbers, key, number);
    }
    return number;
}

static void add_to_group(Lagrangian *lagrangian, int number, int part, Minorant minorant)
{
    const Group *group = &lagrangian->groups.items[number];
    minorant.group = number;
    minorant.part = part;
    // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): the group is in the list
    minorant.soft = group->pieces->soft && part <= 0;
    minorant.tied = group->function == SLT_OBJECTIVE || part != WHOLE_FUNCTION;
    if (isfinite(minorant.value) && isfinite(minorant.rounding)) {
        PUSH(lagrangian->pool, lagrangian->minorants, minorant);
    }
}

static void split_group(Lagrangian *lagrangian, int number)
{
    Pool *pool = lagrangian->pool;
    Group *group = &lagrangian->groups.items[number];
    Piecewise *pieces = group->pieces;
    pieces->split = function_split(pool, lagrangian->model, pieces->whole->function, pieces->sign);
    group->part_count = pieces->split.part_count;
    pieces->sources = NEW(pool, CutFunction **, group->part_count);
    for (int p = 0; p < group->part_count; p++) {
        pieces->sources[p] = NEW(pool, CutFunction *, pieces->split.parts[p].piece_count);
    }
    const Function *rest = pieces->split.parts[0].pieces;
    if (!rest->curved && group->part_count > 1) {
        Minorant minorant = affine_minorant(lagrangian, rest, 1, pieces->limit);
        minorant.free = true;
        add_to_group(lagrangian, number, 0, minorant);
    }
}

/* NULL if there is no such piece, or if it needs no cuts. */
static CutFunction *source_of(Lagrangian *lagrangian, int number, const ProofCut *cut)
{
    const Group *group = &lagrangian->groups.items[number];
    Piecewise *pieces = group->pieces;
    if (cut->part == WHOLE_FUNCTION) {
        return pieces->whole;
    }
    if (group->part_count == 0) {
        split_group(lagrangian, number);
    }
    if (cut->part < 0 || cut->part >= group->part_count || cut->piece < 0 ||
        cut->piece >= pieces->split.parts[cut->part].piece_count) {
        return NULL;
    }
    const Function *piece = &pieces->split.parts[cut->part].pieces[cut->piece];
    if (cut->part == 0 && !piece->curved && group->part_count > 1) {
        return NULL;
    }
    CutFunction **source = &pieces->sources[cut->part][cut->piece];
    *source = *source ? *source : cut_function_new(lagrangian->pool, piece, 1);
    return *source;
}

static bool is_weight(double multiplier)
{
    return multiplier > 0 && multiplier < INFINITY;
}

MemberList certificate_rows(Pool *pool, const Model *model, const Certificate *certificate)
{
    MemberList rows = {0};
    for (int i = 0; i < certificate->members.count; i++) {
        Member member = certificate->members.items[i];
        if (member.kind == SLT_CONSTRAINT && is_weight(member.multiplier) &&
            !model->bodies[member.index].curved && isfinite(member_limit(model, member))) {
            PUSH(pool, rows, member);
        }
    }
    return rows;
}

static void add_member(Lagrangian *lagrangian, Member member, bool equalities_softened)
{
    const Model *model = lagrangian->model;
    double sign = side_sign(member.side);
    Minorant minorant = affine_minorant(lagrangian, &model->bodies[member.index], sign,
                                        sign * member_limit(model, member));
    minorant.multiplier = member.multiplier;
    minorant.soft = constraint_is_soft(&model->constraints[member.index], equalities_softened);
    PUSH(lagrangian->pool, lagrangian->minorants, minorant);
}

/* Adds w·(2ρ·u - ρ²) for each square w·u² of f, and leaves the rest of f to be cut. */
static void add_square_tangents(Lagrangian *lagrangian, DoubleList residuals)
{
    const Model *model = lagrangian->model;
    Squares squares =
        function_squares(lagrangian->pool, &model->objective, model_objective_sign(model));
    lagrangian->objective = COPY(lagrangian->pool, Function, &squares.rest, 1);
    for (int k = 0; k < squares.list.count && k < residuals.count; k++) {
        Square square = squares.list.items[k];
        double size = fabs(residuals.items[k]);
        Minorant tangent = affine_minorant(lagrangian, &square.residual,
                                           copysign(1, residuals.items[k]), size / 2);
        tangent.multiplier = 2 * square.weight * size;
        tangent.free = true; /* so that the clean-up leaves it alone */
        PUSH(lagrangian->pool, lagrangian->minorants, tangent);
    }
}

/* The point of the cut with the largest multiplier, or else 0. */
static const double *default_origin(Pool *pool, const Model *model, const Certificate *certificate)
{
    const ProofCut *heaviest = NULL;
    for (int i = 0; i < certificate->cuts.count; i++) {
        const ProofCut *cut = &certificate->cuts.items[i];
        if (cut->point && cut->multiplier > (heaviest ? heaviest->multiplier : 0)) {
            heaviest = cut;
        }
    }
    return heaviest ? heaviest->point : NEW(pool, double, model->info.variable_count);
}

Lagrangian lagrangian_new(Pool *pool, const Model *model, const Certificate *certificate,
                          bool with_objective, bool equalities_softened, const double *near)
{
    Lagrangian lagrangian = {
        .pool = pool,
        .model = model,
        .objective = &model->objective,
        .origin = near ? near : default_origin(pool, model, certificate),
    };
    MemberList rows = certificate_rows(pool, model, certificate);
    for (int i = 0; i < rows.count; i++) {
        add_member(&lagrangian, rows.items[i], equalities_softened);
    }
    HashTable numbers = {.pool = pool};
    if (with_objective && certificate->residuals.count > 0) {
        add_square_tangents(&lagrangian, certificate->residuals);
    }
    if (with_objective) {
        int number = group_for(&lagrangian, &numbers, SLT_OBJECTIVE, SLT_UPPER, false);
        if (!lagrangian.objective->curved) {
            Minorant minorant =
                affine_minorant(&lagrangian, lagrangian.objective, model_objective_sign(model), 0);
            minorant.multiplier = 1;
            add_to_group(&lagrangian, number, WHOLE_FUNCTION, minorant);
        }
    }
    for (int i = 0; i < certificate->cuts.count; i++) {
        const ProofCut *cut = &certificate->cuts.items[i];
        if (!is_weight(cut->multiplier) ||
            (cut->function == SLT_OBJECTIVE && !(with_objective && lagrangian.objective->curved))) {
            continue;
        }
        int number =
            group_for(&lagrangian, &numbers, cut->function, cut->side, equalities_softened);
        CutFunction *source = source_of(&lagrangian, number, cut);
        if (source) {
            double limit = cut->part <= 0 ? lagrangian.groups.items[number].pieces->limit : 0;
            Minorant minorant =
                cut->part == WHOLE_FUNCTION && cut->piece >= 0
                    ? norm_tangent(&lagrangian, source, limit, certificate, cut->piece)
                    : cut_minorant(&lagrangian, source, cut->point, limit);
            minorant.multiplier = cut->multiplier;
            add_to_group(&lagrangian, number, cut->part, minorant);
        }
    }
    return lagrangian;
}

/* The multipliers' totals in one group. */
typedef struct Totals {
    double whole, common; /* of its whole cuts; the least among its parts */
    double *parts;
} Totals;

bool lagrangian_balance(Lagrangian *lagrangian)
{
    Totals *totals = NEW(lagrangian->pool, Totals, lagrangian->groups.count);
    for (int g = 0; g < lagrangian->groups.count; g++) {
        int count = lagrangian->groups.items[g].part_count;
        totals[g].parts = count > 0 ? NEW(lagrangian->pool, double, count) : NULL;
    }
    for (int i = 0; i < lagrangian->minorants.count; i++) {
        const Minorant *minorant = &lagrangian->minorants.items[i];
        if (minorant->group >= 0) {
            Totals *own = &totals[minorant->group];
            *(minorant->part == WHOLE_FUNCTION ? &own->whole : &own->parts[minorant->part]) +=
                minorant->free ? INFINITY : minorant->multiplier;
        }
    }
    bool near_one = true;
    for (int g = 0; g < lagrangian->groups.count; g++) {
        const Group *group = &lagrangian->groups.items[g];
        for (int p = 0; p < group->part_count; p++) {
            totals[g].common =
                p == 0 ? totals[g].parts[0] : fmin(totals[g].common, totals[g].parts[p]);
        }
        if (group->function == SLT_OBJECTIVE) {
            near_one = fabs(totals[g].whole + totals[g].common - 1) <= MULTIPLIER_TOTAL_TOLERANCE;
        }
    }
    for (int i = 0; near_one && i < lagrangian->minorants.count; i++) {
        Minorant *minorant = &lagrangian->minorants.items[i];
        if (!minorant->tied) {
            continue;
        }
        const Totals *own = &totals[minorant->group];
        if (minorant->free || (minorant->part != WHOLE_FUNCTION && own->common == 0)) {
            minorant->multiplier = own->common;
        } else if (minorant->part != WHOLE_FUNCTION) {
            minorant->multiplier *= own->common / own->parts[minorant->part];
        }
        if (lagrangian->groups.items[minorant->group].function == SLT_OBJECTIVE) {
            minorant->multiplier /= own->whole + own->common;
        }
    }
    return near_one;
}

Range lagrangian_box(const Lagrangian *lagrangian, int variable)
{
    const Variable *bounds = &lagrangian->model->variables[variable];
    double room = bounds->soft_bounds ? lagrangian->allowance : 0;
    return (Range){bounds->lower - room, bounds->upper + room};
}

bool residual_cancels(const Residual *residual)
{
    return sum_cancels((Sum){residual->slope.value, residual->slope.size + residual->inner_size},
                       CANCELLATION_TOLERANCE);
}

bool residual_is_dual_infeasible(const Residual *residual, Range box)
{
    return isinf(residual->slope.value > 0 ? box.low : box.high) && !residual_cancels(residual) &&
           residual->quadratic == 0;
}
