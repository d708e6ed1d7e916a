/* A certificate worked out against the model: a weighted sum of affine functions, each of which
 * lies below f or below a side's violation. */
#ifndef CERTIFICATE_LAGRANGIAN_H
#define CERTIFICATE_LAGRANGIAN_H

#include "certificate/certificate.h"
#include "linalg/sum.h"
#include "model/derivative/tape.h"
#include "model/expression/range.h"

/* A function, or a piece of one, that cuts are made of. */
typedef struct CutFunction {
    const Function *function;
    double sign;
    Tape *tape;
    int cut_count;
    bool has_moduli;
    TermList moduli;    /* of a quadratic: it lies above each cut by Σ modulus · (x - point)² */
    Tape *curved_tape;  /* of the nonlinear part alone */
    double lower_bound; /* of sign · that part, by intervals */
} CutFunction;

/* value + sign · Σ terms · (x - origin) */
typedef struct Minorant {
    double multiplier;
    long double value;
    double rounding; /* a bound on the value's error */
    double sign;
    int term_count;
    const Term *terms;
    int group;           /* its function's, or -1 for a linear row's side */
    int part;            /* or WHOLE_FUNCTION */
    bool soft;           /* its multiplier counts towards the soft total */
    bool tied;           /* its multiplier is tied to a total, as one of f's or of a part's */
    bool free;           /* an affine part that takes whatever multiplier the other parts have */
    const double *point; /* of a cut of a curved function, else NULL */
    CutFunction *source;
    double limit;         /* of such a cut: it lies below sign · function - limit */
    TermList inner_sizes; /* of the terms that cancelled in its slopes, where they are known */
} Minorant;

typedef struct Group {
    int function;
    int part_count; /* 0 unless some cut names a part */
    struct Piecewise *pieces;
} Group;

typedef struct Lagrangian {
    Pool *pool;
    const Model *model;
    const Function *objective; /* the model's, less any squares that have tangents */
    const double *origin;
    double allowance;
    LIST(Minorant) minorants;
    LIST(Group) groups;
} Lagrangian;

/* sign · (the function without its nonlinear part) - limit */
Minorant affine_minorant(const Lagrangian *lagrangian, const Function *function, double sign,
                         double limit);
/* Below sign · function - limit, by the certificate's directions from `first` on. Its value is NAN
 * if they do not fit the function. */
Minorant norm_tangent(const Lagrangian *lagrangian, const CutFunction *source, double limit,
                      const Certificate *certificate, int first);
/* Leaves out what has no positive multiplier or no value. */
Lagrangian lagrangian_new(Pool *pool, const Model *model, const Certificate *certificate,
                          bool with_objective, bool equalities_softened, const double *near);
/* Gives each part of a function the same total multiplier, and f the total 1. False if f's
 * multipliers were far from that. */
bool lagrangian_balance(Lagrangian *lagrangian);
/* For one that was made with the objective. */
const Tape *lagrangian_objective_tape(const Lagrangian *lagrangian);
/* The variable's bounds, with soft ones moved out by the allowance. */
Range lagrangian_box(const Lagrangian *lagrangian, int variable);

/* Whether the function is above this linearisation a short step away, in many directions. */
bool cut_stays_below(const Lagrangian *lagrangian, const CutFunction *source, const double *point,
                     const double *gradient);

/* What the sum holds of one variable, with d = x - origin: slope · d, and from the cuts' curvature
 * quadratic · d² + linear · d + constant, which is never negative. */
typedef struct Residual {
    Sum slope;
    double inner_size; /* of the terms that cancelled inside a cut's gradient */
    double reach;      /* from the origin to the furthest point of those cuts */
    long double quadratic, linear, constant;
} Residual;

/* These two add what the cuts' curvature gives to the residuals. */
void lagrangian_add_curvature(const Lagrangian *lagrangian, Residual *residuals);
void lagrangian_add_inner_sizes(const Lagrangian *lagrangian, Residual *residuals);
bool residual_cancels(const Residual *residual);
/* Whether it lets the sum fall without end within the box. */
bool residual_is_dual_infeasible(const Residual *residual, Range box);

/* Moves the multipliers slightly, so that no residual is dual infeasible. Any multipliers give a
 * true bound, so nothing rests on how they were found. */
void lagrangian_clean_multipliers(Lagrangian *lagrangian, const Residual *residuals);

/* The least of sign · graph that signs and ranges allow, less its rounding; or -INFINITY. */
double interval_lower_bound(const Lagrangian *lagrangian, const Graph *graph, double sign);
/* Where a least value is only approached, as for exp(x), every cut keeps a slight slope. This puts
 * the interval bound of the nonlinear part in the place of such cuts. False if there are none. */
bool lagrangian_use_interval_bounds(Lagrangian *lagrangian, const Residual *residuals);

#endif
