/* The verdict of a run. With f and φ taken at the best point, and bounds from certificate/:
 * - feasible: point_is_feasible()
 * - infeasible: no such point is known, and violation_is_clear()
 * - optimal: feasible, f - bound <= allowed_gap_at(), and so is gain_by_violation()
 * - unbounded: feasible, and ray_proves_unbounded() */
#include "method/run/verdict.h"

#include "certificate/farkas_check.h"
#include "certificate/feasibility.h"
#include "certificate/gap.h"
#include "certificate/point.h"
#include "tolerances.h"

#include <math.h>

/* Entries of a long step that are below these shares of its largest may be no part of the ray. */
static const double RAY_CUTOFFS[] = {0, 1e-12, 1e-9, 1e-6, 1e-3, 0.1};

/* A step asks about its centre many times. */
typedef struct GapCache {
    GapRule rule;
    const double *x;
    double gap;
} GapCache;

Evidence *evidence_new(Pool *pool, const Model *model, const slt_run_info *info)
{
    Evidence *evidence = NEW(pool, Evidence, 1);
    *evidence = (Evidence){
        .pool = pool,
        .model = model,
        .info = info,
        .gaps = NEW(pool, GapCache, 1),
        .gap_share = 1,
        .least = {.phi = INFINITY, .sure_phi = INFINITY, .side_size = 1},
        .objective.bound = -INFINITY,
        .violation.bound = -INFINITY,
    };
    evidence->gaps->rule = (GapRule){pool, model, .tolerance = info->settings.tolerance};
    return evidence;
}

static double feasibility_tolerance(const Evidence *evidence)
{
    return evidence->info->settings.feasibility_tolerance;
}

double evidence_gap(const Evidence *evidence, const double *x, double f)
{
    GapCache *cache = evidence->gaps;
    if (cache->x != x) {
        cache->gap = allowed_gap_at(&cache->rule, x, f);
        cache->x = x;
    }
    return cache->gap;
}

static bool dominates(Candidate a, Candidate b)
{
    return a.f <= b.f && fmax(a.phi, 0) <= fmax(b.phi, 0) && a.feasible >= b.feasible &&
           fmax(a.outside, 0) <= fmax(b.outside, 0);
}

static bool violates_less(Candidate a, Candidate b)
{
    return a.feasible != b.feasible ? a.feasible : a.in_m != b.in_m ? a.in_m : a.phi < b.phi;
}

/* The method holds violations against the absolute tolerance alone, so this may ask more. */
static void judge_violations(const Evidence *evidence, Candidate *candidate)
{
    double tolerance = feasibility_tolerance(evidence);
    bool settled = feasibility_is_absolute(tolerance) || candidate->outside <= 0;
    candidate->in_m =
        settled || point_keeps_hard_sides(evidence->pool, evidence->model, candidate->x, tolerance,
                                          evidence->info->equalities_softened);
    settled = feasibility_is_absolute(tolerance) || candidate->sure_phi <= 0;
    candidate->feasible =
        candidate->in_m && candidate->sure_phi <= tolerance &&
        (settled || point_is_feasible(evidence->pool, evidence->model, candidate->x, tolerance));
}

/* A side of 0 says nothing of its row's units. */
static double worst_side_size(const Problem *problem, const Sample *sample)
{
    double side = sample->worst == NO_FUNCTION ? 0 : problem->functions.items[sample->worst].offset;
    return side == 0 ? 1 : fmin(fabs(side) + sample->noises[sample->worst] / rounding_error(1), 1);
}

static void add_to_front(Evidence *evidence, Candidate candidate)
{
    for (int i = 0; i < evidence->front.count; i++) {
        if (dominates(evidence->front.items[i], candidate)) {
            return;
        }
    }
    candidate.gap = evidence_gap(evidence, candidate.x, candidate.f);
    PUSH(evidence->pool, evidence->front, candidate);
    int kept = 0;
    for (int i = 0; i < evidence->front.count; i++) {
        if (i + 1 == evidence->front.count || !dominates(candidate, evidence->front.items[i])) {
            evidence->front.items[kept++] = evidence->front.items[i];
        }
    }
    evidence->front.count = kept;
}

