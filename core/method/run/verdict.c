/* The verdict of a run. With f and φ taken at the best point, and bounds from certificate/:
 *   feasible     φ - rounding <= feasibility tolerance
 *   infeasible   not feasible, and bound on φ > feasibility tolerance
 *   optimal      feasible, and f - bound on f <= allowed_gap(f)
 *   unbounded    feasible, and ray_proves_unbounded() */
#include "method/run/verdict.h"

#include "certificate/farkas_check.h"
#include "certificate/point.h"
#include "tolerances.h"

#include <math.h>

/* Entries of a long step that are below these shares of its largest may be no part of the ray. */
static const double RAY_CUTOFFS[] = {0, 1e-12, 1e-9, 1e-6, 1e-3, 0.1};

Evidence *evidence_new(Pool *pool, const Model *model, const slt_run_info *info)
{
    Evidence *evidence = NEW(pool, Evidence, 1);
    *evidence = (Evidence){
        .pool = pool,
        .model = model,
        .info = info,
        .least = {.phi = INFINITY, .sure_phi = INFINITY},
        .objective.bound = -INFINITY,
        .violation.bound = -INFINITY,
    };
    return evidence;
}

static bool dominates(Candidate a, Candidate b)
{
    return a.f <= b.f && fmax(a.phi, 0) <= fmax(b.phi, 0);
}

