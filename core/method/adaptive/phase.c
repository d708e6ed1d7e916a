/* The adaptive method's states. Cuts only relax a convex model, so it minimises f for as long as
 * (2) can meet its margin, and turns to the least violation only when feasibility is in doubt.
 *
 *     state  phase      violation_settled  minimises                          next
 *     A      objective  no                 f, by (2)                          B
 *     B      violation  no                 φ, by (5) with a proximal term     C, or D with no f
 *     C      objective  yes                f; over Q0 unless Slater holds
 *     D      violation  yes                φ still, as there is no objective
 *
 * A run starts in A; in B if the model has no objective, or as a classic run's second phase.
 * A -> B, while no point has φ < 0: (2) has no solution, the violation stalls, the steps converge
 * outside the feasible set, or they run away. B -> C or D: φ < 0 is found, t0 is proved, or the
 * steps are stuck. In A, C and D, being stuck ends the run. */
#include "method/adaptive/state.h"

#include <math.h>

enum {
    INTERIOR_CHANCES = 4, /* converged steps that may reach φ <= 0 before Slater is doubted */
    POLISHING_STEPS = 30,
};

static bool has_objective(const Adaptive *adaptive)
{
    const Function *objective = &adaptive->run->model->objective;
    return objective->curved || objective->term_count > 0 ||
           adaptive->problem->functions.count == 1;
}

void phase_enter(Adaptive *adaptive, Phase phase, double penalty)
{
    adaptive->phase = has_objective(adaptive) ? phase : PHASE_VIOLATION;
    adaptive->progress = (Progress){.violation = INFINITY};
    merit_begin(adaptive, penalty);
    metric_rescale(adaptive);
    merit_set_targets(adaptive);
    metric_begin(adaptive);
}

bool may_doubt_feasibility(const Adaptive *adaptive)
{
    return adaptive->phase == PHASE_OBJECTIVE && !adaptive->violation_settled &&
           !adaptive->run->evidence->slater_holds;
}

bool has_verdict(const Adaptive *adaptive)
{
    slt_step verdict = {0};
    evidence_judge(adaptive->run->evidence, &verdict);
    return verdict.finished;
}

bool phase_is_over_q0(const Adaptive *adaptive)
{
    return adaptive->phase == PHASE_OBJECTIVE && adaptive->violation_settled &&
           !adaptive->run->evidence->slater_holds;
}

void phase_count_step(Adaptive *adaptive, const LineSearch *search)
{
    Progress *progress = &adaptive->progress;
    double precision = merit_precision(adaptive);
    if (search->predicted <= precision + merit_noise(adaptive)) {
        progress->converged++;
    } else if (search->gain > precision) {
        progress->converged = 0;
    }
    progress->null_steps = search->accepted ? 0 : progress->null_steps + 1;
    progress->steps++;
    bool halved = adaptive->centre->phi <= progress->violation / 2;
    progress->stalled = halved ? 0 : progress->stalled + 1;
    progress->violation = halved ? adaptive->centre->phi : progress->violation;
    adaptive->steps_past_verdict += has_verdict(adaptive);
}

static bool is_stuck(const Adaptive *adaptive)
{
    return adaptive->progress.converged > MOST_CONVERGED ||
           adaptive->progress.null_steps > 50 + 10 * adaptive->problem->size;
}

bool violation_is_known(const Adaptive *adaptive)
{
    const Evidence *evidence = adaptive->run->evidence;
    return evidence->slater_holds ||
           (evidence->least.phi - evidence->violation.bound <= 4 * merit_precision(adaptive) &&
            evidence_pins_violation(evidence));
}

bool phase_advance(Adaptive *adaptive)
{
    Evidence *evidence = adaptive->run->evidence;
    int stall_limit = adaptive->variant->stall_steps +
                      adaptive->variant->stall_steps_per_variable * adaptive->problem->size;
    bool runaway = evidence->ray || evidence->appears_unbounded;
    if (adaptive->phase == PHASE_VIOLATION &&
        (violation_is_known(adaptive) || is_stuck(adaptive))) {
        adaptive->violation_settled = true;
        evidence->interior_elusive = !evidence->slater_holds;
        if (has_objective(adaptive)) {
            phase_enter(adaptive, PHASE_OBJECTIVE, 1);
            return true;
        }
    } else if (may_doubt_feasibility(adaptive) &&
               (runaway || is_stuck(adaptive) || adaptive->progress.converged > INTERIOR_CHANCES ||
                adaptive->progress.stalled > stall_limit) &&
               (!has_verdict(adaptive) || !evidence_feasible(evidence))) {
        if (runaway) {
            move_centre(adaptive, adaptive->least, history_find(adaptive->run, evidence->least.x));
        }
        phase_enter(adaptive, PHASE_VIOLATION, 1);
        return true;
    }
    metric_rescale(adaptive);
    merit_set_targets(adaptive);
    return !is_stuck(adaptive) && !(runaway && adaptive->phase == PHASE_OBJECTIVE);
}

bool adaptive_is_polishing(const Adaptive *adaptive)
{
    const Evidence *evidence = adaptive->run->evidence;
    if (evidence_best(evidence)->phi <= 0 || adaptive->steps_past_verdict > POLISHING_STEPS) {
        return false;
    }
    return adaptive->phase == PHASE_VIOLATION ? !adaptive->violation_settled
                                              : adaptive->progress.converged == 0;
}
