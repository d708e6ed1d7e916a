#include "planted.h"

#include "base/random.h"
#include "base/text/text.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_VARIABLES = 10, MOST_SIDES = 8 };

/* In the offsets u from the planted point, each function is a slope plus terms that are convex, 0
 * at u = 0 and never negative. So multipliers that cancel the slopes prove u = 0 the answer. */
typedef struct Plan {
    Pool *pool;
    Random random;
    double decades;
    int size;
    char *offsets[MOST_VARIABLES];
    double pull[MOST_VARIABLES]; /* Σ multipliers · slopes so far */
    LIST(char *) declarations, constraints;
} Plan;

static double random_scale(Plan *plan)
{
    return pow(10, random_between(&plan->random, -plan->decades, plan->decades));
}

static void random_slope(Plan *plan, double *slope)
{
    int sure = random_below(&plan->random, plan->size);
    for (int j = 0; j < plan->size; j++) {
        slope[j] = j == sure || random_below(&plan->random, 2) ? random_normal(&plan->random) : 0;
    }
}

static char *linear(const Plan *plan, const double *slope)
{
    Text text = text_new(plan->pool);
    text_add(&text, "(0");
    for (int j = 0; j < plan->size; j++) {
        if (slope[j] != 0) {
            text_format(&text, " + (%.17g)*%s", slope[j], plan->offsets[j]);
        }
    }
    text_add(&text, ")");
    return text.bytes;
}

static char *bend(Plan *plan)
{
    /* A and B stand for random linear functions of u. */
    static const char *const SHAPES[] = {
        "A^2",
        "A^2 + B^2",
        "A^4",
        "exp(A) - 1 - A",
        "sqrt(1 + A^2) - 1",
        "abs(A)",
        "max(0, A, B)",
        "norm(A, B)",
        "max(A^2, B - 1)",
        "A/3 - log(1 + A/3)",
        "(1 + A/3)*log(1 + A/3) - A/3",
        "log(exp(A) + exp(B)) - log(2) - (A + B)/2",
    };
    const char *shape = SHAPES[random_below(&plan->random, LENGTH(SHAPES))];
    char *operands[2];
    for (int i = 0; i < 2; i++) {
        double slope[MOST_VARIABLES] = {0};
        random_slope(plan, slope);
        operands[i] = linear(plan, slope);
    }
    Text text = text_new(plan->pool);
    text_format(&text, " + %.3f*(", random_between(&plan->random, 0.05, 1));
    for (; *shape; shape++) {
        if (*shape == 'A' || *shape == 'B') {
            text_add(&text, operands[*shape - 'A']);
        } else {
            text_add_char(&text, *shape);
        }
    }
    text_add(&text, ")");
    return text.bytes;
}

static char *function(Plan *plan, const double *slope, int bends)
{
    Text text = text_new(plan->pool);
    text_add(&text, linear(plan, slope));
    for (int i = 0; i < bends; i++) {
        text_add(&text, bend(plan));
    }
    return text.bytes;
}

static char *bowl(const Plan *plan)
{
    Text text = text_new(plan->pool);
    for (int j = 0; j < plan->size; j++) {
        text_format(&text, " + 0.1*%s^2", plan->offsets[j]);
    }
    return text.bytes;
}

static void add_variables(Plan *plan)
{
    for (int j = 0; j < plan->size; j++) {
        double scale = random_scale(plan), place = scale * random_between(&plan->random, -30, 30);
        plan->offsets[j] = pool_format(plan->pool, "((x%d - (%.17g))/%.17g)", j, place, scale);
        Text text = text_new(plan->pool);
        text_format(&text, "var x%d := %.17g", j, place + 2 * scale * random_normal(&plan->random));
        int kind = random_below(&plan->random, 6);
        if (kind < 3) {
            text_format(&text, ", >= %.17g", place - (kind == 0 ? 0 : 5 * scale));
            plan->pull[j] -= kind == 0 ? random_between(&plan->random, 0, 2) : 0;
        }
        if (kind == 2 || kind == 3) {
            text_format(&text, ", <= %.17g", place + 8 * scale);
        }
        PUSH(plan->pool, plan->declarations, text.bytes);
    }
}

static void add_pull(Plan *plan, const double *slope, double multiplier)
{
    for (int j = 0; j < plan->size; j++) {
        plan->pull[j] += multiplier * slope[j];
    }
}

static void add_constraint(Plan *plan, const char *body, double scale, const char *relation,
                           double limit)
{
    char *text = pool_format(plan->pool, "subject to c%d: %.17g*(%s) %s %.17g",
                             plan->constraints.count, scale, body, relation, limit);
    PUSH(plan->pool, plan->constraints, text);
}

