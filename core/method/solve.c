#include "method/solve.h"

#include "method/as_written.h"
#include "method/direct/cone_route.h"
#include "method/direct/direct.h"
#include "method/domain_edge.h"
#include "method/residual_form.h"
#include "method/run/run.h"

Answer *solve_model(Pool *pool, const Model *model, const Job *job)
{
    Pool *scratch = pool_new(pool);
    Convexity convexity = model_convexity(scratch, model, job->watch);
    slt_method method = job->settings.method;
    bool stepwise = convexity.witness || (method != SLT_AUTOMATIC && method != SLT_ADAPTIVE);
    Answer *answer = stepwise ? NULL : solve_directly(pool, convexity.form.model, job);
    if (!answer && !stepwise && method == SLT_AUTOMATIC) {
        answer = solve_by_cones(pool, convexity.form.model, job);
    }
    if (!answer) {
        slt_run *run =
            run_begin(scratch, convexity.form.model, job, (RunOptions){.convexity = &convexity});
        run_finish(run, job->watch);
        bool stopped = job->watch && job->watch->stopped;
        /* An empty M is the caller's to explain, with its conflict. */
        run->obstacle = stopped || run->state.status == SLT_INFEASIBLE ? NULL : run->obstacle;
        answer = run_answer(pool, run);
        answer->shown.interrupted = stopped && (!run->state.finished || !run->info.can_step);
        if (answer->shown.status == SLT_LIMIT && !stopped && !stepwise) {
            solve_on_domain_edge(answer, convexity.form.model, job);
        }
        Answer *better =
            answer->shown.status == SLT_LIMIT && !stopped && !stepwise && run->state.finished
                ? solve_with_residuals(pool, convexity.form.model, job)
                : NULL;
        if (better) {
            better->shown.iterations += answer->shown.iterations;
            better->shown.evaluations += answer->shown.evaluations;
            slt_answer_free(&answer->shown);
            answer = better;
        }
    }
    answer->shown.convexity_proved = convexity.proved;
    answer_as_written(answer, model, &convexity.form, &job->settings);
    pool_free(scratch);
    return answer;
}
