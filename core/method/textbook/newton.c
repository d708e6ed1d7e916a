/* Newton's method with a backtracking line search, for the penalty and barrier methods. It
 * minimises P = f + Σ ψ(f_j) over M, where
 *
 *     ∇P = ∇f + Σ ψ'·∇f_j,    ∇²P = ∇²f + Σ ψ'·∇²f_j + Σ ψ''·∇f_j·∇f_jᵀ. */
#include "method/textbook/textbook.h"

#include <math.h>

static const double PENALTY_GROWTH = 10;
/* Beyond this, 1/N is lost in the rounding of a side's value. */
static const double LARGEST_PENALTY = 1e15;
static const double ARMIJO_SHARE = 0.01;
/* ∇²P may be singular, so a proximal term is added. It allows a first step of this many times the
 * point's size, and falls tenfold with each full step, down to this share of where it began. */
static const double FIRST_REACH = 100, LEAST_DAMPING = 1e-8;
/* A point this many times the size of the start has run away. */
static const double RUNAWAY = 1e10;
/* A side with more terms than this has too large an outer product. */
enum { MOST_ITERATIONS = 200, MOST_HALVINGS = 80, MOST_TERMS = 2000 };

typedef struct Newton {
    const Problem *problem;
    ChargeFunction *psi;
    double penalty;
} Newton;

static Charge charge_of(const Newton *newton, const Sample *sample, int function)
{
    return function == OBJECTIVE ? (Charge){sample->values[OBJECTIVE], 1, 0}
                                 : newton->psi(sample->values[function], newton->penalty);
}

/* P, and the rounding error to expect in it. */
static double charged_value(const Newton *newton, const Sample *sample, double *noise)
{
    double value = sample->defined ? 0 : INFINITY;
    *noise = 0;
    for (int g = 0; sample->defined && g < newton->problem->functions.count; g++) {
        Charge charge = charge_of(newton, sample, g);
        value += charge.value;
        *noise += charge.slope * sample->noises[g] + rounding_error(fabs(charge.value));
    }
    return value;
}

/* ∇P as the only cut of a bundle, and ½·∇²P as the curvature. False if there is no Hessian. */
static bool expand(const Newton *newton, Pool *pool, const Sample *sample, Subproblem *expansion)
{
    const Problem *problem = newton->problem;
    TermList gradient = {0};
    ProductList *hessian = &expansion->curvature;
    for (int g = 0; g < problem->functions.count; g++) {
        Charge charge = charge_of(newton, sample, g);
        const Piece *piece = &problem->pieces.items[g];
        Function tangent = sample_tangent(pool, problem, sample, g);
        if (problem->has_oracle || (charge.curvature > 0 && tangent.term_count > MOST_TERMS)) {
            return false;
        }
        if (piece->tape && charge.slope > 0) {
            tape_hessian(piece->tape, sample->x, piece->sign * charge.slope, pool, hessian);
        }
        for (int t = 0; t < tangent.term_count; t++) {
            Term term = tangent.terms[t];
            PUSH(pool, gradient, (Term){term.variable, charge.slope * term.coefficient});
            for (int s = 0; s <= t && charge.curvature > 0; s++) {
                PUSH(pool, *hessian,
                     (Product){tangent.terms[s].variable, term.variable,
                               charge.curvature * tangent.terms[s].coefficient * term.coefficient});
            }
        }
    }
    for (int i = 0; i < hessian->count; i++) {
        Product *entry = &hessian->items[i];
        entry->coefficient *= entry->first == entry->second ? 0.5 * (1 + DIAGONAL_GUARD) : 1;
    }
    Function sum = function_of_terms(pool, 0, gradient.items, gradient.count, NULL);
    Bundle *bundle = bundle_new(pool, problem, false);
    PUSH(pool, bundle->cuts,
         (Cut){.point = sample->x, .terms = {(Term *)sum.terms, sum.term_count, sum.term_count}});
    expansion->bundle = bundle;
    return true;
}