/* Sides that are violated by `violation` at u = 0, and others with room. Returns Σ multipliers. */
static double add_constraints(Plan *plan, double violation)
{
    double slope[MOST_VARIABLES] = {0}, price = 0;
    int active = random_below(&plan->random, plan->size);
    for (int i = 1 + random_below(&plan->random, MOST_SIDES); i > 0; i--) {
        random_slope(plan, slope);
        double scale = random_scale(plan);
        double multiplier = active-- > 0 ? random_between(&plan->random, 0.1, 2) : 0;
        add_pull(plan, slope, multiplier);
        price += multiplier / scale;
        if (multiplier > 0 && random_below(&plan->random, 6) == 0) {
            add_constraint(plan, linear(plan, slope), scale, "=", 0);
        } else {
            add_constraint(
                plan, function(plan, slope, random_below(&plan->random, 3)), scale,
                "<=", multiplier > 0 ? -violation : scale * random_between(&plan->random, 0.1, 3));
        }
    }
    return price;
}

static void add_shuffled(Plan *plan, Text *text, char **lines, int count)
{
    for (int left = count; left > 0; left--) {
        int chosen = random_below(&plan->random, left);
        text_format(text, "%s;\n", lines[chosen]);
        lines[chosen] = lines[left - 1];
    }
}

Planted planted_model(Pool *pool, int seed, double decades)
{
    Plan plan = {.pool = pool, .random = {(uint64_t)seed}, .decades = decades};
    plan.size = 2 + random_below(&plan.random, MOST_VARIABLES - 1);
    Planted planted = {.feasible = seed % 2 == 0};
    double violation = planted.feasible ? 0 : pow(10, random_between(&plan.random, -4, 1));
    add_variables(&plan);
    double price = add_constraints(&plan, violation), slope[MOST_VARIABLES] = {0};
    for (int j = 0; j < plan.size; j++) {
        slope[j] = -plan.pull[j];
    }
    /* What cancels the pull is the objective, or else one more violated side. */
    char *last = function(&plan, slope, 1 + random_below(&plan.random, 3));
    double scale = random_scale(&plan), level = round(10 * random_normal(&plan.random));
    planted.value = planted.feasible ? scale * level : violation;
    planted.price = scale * price;
    if (!planted.feasible) {
        add_constraint(&plan, last, random_scale(&plan), "<=", -violation);
        random_slope(&plan, slope);
        last = function(&plan, slope, 1);
    }
    bool has_bowl = !planted.feasible || random_below(&plan.random, 2);
    Text text = text_new(pool);
    add_shuffled(&plan, &text, plan.declarations.items, plan.declarations.count);
    text_format(&text, "minimize f: %.17g*(%g + %s%s);\n", scale, level, last,
                has_bowl ? bowl(&plan) : "");
    add_shuffled(&plan, &text, plan.constraints.items, plan.constraints.count);
    planted.text = text.bytes;
    return planted;
}

static Judgement judge(const Planted *planted, const slt_answer *answer)
{
    double tolerance = 2e-6 * fmax(1, fabs(planted->value));
    if (planted->feasible) {
        bool bounded = !(answer->bound > planted->value + tolerance);
        bool near = answer->objective <= planted->value + tolerance &&
                    answer->objective >=
                        planted->value - tolerance - planted->price * answer->max_violation;
        return bounded && answer->status == SLT_LIMIT             ? JUDGED_LIMIT
               : bounded && answer->status == SLT_OPTIMAL && near ? JUDGED_RIGHT
                                                                  : JUDGED_WRONG;
    }
    if (answer->least_violation_bound > planted->value + tolerance ||
        (answer->status != SLT_INFEASIBLE && answer->status != SLT_LIMIT)) {
        return JUDGED_WRONG;
    }
    if (answer->status == SLT_LIMIT) {
        return JUDGED_LIMIT;
    }
    bool finished = answer->duals && fabs(answer->least_violation - planted->value) <= tolerance;
    return finished ? JUDGED_RIGHT : JUDGED_UNFINISHED;
}

Judgement planted_judge(const Planted *planted, const slt_settings *settings, long *steps)
{
    slt_model *model =
        slt_model_parse("planted.slt", planted->text, strlen(planted->text), NULL, NULL);
    slt_answer *answer = model ? slt_solve(model, settings, NULL) : NULL;
    char *json = answer ? slt_answer_json(model, answer, NULL) : NULL;
    bool accepted = false;
    free(json ? slt_verify(model, json, settings, &accepted, NULL) : NULL);
    Judgement judgement = accepted ? judge(planted, answer) : JUDGED_WRONG;
    *steps = answer ? answer->iterations : 0;
    free(json);
    slt_answer_free(answer);
    slt_model_free(model);
    return judgement;
}
