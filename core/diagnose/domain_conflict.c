#include "diagnose/domain_conflict.h"

#include "certificate/point.h"
#include "diagnose/conflict/conflict.h"
#include "diagnose/repair/repair.h"
#include "model/domain_rows.h"
#include "model/submodel.h"

#include <math.h>

/* Moves the rows that stand for domains out of the members, and their points to the end. */
static void separate_domains(Pool *pool, Conflict *conflict, const Model *model,
                             const DomainList *domains)
{
    slt_conflict *shown = &conflict->shown;
    int count = shown->member_count;
    double **points = NEW(pool, double *, count);
    shown->domains = NEW(pool, slt_domain, count);
    shown->member_count = 0;
    for (int k = 0; k < count; k++) {
        Member member = shown->members[k];
        int index =
            member.kind == SLT_CONSTRAINT ? member.index - model->info.constraint_count : -1;
        double *point = conflict->points_without ? conflict->points_without[k] : NULL;
        if (index >= 0) {
            slt_domain domain = domains->items[index];
            domain.terms = COPY(pool, Term, domain.terms, domain.term_count);
            domain.multiplier = member.multiplier;
            points[shown->domain_count] = point;
            shown->domains[shown->domain_count++] = domain;
            continue;
        }
        if (conflict->points_without) {
            conflict->points_without[shown->member_count] = point;
        }
        shown->members[shown->member_count++] = member;
    }
    for (int k = 0; conflict->points_without && k < shown->domain_count; k++) {
        conflict->points_without[shown->member_count + k] = points[k];
    }
}

Answer *find_domain_conflicts(Pool *pool, const Model *model, const Job *job, bool with_repair)
{
    Pool *scratch = pool_new(pool);
    DomainList domains = model_domains(scratch, model);
    const Model *extended = model_with_domains(scratch, model_without_objective(scratch, model),
                                               domains.items, domains.count);
    Answer *answer = domains.count > 0 ? find_conflicts(scratch, extended, job) : NULL;
    if (!answer || answer->shown.status != SLT_INFEASIBLE) {
        pool_free(scratch);
        return NULL;
    }
    if (with_repair) {
        Diagnosis diagnosis = diagnosis_start(extended, answer, job);
        add_repair(&diagnosis);
    }
    slt_repair *repair = answer->shown.repair;
    if (repair) {
        repair->objective = point_check(scratch, model, repair->x).objective;
        answer_warn(answer,
                    "the repair reaches only the edge of the domain, so move a little further");
    }
    for (int c = 0; c < answer->shown.conflict_count; c++) {
        separate_domains(answer->pool, (Conflict *)answer->shown.conflicts[c], model, &domains);
    }
    pool_adopt(pool, answer->pool);
    pool_free(scratch);
    return answer;
}
