#include "certificate/answer.h"

#include "base/text/text.h"
#include "certificate/point.h"

#include <math.h>
#include <string.h>

Answer *answer_new(Pool *parent)
{
    Pool *pool = pool_new(parent);
    Answer *answer = NEW(pool, Answer, 1);
    answer->pool = pool;
    answer->shown = (slt_answer){
        .status = SLT_LIMIT,
        .objective = NAN,
        .bound = NAN,
        .max_violation = NAN,
        .least_violation = NAN,
        .least_violation_bound = NAN,
        .slater_margin = NAN,
    };
    return answer;
}

void slt_answer_free(slt_answer *answer)
{
    if (answer) {
        pool_free(((Answer *)answer)->pool);
    }
}

void answer_set_point(Answer *answer, const Model *model, const double *x)
{
    PointCheck check = point_check(answer->pool, model, x);
    answer->shown.x = COPY(answer->pool, double, x, model->info.variable_count);
    answer->shown.objective = check.objective;
    answer->shown.max_violation = check.max_violation;
}

Certificate *answer_keep(Answer *answer, const Model *model, const Certificate *proof)
{
    Certificate copy = certificate_copy(answer->pool, model, proof);
    return COPY(answer->pool, Certificate, &copy, 1);
}

double repair_total_with(double total, slt_norm norm, double weight, double move)
{
    double size = norm == SLT_NORM_COUNT ? 1 : norm == SLT_NORM_L2 ? move * move : move;
    return norm == SLT_NORM_LINF ? fmax(total, weight * size) : total + weight * size;
}

void answer_add_conflict(Answer *answer, Conflict *conflict)
{
    slt_answer *shown = &answer->shown;
    shown->conflicts = list_reserve(answer->pool, shown->conflicts, shown->conflict_count,
                                    &answer->conflict_capacity, sizeof(slt_conflict *));
    shown->conflicts[shown->conflict_count++] = &conflict->shown;
}

void answer_add_finding(Answer *answer, slt_finding *finding)
{
    slt_answer *shown = &answer->shown;
    shown->findings = list_reserve(answer->pool, shown->findings, shown->finding_count,
                                   &answer->finding_capacity, sizeof(slt_finding *));
    shown->findings[shown->finding_count++] = finding;
}

void answer_warn(Answer *answer, const char *format, ...)
{
    Text text = text_new(answer->pool);
    va_list arguments;
    va_start(arguments, format);
    text_format_list(&text, format, arguments);
    va_end(arguments);
    slt_answer *shown = &answer->shown;
    for (int i = 0; i < shown->warning_count; i++) {
        if (strcmp(shown->warnings[i], text.bytes) == 0) {
            return;
        }
    }
    shown->warnings = list_reserve(answer->pool, shown->warnings, shown->warning_count,
                                   &answer->warning_capacity, sizeof(char *));
    shown->warnings[shown->warning_count++] = text.bytes;
}

const char *slt_status_name(slt_status status)
{
    static const char *const NAMES[] = {
        [SLT_LIMIT] = "limit",         [SLT_OPTIMAL] = "optimal",
        [SLT_FEASIBLE] = "feasible",   [SLT_INFEASIBLE] = "infeasible",
        [SLT_UNBOUNDED] = "unbounded", [SLT_NONCONVEX] = "nonconvex",
    };
    return (unsigned)status < LENGTH(NAMES) ? NAMES[status] : "unknown";
}
