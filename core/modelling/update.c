/* Changes that a program gives by index. They become the actions that statements would. */
#include "base/guard.h"
#include "io/values.h"
#include "language/script.h"

#include <math.h>
#include <slater/modelling.h>

/* By operation: for a constraint, and for a variable's bounds. */
static const StatementKind ACTION_KINDS[][2] = {
    [SLT_SET_LOWER] = {STATEMENT_MOVE, STATEMENT_BOUND},
    [SLT_SET_UPPER] = {STATEMENT_MOVE, STATEMENT_BOUND},
    [SLT_SET_WEIGHT] = {STATEMENT_WEIGHT, STATEMENT_WEIGHT_BOUNDS},
    [SLT_MAKE_HARD] = {STATEMENT_HARD, STATEMENT_HARD_BOUNDS},
    [SLT_MAKE_SOFT] = {STATEMENT_SOFT, STATEMENT_SOFT_BOUNDS},
    [SLT_DROP] = {STATEMENT_DROP, STATEMENT_SKIPPED},
    [SLT_RESTORE] = {STATEMENT_RESTORE, STATEMENT_SKIPPED},
};

static void apply_update(Model *model, slt_update update)
{
    if ((unsigned)update.operation >= LENGTH(ACTION_KINDS) || (unsigned)update.kind > SLT_BOUND) {
        fail(SLT_ERROR_ARGUMENT, "an update has an unknown operation or kind");
    }
    bool row = update.kind == SLT_CONSTRAINT;
    if (update.index < 0 || update.index >= model_name_count(model, row)) {
        fail(SLT_ERROR_ARGUMENT, "there is no %s %d; the model has %d",
             row ? "constraint" : "variable", update.index, model_name_count(model, row));
    }
    const char *name = model_name_at(model, row, update.index);
    Action action = {ACTION_KINDS[update.operation][update.kind], name, NAN, NAN,
                     .value = update.value};
    if (update.operation == SLT_SET_LOWER) {
        action.lower = given_limit(name, SLT_LOWER, update.value);
    } else if (update.operation == SLT_SET_UPPER) {
        action.upper = given_limit(name, SLT_UPPER, update.value);
    } else if (update.operation == SLT_SET_WEIGHT &&
               !(update.value > 0 && isfinite(update.value))) {
        fail(SLT_ERROR_ARGUMENT, "the weight of '%s' must be positive and finite", name);
    } else if (action.kind == STATEMENT_SKIPPED) {
        fail(SLT_ERROR_ARGUMENT, "'%s' is a variable, so it cannot be dropped or restored", name);
    }
    if (!action_apply(&(Adjuster){.model = model}, &action)) {
        fail(SLT_ERROR_ARGUMENT, "'%s' is not linear, so it cannot be hard", name);
    }
}

slt_model *slt_model_update(const slt_model *model, const slt_update *updates, int count,
                            slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, NULL);
    if (!model || count < 0 || (count > 0 && !updates)) {
        fail(SLT_ERROR_ARGUMENT, "an update needs a model, an array of updates and their count");
    }
    Model *updated = copy_to_adjust(guard.scratch, model);
    for (int i = 0; i < count; i++) {
        apply_update(updated, updates[i]);
    }
    pool_adopt(NULL, updated->pool);
    guard_leave(&guard);
    return updated;
}

slt_model *slt_apply_repair(const slt_model *model, const slt_repair *repair, slt_error *error)
{
    Guard guard;
    GUARD(&guard, error, NULL);
    if (!model || !repair) {
        fail(SLT_ERROR_ARGUMENT, "the model or the repair is NULL");
    }
    Model *repaired = copy_to_adjust(guard.scratch, model);
    for (int i = 0; i < repair->change_count; i++) {
        Member member = repair->changes[i].member;
        apply_update(repaired,
                     (slt_update){member.side == SLT_UPPER ? SLT_SET_UPPER : SLT_SET_LOWER,
                                  member.kind, member.index, repair->changes[i].to});
    }
    pool_adopt(NULL, repaired->pool);
    guard_leave(&guard);
    return repaired;
}
