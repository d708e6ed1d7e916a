#include "solver/interior/polish.h"

#include <float.h>
#include <math.h>

/* A weight that holds a column at its bound, or a row's dual at 0. */
static const double FIXING_WEIGHT = 1e40;
/* The equations are often singular, and no barrier steadies them. */
static const double REGULARISATION_BOOST = 100;
/* A bound that is passed, or a multiplier's wrong sign, counts from this size. */
static const double SIGN_TOLERANCE = 1e-12;
/* What is left of a number that should have cancelled, as a share of the largest. */
static const double NOISE = 1e-15;
/* A step's change, over the value that it left: one of a pair is going to 0 if it fell to a quarter
 * while the other kept half. */
static const double FALLING = -3, STEADY = -1;
/* Each solve aims at this share of the residual, and another follows if it gained tenfold. */
static const double REDUCTION = 1e-8, WORTHWHILE = 0.1;
/* Each dual refinement aims at this share of the largest residual. It leaves those that are a mere
 * rounding of their terms, which would only stir up more. */
static const double DUAL_REDUCTION = 1e-3, ROUNDING = 1e-14;
enum { DUAL_REFINEMENTS = 3, MOST_GUESSES = 4, MOST_SOLVES = 3 };

typedef struct ActiveGuess {
    const StandardForm *form;
    signed char *active; /* the sign of each column's or row's active side, or 0 */
    double *point, *product, *weights, *right, *change;
} ActiveGuess;

static double active_limit(const ActiveGuess *guess, int k)
{
    return guess->active[k] > 0 ? guess->form->lower[k] : guess->form->upper[k];
}

/* Of a slack and its multiplier, the one that the last step shrank faster is going to 0. */
static void guess_active_sides(ActiveGuess *guess, const Path *path)
{
    for (int k = 0; k < guess->form->size; k++) {
        guess->active[k] = form_is_equality(guess->form, k) ? 1 : 0;
    }
    for (int i = 0; i < path->side_count; i++) {
        double slack = path->at.slacks[i], multiplier = path->at.multipliers[i];
        double slack_trend = path->step.slacks[i] / slack;
        double multiplier_trend = path->step.multipliers[i] / multiplier;
        bool clear = fmax(slack_trend, multiplier_trend) > STEADY &&
                     fmin(slack_trend, multiplier_trend) < FALLING;
        if (clear ? slack_trend < multiplier_trend : slack < multiplier) {
            guess->active[path->sides[i].index] = path->sides[i].sign > 0 ? 1 : -1;
        }
    }
}

static bool is_held(const ActiveGuess *guess, int k)
{
    return (k < guess->form->columns) == (guess->active[k] != 0);
}

static void hold(ActiveGuess *guess)
{
    for (int k = 0; k < guess->form->size; k++) {
        bool is_column = k < guess->form->columns;
        guess->weights[k] = !is_held(guess, k) ? 0 : is_column ? FIXING_WEIGHT : -FIXING_WEIGHT;
        if (is_held(guess, k)) {
            guess->point[k] = is_column ? active_limit(guess, k) : 0;
        }
    }
}

/* Sets the right side to what the equations still miss, and returns its length. */
static double find_residual(ActiveGuess *guess)
{
    const StandardForm *form = guess->form;
    double sum = 0;
    form_multiply(form, guess->point, guess->product);
    for (int k = 0; k < form->size; k++) {
        double wanted = k < form->columns ? -form->cost[k] : active_limit(guess, k);
        guess->right[k] = is_held(guess, k) ? 0 : wanted - guess->product[k];
        sum += guess->right[k] * guess->right[k];
    }
    return sqrt(sum);
}

static void solve_equations(ActiveGuess *guess, KktSystem *kkt)
{
    double residual = find_residual(guess), before = INFINITY;
    for (int round = 0; round < MOST_SOLVES && residual > 0 && residual < WORTHWHILE * before;
         round++) {
        double accuracy = fmax(REDUCTION * residual, DBL_EPSILON);
        kkt_solve(kkt, guess->right, guess->change, (Accuracy){accuracy, accuracy});
        for (int k = 0; k < guess->form->size; k++) {
            guess->point[k] += is_held(guess, k) ? 0 : guess->change[k];
        }
        before = residual;
        residual = find_residual(guess);
    }
}

