#include "method/run/bindings.h"

#include <math.h>

void step_note(slt_step *step, slt_binding binding)
{
    if (step->bindings && step->binding_count < SLT_MOST_BINDINGS &&
        binding.member.multiplier > 0) {
        step->bindings[step->binding_count++] = binding;
    }
}

static slt_binding cut_binding(const Problem *problem, const Cut *cut, slt_subproblem subproblem,
                               double multiplier)
{
    Member member = problem->functions.items[function_of_piece(problem, cut->piece)].member;
    member.multiplier = multiplier;
    slt_binding_kind kind = cut->shown == NOT_SHOWN ? SLT_BINDING_SOFT : SLT_BINDING_CUT;
    return (slt_binding){kind, subproblem, member, cut->shown, NAN};
}

static void note_cuts(slt_step *step, const Bundle *bundle, const Trial *trial,
                      slt_subproblem subproblem)
{
    const Problem *problem = bundle->problem;
    int first = step->binding_count;
    for (int i = 0; i < trial->cut_count; i++) {
        const Cut *cut = &bundle->cuts.items[i];
        int summand = problem->pieces.items[cut->piece].summand;
        /* Each summand carries its function's whole multiplier, so one stands for all. */
        if (summand !=
            problem->functions.items[function_of_piece(problem, cut->piece)].first_summand) {
            continue;
        }
        slt_binding binding = cut_binding(problem, cut, subproblem, trial->multipliers[i]);
        slt_binding *last =
            step->binding_count > first ? &step->bindings[step->binding_count - 1] : NULL;
        if (last && binding.cut != NOT_SHOWN && last->cut == binding.cut) {
            last->member.multiplier += binding.member.multiplier; /* another piece of one cut */
        } else {
            step_note(step, binding);
        }
    }
}

void step_note_trial(slt_step *step, const Bundle *bundle, const Trial *trial,
                     slt_subproblem subproblem)
{
    const Problem *problem = bundle->problem;
    if (!step->bindings) {
        return;
    }
    note_cuts(step, bundle, trial, subproblem);
    for (int i = 0; i < problem->rows.count; i++) {
        double dual = trial->row_duals[i];
        Member row = {SLT_CONSTRAINT, dual > 0 ? SLT_LOWER : SLT_UPPER,
                      problem->row_constraints.items[i], fabs(dual)};
        step_note(step, (slt_binding){SLT_BINDING_HARD, subproblem, row, NOT_SHOWN, NAN});
    }
    for (int j = 0; j < problem->size; j++) {
        double dual = trial->bound_duals[j];
        Member bound = {SLT_BOUND, dual > 0 ? SLT_LOWER : SLT_UPPER, j, fabs(dual)};
        bool own = trial->x[j] == (dual > 0 ? problem->lower[j] : problem->upper[j]);
        step_note(step, (slt_binding){own ? SLT_BINDING_HARD : SLT_BINDING_BOX, subproblem, bound,
                                      NOT_SHOWN, trial->x[j]});
    }
}

void step_note_cut(slt_step *step, const slt_run *run, const Bundle *bundle, int function,
                   double multiplier)
{
    /* A repeated point has the cuts of the point that it repeats. */
    int earlier = run->points.items[step->centre]->repeat_of;
    const double *x = history_x(run, earlier == NO_POINT ? step->centre : earlier);
    for (int i = bundle->cuts.count - 1; step->bindings && i >= 0; i--) {
        const Cut *cut = &bundle->cuts.items[i];
        if (cut->point == x && cut->piece == function) {
            step_note(step, cut_binding(bundle->problem, cut, SLT_OF_STEP, multiplier));
            return;
        }
    }
}
