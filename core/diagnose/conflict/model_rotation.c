/* Recursive model rotation (Belov and Marques-Silva, 2011), carried over from clauses to sides. A
 * point that violates one member alone shows it to be needed. Move one variable until that member
 * holds: if exactly one other is then violated, it is needed too. Along a chain of balance rows
 * this replaces a solve for each member. */
#include "diagnose/conflict/model_rotation.h"

#include "certificate/feasibility.h"
#include "linalg/sparse.h"
#include "model/derivative/tape.h"
#include "model/elastic.h"
#include "model/submodel.h"

#include <math.h>

enum { NEWTON_STEPS = 60 };
/* A violation of this share of its side is no rounding, which saves working that out. */
static const double PLAIN_VIOLATION = 1e-6;

typedef struct Rotation {
    Model *part; /* of the members alone */
    MemberList members;
    Tape **tapes;
    SparseMatrix holders; /* for each variable, the members that hold it */
    double *gradient;
} Rotation;

static Rotation rotation_new(Pool *pool, const Model *model, MemberList members)
{
    int variables = model->info.variable_count;
    Rotation rotation = {model_of_members(pool, model, members.items, members.count),
                         members,
                         NEW(pool, Tape *, members.count),
                         {.size = variables},
                         NEW(pool, double, variables)};
    for (int k = 0; k < members.count; k++) {
        Member member = members.items[k];
        Function itself = {.term_count = 1, .terms = &(Term){member.index, 1}};
        rotation.tapes[k] = tape_new(
            pool, member.kind == SLT_BOUND ? &itself : &model->bodies[member.index], variables);
    }
    while (sparse_pass(pool, &rotation.holders)) {
        for (int k = 0; k < members.count; k++) {
            int count;
            const int *support = tape_support(rotation.tapes[k], &count);
            for (int i = 0; i < count; i++) {
                sparse_add(&rotation.holders, support[i], k, 0);
            }
        }
    }
    return rotation;
}

/* Beyond the rounding of its value, which is NAN where it is undefined. */
static bool is_violated(const Rotation *rotation, int k, const double *x)
{
    Member member = rotation->members.items[k];
    double violation = side_violation(rotation->part, member, tape_value(rotation->tapes[k], x));
    double side = fabs(member_limit(rotation->part, member));
    return !(violation <= 0) && ((side > 0 && violation > PLAIN_VIOLATION * side) ||
                                 !(violation <= 4 * tape_rounding(rotation->tapes[k], x)));
}

/* Newton's method on the variable at this position of the member's support. On a convex function
 * its steps all go one way, unless they have passed a least value that is still too high. */
static bool satisfy_by_moving(const Rotation *rotation, int k, int position, int variable,
                              double *x)
{
    Member member = rotation->members.items[k];
    double last_move = 0;
    for (int step = 0; step < NEWTON_STEPS && isfinite(x[variable]); step++) {
        double value = tape_gradient(rotation->tapes[k], x, rotation->gradient);
        double move = (member_limit(rotation->part, member) - value) / rotation->gradient[position];
        if (move * last_move < 0) {
            return false;
        }
        x[variable] += last_move = move;
        if (!is_violated(rotation, k, x)) {
            return true;
        }
    }
    return false;
}

/* The one member that holds the variable and is violated, or -1. */
static int only_violated(const Rotation *rotation, int variable, const double *x)
{
    int found = -1;
    for (int p = rotation->holders.starts[variable]; p < rotation->holders.starts[variable + 1];
         p++) {
        if (is_violated(rotation, rotation->holders.indices[p], x)) {
            if (found >= 0) {
                return -1;
            }
            found = rotation->holders.indices[p];
        }
    }
    return found;
}

static bool satisfies_the_others(Pool *pool, const Rotation *rotation, int k, const double *x,
                                 const Job *job)
{
    Member member = rotation->members.items[k];
    double limit = member_limit(rotation->part, member);
    remove_side(rotation->part, member);
    bool feasible = point_is_feasible(pool, rotation->part, x, job->settings.feasibility_tolerance);
    model_set_limit(rotation->part, member, limit);
    return feasible;
}

void rotate_points(Pool *pool, const Model *model, MemberList members, double **points, int known,
                   const Job *job)
{
    Pool *scratch = pool_new(pool);
    Rotation rotation = rotation_new(scratch, model, members);
    /* A member that has a point already is passed through again, as a new point may lead further.
     */
    double **reached = NEW(scratch, double *, members.count);
    reached[known] = COPY(scratch, double, points[known], model->info.variable_count);
    IntList waiting = {0};
    PUSH(scratch, waiting, known);
    for (int next = 0;
         next < waiting.count && !watch_stopped(job->watch, "making the conflict irreducible");
         next++) {
        int k = waiting.items[next], count;
        const int *support = tape_support(rotation.tapes[k], &count);
        double *x = reached[k];
        for (int i = 0; i < count; i++) {
            int j = support[i];
            double before = x[j];
            int other =
                satisfy_by_moving(&rotation, k, i, j, x) ? only_violated(&rotation, j, x) : -1;
            if (other >= 0 && !reached[other] &&
                (points[other] || satisfies_the_others(scratch, &rotation, other, x, job))) {
                reached[other] = COPY(scratch, double, x, model->info.variable_count);
                points[other] = points[other] ? points[other]
                                              : COPY(pool, double, x, model->info.variable_count);
                PUSH(scratch, waiting, other);
            }
            x[j] = before;
        }
        pool_release(x);
    }
    pool_free(scratch);
}