/* Activates the sides that are passed and frees those with a wrong sign. Returns how many. */
static int update_guess(ActiveGuess *guess)
{
    const StandardForm *form = guess->form;
    int changes = 0;
    for (int k = 0; k < form->size; k++) {
        double value = k < form->columns ? guess->point[k] : guess->product[k];
        double dual = k < form->columns ? form->cost[k] + guess->product[k] : -guess->point[k];
        signed char was = guess->active[k];
        if (was == 0) {
            guess->active[k] = (signed char)((value < form->lower[k] - SIGN_TOLERANCE) -
                                             (value > form->upper[k] + SIGN_TOLERANCE));
        } else if (was * dual < -SIGN_TOLERANCE && !form_is_equality(form, k)) {
            guess->active[k] = 0;
        }
        changes += guess->active[k] != was;
    }
    return changes;
}

/* The magnitudes that go into each column's equation. */
static double *term_sizes(Pool *pool, const StandardForm *form, const double *point)
{
    double *sizes = NEW(pool, double, form->size);
    for (int k = 0; k < form->size; k++) {
        sizes[k] = fabs(form->cost[k]) + fabs(form->diagonal[k] * point[k]);
        for (int p = form->matrix.starts[k]; p < form->matrix.starts[k + 1]; p++) {
            sizes[k] += fabs(form->matrix.values[p] * point[form->matrix.indices[p]]);
            sizes[form->matrix.indices[p]] += fabs(form->matrix.values[p] * point[k]);
        }
    }
    return sizes;
}

/* Solves for the columns' equations alone, given their bounds' duals. Beside the rounding of the
 * rows' equations, a residual is lost that matters in a column whose terms are all small. */
static void refine_duals(Pool *pool, const Path *path, const double *weights, double *duals,
                         double *point)
{
    const StandardForm *form = path->form;
    double *right = NEW(pool, double, form->size), *change = NEW(pool, double, form->size);
    const double *sizes = term_sizes(pool, form, point);
    for (int round = 0; round < DUAL_REFINEMENTS; round++) {
        double most = 0;
        form_multiply(form, point, right);
        for (int k = 0; k < form->size; k++) {
            right[k] = k < form->columns ? duals[k] - (form->cost[k] + right[k]) : 0;
            right[k] = fabs(right[k]) > ROUNDING * sizes[k] ? right[k] : 0;
            most = fmax(most, fabs(right[k]));
        }
        if (most == 0) {
            return;
        }
        kkt_solve(path->kkt, right, change, (Accuracy){DUAL_REDUCTION * most, INFINITY});
        for (int k = 0; k < form->size; k++) {
            point[k] += fabs(weights[k]) < FIXING_WEIGHT ? change[k] : 0;
            duals[k] -= weights[k] * change[k];
        }
    }
}

double *dual_refined_iterate(Pool *pool, const Path *path)
{
    if (!kkt_factorise(path->kkt, path->weights, 1)) {
        return NULL;
    }
    double *duals = NEW(pool, double, path->form->size);
    for (int i = 0; i < path->side_count; i++) {
        duals[path->sides[i].index] += path->sides[i].sign * path->at.multipliers[i];
    }
    double *point = COPY(pool, double, path->at.point, path->form->size);
    refine_duals(pool, path, path->weights, duals, point);
    return point;
}

static void drop_noise(double *values, int count)
{
    for (int k = 0; k < count; k++) {
        values[k] = fabs(values[k]) < NOISE ? 0 : values[k];
    }
}

double *polish(Pool *pool, const Path *path)
{
    const StandardForm *form = path->form;
    int size = form->size;
    ActiveGuess guess = {
        .form = form,
        .active = NEW(pool, signed char, size),
        .point = COPY(pool, double, path->at.point, size),
        .product = NEW(pool, double, size),
        .weights = NEW(pool, double, size),
        .right = NEW(pool, double, size),
        .change = NEW(pool, double, size),
    };
    guess_active_sides(&guess, path);
    int before = size + 1;
    for (int round = 0; round < MOST_GUESSES; round++) {
        hold(&guess);
        if (!kkt_factorise(path->kkt, guess.weights, REGULARISATION_BOOST)) {
            return NULL;
        }
        solve_equations(&guess, path->kkt);
        int changes = update_guess(&guess);
        if (changes == 0) {
            for (int j = 0; j < form->columns; j++) {
                guess.right[j] = is_held(&guess, j) ? form->cost[j] + guess.product[j] : 0;
            }
            refine_duals(pool, path, guess.weights, guess.right, guess.point);
        }
        if (changes == 0 || changes > before) {
            break;
        }
        before = changes;
    }
    drop_noise(guess.point, size);
    return guess.point;
}
