/* The projected subgradient method, with Polyak's switching rule for constraints (B. T. Polyak, "A
 * general method for solving extremal problems", 1967). With g a subgradient of φ where φ(x_k) > 0,
 * and of f elsewhere,
 *
 *     x_{k+1} = the point of M nearest to  x_k - t_k·g/‖g‖,    t_k = 1/(weight·√k).
 *
 * It assumes the Slater condition, or it might never step on f. */
#include "method/run/start.h"
#include "method/textbook/textbook.h"

#include <math.h>
#include <string.h>

static Sample *subgradient_step(Textbook *book, Pool *scratch, slt_step *step, Watch *watch)
{
    const Problem *problem = book->run->problem;
    const Sample *current = book->current;
    int function = current->phi > 0 ? current->worst : OBJECTIVE;
    step->events |= function != OBJECTIVE ? SLT_EVENT_VIOLATION_ONLY : 0;

    Function g = sample_tangent(scratch, problem, current, function);
    double length = 0;
    for (int t = 0; t < g.term_count; t++) {
        length = hypot(length, g.terms[t].coefficient);
    }
    step->step_length = length > 0 ? 1 / (step->weight * sqrt(step->k)) : 0;
    double *x = COPY(scratch, double, current->x, problem->size);
    for (int t = 0; t < g.term_count; t++) {
        x[g.terms[t].variable] -= step->step_length * g.terms[t].coefficient / length;
    }
    step_note_cut(step, book->run, book->points->bundle, function,
                  length > 0 ? step->step_length / length : 0);

    Trial projection = start_project(scratch, problem, x, watch);
    if (projection.outcome != OUTCOME_OPTIMAL) {
        return NULL;
    }
    bool moved = memcmp(projection.x, x, sizeof *x * (size_t)problem->size) != 0;
    step->events |= moved ? SLT_EVENT_PROJECTED : 0;
    return point_set_sample(book->points, scratch, step, projection.x);
}

const TextbookMethod SUBGRADIENT = {subgradient_step, .needs_interior = true, .unaided_steps = 20};
