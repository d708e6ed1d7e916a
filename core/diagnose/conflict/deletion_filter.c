/* The deletion filter for an IIS (Chinneck and Dravnieks, 1991), on groups: members are deleted if
 * the rest stays infeasible. Those with a zero multiplier in a proof go at once (the sensitivity
 * filter). */
#include "diagnose/conflict/deletion_filter.h"

#include "base/random.h"
#include "diagnose/conflict/irreducibility_witness.h"
#include "diagnose/conflict/model_rotation.h"
#include "diagnose/conflict/multipliers.h"
#include "linalg/sum.h"
#include "method/solve.h"
#include "model/convexity/convex_form.h"
#include "model/derivative/tape.h"
#include "model/expression/structure.h"
#include "model/submodel.h"

#include <math.h>
#include <stdlib.h>

/* A multiplier below this share of the largest is taken for the method's inaccuracy. */
static const double IDLE_SHARE = 1e-7;
/* Each member takes a solve and a point. Past this many entries in all, only idle members go. */
static const double MOST_ENTRIES = 2e7;

enum { FEW_MEMBERS = 32 };

typedef enum MemberState { UNTESTED, NEEDED, DELETED } MemberState;

typedef struct DeletionFilter {
    Pool *pool;
    Answer *answer;
    const Model *model;
    Job job;
    bool soft_rows; /* else the linear ones are hard, which keeps the method's points within them */
    MemberList members;
    MemberState *states;
    double **points_without;
    Answer *proof; /* the solve that showed the undeleted members to be infeasible */
    double excess;
} DeletionFilter;

static bool stopped(const DeletionFilter *filter)
{
    return watch_stopped(filter->job.watch, "making the conflict irreducible");
}

static MemberList remaining_members(Pool *pool, const DeletionFilter *filter)
{
    MemberList members = {0};
    for (int k = 0; k < filter->members.count; k++) {
        if (filter->states[k] != DELETED) {
            PUSH(pool, members, filter->members.items[k]);
        }
    }
    return members;
}

static Model *remaining_model(Pool *pool, const DeletionFilter *filter)
{
    MemberList members = remaining_members(pool, filter);
    Model *part = model_of_members(pool, filter->model, members.items, members.count);
    for (int i = 0; i < part->info.constraint_count; i++) {
        Constraint *row = &part->constraints[i];
        row->mark = row->linear && !filter->soft_rows ? SLT_HARD : SLT_SOFT;
    }
    for (int j = 0; j < part->info.variable_count; j++) {
        Variable *variable = &part->variables[j];
        variable->soft_bounds = false;
        variable->start = filter->proof ? filter->proof->shown.x[j] : variable->start;
    }
    return part;
}

static Answer *solve_part(DeletionFilter *filter, const Model *part)
{
    Answer *solved = solve_model(filter->pool, part, &filter->job);
    filter->answer->shown.iterations += solved->shown.iterations;
    filter->answer->shown.evaluations += solved->shown.evaluations;
    return solved;
}

/* The sides and bounds that the convex forms of these members rest on. */
static Model *model_of_premises(Pool *pool, const Model *model, const ConvexForm *form,
                                MemberList members)
{
    const Model *part = model_of_members(pool, model, members.items, members.count);
    MemberList premises = {0};
    for (int k = 0; k < form->rewritings.count; k++) {
        const Rewriting *row = &form->rewritings.items[k];
        for (int i = 0;
             constraint_binds(&part->constraints[row->function]) && i < row->premises.count; i++) {
            PUSH(pool, premises, row->premises.items[i]);
        }
    }
    return model_of_members(pool, model, premises.items, premises.count);
}

/* Members that the proof plainly does without. A bound on a variable of a nonlinear member is not
 * one of them, since convexity may rest on it; nor is a premise of a member's convex form. */