static double first_damping(const Subproblem *expansion, int size)
{
    const TermList *gradient = &expansion->bundle->cuts.items[0].terms;
    double length = 0;
    for (int t = 0; t < gradient->count; t++) {
        length = hypot(length, gradient->items[t].coefficient);
    }
    return (length > 0 ? length : 1) /
           (2 * FIRST_REACH * fmax(1, largest_entry(expansion->centre, size)));
}

/* The first of the lengths 1, 1/2, 1/4, ... that passes Armijo's test, or NULL. */
static Sample *backtrack(const Newton *newton, Pool *pool, const Sample *from, const Trial *trial,
                         double *length)
{
    double noise, unused, start = charged_value(newton, from, &noise);
    for (int i = 0; i < MOST_HALVINGS; i++) {
        *length = ldexp(1, -i);
        Sample *sample = sample_along(pool, newton->problem, from->x, trial->step, *length);
        double allowed = ARMIJO_SHARE * *length * trial->xi1 + (i == 0 ? 4 * noise : 0);
        if (charged_value(newton, sample, &unused) < start + allowed) {
            return sample;
        }
        sample_free(sample);
    }
    return NULL;
}

/* Moves `point` to the minimum, or says which assumption kept it from there. */
static slt_assumption descend(const Newton *newton, Pool *scratch, Sample **point, slt_step *step,
                              Watch *watch)
{
    int size = newton->problem->size;
    double far = RUNAWAY * fmax(1, largest_entry((*point)->x, size));
    double damping = 0, least_damping = 0, decrement = INFINITY, noise;
    for (; step->inner_steps < MOST_ITERATIONS + size; step->inner_steps++) {
        Pool *pool = pool_new(scratch);
        Subproblem expansion = {.centre = (*point)->x, .penalty = INFINITY};
        if (!expand(newton, pool, *point, &expansion)) {
            break;
        }
        if (step->inner_steps == 0) {
            damping = first_damping(&expansion, size);
            least_damping = LEAST_DAMPING * damping;
        }
        expansion.weight = damping;
        Trial trial = subproblem_solve(pool, &expansion, watch);
        if (trial.outcome != OUTCOME_OPTIMAL) {
            break;
        }
        decrement = -trial.xi1; /* the fall that the gradient predicts for the full step */
        charged_value(newton, *point, &noise);
        double length;
        Sample *next = backtrack(newton, scratch, *point, &trial, &length);
        pool_free(pool);
        *point = next ? next : *point;
        if (largest_entry((*point)->x, size) > far) {
            return SLT_ASSUMES_MINIMUM;
        }
        if (!next || decrement <= 4 * noise) {
            break;
        }
        damping = length == 1 ? fmax(damping / 10, least_damping) : damping;
    }
    /* Rounding may stop it just short, as may a minimum where ∇²P is singular. */
    static const double NEAR_ENOUGH = 1e-9;
    double value = charged_value(newton, *point, &noise);
    return decrement <= NEAR_ENOUGH * fmax(1, fabs(value)) + 4 * noise ? SLT_ASSUMPTIONS_HOLD
                                                                       : SLT_ASSUMES_SMOOTHNESS;
}

Sample *minimise_with_charges(Textbook *book, Pool *scratch, slt_step *step, ChargeFunction *psi,
                              Watch *watch)
{
    Newton newton = {book->run->problem, psi, step->penalty};
    Sample *point = book->current;
    step->failed_assumption = descend(&newton, scratch, &point, step, watch);
    if (step->failed_assumption == SLT_ASSUMES_MINIMUM) {
        return NULL;
    }
    step->xi1 = charged_value(&newton, point, &(double){0});
    for (int g = 1; g < newton.problem->functions.count; g++) {
        slt_binding side = {SLT_BINDING_SOFT, SLT_OF_STEP,
                            newton.problem->functions.items[g].member, .cut = NOT_SHOWN,
                            .value = point->values[g]};
        side.member.multiplier = charge_of(&newton, point, g).slope;
        step_note(step, side);
    }
    bool room = step->penalty < LARGEST_PENALTY;
    step->next_penalty = room ? PENALTY_GROWTH * step->penalty : step->penalty;
    step->events |= room ? SLT_EVENT_PENALTY_RAISED : SLT_EVENT_PENALTY_AT_LIMIT;
    return point;
}
