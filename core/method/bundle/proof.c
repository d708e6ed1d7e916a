#include "method/bundle/proof.h"

#include <math.h>

static void add_hard_rows(Pool *pool, Certificate *certificate, const Trial *trial,
                          const Problem *problem)
{
    for (int i = 0; i < problem->rows.count; i++) {
        double dual = trial->row_duals[i];
        if (dual != 0) {
            PUSH(pool, certificate->members,
                 (Member){SLT_CONSTRAINT, dual > 0 ? SLT_LOWER : SLT_UPPER,
                          problem->row_constraints.items[i], fabs(dual)});
        }
    }
}

static ProofCut proof_cut(const Problem *problem, const Cut *cut, Move move, double multiplier)
{
    int summand = problem->pieces.items[cut->piece].summand;
    const ProblemFunction *function =
        &problem->functions.items[function_of_piece(problem, cut->piece)];
    bool whole = function->summand_count == 1;
    return (ProofCut){
        .function = function->member.index,
        .side = function->member.side,
        .part = whole ? WHOLE_FUNCTION : summand - function->first_summand,
        .piece = whole ? WHOLE_FUNCTION : cut->piece - problem->summands.items[summand].first_piece,
        .point = !cut->point || cut->point == move.from ? move.to : cut->point,
        .multiplier = multiplier,
    };
}

Certificate trial_certificate(Pool *pool, const Trial *trial, const Bundle *bundle,
                              bool with_objective, Move move)
{
    const Problem *problem = bundle->problem;
    Certificate certificate = {0};
    add_hard_rows(pool, &certificate, trial, problem);
    double *totals = trial_function_multipliers(pool, trial, bundle);
    totals[OBJECTIVE] = with_objective;
    for (int g = 1; g < problem->functions.count; g++) {
        if (problem->functions.items[g].linear && totals[g] > 0) {
            Member member = problem->functions.items[g].member;
            member.multiplier = totals[g];
            PUSH(pool, certificate.members, member);
        }
    }
    /* Every summand must carry its function's total exactly. */
    double *sums = NEW(pool, double, problem->summands.count);
    bool *carried = NEW(pool, bool, problem->summands.count);
    for (int i = 0; i < trial->cut_count; i++) {
        sums[problem->pieces.items[bundle->cuts.items[i].piece].summand] += trial->multipliers[i];
    }
    for (int i = 0; i < trial->cut_count; i++) {
        const Cut *cut = &bundle->cuts.items[i];
        int summand = problem->pieces.items[cut->piece].summand;
        int function = problem->summands.items[summand].function;
        double share =
            sums[summand] > 0 ? trial->multipliers[i] / sums[summand] : !carried[summand];
        carried[summand] = true;
        if (share * totals[function] > 0 && !problem->functions.items[function].linear) {
            PUSH(pool, certificate.cuts, proof_cut(problem, cut, move, share * totals[function]));
        }
    }
    return certificate;
}
