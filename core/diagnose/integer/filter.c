/* The deletion filter (Chinneck and Dravnieks, 1991; for integers Guieu and Chinneck, 1999): leave
 * members out, and if the rest still has no integer point they stay out. Here they go in blocks,
 * which double after a success and halve after a failure, and a refutation's core drops the rows
 * that it did not use. Rows are tried before bounds, which gives conflicts of fewer rows. */
#include "diagnose/integer/filter.h"

#include "diagnose/conflict/iis.h"
#include "method/integer_search.h"
#include "model/integer.h"

/* One test gets at most this share of the work that is left, or of the time limit. */
static const double TEST_SHARE = 0.2;
/* Without a bound, a few rows can be a hard lattice problem. So the test of a bound gets this much
 * work, and this many times that of the hardest test that has ended. */
static const double BOUND_TEST_WORK = USUAL_WORK / 20, BOUND_TEST_FACTOR = 10;
/* The points are not kept if they would hold more numbers than this. */
static const double MOST_POINT_ENTRIES = 2e8;

typedef struct IntegerFilter {
    Pool *pool, *part_pool;
    const Model *model;
    const Job *job;
    MemberList members; /* those before `settled` are kept */
    int settled;
    TermList *witnesses; /* for each settled member, the nonzeros of a point without it */
    bool undecided;      /* some member was kept because its test did not end */
    IntegerPart part;    /* its members are in step with `members` */
    int part_size;       /* how many they were when it was made */
    double *hint;
    double hardest; /* the work of the longest test that has ended */
} IntegerFilter;

static void make_part(IntegerFilter *filter)
{
    pool_free(filter->part_pool);
    filter->part_pool = pool_new(filter->pool);
    filter->part = integer_part(filter->part_pool, filter->model, filter->members.items,
                                filter->members.count);
    filter->part_size = filter->members.count;
    filter->hint = NULL;
}

static void set_present(IntegerFilter *filter, int k, bool present)
{
    Member member = filter->members.items[k];
    set_integer_limit(filter->part.model, filter->part.members.items[k],
                      present ? integer_limit(filter->model, member)
                              : side_sign(member.side) * INFINITY);
}

/* Drops the next `count` members, the rows outside the core, and the bounds of variables that the
 * core does not hold. */
static void drop(IntegerFilter *filter, Pool *pool, int count, IntList core)
{
    const Model *part = filter->part.model;
    bool *rows = NEW(pool, bool, part->info.constraint_count);
    bool *columns = NEW(pool, bool, part->info.variable_count);
    for (int k = 0; k < core.count; k++) {
        rows[core.items[k]] = true;
    }
    MemberList used = members_of_rows(pool, part, core);
    for (int k = 0; k < used.count; k++) {
        if (used.items[k].kind == SLT_BOUND) {
            columns[used.items[k].index] = true;
        }
    }
    int kept = filter->settled;
    for (int k = filter->settled + count; k < filter->members.count; k++) {
        Member member = filter->part.members.items[k];
        bool binary =
            member.kind == SLT_BOUND && variable_is_binary(&part->variables[member.index]);
        if (binary || (member.kind == SLT_BOUND ? columns : rows)[member.index]) {
            filter->members.items[kept] = filter->members.items[k];
            filter->part.members.items[kept++] = member;
        } else {
            set_present(filter, k, false);
        }
    }
    filter->members.count = kept;
    if (2 * kept < filter->part_size) {
        make_part(filter);
    }
}

static void settle(IntegerFilter *filter, const double *x)
{
    TermList *witness = &filter->witnesses[filter->settled++];
    filter->undecided = filter->undecided || !x;
    for (int j = 0; x && j < filter->part.columns.count; j++) {
        if (x[j] != 0) {
            PUSH(filter->pool, *witness, (Term){filter->part.columns.items[j], x[j]});
        }
    }
    if (x) {
        pool_release(filter->hint);
        filter->hint = COPY(filter->part_pool, double, x, filter->part.columns.count);
    }
}

static double work_for_test(const IntegerFilter *filter, int count)
{
    double timed = filter->job->settings.time_limit * ENTRIES_A_SECOND;
    double share = TEST_SHARE * fmin(work_left(filter->job->watch), timed);
    bool bound = filter->members.items[filter->settled + count - 1].kind == SLT_BOUND;
    return bound && isinf(timed)
               ? fmin(share, BOUND_TEST_WORK + BOUND_TEST_FACTOR * filter->hardest)
               : share;
}

/* Tests the rest without the next `count` members. True if they could go. */
static bool try_without(IntegerFilter *filter, int count)
{
    Pool *scratch = pool_new(filter->pool);
    Watch *watch = filter->job->watch;
    for (int k = 0; k < count; k++) {
        set_present(filter, filter->settled + k, false);
    }
    double start = work_done(watch);
    double limit = work_cap(watch, work_for_test(filter, count));
    IntegerResult result = integer_search(scratch, filter->part.model,
                                          (IntegerGoal){.hint = filter->hint}, filter->job);
    watch_lift_limit(watch, limit);
    filter->hardest = fmax(filter->hardest, result.outcome ? work_done(watch) - start : 0);
    if (result.outcome == OUTCOME_INFEASIBLE) {
        drop(filter, scratch, count, result.core);
    } else {
        for (int k = 0; k < count; k++) {
            set_present(filter, filter->settled + k, true);
        }
        if (count == 1) {
            settle(filter, result.x);
        }
    }
    pool_free(scratch);
    return result.outcome == OUTCOME_INFEASIBLE;
}

static double **points_without(Pool *pool, const IntegerFilter *filter,
                               const slt_conflict *conflict)
{
    int count = filter->members.count;
    double **points = NEW(pool, double *, count);
    for (int k = 0; k < count; k++) {
        Member member = filter->members.items[k];
        int place = 0;
        for (const Member *other = conflict->members;
             other->kind != member.kind || other->index != member.index ||
             other->side != member.side;
             other++) {
            place++;
        }
        points[place] = NEW(pool, double, filter->model->info.variable_count);
        for (int i = 0; i < filter->witnesses[k].count; i++) {
            Term value = filter->witnesses[k].items[i];
            points[place][value.variable] = value.coefficient;
        }
    }
    return points;
}

Conflict *integer_iis(Pool *pool, const Model *model, IntList rows, const Job *job)
{
    Pool *scratch = pool_new(pool);
    IntegerFilter filter = {scratch,     NULL, model, job, members_of_rows(scratch, model, rows),
                            .settled = 0};
    filter.witnesses = NEW(scratch, TermList, filter.members.count);
    make_part(&filter);
    for (int block = 1; filter.settled < filter.members.count && !work_is_over(job->watch);) {
        int left = filter.members.count - filter.settled;
        block = block < left ? block : left;
        block = try_without(&filter, block) ? 2 * block : (block + 1) / 2;
    }
    Conflict *conflict = conflict_new(pool, filter.members, NAN);
    conflict->shown.integer = true;
    conflict->shown.irreducible = filter.settled == filter.members.count && !filter.undecided;
    if (conflict->shown.irreducible &&
        (double)filter.members.count * model->info.variable_count <= MOST_POINT_ENTRIES) {
        conflict->points_without = points_without(pool, &filter, &conflict->shown);
    }
    pool_free(scratch);
    return conflict;
}
