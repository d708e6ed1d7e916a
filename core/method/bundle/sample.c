#include "method/bundle/sample.h"

#include <math.h>

/* Past this, the squares that a solver forms would overflow, so the point counts as undefined. */
static const double LARGEST_USABLE = 1e100;
/* The first steps back halve the way; later ones divide it by 16, to get out of an overflow. */
enum { HALVINGS = 8, MOST_STEPS_BACK = 40 };

/* Returns the magnitude of the value, which is NAN where the piece is undefined. */
static double evaluate_piece(const Piece *piece, Sample *sample, double *value)
{
    double magnitude = 0;
    if (piece->tape) {
        double *gradient = sample->gradients + piece->offset;
        *value = piece->sign * tape_gradient(piece->tape, sample->x, gradient);
        for (int i = 0; i < piece->size; i++) {
            gradient[i] *= piece->sign;
            magnitude += fabs(gradient[i] * sample->x[piece->support[i]]);
        }
        if (largest_entry(gradient, piece->size) > LARGEST_USABLE) {
            return NAN;
        }
    } else {
        const Function *function = &piece->function;
        Sum sum = row_activity(function->terms, function->term_count, sample->x);
        magnitude = sum.size;
        *value = piece->sign * ((double)sum.value + function->constant);
    }
    return magnitude + fabs(*value);
}

static bool evaluate_function(const Problem *problem, Sample *sample, int index)
{
    const ProblemFunction *function = &problem->functions.items[index];
    double sum = 0, magnitude = 0;
    for (int s = function->first_summand; s < function->first_summand + function->summand_count;
         s++) {
        Summand summand = problem->summands.items[s];
        double top = -INFINITY, top_magnitude = 0;
        for (int p = summand.first_piece; p < summand.first_piece + summand.piece_count; p++) {
            double size = evaluate_piece(&problem->pieces.items[p], sample, &sample->pieces[p]);
            if (!(size <= LARGEST_USABLE)) {
                return false;
            }
            if (sample->pieces[p] > top) {
                top = sample->pieces[p];
                top_magnitude = size;
            }
        }
        sum += top;
        magnitude += top_magnitude;
    }
    sample->values[index] = sum + function->offset;
    sample->noises[index] = rounding_error(magnitude);
    return true;
}

Sample *sample_at(Pool *parent, const Problem *problem, const double *x)
{
    Pool *pool = pool_new(parent);
    Sample *sample = NEW(pool, Sample, 1);
    *sample = (Sample){
        .pool = pool,
        .x = COPY(pool, double, x, problem->size),
        .pieces = NEW(pool, double, problem->pieces.count),
        .gradients = NEW(pool, double, problem->gradient_size),
        .values = NEW(pool, double, problem->functions.count),
        .noises = NEW(pool, double, problem->functions.count),
        .phi = -INFINITY,
        .worst = NO_FUNCTION,
    };
    ++*problem->evaluations;
    for (int g = 0; g < problem->functions.count; g++) {
        if (!evaluate_function(problem, sample, g)) {
            return sample;
        }
        if (g != OBJECTIVE && sample->values[g] > sample->phi) {
            sample->phi = sample->values[g];
            sample->worst = g;
        }
    }
    sample->defined = true;
    sample->outside = hard_violation(problem, sample->x);
    return sample;
}

Sample *sample_along(Pool *parent, const Problem *problem, const double *from,
                     const double *direction, double length)
{
    double *x = COPY(parent, double, from, problem->size);
    for (int j = 0; j < problem->size; j++) {
        x[j] += length * direction[j];
    }
    clamp_to_bounds(problem, x);
    Sample *sample = sample_at(parent, problem, x);
    pool_release(x);
    return sample;
}

Sample *sample_stepping_back(Pool *parent, const Problem *problem, const double *from,
                             const double *to, double *length)
{
    Sample *sample = sample_at(parent, problem, to);
    double *direction = NEW(parent, double, problem->size);
    for (int j = 0; j < problem->size; j++) {
        direction[j] = to[j] - from[j];
    }
    *length = 1;
    for (int i = 0; i < MOST_STEPS_BACK && !sample->defined; i++) {
        sample_free(sample);
        *length /= i < HALVINGS ? 2 : 16;
        sample = sample_along(parent, problem, from, direction, *length);
    }
    pool_release(direction);
    return sample;
}

void sample_free(Sample *sample)
{
    if (sample) {
        pool_free(sample->pool);
    }
}

int sample_top_piece(const Problem *problem, const Sample *sample, int summand)
{
    int first = problem->summands.items[summand].first_piece, top = first;
    for (int p = first + 1; p < first + problem->summands.items[summand].piece_count; p++) {
        top = sample->pieces[p] > sample->pieces[top] ? p : top;
    }
    return top;
}

void sample_piece_terms(Pool *pool, const Problem *problem, const Sample *sample, int piece,
                        TermList *terms)
{
    const Piece *own = &problem->pieces.items[piece];
    for (int i = 0; i < (own->tape ? own->size : own->function.term_count); i++) {
        Term term = own->tape ? (Term){own->support[i], sample->gradients[own->offset + i]}
                              : (Term){own->function.terms[i].variable,
                                       own->sign * own->function.terms[i].coefficient};
        if (term.coefficient != 0) {
            PUSH(pool, *terms, term);
        }
    }
}

Function sample_tangent(Pool *pool, const Problem *problem, const Sample *sample, int function)
{
    const ProblemFunction *own = &problem->functions.items[function];
    TermList terms = {0};
    for (int s = own->first_summand; s < own->first_summand + own->summand_count; s++) {
        sample_piece_terms(pool, problem, sample, sample_top_piece(problem, sample, s), &terms);
    }
    double slope = (double)row_activity(terms.items, terms.count, sample->x).value;
    Function tangent =
        function_of_terms(pool, sample->values[function] - slope, terms.items, terms.count, NULL);
    pool_release(terms.items);
    return tangent;
}
