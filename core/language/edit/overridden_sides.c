/* Warns when a parameter has no effect on a side, because `move`, `bound` or `fix` overrides it. */
#include "language/script.h"

/* Sides are numbered: both of each variable, then both of each constraint. */
static int side_count(const Model *model)
{
    return 2 * (model->info.variable_count + model->info.constraint_count);
}

static Member numbered_side(const Model *model, int number)
{
    int row = number / 2 - model->info.variable_count;
    return (Member){row < 0 ? SLT_BOUND : SLT_CONSTRAINT, number % 2 ? SLT_UPPER : SLT_LOWER,
                    row < 0 ? number / 2 : row, 0};
}

static double side_value(const Model *model, int number)
{
    Member side = numbered_side(model, number);
    return side.kind == SLT_BOUND ? member_limit(model, side)
                                  : stated_side(&model->constraints[side.index], side.side);
}

const double *copy_sides(Pool *pool, const Model *model)
{
    double *sides = NEW(pool, double, side_count(model));
    for (int i = 0; i < side_count(model); i++) {
        sides[i] = side_value(model, i);
    }
    return sides;
}

bool has_overridden_side(const Model *model)
{
    for (int i = 0; i < side_count(model); i++) {
        if (side_value(model, i) != model->script->declared_sides[i]) {
            return true;
        }
    }
    return false;
}

static bool change_is_overridden(const Model *old, const Model *model, int number)
{
    double declared = model->script->declared_sides[number];
    if (side_value(model, number) == declared) {
        return false;
    }
    Member side = numbered_side(model, number);
    const char *name = member_name(model, side);
    bool row = side.kind == SLT_CONSTRAINT;
    int before = selection_start(old, row, name, MATCH_NAME).index;
    return before >= 0 &&
           old->script->declared_sides[2 * (before + (row ? old->info.variable_count : 0)) +
                                       number % 2] != declared;
}

void warn_of_overridden_sides(const Model *old, Model *model)
{
    int count = 0;
    int first = 0;
    for (int i = 0; old->script && old->script->text && i < side_count(model); i++) {
        if (change_is_overridden(old, model, i) && count++ == 0) {
            first = i;
        }
    }
    if (count == 0) {
        return;
    }
    Member side = numbered_side(model, first);
    bool row = side.kind == SLT_CONSTRAINT;
    Text warning = text_new(model->pool);
    text_format(&warning, "the change has no effect on the %s %s of '%s', which %s holds at ",
                side.side == SLT_UPPER ? "upper" : "lower", row ? "side" : "bound",
                member_name(model, side), row ? "'move'" : "'bound' or 'fix'");
    text_add_number(&warning, side_value(model, first));
    if (count > 1) {
        text_format(&warning, " (nor on %d more)", count - 1);
    }
    model_warn(model, "%s; to free it, declare it again or delete that line", warning.bytes);
    ((Script *)model->script)->warning_count = model->info.warning_count;
}
