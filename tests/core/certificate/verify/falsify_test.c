/* Answers to seeded models, in plain and in odd units, are falsified one value at a time. Each
 * change makes the answer wrong by the model's construction, and keeps the figures that depend on
 * it in line, as a careful forger would. FALSIFY_COUNT=1000 asks for a longer run. */
#include "base/text/json.h"
#include "certificate/point.h"
#include "core/certificate/unit_models.h"
#include "support/fixture.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SHORT_RUN = 90, DECADES = 9 };

typedef struct Forgery {
    Pool *pool;
    const UnitModel *planted;
    const Model *model;
    const slt_answer *answer;
    json_t *root; /* a copy to change */
    int choice;   /* picks among variables, members and the like */
} Forgery;

static json_t *at(const json_t *object, const char *key)
{
    return json_object_get(object, key);
}

static json_t *chosen(const Forgery *forgery, const json_t *array)
{
    size_t size = json_array_size(array);
    return size > 0 ? json_array_get(array, forgery->choice % size) : NULL;
}

static bool put(json_t *object, const char *key, double value)
{
    return json_object_set_new(object, key, json_real(value)) == 0;
}

/* These return false if the answer has no such claim. */
static bool multiply(json_t *object, const char *key, double factor)
{
    double value = json_number_value(at(object, key));
    return value != 0 && put(object, key, factor * value);
}

static bool is_optimal(const Forgery *forgery)
{
    return forgery->answer->status == SLT_OPTIMAL;
}

static bool shift_the_objective(Forgery *forgery)
{
    double shift = (forgery->choice % 2 ? 1e-3 : -1e-3) * forgery->planted->objective_unit;
    return is_optimal(forgery) &&
           put(forgery->root, "objective", forgery->answer->objective + shift);
}

static bool raise_the_bound(Forgery *forgery)
{
    const UnitModel *planted = forgery->planted;
    return is_optimal(forgery) &&
           put(forgery->root, "bound", (planted->value + 1e-3) * planted->objective_unit);
}

/* The optimum is unique, so the new point is either worse or infeasible. */
static bool move_the_point(Forgery *forgery)
{
    if (!is_optimal(forgery)) {
        return false;
    }
    int size = forgery->planted->size, j = forgery->choice / 2 % size;
    double *x = COPY(forgery->pool, double, forgery->answer->x, size);
    x[j] += (forgery->choice % 2 ? 0.1 : -0.1) * forgery->planted->units[j];
    PointCheck check = point_check(forgery->pool, forgery->model, x);
    put(at(forgery->root, "x"), forgery->model->variables[j].name, x[j]);
    put(forgery->root, "max_violation", check.max_violation);
    put(forgery->root, "bound", fmin(forgery->answer->bound, check.objective));
    return put(forgery->root, "objective", check.objective);
}

static bool change_a_dual(Forgery *forgery)
{
    const Model *model = forgery->model;
    const char *name = model->constraints[forgery->choice % model->info.constraint_count].name;
    return multiply(at(forgery->root, "duals"), name, 1.5);
}

static bool drop_the_multipliers(Forgery *forgery)
{

    json_t *proof = at(at(forgery->root, "evidence"), "least_violation_bound");
    return forgery->answer->status == SLT_INFEASIBLE &&
           forgery->answer->least_violation_bound > 0 && json_object_clear(proof) == 0;
}

static bool change_the_least_violation(Forgery *forgery)
{
    const slt_answer *answer = forgery->answer;
    /* In very mixed units it may be known only roughly, and then another value is not surely wrong.
     */
    return answer->status == SLT_INFEASIBLE &&
           answer->least_violation_bound > 0.99 * answer->max_violation &&
           multiply(forgery->root, "least_violation", forgery->choice % 2 ? 2 : 0.5);
}

static json_t *irreducible_members(const Forgery *forgery)
{
    json_t *conflict = json_array_get(at(forgery->root, "conflicts"), 0);
    return json_is_true(at(conflict, "irreducible")) ? at(conflict, "members") : NULL;
}

static bool change_a_multiplier(Forgery *forgery)
{
    json_t *members = irreducible_members(forgery);
    return json_array_size(members) > 1 && forgery->answer->conflicts[0]->exact &&
           multiply(chosen(forgery, members), "multiplier", 1.5);
}

static bool drop_a_member(Forgery *forgery)
{
    json_t *members = irreducible_members(forgery);
    return members && json_array_remove(members, forgery->choice % json_array_size(members)) == 0;
}

static bool add_a_member(Forgery *forgery)
{
    json_t *members = irreducible_members(forgery);
    const char *name =
        forgery->model->constraints[forgery->choice % forgery->model->info.constraint_count].name;
    return members && json_array_append_new(members, json_pack("{ss ss ss sf}", "name", name,
                                                               "kind", "constraint", "side",
                                                               "upper", "multiplier", 1e-30)) == 0;
}

