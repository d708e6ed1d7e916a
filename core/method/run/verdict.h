/* The evidence that a run has gathered, and the verdict that follows from it alone. */
#ifndef METHOD_RUN_VERDICT_H
#define METHOD_RUN_VERDICT_H

#include "certificate/answer.h"
#include "method/bundle/sample.h"

#include <slater/run.h>

/* A point of M that could be the answer. */
typedef struct Candidate {
    const double *x; /* borrowed */
    double f, phi;
    double sure_phi;     /* less the rounding errors */
    double outside;      /* the violation of M */
    bool in_m, feasible; /* by certificate/feasibility.h */
    double gap;          /* how far f may lie from its bound */
    double side_size;    /* of the side that attains φ and its terms, but at most 1 */
} Candidate;

typedef struct Proof {
    Pool *pool;
    Certificate certificate;
    const double *near; /* the point that the bound was worked out about */
    double share;       /* of a bound on φ: see ViolationBound */
    double price;       /* the soft sides' total multiplier */
    double bound;       /* -INFINITY while there is none */
} Proof;

typedef struct Evidence {
    Pool *pool;
    const Model *model;
    const slt_run_info *info;
    struct GapCache *gaps;
    double gap_share; /* of the allowed gap, that this run may use */

    LIST(Candidate) front; /* those that no other betters in both f and φ */
    Candidate least;       /* in φ; its x is NULL at first */
    bool slater_holds;
    Proof objective, violation;
    double *ray;
    slt_witness *witness;

    bool interior_elusive; /* the search for φ < 0 has failed, though nothing proves that it must */
    bool appears_unbounded;
    bool nearly_parallel; /* a proof of infeasibility has failed in exact arithmetic */
    const char *doubted;  /* a function with a cut above its own value, but no witness */
} Evidence;

Evidence *evidence_new(Pool *pool, const Model *model, const slt_run_info *info);
/* `x` is a lasting copy of the sample's. */
void evidence_offer_point(Evidence *evidence, const Problem *problem, const Sample *sample,
                          const double *x);
/* These check the certificate, and keep a copy if it betters the bound on f or on φ. */
void evidence_offer_objective(Evidence *evidence, const Certificate *certificate);
void evidence_offer_violation(Evidence *evidence, const Certificate *certificate);
/* Keeps the direction, or a tidier one like it, if it proves f unbounded. */
void evidence_offer_ray(Evidence *evidence, const double *direction);
/* Copies the ray, the witness and the suspicions of a search on the same model. */
void evidence_take_findings(Evidence *evidence, const Evidence *found);

/* How far f may lie from its bound at x, which is a lasting point. */
double evidence_gap(const Evidence *evidence, const double *x, double f);
bool evidence_feasible(const Evidence *evidence);
bool evidence_infeasible(const Evidence *evidence);
/* The violation up to which bounds on f hold: 0, or what t0 is known not to exceed. */
double evidence_allowance(const Evidence *evidence);
/* How far above that the answer's violation may be where Slater fails. */
double evidence_slack(const Evidence *evidence);
/* The point that the answer would give, or NULL. */
const Candidate *evidence_best(const Evidence *evidence);
/* Whether the best point is within the tolerance of the bound only thanks to its violation. */
bool evidence_leans_on_violation(const Evidence *evidence);
/* Whether t0 is known within the tolerance. */
bool evidence_pins_violation(const Evidence *evidence);

/* Fills in the record's verdict, bounds and `finished`. */
void evidence_judge(const Evidence *evidence, slt_step *record);
/* Whether a point counts as feasible, though the model is proved to miss. */
bool evidence_marginal(const Evidence *evidence);
/* Rounding makes a bound depend on the point that it is worked out about, and whoever verifies an
 * answer takes its x. This copy claims no more than that gives. */
Evidence evidence_seen_from(Pool *pool, const Evidence *evidence, const double *x);
slt_witness *witness_copy(Pool *pool, const slt_witness *witness, int size);
Answer *evidence_answer(Pool *pool, const Evidence *gathered);

#endif
