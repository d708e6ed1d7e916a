#include "checks.h"

#include "base/text/text.h"

#include <math.h>

slt_answer *checked_conflicts(Pool *pool, const Model *model, const slt_settings *settings)
{
    slt_error error;
    slt_answer *answer = keep_answer(pool, slt_find_conflicts(model, settings, &error));
    if (answer->status != SLT_LIMIT) {
        char *json = keep_string(pool, slt_answer_json(model, answer, &error));
        bool accepted = false;
        char *remarks = keep_string(pool, slt_verify(model, json, NULL, &accepted, &error));
        if (!accepted) {
            fail_msg("%s", remarks);
        }
    }
    return answer;
}

slt_answer *all_conflicts_of(Pool *pool, const Model *model)
{
    slt_settings settings = slt_default_settings();
    settings.all_conflicts = true;
    return checked_conflicts(pool, model, &settings);
}

char *members_text(Pool *pool, const Model *model, const slt_conflict *conflict)
{
    Text text = text_new(pool);
    for (int k = 0; k < conflict->member_count; k++) {
        Member member = conflict->members[k];
        text_format(&text, "%s%s%s", k > 0 ? " " : "", member_name(model, member),
                    member.side == SLT_UPPER ? "<=" : ">=");
    }
    return text.bytes;
}

void assert_sums_to_contradiction(Pool *pool, const Model *model, const slt_conflict *conflict)
{
    double *sums = NEW(pool, double, model->info.variable_count);
    double *sizes = NEW(pool, double, model->info.variable_count);
    double right = 0;
    double right_size = 0;
    for (int k = 0; k < conflict->member_count; k++) {
        Member member = conflict->members[k];
        assert_true(member.multiplier > 0);
        double weight = side_sign(member.side) * member.multiplier;
        Function bound = {.term_count = 1, .terms = &(Term){member.index, 1}};
        const Function *body = member.kind == SLT_BOUND ? &bound : &model->bodies[member.index];
        for (int i = 0; i < body->term_count; i++) {
            sums[body->terms[i].variable] += weight * body->terms[i].coefficient;
            sizes[body->terms[i].variable] += fabs(weight * body->terms[i].coefficient);
        }
        right += weight * member_limit(model, member);
        right_size += fabs(weight * member_limit(model, member));
    }
    for (int j = 0; j < model->info.variable_count; j++) {
        assert_near(sums[j], 0, 1e-13 * sizes[j]);
    }
    assert_true(conflict->excess > 0);
    assert_near(-right, conflict->excess, 1e-12 * right_size);
}

static slt_status status_of_members(Pool *pool, const Model *model, Member *members, int count)
{
    slt_error error;
    slt_conflict subset = {.member_count = count, .members = members};
    slt_model *part = slt_conflict_model(model, &subset, &error);
    assert_non_null(part);
    slt_answer *answer = slt_solve(part, NULL, &error);
    slt_model_free(part);
    return keep_answer(pool, answer)->status;
}

void assert_irreducible(Pool *pool, const Model *model, const slt_conflict *conflict)
{
    int count = conflict->member_count;
    assert_true(conflict->irreducible && count > 0);
    assert_int_equal(status_of_members(pool, model, conflict->members, count), SLT_INFEASIBLE);
    for (int k = 0; k < count; k++) {
        Member *others = COPY(pool, Member, conflict->members, count);
        others[k] = others[count - 1];
        assert_int_equal(status_of_members(pool, model, others, count - 1), SLT_OPTIMAL);
    }
}