/* A least repair that is made smaller does not work, and one that is made larger is not least. */
static bool resize_the_repair(Forgery *forgery)
{
    json_t *repair = at(forgery->root, "repair"), *changes = at(repair, "changes");
    double factor = forgery->choice % 2 ? 2 : 0.5;
    for (size_t k = 0; k < json_array_size(changes); k++) {
        json_t *change = json_array_get(changes, k);
        double from = json_number_value(at(change, "from"));
        put(change, "to", from + factor * (json_number_value(at(change, "to")) - from));
    }
    return json_is_true(at(repair, "least")) && multiply(repair, "total", factor);
}

static bool drop_the_largest_change(Forgery *forgery)
{
    const slt_repair *repair = forgery->answer->repair;
    if (!repair || !repair->least || repair->change_count < 2) {
        return false;
    }
    int largest = 0;
    double most = 0;
    for (int k = 0; k < repair->change_count; k++) {
        double move = fabs(repair->changes[k].to - repair->changes[k].from);
        largest = move > most ? k : largest;
        most = fmax(most, move);
    }
    json_array_remove(at(at(forgery->root, "repair"), "changes"), largest);
    return put(at(forgery->root, "repair"), "total", repair->total - most);
}

static bool change_the_status(Forgery *forgery)
{
    static const slt_status VERDICTS[] = {SLT_OPTIMAL, SLT_INFEASIBLE, SLT_UNBOUNDED, SLT_NONCONVEX,
                                          SLT_FEASIBLE};
    slt_status status = VERDICTS[forgery->choice % LENGTH(VERDICTS)],
               truth = forgery->planted->status;
    return status != truth && (status != SLT_FEASIBLE || truth == SLT_INFEASIBLE) &&
           json_object_set_new(forgery->root, "status", json_string(slt_status_name(status))) == 0;
}

static bool change_the_margin(Forgery *forgery)
{
    return multiply(forgery->root, "slater_margin", forgery->choice % 2 ? 2 : 0.5);
}

#define FALSIFIER(name)                                                                            \
    {                                                                                              \
#name, name                                                                                \
    }
static const struct {
    const char *name;
    bool (*apply)(Forgery *forgery);
} FALSIFIERS[] = {
    FALSIFIER(shift_the_objective),
    FALSIFIER(raise_the_bound),
    FALSIFIER(move_the_point),
    FALSIFIER(change_a_dual),
    FALSIFIER(drop_the_multipliers),
    FALSIFIER(change_the_least_violation),
    FALSIFIER(change_a_multiplier),
    FALSIFIER(drop_a_member),
    FALSIFIER(add_a_member),
    FALSIFIER(resize_the_repair),
    FALSIFIER(drop_the_largest_change),
    FALSIFIER(change_the_status),
    FALSIFIER(change_the_margin),
};

static void falsify_answer(Pool *pool, int seed, int *counts)
{
    enum { CHOICES = 5 };
    UnitModel planted = unit_model(pool, seed, seed / 3 % 3, seed % 2 * DECADES);
    const Model *model = model_from_text(pool, planted.text);
    const slt_answer *answer = keep_answer(pool, slt_diagnose(model, NULL, NULL));
    const char *json = keep_string(pool, slt_answer_json(model, answer, NULL));
    bool accepted;
    const char *report = keep_string(pool, slt_verify(model, json, NULL, &accepted, NULL));
    if (!accepted) {
        fail_msg("seed %d: %s%s", seed, report, planted.text);
    }
    for (int k = 0; k < CHOICES * LENGTH(FALSIFIERS); k++) {
        Forgery forgery = {pool,
                           &planted,
                           model,
                           answer,
                           parse_json(pool, "the answer", json),
                           seed + k % CHOICES};
        if (!FALSIFIERS[k / CHOICES].apply(&forgery)) {
            continue;
        }
        char *forged = keep_string(pool, json_dumps(forgery.root, 0));
        report = keep_string(pool, slt_verify(model, forged, NULL, &accepted, NULL));
        if (accepted) {
            fail_msg("seed %d: %s %d is accepted\n%s%s", seed, FALSIFIERS[k / CHOICES].name,
                     forgery.choice, report, planted.text);
        }
        counts[k / CHOICES]++;
    }
}

static void every_falsified_answer_is_rejected(Pool *pool)
{
    const char *asked = getenv("FALSIFY_COUNT");
    int count = asked ? (int)strtol(asked, NULL, 10) : SHORT_RUN, counts[LENGTH(FALSIFIERS)] = {0};
    for (int seed = 0; seed < count; seed++) {
        Pool *scratch = pool_new(pool);
        falsify_answer(scratch, seed, counts);
        pool_free(scratch);
    }
    for (int k = 0; k < LENGTH(FALSIFIERS); k++) {
        print_message("%s: %d rejected\n", FALSIFIERS[k].name, counts[k]);
        assert_true(counts[k] > 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {TEST(every_falsified_answer_is_rejected)};
    return RUN_TESTS(tests);
}
