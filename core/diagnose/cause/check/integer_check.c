#include "diagnose/cause/check/integer_check.h"

#include "method/integer_search.h"
#include "model/integer.h"

#include <math.h>

/* In all, and for one search, which must leave something for the others. */
static const double ALL_WORK = 1e9, PATIENT_WORK = 2e10, SEARCH_SHARE = 0.25;

IntegerCheck integer_check_new(const Diagnosis *diagnosis, Pool *pool, bool patient)
{
    IntegerCheck check = {diagnosis, .allowance = patient ? PATIENT_WORK : ALL_WORK};
    const slt_answer *shown = &diagnosis->answer->shown;
    for (int c = 0; c < shown->conflict_count; c++) {
        const slt_conflict *conflict = shown->conflicts[c];
        for (int m = 0; conflict->integer && m < conflict->member_count; m++) {
            Member member = conflict->members[m];
            bool repeated = m > 0 && conflict->members[m - 1].index == member.index;
            if (member.kind == SLT_CONSTRAINT && !repeated) {
                PUSH(pool, check.rows, member.index);
            }
        }
    }
    return check;
}

Model *integer_conflict_rows(const IntegerCheck *check, Pool *pool, const Model *copy)
{
    MemberList members = members_of_rows(pool, copy, check->rows);
    return integer_model_of_members(pool, copy, members.items, members.count);
}

Solution search_integers(IntegerCheck *check, Pool *pool, const Model *copy, const double *hint)
{
    const Job *job = &check->diagnosis->job;
    double start = job->watch->work;
    double outer =
        watch_limit_work(job->watch, SEARCH_SHARE * fmax(check->allowance - check->spent, 0));
    IntegerGoal goal = {.optimise = copy->info.sense != SLT_NO_OBJECTIVE, .hint = hint};
    IntegerResult result = integer_search(pool, copy, goal, job);
    watch_lift_limit(job->watch, outer);
    check->spent += job->watch->work - start;
    return (Solution){result.outcome, model_objective_sign(copy) * result.objective, .x = result.x};
}
