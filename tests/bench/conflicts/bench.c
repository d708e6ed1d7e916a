/* Times the search for conflicts in generated dispatch models, beside one solve of the feasible
 * model.   Usage: bench-conflicts [HOURS [ZONES]] */
#include "base/guard.h"
#include "core/diagnose/conflict/dispatch.h"

#include <slater/slater.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { HOURS = 1680, ZONES = 8, LEAST_HOURS = 24, HOURS_PER_SHORTAGE = 12 };
enum { QUADRATIC_HOURS = 48, QUADRATIC_ZONES = 2 };
static const double CURVATURE = 0.004;
/* Of the least emissions that the model allows. */
static const double CAP_SHARE = 0.98;

static double cpu_seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static slt_answer *checked(slt_answer *answer, const slt_error *error, slt_status expected)
{
    if (!answer) {
        fail_with(error);
    }
    if (answer->status != expected) {
        slt_status status = answer->status;
        slt_answer_free(answer);
        fail(SLT_ERROR_SOLVER, "the status is %s", slt_status_name(status));
    }
    return answer;
}

typedef struct Baseline {
    double seconds, emissions;
} Baseline;

static Baseline time_solve(Pool *pool, Dispatch dispatch)
{
    Model *model = dispatch_model(pool, dispatch);
    slt_error error;
    double start = cpu_seconds();
    slt_answer *answer = checked(slt_solve(model, NULL, &error), &error, SLT_OPTIMAL);
    Baseline baseline = {cpu_seconds() - start, answer->objective};
    printf("%d rows, %d columns: solved in %.2f s\n", model->info.constraint_count,
           model->info.variable_count, baseline.seconds);
    slt_answer_free(answer);
    slt_model_free(model);
    return baseline;
}

static void time_conflicts(Pool *pool, const char *title, Dispatch dispatch, Baseline baseline)
{
    Model *model = dispatch_model(pool, dispatch);
    slt_settings settings = slt_default_settings();
    settings.all_conflicts = dispatch.shortages > 1;
    slt_error error;
    double start = cpu_seconds();
    slt_answer *answer =
        checked(slt_find_conflicts(model, &settings, &error), &error, SLT_INFEASIBLE);
    double seconds = cpu_seconds() - start;
    const slt_conflict *first = answer->conflicts[0];
    printf("  %-26s %6.2f s = %6.2f solves; %d found, the first with %d members, %s\n", title,
           seconds, seconds / baseline.seconds, answer->conflict_count, first->member_count,
           first->irreducible ? "irreducible" : "NOT irreducible");
    fflush(stdout);
    slt_answer_free(answer);
    slt_model_free(model);
}

static bool run(int hours, int zones, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, false);
    Pool *pool = guard.scratch;
    Baseline linear = time_solve(pool, (Dispatch){.hours = hours, .zones = zones});
    time_conflicts(pool, "one shortage", (Dispatch){hours, zones, .shortages = 1}, linear);
    time_conflicts(pool, "many shortages, --all",
                   (Dispatch){hours, zones, .shortages = hours / HOURS_PER_SHORTAGE - 1}, linear);
    time_conflicts(pool, "emission cap",
                   (Dispatch){hours, zones, .emission_cap = CAP_SHARE * linear.emissions}, linear);
    time_conflicts(pool, "leaking reservoir", (Dispatch){hours, zones, .dry = true}, linear);

    Dispatch curved = {QUADRATIC_HOURS, QUADRATIC_ZONES, .curvature = CURVATURE};
    Baseline quadratic = time_solve(pool, curved);
    curved.emission_cap = CAP_SHARE * quadratic.emissions;
    time_conflicts(pool, "quadratic emission cap", curved, quadratic);
    guard_leave(&guard);
    return true;
}

int main(int count, char **arguments)
{
    int hours = count > 1 ? atoi(arguments[1]) : HOURS;
    int zones = count > 2 ? atoi(arguments[2]) : ZONES;
    if (hours < LEAST_HOURS || zones < 1) {
        fprintf(stderr, "usage: bench-conflicts [HOURS [ZONES]], with at least %d hours\n",
                LEAST_HOURS);
        return 2;
    }
    slt_error error;
    if (!run(hours, zones, &error)) {
        fprintf(stderr, "bench-conflicts: %s\n", error.message);
        return 1;
    }
    return 0;
}
