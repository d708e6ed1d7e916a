/* What the textbook methods have in common: adding a step's point to X, and finding the evidence
 * for a verdict, which none of them has as it is written. */
#include "method/textbook/textbook.h"

#include "method/run/run.h"
#include "method/run/start.h"

#include <math.h>

static const TextbookMethod *const METHODS[] = {
    [SLT_KELLEY] = &KELLEY,           [SLT_LEVEL] = &LEVEL,
    [SLT_SUBGRADIENT] = &SUBGRADIENT, [SLT_QUADRATIC_PENALTY] = &QUADRATIC_PENALTY,
    [SLT_BARRIER] = &BARRIER,
};

const TextbookMethod *textbook_method(slt_method method)
{
    return (unsigned)method < LENGTH(METHODS) ? METHODS[method] : NULL;
}

const char *slt_assumption_text(slt_assumption assumption)
{
    static const char *const TEXTS[] = {
        [SLT_ASSUMES_BOUNDED_SET] =
            "this method assumes that M is bounded, and it is not: a search "
            "box about the start stands in for the missing bounds",
        [SLT_ASSUMES_FEASIBILITY] = "this method assumes that the model is feasible, and it is "
                                    "not: the classic and adaptive methods find the best least "
                                    "violating point",
        [SLT_ASSUMES_INTERIOR] =
            "this method needs a strictly feasible point (Slater's condition), "
            "and none was found: the classic and adaptive methods need none",
        [SLT_ASSUMES_SMOOTHNESS] =
            "this method needs second derivatives, and its Newton steps have stalled at a kink, an "
            "oracle or a Hessian that is too large or ill-conditioned: the methods with cuts need "
            "none",
        [SLT_ASSUMES_MINIMUM] = "this method assumes that its subproblem has a minimum, and the "
                                "points run away instead: give the variables bounds",
    };
    return (unsigned)assumption < LENGTH(TEXTS) ? TEXTS[assumption] : NULL;
}

Sample *textbook_interior(Textbook *book, Watch *watch)
{
    slt_run *run = book->run;
    if (!book->interior_sought) {
        book->interior = start_interior(run->work, run->problem, history_x(run, 0), watch);
        book->interior_sought = !watch_stopped(watch, "stepping");
    }
    return book->interior;
}

/* An optimum must be feasible outright where it can be, and a method that comes from outside never
 * is. But φ is convex, so it is at most 0 from φ/(φ - φ_inside) of the way to a point inside. Going
 * twice that far keeps the gap in proportion to the method's own error. The point is evidence
 * alone, and does not join X. */
static void offer_feasible_neighbour(Textbook *book, int point, Watch *watch)
{
    /* On the share of the way, for the rounding of φ. */
    static const double EXTRAS[] = {1e-15, 1e-12, 1e-9};
    slt_run *run = book->run;
    double phi = book->points->values.items[point].phi;
    const Sample *inside = phi > 0 ? textbook_interior(book, watch) : NULL;
    if (!inside) {
        return;
    }
    const double *x = history_x(run, point);
    double *way = NEW(run->work, double, run->problem->size);
    for (int j = 0; j < run->problem->size; j++) {
        way[j] = inside->x[j] - x[j];
    }
    evidence_offer_point(run->evidence, run->problem, inside, inside->x);
    for (int i = 0; i < LENGTH(EXTRAS); i++) {
        Sample *sample = sample_along(run->work, run->problem, x, way,
                                      fmin(2 * phi / (phi - inside->phi) + EXTRAS[i], 1));
        if (sample->defined && sample->phi <= 0) {
            evidence_offer_point(run->evidence, run->problem, sample, sample->x);
            break;
        }
        sample_free(sample);
    }
    pool_release(way);
}

Textbook *textbook_new(slt_run *run, PointSet *points, Sample *centre, Watch *watch)
{
    Textbook *book = NEW(run->work, Textbook, 1);
    *book = (Textbook){METHODS[run->info.settings.method], run, points, .current = centre};
    run->state.next_margin = 0;
    for (int i = 1; i < run->points.count && book->method->from_outside; i++) {
        offer_feasible_neighbour(book, i, watch);
    }
    return book;
}

static void move_to(Textbook *book, slt_step *step, Sample *next)
{
    bool feasibility = step->events & SLT_EVENT_VIOLATION_ONLY;
    step->events |= next->phi < 0 && next->worst != NO_FUNCTION ? SLT_EVENT_STRICTLY_FEASIBLE : 0;
    step->point = step->next_centre =
        point_set_add(book->points, step, next, feasibility ? SLT_FROM_LOW : SLT_FROM_STEP);
    if (next != book->current) {
        pool_adopt(book->run->work, next->pool);
        sample_free(book->current);
        book->current = next;
    }
}

/* With the same point and the same N, the next step would be the same again. */
static bool stands_still(const Textbook *book, const slt_step *step)
{
    const slt_point *from = book->run->points.items[step->centre];
    int original = from->repeat_of == NO_POINT ? step->centre : from->repeat_of;
    return step->next_penalty == step->penalty &&
           book->run->points.items[step->point]->repeat_of == original;
}

static void gather_evidence(Textbook *book, Pool *scratch, const slt_step *step, Watch *watch)
{
    slt_run *run = book->run;
    if (book->method->from_outside) {
        offer_feasible_neighbour(book, step->point, watch);
    }
    offer_objective_bound(book->points, scratch, step, watch);
    /* A point within the tolerance will do only once it is proved that none lies inside. */
    bool on_the_edge = book->interior_sought && !book->interior && evidence_feasible(run->evidence);
    if (!run->proofs_sought &&
        (step->finished || on_the_edge || step->k >= book->method->unaided_steps)) {
        seek_proofs(run, watch);
    }
}

/* Ends the run if the evidence shows that the method cannot solve this model. */
static void check_assumptions(Textbook *book, slt_step *step, Watch *watch)
{
    const Evidence *evidence = book->run->evidence;
    slt_step verdict = {0};
    evidence_judge(evidence, &verdict);
    if (verdict.status == SLT_INFEASIBLE) {
        step->failed_assumption = SLT_ASSUMES_FEASIBILITY;
        /* Steps by (5) still close in on the least violation. */
        step->finished |= isnan(step->xi2_low) || evidence_pins_violation(evidence);
    } else if (book->method->needs_interior && book->run->proofs_sought &&
               !evidence->slater_holds && !verdict.finished && !textbook_interior(book, watch) &&
               book->interior_sought) {
        step->failed_assumption = SLT_ASSUMES_INTERIOR;
        step->finished = true;
    } else if (evidence->appears_unbounded && !verdict.finished) {
        step->failed_assumption = SLT_ASSUMES_MINIMUM;
        step->finished = true;
    }
}

bool textbook_step(Textbook *book, Pool *scratch, slt_step *step, Watch *watch)
{
    long before = book->run->evaluations;
    Sample *next = book->method->step(book, scratch, step, watch);
    if (watch && watch->stopped) {
        return false;
    }
    step->evaluations += (int)(book->run->evaluations - before);
    move_to(book, step, next ? next : book->current);
    step->finished =
        !next || stands_still(book, step) || (step->events & SLT_EVENT_PENALTY_AT_LIMIT) ||
        (step->failed_assumption && step->failed_assumption != SLT_ASSUMES_BOUNDED_SET);
    gather_evidence(book, scratch, step, watch);
    check_assumptions(book, step, watch);
    return true;
}