void evidence_offer_point(Evidence *evidence, const Problem *problem, const Sample *sample,
                          const double *x)
{
    if (!sample->defined || sample->outside > problem->tolerance) {
        return;
    }
    /* A point below the proved least violation must lie outside M, however slightly. */
    if (sample->phi < evidence->violation.bound - evidence_slack(evidence) && evidence->least.x) {
        return;
    }
    Candidate candidate = {
        x,         sample->values[OBJECTIVE], sample->phi,
        -INFINITY, sample->outside,           .side_size = worst_side_size(problem, sample)};
    double highest = -INFINITY;
    for (int g = 1; g < problem->functions.count; g++) {
        candidate.sure_phi =
            fmax(candidate.sure_phi, sample->values[g] - forgiven(sample->noises[g]));
        highest = fmax(highest, sample->values[g] + sample->noises[g]);
    }
    judge_violations(evidence, &candidate);
    if (candidate.in_m) {
        add_to_front(evidence, candidate);
    }
    if (violates_less(candidate, evidence->least)) {
        evidence->least = candidate;
    }
    evidence->slater_holds = evidence->slater_holds ||
                             (candidate.in_m && highest < -SLATER_MARGIN_RATIO * sample->outside);
}

static double soft_total(const Evidence *evidence, const Certificate *certificate)
{
    double total = 0;
    for (int i = 0; i < certificate->members.count; i++) {
        Member member = certificate->members.items[i];
        total += member_is_soft(evidence->model, member, evidence->info->equalities_softened)
                     ? member.multiplier
                     : 0;
    }
    for (int i = 0; i < certificate->cuts.count; i++) {
        ProofCut cut = certificate->cuts.items[i];
        total += cut.function != SLT_OBJECTIVE && cut.part <= 0 ? cut.multiplier : 0;
    }
    return total;
}

static void keep_if_better(Evidence *evidence, Proof *proof, const Certificate *certificate,
                           const double *near, ViolationBound bound)
{
    if (bound.value > proof->bound) {
        Pool *pool = pool_new(evidence->pool);
        Proof better = {pool,
                        certificate_copy(pool, evidence->model, certificate),
                        near,
                        bound.share,
                        soft_total(evidence, certificate),
                        bound.value};
        pool_free(proof->pool);
        *proof = better;
    }
}

static double objective_bound(Pool *pool, const Evidence *evidence, const Certificate *certificate,
                              const double *near)
{
    return certificate_objective_bound(pool, evidence->model, certificate,
                                       evidence->info->equalities_softened,
                                       evidence_allowance(evidence), near);
}

static ViolationBound violation_bound(Pool *pool, const Evidence *evidence,
                                      const Certificate *certificate, const double *near)
{
    return certificate_check_violation(pool, evidence->model, certificate,
                                       evidence->info->equalities_softened, near, NULL);
}

void evidence_offer_objective(Evidence *evidence, const Certificate *certificate)
{
    const Candidate *best = evidence_best(evidence);
    const double *near = best ? best->x : NULL;
    keep_if_better(
        evidence, &evidence->objective, certificate, near,
        (ViolationBound){.value = objective_bound(evidence->pool, evidence, certificate, near)});
}

void evidence_offer_violation(Evidence *evidence, const Certificate *certificate)
{
    const double *near = evidence->least.x;
    ViolationBound bound = violation_bound(evidence->pool, evidence, certificate, near);
    evidence->nearly_parallel |= bound.refuted;
    /* A bound above a known point's violation is rounding error, and proves nothing. */
    if (!evidence->least.in_m || bound.value <= evidence->least.phi + evidence_slack(evidence)) {
        keep_if_better(evidence, &evidence->violation, certificate, near, bound);
    }
}

void evidence_offer_ray(Evidence *evidence, const double *direction)
{
    int size = evidence->model->info.variable_count;
    double largest = largest_entry(direction, size);
    if (evidence->ray || !evidence->least.x || largest == 0) {
        return;
    }
    Pool *scratch = pool_new(evidence->pool);
    double *ray = NEW(scratch, double, size);
    for (int j = 0; j < size; j++) {
        ray[j] = direction[j] / largest;
    }
    for (int i = 0, tried = -1; i < LENGTH(RAY_CUTOFFS) && !evidence->ray; i++) {
        int nonzeros = drop_small_entries(ray, ray, size, RAY_CUTOFFS[i]);
        if (nonzeros != tried &&
            ray_proves_unbounded(scratch, evidence->model, evidence->least.x, ray)) {
            evidence->ray = COPY(evidence->pool, double, ray, size);
        }
        tried = nonzeros;
    }
    pool_free(scratch);
}

