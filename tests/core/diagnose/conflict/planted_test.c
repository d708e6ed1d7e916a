/* Random models around a point that satisfies them, and then with a conflict planted. */
#include "base/random.h"
#include "base/text/text.h"
#include "checks.h"

#include <math.h>

typedef struct Planting {
    Model *model;
    Random random;
    double *inside; /* whole numbers, as all the data are, so that sums are exact */
} Planting;

static int whole_between(Planting *planting, int low, int high)
{
    return low + random_below(&planting->random, high - low + 1);
}

static void add_row(Planting *planting, double lower, double upper, Function body)
{
    Model *model = planting->model;
    model_add_constraint(model, pool_format(model->pool, "r%d", model->info.constraint_count),
                         lower, upper, body);
}

static Function random_body(Planting *planting, double *value)
{
    Term terms[4];
    *value = 0;
    for (int k = 0; k < LENGTH(terms); k++) {
        int j = random_below(&planting->random, planting->model->info.variable_count);
        terms[k] = (Term){j, whole_between(planting, -9, 9)};
        *value += terms[k].coefficient * planting->inside[j];
    }
    return function_of_terms(planting->model->pool, 0, terms, LENGTH(terms), NULL);
}

/* Many sides and bounds are tight at the point, which makes the model degenerate. */
static Planting feasible_model(Pool *pool, int seed, int most_variables)
{
    Planting planting = {model_new(pool, "planted"), {seed}, NULL};
    int count = whole_between(&planting, 2, most_variables);
    planting.inside = NEW(pool, double, count);
    for (int j = 0; j < count; j++) {
        double at = planting.inside[j] = whole_between(&planting, -5, 5);
        int kind = random_below(&planting.random, 4);
        model_add_variable(planting.model, pool_format(pool, "x%d", j),
                           kind & 1 ? at - whole_between(&planting, 0, 3) : -INFINITY,
                           kind & 2 ? at + whole_between(&planting, 0, 3) : INFINITY);
    }
    for (int i = whole_between(&planting, 1, 2 * count); i > 0; i--) {
        double value;
        Function body = random_body(&planting, &value);
        int kind = whole_between(&planting, 1, 3);
        add_row(&planting, kind & 1 ? value - whole_between(&planting, 0, 4) : -INFINITY,
                kind & 2 ? value + whole_between(&planting, 0, 4) : INFINITY, body);
    }
    return planting;
}

/* Some upper limits, and a demand for more of a weighted sum of them than they allow. */
static int plant_linear(Planting *planting)
{
    Pool *pool = planting->model->pool;
    int count = whole_between(planting, 1, 6);
    TermList sum = {0};
    double allowed = 0;
    for (int i = 0; i < count; i++) {
        double value;
        Function body = random_body(planting, &value);
        int weight = whole_between(planting, 1, 5);
        add_row(planting, -INFINITY, value, body);
        allowed += weight * value;
        for (int k = 0; k < body.term_count; k++) {
            PUSH(pool, sum, (Term){body.terms[k].variable, weight * body.terms[k].coefficient});
        }
    }
    add_row(planting, allowed + 1, INFINITY,
            function_of_terms(pool, 0, sum.items, sum.count, NULL));
    return count + 1;
}

/* |x - centre|² <= limit */
static void add_ball(Planting *planting, const double *centre, double limit)
{
    Pool *pool = planting->model->pool;
    int count = planting->model->info.variable_count;
    Term *terms = NEW(pool, Term, count);
    Product *squares = NEW(pool, Product, count);
    for (int j = 0; j < count; j++) {
        terms[j] = (Term){j, -2 * centre[j]};
        squares[j] = (Product){j, j, 1};
        limit -= centre[j] * centre[j];
    }
    add_row(planting, -INFINITY, limit,
            function_of_terms(pool, 0, terms, count, expression_quadratic(pool, squares, count)));
}

/* Balls whose centres have the point as their mean. The mean of their squared distances is least
 * there, so they have no common point if their limits add up to less. */
static void plant_balls(Planting *planting, double spare)
{
    int count = planting->model->info.variable_count;
    double *centre = NEW(planting->model->pool, double, count);
    double *offsets = NEW(planting->model->pool, double, count);
    for (int left = whole_between(planting, 2, 5); left > 0; left--) {
        double squares = 0;
        for (int j = 0; j < count; j++) {
            double offset = left > 1 ? whole_between(planting, -4, 4) : -offsets[j];
            offsets[j] += offset;
            centre[j] = planting->inside[j] + offset;
            squares += offset * offset;
        }
        add_ball(planting, centre, squares + spare);
    }
}

static void assert_feasible(Pool *pool, const Model *model)
{
    slt_answer *answer = checked_conflicts(pool, model, NULL);
    assert_true(answer->status == SLT_FEASIBLE && answer->conflict_count == 0);
    assert_near(answer->max_violation, 0, 1e-7);
}

static void linear_conflicts_are_exact_irreducible_and_small(Pool *pool)
{
    int found_members = 0;
    int planted_members = 0;
    for (int seed = 1; seed <= 200; seed++) {
        Pool *scratch = pool_new(pool);
        Planting planting = feasible_model(scratch, seed, 30);
        assert_feasible(scratch, planting.model);
        planted_members += plant_linear(&planting);
        slt_answer *answer = checked_conflicts(scratch, planting.model, NULL);
        assert_true(answer->status == SLT_INFEASIBLE && answer->conflicts[0]->exact);
        assert_sums_to_contradiction(scratch, planting.model, answer->conflicts[0]);
        assert_irreducible(scratch, planting.model, answer->conflicts[0]);
        found_members += answer->conflicts[0]->member_count;
        pool_free(scratch);
    }
    assert_true(found_members <= 1.1 * planted_members);
}

static void without_all_the_conflicts_the_rest_is_feasible(Pool *pool)
{
    for (int seed = 1; seed <= 60; seed++) {
        Pool *scratch = pool_new(pool);
        Planting planting = feasible_model(scratch, seed, 40);
        for (int faults = 0; faults < 3; faults++) {
            plant_linear(&planting);
        }
        Model *model = planting.model;
        slt_answer *answer = all_conflicts_of(scratch, model);
        assert_int_equal(answer->status, SLT_INFEASIBLE);
        for (int i = 0; i < answer->conflict_count; i++) {
            const slt_conflict *conflict = answer->conflicts[i];
            assert_sums_to_contradiction(scratch, model, conflict);
            for (int k = 0;
                 k < conflict->member_count && conflict->members[k].kind == SLT_CONSTRAINT; k++) {
                Constraint *row = &model->constraints[conflict->members[k].index];
                assert_true(constraint_binds(row));
                row->lower = -INFINITY;
                row->upper = INFINITY;
            }
        }
        assert_feasible(scratch, model);
        pool_free(scratch);
    }
}

static void quadratic_conflicts_are_irreducible(Pool *pool)
{
    for (int seed = 1; seed <= 80; seed++) {
        Pool *scratch = pool_new(pool);
        Planting planting = feasible_model(scratch, seed, 8);
        plant_balls(&planting, 0.5);
        assert_feasible(scratch, planting.model);
        plant_balls(&planting, -0.37);
        slt_answer *answer = checked_conflicts(scratch, planting.model, NULL);
        assert_int_equal(answer->status, SLT_INFEASIBLE);
        assert_irreducible(scratch, planting.model, answer->conflicts[0]);
        pool_free(scratch);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(linear_conflicts_are_exact_irreducible_and_small),
        TEST(without_all_the_conflicts_the_rest_is_feasible),
        TEST(quadratic_conflicts_are_irreducible),
    };
    return RUN_TESTS(tests);
}