static void delete_unused_members(DeletionFilter *filter, const ConvexForm *form)
{
    Pool *scratch = pool_new(filter->pool);
    MemberList curved = {0};
    for (int k = 0; k < filter->members.count; k++) {
        Member member = filter->members.items[k];
        if (member.kind == SLT_CONSTRAINT && member.multiplier > 0 &&
            !filter->model->constraints[member.index].linear) {
            PUSH(scratch, curved, member);
        }
    }
    const bool *used = variables_of_members(scratch, filter->model, curved.items, curved.count);
    const Model *premises = model_of_premises(scratch, filter->model, form, curved);
    for (int k = 0; k < filter->members.count; k++) {
        Member member = filter->members.items[k];
        if (member.multiplier == 0 && isinf(member_limit(premises, member)) &&
            (member.kind == SLT_CONSTRAINT || !used[member.index])) {
            filter->states[k] = DELETED;
        }
    }
    pool_free(scratch);
}

/* Without a bound that convexity rests on, cuts prove nothing. */
static bool lost_convexity(const DeletionFilter *filter, const Answer *solved)
{
    return filter->answer->shown.convexity_proved && !solved->shown.convexity_proved;
}

/* Takes the solve as the new proof, if it is one. */
static bool adopt_proof(DeletionFilter *filter, const Model *part, Answer *solved)
{
    if (lost_convexity(filter, solved) || !solved->violation_proof || !solved->shown.x) {
        return false;
    }
    ConvexForm form = convex_form(part->pool, part, NULL);
    double excess = weigh_members(filter->pool, form.model, solved->violation_proof,
                                  solved->shown.x, filter->members.items, filter->members.count);
    if (!(excess > 0)) {
        return false;
    }
    slt_answer_free(filter->proof ? &filter->proof->shown : NULL);
    filter->proof = solved;
    filter->excess = excess;
    delete_unused_members(filter, &form);
    return true;
}

static void set_states(DeletionFilter *filter, IntList group, MemberState state)
{
    for (int k = 0; k < group.count; k++) {
        filter->states[group.items[k]] = state;
    }
}

/* Without a member that convexity rests on, the rest may still be convex where that member is
 * violated, as the other half of a double cone is. */
static const double *point_beyond(DeletionFilter *filter, Pool *pool, Model *part, Member member)
{
    Member opposite = member;
    opposite.side = member.side == SLT_UPPER ? SLT_LOWER : SLT_UPPER;
    double sign = side_sign(opposite.side);
    model_set_limit(part, opposite,
                    sign * fmin(sign * member_limit(filter->model, member),
                                sign * member_limit(part, opposite)));
    Answer *solved = solve_part(filter, part);
    pool_adopt(pool, solved->pool);
    return solved->shown.status == SLT_OPTIMAL ? solved->shown.x : NULL;
}

/* Marks the member as needed, and with it those that its point leads to. */
static void keep_with_point(DeletionFilter *filter, Pool *scratch, int needed, const double *x)
{
    Pool *pool = filter->answer->pool;
    filter->points_without[needed] = COPY(pool, double, x, filter->model->info.variable_count);
    MemberList members = remaining_members(scratch, filter);
    double **points = NEW(scratch, double *, members.count);
    int *places = NEW(scratch, int, members.count), known = 0;
    for (int k = 0, count = 0; k < filter->members.count; k++) {
        known = k == needed ? count : known;
        if (filter->states[k] != DELETED) {
            points[count] = filter->points_without[k];
            places[count++] = k;
        }
    }
    if (!rows_have_oracle(filter->model)) {
        rotate_points(pool, filter->model, members, points, known, &filter->job);
    }
    for (int i = 0; i < members.count; i++) {
        filter->points_without[places[i]] = points[i];
        filter->states[places[i]] = points[i] ? NEEDED : filter->states[places[i]];
    }
}