bool evidence_feasible(const Evidence *evidence)
{
    return evidence->least.feasible;
}

bool evidence_infeasible(const Evidence *evidence)
{
    ViolationBound bound = {evidence->violation.bound, .share = evidence->violation.share};
    return !evidence_feasible(evidence) &&
           violation_is_clear(bound, feasibility_tolerance(evidence));
}

double evidence_allowance(const Evidence *evidence)
{
    return evidence_feasible(evidence) ? 0 : fmax(evidence->least.phi, 0);
}

double evidence_slack(const Evidence *evidence)
{
    return fmax(tolerance_beside(feasibility_tolerance(evidence), evidence_allowance(evidence)),
                LEAST_VIOLATION_SLACK * evidence->info->settings.tolerance *
                    evidence_allowance(evidence));
}

static slt_slater slater_so_far(const Evidence *evidence)
{
    double tolerance = feasibility_tolerance(evidence);
    tolerance *= feasibility_is_absolute(tolerance) ? 1 : evidence->least.side_size;
    return evidence->slater_holds                    ? SLT_SLATER_HOLDS
           : evidence->violation.bound >= -tolerance ? SLT_SLATER_FAILS
                                                     : SLT_SLATER_UNKNOWN;
}

/* Where Slater holds, or may yet, only a point that satisfies the soft sides outright will do. */
static bool acceptable(const Evidence *evidence, const Candidate *candidate)
{
    if (!evidence_feasible(evidence)) {
        return candidate->in_m &&
               candidate->sure_phi <= evidence_allowance(evidence) + evidence_slack(evidence);
    }
    bool tolerant = slater_so_far(evidence) == SLT_SLATER_FAILS ||
                    (evidence->interior_elusive && !evidence->slater_holds);
    return candidate->feasible && (tolerant || candidate->phi <= 0);
}

/* Whether this value, the candidate's or one near it, is close enough above the bound. */
static bool meets_bound(const Evidence *evidence, const Candidate *candidate, double f)
{
    double tolerance = evidence->info->settings.tolerance, gap = candidate->gap;
    if (!evidence_feasible(evidence)) {
        /* Q0 has no interior, so its sides touch. */
        gap = fmax(gap, fmin(allowed_gain_at_touch(tolerance, gap), allowed_gap(tolerance, f)));
    }
    return f - evidence->objective.bound <= evidence->gap_share * gap;
}

/* f without what it has gained by violating more than it must. */
static double earned_value(const Evidence *evidence, const Candidate *candidate)
{
    return candidate->f +
           evidence->objective.price * fmax(candidate->sure_phi - evidence_allowance(evidence), 0);
}

/* Of two that meet the bound. Each is judged by how far it lies below that, if it does. */
static bool is_sounder(const Evidence *evidence, const Candidate *a, const Candidate *b)
{
    double bound = evidence->objective.bound;
    return fmax(earned_value(evidence, a), 2 * bound - a->f) <
           fmax(earned_value(evidence, b), 2 * bound - b->f);
}

const Candidate *evidence_best(const Evidence *evidence)
{
    const Candidate *best = NULL;
    for (int i = 0; i < evidence->front.count; i++) {
        const Candidate *next = &evidence->front.items[i];
        if (acceptable(evidence, next) &&
            (!best || (meets_bound(evidence, best, best->f) && meets_bound(evidence, next, next->f)
                           ? is_sounder(evidence, next, best)
                           : next->f < best->f))) {
            best = next;
        }
    }
    return best ? best : evidence->least.x ? &evidence->least : NULL;
}

bool evidence_leans_on_violation(const Evidence *evidence)
{
    const Candidate *best = evidence_best(evidence);
    return best && meets_bound(evidence, best, best->f) &&
           !meets_bound(evidence, best, earned_value(evidence, best));
}

