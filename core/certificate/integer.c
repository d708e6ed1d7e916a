#include "certificate/integer.h"

#include "base/text/number.h"
#include "model/integer.h"

#include <math.h>

/* Whole numbers below this are exact, and so are their shortest decimals over a power of ten. */
static const double EXACT_DIGITS = 1e15;

MissList integer_point_misses(Pool *pool, const Model *model, double *x, double tolerance)
{
    for (int j = 0; j < model->info.variable_count; j++) {
        x[j] = model->variables[j].integer ? round(x[j]) + 0.0 : x[j];
    }
    Model *chosen = model_with_choices(pool, model, x);
    MissList misses = point_misses(pool, chosen, x, tolerance);
    pool_free(chosen->pool);
    return misses;
}

static double greatest_common_divisor(double first, double second)
{
    while (second != 0) {
        double rest = fmod(first, second);
        first = second;
        second = rest;
    }
    return first;
}

/* False unless every variable is integer and every coefficient a short decimal. */
static bool common_divisor(const Model *model, const Function *body, Fraction *divisor)
{
    *divisor = (Fraction){0, 1};
    for (int k = 0; k < body->term_count; k++) {
        Fraction next;
        if (!model->variables[body->terms[k].variable].integer ||
            !decimal_fraction(fabs(body->terms[k].coefficient), &next)) {
            return false;
        }
        double scale = fmax(divisor->scale, next.scale);
        double first = divisor->digits * round(scale / divisor->scale);
        double second = next.digits * round(scale / next.scale);
        if (fmax(first, second) >= EXACT_DIGITS) {
            return false;
        }
        *divisor = (Fraction){first == 1 ? 1 : greatest_common_divisor(first, second), scale};
    }
    return divisor->digits > 0 && !body->curved;
}

slt_rounding round_side(const Model *model, Member member, double tolerance)
{
    slt_rounding rounding = {member, 0, integer_limit(model, member)};
    Term alone = {member.index, 1};
    bool bound = member.kind == SLT_BOUND;
    Function body =
        bound ? (Function){.term_count = 1, .terms = &alone} : model->bodies[member.index];
    Fraction divisor;
    if (!isfinite(rounding.to) ||
        (!bound && constraint_is_sos(&model->constraints[member.index])) ||
        !common_divisor(model, &body, &divisor)) {
        return rounding;
    }
    double sign = side_sign(member.side);
    double step = divisor.digits / divisor.scale;
    double limit = sign * rounding.to + tolerance * fmin(1, step);
    double steps = floor(limit / step) + 1;
    if ((fabs(steps) + 2) * divisor.digits >= EXACT_DIGITS) {
        return rounding;
    }
    /* Doubles are in the order of their shortest decimals, so this comparison is exact. */
    while (steps * divisor.digits / divisor.scale > limit) {
        steps--;
    }
    rounding.divisor = step;
    rounding.to = sign * steps * divisor.digits / divisor.scale + 0.0;
    return rounding;
}

static bool sos_split_is_complete(Pool *pool, const Model *model, slt_split split)
{
    const Constraint *row = &model->constraints[split.index];
    if (!constraint_is_sos(row) || !logic_binds(row)) {
        return false;
    }
    int count = model->bodies[split.index].term_count;
    Term *members = sos_members(pool, model, split.index);
    bool complete = true;
    for (int k = 0; k < count; k++) {
        int last = row->logic == SLT_SOS2 && k + 1 < count ? k + 1 : k;
        complete = complete && (members[last].coefficient <= split.below ||
                                members[k].coefficient >= split.above);
    }
    pool_release(members);
    return complete;
}

bool split_is_complete(Pool *pool, const Model *model, slt_split split)
{
    if (!isfinite(split.below) || !isfinite(split.above)) {
        return false;
    }
    if (split.kind == SLT_CONSTRAINT) {
        return sos_split_is_complete(pool, model, split);
    }
    const Variable *variable = &model->variables[split.index];
    double threshold = variable->semi_threshold;
    return (variable->integer && fabs(split.below) < EXACT_DIGITS &&
            split.above <= floor(split.below) + 1) ||
           (split.below >= fmin(threshold, 0) && split.above <= fmax(threshold, 0));
}

void impose_case(Model *copy, slt_split split, bool second)
{
    if (split.kind == SLT_BOUND) {
        Variable *variable = &copy->variables[split.index];
        variable->lower = second ? fmax(variable->lower, split.above) : variable->lower;
        variable->upper = second ? variable->upper : fmin(variable->upper, split.below);
        return;
    }
    const Function *body = &copy->bodies[split.index];
    for (int k = 0; k < body->term_count; k++) {
        double weight = body->terms[k].coefficient;
        Variable *variable = &copy->variables[body->terms[k].variable];
        if (second ? weight < split.above : weight > split.below) {
            variable->lower = fmax(variable->lower, 0);
            variable->upper = fmin(variable->upper, 0);
        }
    }
}

Model *model_with_indicators_on(Pool *pool, const Model *model)
{
    Model *copy = model_derive(pool, model);
    for (int i = 0; i < model->info.constraint_count; i++) {
        Constraint *row = &copy->constraints[i];
        if (row->logic != SLT_INDICATOR) {
            continue;
        }
        const Variable *indicator = &model->variables[row->indicator];
        if (indicator_is_on(row, row->indicator_value ? indicator->lower : indicator->upper)) {
            row->lower = row->logic_lower;
            row->upper = row->logic_upper;
            row->logic = SLT_ALWAYS;
        }
    }
    return copy;
}