/* Deletes the group if the rest is infeasible. A lone member that is needed gets its point. */
static bool try_deleting(DeletionFilter *filter, IntList group)
{
    Pool *scratch = pool_new(filter->pool);
    set_states(filter, group, DELETED);
    Model *part = remaining_model(scratch, filter);
    const double *x = group.count > 1
                          ? NULL
                          : irreducibility_witness(scratch, filter->model, part,
                                                   filter->members.items[group.items[0]],
                                                   filter->excess, &filter->job);
    if (!x) {
        Answer *solved = solve_part(filter, part);
        if (solved->shown.status == SLT_INFEASIBLE && adopt_proof(filter, part, solved)) {
            pool_free(scratch);
            return true;
        }
        pool_adopt(scratch, solved->pool);
        x = solved->shown.status == SLT_OPTIMAL ? solved->shown.x : NULL;
        Member member = filter->members.items[group.items[0]];
        if (!x && group.count == 1 && lost_convexity(filter, solved) &&
            !(x = point_beyond(filter, scratch, part, member)) && !stopped(filter)) {
            answer_warn(
                filter->answer, "a %s of '%s' stays in the conflict because convexity rests on it",
                member.kind == SLT_BOUND ? "bound" : "side", member_name(filter->model, member));
        }
    }
    set_states(filter, group, group.count == 1 ? NEEDED : UNTESTED);
    if (x && group.count == 1) {
        keep_with_point(filter, scratch, group.items[0], x);
    }
    pool_free(scratch);
    return false;
}

/* Deletes what it can of the group, halving it where it cannot go as a whole. */
static void delete_group(DeletionFilter *filter, IntList group)
{
    int count = 0;
    for (int k = 0; k < group.count; k++) {
        if (filter->states[group.items[k]] == UNTESTED) {
            group.items[count++] = group.items[k];
        }
    }
    group.count = count;
    if (count == 0 || stopped(filter) || try_deleting(filter, group) || count == 1) {
        return;
    }
    delete_group(filter, (IntList){.items = group.items, .count = count / 2});
    delete_group(filter, (IntList){.items = group.items + count / 2, .count = count - count / 2});
}

/* A nonlinear member's multiplier is small where its slope is steep, so it counts with that slope.
 */
static double share_in_proof(const DeletionFilter *filter, Member member)
{
    if (member.kind == SLT_BOUND || member.multiplier == 0 ||
        filter->model->constraints[member.index].linear ||
        function_has_oracle(&filter->model->bodies[member.index])) {
        return member.multiplier;
    }
    Pool *scratch = pool_new(filter->pool);
    Tape *tape = tape_within(scratch, &filter->model->bodies[member.index], filter->model);
    int count;
    tape_support(tape, &count);
    double *gradient = NEW(scratch, double, count);
    double slope = isnan(tape_gradient(tape, filter->proof->shown.x, gradient))
                       ? 1
                       : largest_entry(gradient, count);
    pool_free(scratch);
    return member.multiplier * fmax(slope, 1);
}

static void delete_idle_members(DeletionFilter *filter)
{
    double largest = 0;
    for (int k = 0; k < filter->members.count; k++) {
        largest = fmax(largest, filter->members.items[k].multiplier);
    }
    IntList idle = {0};
    for (int k = 0; k < filter->members.count; k++) {
        if (filter->states[k] == UNTESTED &&
            share_in_proof(filter, filter->members.items[k]) <= IDLE_SHARE * largest) {
            PUSH(filter->pool, idle, k);
        }
    }
    delete_group(filter, idle);
    pool_release(idle.items);
}

/* Constraints go before bounds, since each takes idle bounds with it, and small multipliers go
 * first, since they cost the least excess. */
static int compare_deletion_order(const void *first, const void *second, void *context)
{
    const Member *a = (const Member *)context + *(const int *)first;
    const Member *b = (const Member *)context + *(const int *)second;
    return a->kind != b->kind               ? (int)a->kind - (int)b->kind
           : a->multiplier != b->multiplier ? (a->multiplier < b->multiplier ? -1 : 1)
                                            : *(const int *)first - *(const int *)second;
}

/* The groups double while they can be deleted, and halve when they cannot. In a large model the
 * members come in long chains that stand or fall together, so after one that is needed the next is
 * drawn at random: that soon meets a chain that can go. */