bool evidence_pins_violation(const Evidence *evidence)
{
    double least = evidence->least.phi;
    return evidence_feasible(evidence) ||
           (evidence_infeasible(evidence) && isfinite(least) && evidence->least.in_m &&
            least - evidence->violation.bound <=
                allowed_violation_gap(evidence->info->settings.tolerance,
                                      feasibility_tolerance(evidence), least));
}

bool evidence_marginal(const Evidence *evidence)
{
    return evidence_feasible(evidence) && fmin(evidence->violation.bound, evidence->least.phi) > 0;
}

/* Whether the point owes too much to its violations to be called optimal. */
static bool rests_on_tolerance(const Evidence *evidence, const Candidate *best)
{
    const Proof *proof = &evidence->objective;
    if (!evidence_feasible(evidence) || evidence_marginal(evidence) || !proof->pool ||
        (best->phi <= 0 && best->outside <= 0)) {
        return false;
    }
    double below = proof->bound - best->f;
    if (feasibility_is_absolute(feasibility_tolerance(evidence)) ||
        (!evidence->slater_holds && certificate_has_curved_sides(&proof->certificate))) {
        return below > allowed_gain_at_touch(evidence->info->settings.tolerance, best->gap);
    }
    return below > best->gap || (meets_bound(evidence, best, best->f) &&
                                 gain_by_violation(evidence->pool, evidence->model,
                                                   &proof->certificate, best->x) > best->gap);
}

void evidence_judge(const Evidence *evidence, slt_step *record)
{
    const Candidate *best = evidence_best(evidence);
    bool pinned = evidence_pins_violation(evidence), unbounded = pinned && evidence->ray;
    double high = pinned && acceptable(evidence, best) && !rests_on_tolerance(evidence, best)
                      ? best->f
                      : INFINITY;
    double low = fmin(evidence->objective.bound, high);
    bool closed = isfinite(high) && meets_bound(evidence, best, high);
    bool maximising = model_objective_sign(evidence->model) < 0;
    record->objective_low = maximising ? -high : low;
    record->objective_high = maximising ? -low : high;
    record->violation_high = evidence->least.in_m ? fmax(evidence->least.phi, 0) : INFINITY;
    record->violation_low = fmin(fmax(evidence->violation.bound, 0), record->violation_high);
    record->slater = slater_so_far(evidence);
    record->status = evidence->witness               ? SLT_NONCONVEX
                     : evidence->doubted             ? SLT_LIMIT
                     : evidence_infeasible(evidence) ? SLT_INFEASIBLE
                     : unbounded                     ? SLT_UNBOUNDED
                     : closed                        ? SLT_OPTIMAL
                                                     : SLT_LIMIT;
    record->finished = evidence->witness || unbounded || closed;
}

slt_witness *witness_copy(Pool *pool, const slt_witness *witness, int size)
{
    slt_witness *copy = COPY(pool, slt_witness, witness, 1);
    if (witness->first) {
        copy->first = COPY(pool, double, witness->first, size);
        copy->second = COPY(pool, double, witness->second, size);
    }
    return copy;
}

void evidence_take_findings(Evidence *evidence, const Evidence *found)
{
    if (found->ray) {
        evidence_offer_ray(evidence, found->ray);
    }
    if (found->witness) {
        evidence->witness =
            witness_copy(evidence->pool, found->witness, evidence->model->info.variable_count);
    }
    evidence->doubted = found->doubted ? found->doubted : evidence->doubted;
    evidence->interior_elusive = found->interior_elusive && !found->slater_holds;
    evidence->appears_unbounded = found->appears_unbounded;
    evidence->nearly_parallel |= found->nearly_parallel;
}

Evidence evidence_seen_from(Pool *pool, const Evidence *evidence, const double *x)
{
    Evidence seen = *evidence;
    if (seen.objective.pool && seen.objective.near != x) {
        seen.objective.bound = fmin(
            seen.objective.bound, objective_bound(pool, evidence, &seen.objective.certificate, x));
    }
    if (seen.violation.pool && seen.violation.near != x) {
        seen.violation.bound =
            fmin(seen.violation.bound,
                 violation_bound(pool, evidence, &seen.violation.certificate, x).value);
    }
    return seen;
}