static void add_to_front(Evidence *evidence, Candidate candidate)
{
    for (int i = 0; i < evidence->front.count; i++) {
        if (dominates(evidence->front.items[i], candidate)) {
            return;
        }
    }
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
    Candidate candidate = {x, sample->values[OBJECTIVE], sample->phi, -INFINITY};
    double highest = -INFINITY;
    for (int g = 1; g < problem->functions.count; g++) {
        candidate.sure_phi =
            fmax(candidate.sure_phi, sample->values[g] - forgiven(sample->noises[g]));
        highest = fmax(highest, sample->values[g] + sample->noises[g]);
    }
    add_to_front(evidence, candidate);
    if (candidate.phi < evidence->least.phi) {
        evidence->least = candidate;
    }
    evidence->slater_holds =
        evidence->slater_holds || highest < -SLATER_MARGIN_RATIO * sample->outside;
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
                           const double *near, double bound)
{
    if (bound > proof->bound) {
        Pool *pool = pool_new(evidence->pool);
        Proof better = {pool, certificate_copy(pool, evidence->model, certificate), near,
                        soft_total(evidence, certificate), bound};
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
    keep_if_better(evidence, &evidence->objective, certificate, near,
                   objective_bound(evidence->pool, evidence, certificate, near));
}

void evidence_offer_violation(Evidence *evidence, const Certificate *certificate)
{
    const double *near = evidence->least.x;
    ViolationBound bound = violation_bound(evidence->pool, evidence, certificate, near);
    evidence->nearly_parallel |= bound.refuted;
    /* A bound above a known point's violation is rounding error, and proves nothing. */
    if (bound.value <= evidence->least.phi + evidence_slack(evidence)) {
        keep_if_better(evidence, &evidence->violation, certificate, near, bound.value);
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

static double feasibility_tolerance(const Evidence *evidence)
{
    return evidence->info->settings.feasibility_tolerance;
}

bool evidence_feasible(const Evidence *evidence)
{
    return evidence->least.sure_phi <= feasibility_tolerance(evidence);
}

bool evidence_infeasible(const Evidence *evidence)
{
    return !evidence_feasible(evidence) &&
           evidence->violation.bound > feasibility_tolerance(evidence);
}

double evidence_allowance(const Evidence *evidence)
{
    return evidence_feasible(evidence) ? 0 : evidence->least.phi;
}

double evidence_slack(const Evidence *evidence)
{
    return fmax(feasibility_tolerance(evidence), LEAST_VIOLATION_SLACK *
                                                     evidence->info->settings.tolerance *
                                                     evidence_allowance(evidence));
}

static slt_slater slater_so_far(const Evidence *evidence)
{
    return evidence->slater_holds                                          ? SLT_SLATER_HOLDS
           : evidence->violation.bound >= -feasibility_tolerance(evidence) ? SLT_SLATER_FAILS
                                                                           : SLT_SLATER_UNKNOWN;
}

/* Where Slater holds, or may yet, only a point that satisfies the soft sides outright will do. */
static bool acceptable(const Evidence *evidence, const Candidate *candidate)
{
    bool tolerant = !evidence_feasible(evidence) || slater_so_far(evidence) == SLT_SLATER_FAILS ||
                    (evidence->interior_elusive && !evidence->slater_holds);
    return tolerant ? candidate->sure_phi <= evidence_allowance(evidence) + evidence_slack(evidence)
                    : candidate->phi <= 0;
}

static bool meets_bound(const Evidence *evidence, double f)
{
    return f - evidence->objective.bound <= allowed_gap(evidence->info->settings.tolerance, f);
}

/* f without what it has gained by violating more than it must. */
static double earned_value(const Evidence *evidence, const Candidate *candidate)
{
    return candidate->f +
           evidence->objective.price * fmax(candidate->sure_phi - evidence_allowance(evidence), 0);
}

const Candidate *evidence_best(const Evidence *evidence)
{
    const Candidate *best = NULL;
    for (int i = 0; i < evidence->front.count; i++) {
        const Candidate *next = &evidence->front.items[i];
        if (acceptable(evidence, next) &&
            (!best || (meets_bound(evidence, best->f) && meets_bound(evidence, next->f)
                           ? earned_value(evidence, next) < earned_value(evidence, best)
                           : next->f < best->f))) {
            best = next;
        }
    }
    return best ? best : evidence->least.x ? &evidence->least : NULL;
}

bool evidence_leans_on_violation(const Evidence *evidence)
{
    const Candidate *best = evidence_best(evidence);
    return best && meets_bound(evidence, best->f) &&
           !meets_bound(evidence, earned_value(evidence, best));
}

bool evidence_pins_violation(const Evidence *evidence)
{
    double least = evidence->least.phi;
    return evidence_feasible(evidence) ||
           (evidence_infeasible(evidence) && isfinite(least) &&
            least - evidence->violation.bound <=
                allowed_gap(evidence->info->settings.tolerance, least));
}

static bool is_marginal(const Evidence *evidence)
{
    return evidence_feasible(evidence) && fmin(evidence->violation.bound, evidence->least.phi) > 0;
}

/* Whether f lies below what any point that satisfies the constraints outright can reach, by more
 * than that share. Only its violation buys that. */
static bool undercuts_bound(const Evidence *evidence, double f, double share)
{
    return evidence_feasible(evidence) && evidence->objective.bound - f > allowed_gap(share, f);
}

/* Where sides only touch, a violation of δ lowers f by about √δ, so that much is accepted. A value
 * further below the bound comes from the feasibility tolerance, and is not called optimal. */
static bool rests_on_tolerance(const Evidence *evidence, double f)
{
    return !is_marginal(evidence) &&
           undercuts_bound(evidence, f, sqrt(evidence->info->settings.tolerance));
}

void evidence_judge(const Evidence *evidence, slt_step *record)
{
    const Candidate *best = evidence_best(evidence);
    bool pinned = evidence_pins_violation(evidence), unbounded = pinned && evidence->ray;
    double high = pinned && acceptable(evidence, best) && !rests_on_tolerance(evidence, best->f)
                      ? best->f
                      : INFINITY;
    double low = fmin(evidence->objective.bound, high);
    bool closed = isfinite(high) && meets_bound(evidence, high);
    bool maximising = model_objective_sign(evidence->model) < 0;
    record->objective_low = maximising ? -high : low;
    record->objective_high = maximising ? -low : high;
    record->violation_high = fmax(evidence->least.phi, 0);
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

static Certificate *copy_proof(Answer *answer, const Evidence *evidence, const Proof *proof)
{
    return proof->bound == -INFINITY ? NULL
                                     : answer_keep(answer, evidence->model, &proof->certificate);
}

static slt_witness *copy_witness(Pool *pool, const slt_witness *witness, int size)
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
            copy_witness(evidence->pool, found->witness, evidence->model->info.variable_count);
    }
    evidence->doubted = found->doubted ? found->doubted : evidence->doubted;
    evidence->interior_elusive = found->interior_elusive && !found->slater_holds;
    evidence->appears_unbounded = found->appears_unbounded;
    evidence->nearly_parallel |= found->nearly_parallel;
}

static const double *answer_point(const Evidence *evidence)
{
    const Candidate *best = evidence_best(evidence);
    return best && !(evidence->ray && evidence_pins_violation(evidence)) ? best->x
                                                                         : evidence->least.x;
}

/* Rounding makes a bound depend on the point that it is worked out about, and whoever verifies the
 * answer takes its x. So the answer claims no more than that gives. */
static Evidence as_seen_from(Pool *pool, const Evidence *evidence, const double *x)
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

static void describe_objective(Answer *answer, const Evidence *evidence, const slt_step *record,
                               const double *x)
{
    const Model *model = evidence->model;
    slt_answer *shown = &answer->shown;
    bool unbounded = evidence->ray && evidence_pins_violation(evidence);
    answer_set_point(answer, model, x);
    if (unbounded) {
        shown->ray = COPY(answer->pool, double, evidence->ray, model->info.variable_count);
        if (shown->status == SLT_INFEASIBLE) {
            shown->objective = NAN;
            answer_warn(answer, "the objective is unbounded over the least violating points");
        }
    } else if (isfinite(evidence->objective.bound)) {
        answer->objective_proof = copy_proof(answer, evidence, &evidence->objective);
        answer->allowance = evidence_allowance(evidence);
        double sign = model_objective_sign(model), f = sign * shown->objective;
        /* Over Q0, or a set that is just empty, a bound past the objective says nothing. */
        bool capped = !evidence_feasible(evidence) || is_marginal(evidence);
        shown->bound =
            sign * (capped ? fmin(evidence->objective.bound, f) : evidence->objective.bound);
        if (shown->max_violation > 0 &&
            undercuts_bound(evidence, f, evidence->info->settings.tolerance)) {
            answer_warn(answer,
                        "the objective %.9g rests on the feasibility tolerance: the point misses "
                        "by %.2g, and no point that misses nothing does as well",
                        shown->objective, shown->max_violation);
        }
        if (record->finished) {
            shown->duals = duals_of_certificate(answer->pool, model, answer->objective_proof);
        }
    } else if (evidence->appears_unbounded) {
        answer_warn(answer,
                    "the model appears unbounded: the points run away, but no ray proves it");
    }
}

Answer *evidence_answer(Pool *pool, const Evidence *gathered)
{
    Answer *answer = answer_new(pool);
    const double *x = answer_point(gathered);
    const Evidence seen = as_seen_from(answer->pool, gathered, x), *evidence = &seen;
    slt_answer *shown = &answer->shown;
    int size = evidence->model->info.variable_count;
    slt_step record = {0};
    evidence_judge(evidence, &record);
    shown->status = record.status;
    shown->equalities_softened = evidence->info->equalities_softened;
    if (evidence->witness) {
        shown->witness = copy_witness(answer->pool, evidence->witness, size);
        return answer;
    }
    if (evidence->doubted) {
        answer_warn(answer,
                    "a cut of %s lies above its own value, so it is not convex or its subgradients "
                    "are wrong, and no bound can be trusted",
                    evidence->doubted);
    }
    if (shown->status == SLT_LIMIT && evidence->nearly_parallel && !evidence_feasible(evidence)) {
        answer_warn(answer, "%s", NEARLY_PARALLEL_WARNING);
    }
    shown->slater = record.slater;
    answer->violation_proof = copy_proof(answer, evidence, &evidence->violation);
    shown->least_violation_bound = record.violation_low;
    if (!x) {
        return answer;
    }
    describe_objective(answer, evidence, &record, x);
    shown->marginal = is_marginal(evidence);
    shown->least_violation =
        evidence_feasible(evidence) && !shown->marginal ? 0 : record.violation_high;
    if (evidence->slater_holds) {
        shown->slater_point = COPY(answer->pool, double, evidence->least.x, size);
    }
    if (shown->status == SLT_INFEASIBLE && !record.finished) {
        answer_warn(answer, "the model is infeasible, but the point is only the best found so far");
    }
    return answer;
}