static void filter_members(DeletionFilter *filter)
{
    delete_idle_members(filter);
    int *untested = NEW(filter->pool, int, filter->members.count);
    Random random = {0};
    bool was_needed = false;
    for (int size = 1; !stopped(filter);) {
        int count = 0;
        for (int k = 0; k < filter->members.count; k++) {
            if (filter->states[k] == UNTESTED) {
                untested[count++] = k;
            }
        }
        if (count == 0 || (double)count * filter->model->info.variable_count > MOST_ENTRIES) {
            return;
        }
        qsort_r(untested, count, sizeof *untested, compare_deletion_order, filter->members.items);
        size = size < count ? size : count;
        int first = was_needed && count > FEW_MEMBERS ? random_below(&random, count) : 0;
        bool deleted = try_deleting(filter, (IntList){.items = untested + first, .count = size});
        was_needed = !deleted && size == 1;
        if (deleted) {
            delete_idle_members(filter);
            size *= 2;
        } else {
            size = (size + 1) / 2;
        }
    }
}

/* A solve that reached no verdict often does on the smaller set that is left at the end. */
static void retry_unsettled(DeletionFilter *filter)
{
    for (int k = 0; k < filter->members.count && !stopped(filter); k++) {
        if (filter->states[k] == NEEDED && !filter->points_without[k]) {
            try_deleting(filter, (IntList){.items = &k, .count = 1});
        }
    }
}

/* The members are in the model's order already, so their points stay beside them. */
static Conflict *conflict_of_filter(DeletionFilter *filter)
{
    Pool *pool = filter->answer->pool;
    Conflict *conflict =
        conflict_new(pool, remaining_members(filter->pool, filter), filter->excess);
    conflict->certificate = certificate_copy(pool, filter->model, filter->proof->violation_proof);
    conflict->points_without = NEW(pool, double *, conflict->shown.member_count);
    conflict->shown.irreducible = true;
    for (int k = 0, kept = 0; k < filter->members.count; k++) {
        if (filter->states[k] != DELETED) {
            conflict->points_without[kept++] = filter->points_without[k];
            conflict->shown.irreducible &= filter->points_without[k] != NULL;
        }
    }
    /* The points are stored without their zeros. */
    const bool *used = variables_of_members(filter->pool, filter->model, conflict->shown.members,
                                            conflict->shown.member_count);
    for (int k = 0; k < conflict->shown.member_count; k++) {
        for (int j = 0; conflict->points_without[k] && j < filter->model->info.variable_count;
             j++) {
            conflict->points_without[k][j] = used[j] ? conflict->points_without[k][j] : 0;
        }
    }
    scale_multipliers(filter->model, conflict);
    return conflict;
}

static IisResult search_with(DeletionFilter *filter)
{
    Model *whole = remaining_model(filter->pool, filter);
    Answer *solved = solve_part(filter, whole);
    const slt_answer *shown = &solved->shown;
    IisResult found = {0};
    if (shown->status == SLT_OPTIMAL) {
        found.x = COPY(filter->answer->pool, double, shown->x, whole->info.variable_count);
    }
    if ((shown->status == SLT_INFEASIBLE || shown->marginal) &&
        adopt_proof(filter, whole, solved)) {
        /* A near-conflict stays as its proof gives it: within the tolerance, any part holds. */
        if (!found.x) {
            filter_members(filter);
            retry_unsettled(filter);
        }
        found.conflict = conflict_of_filter(filter);
    }
    return found;
}

IisResult deletion_filter(Answer *answer, const Model *model, const Job *job)
{
    Pool *pool = pool_new(answer->pool);
    DeletionFilter filter = {.pool = pool, .answer = answer, .model = model, .job = *job};
    filter.members = model_members(pool, model);
    filter.states = NEW(pool, MemberState, filter.members.count);
    filter.points_without = NEW(pool, double *, filter.members.count);
    IisResult found = search_with(&filter);
    if (!found.x && !found.conflict && !stopped(&filter)) {
        /* The linear rows may leave no room in a function's domain, where its cuts come from. */
        filter.soft_rows = true;
        found = search_with(&filter);
    }
    pool_free(pool);
    return found;
}
