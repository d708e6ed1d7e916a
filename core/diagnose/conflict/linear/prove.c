#include "diagnose/conflict/linear/prove.h"

#include "certificate/exact/exact.h"
#include "diagnose/conflict/linear/region.h"
#include "model/submodel.h"

#include <math.h>

/* The rows around a candidate that the rational dual simplex method may bring in. */
static const RegionSize PIVOT_REGION = {.entries = 5000, .columns = 500};

static Conflict *exact_conflict(Pool *pool, MemberList members, double excess)
{
    Conflict *conflict = conflict_new(pool, members, excess);
    conflict->shown.irreducible = conflict->shown.exact = true;
    return conflict;
}

Conflict *prove_crossing(Pool *pool, const Model *model, slt_kind kind, int index)
{
    Member sides[] = {{kind, SLT_LOWER, index, 1}, {kind, SLT_UPPER, index, 1}};
    MemberList members = {.items = sides, .count = LENGTH(sides)};
    double excess;
    return exact_reduce(pool, model, &members, &excess, NULL) == EXACT_IRREDUCIBLE
               ? exact_conflict(pool, members, excess)
               : NULL;
}

/* `taken` has a bit for each side that is in the list already. */
static void add_other_sides(Pool *pool, const LinearSystem *system, Member member, int *taken,
                            MemberList *members)
{
    for (member.side = SLT_LOWER; member.side <= SLT_UPPER; member.side++) {
        if (!(*taken & 1 << member.side) && isfinite(*system_limit(system, member))) {
            PUSH(pool, *members, member);
        }
    }
    *taken = 0;
}

/* The given members, then every other side and bound around them with a multiplier of 0. */
static MemberList with_neighbours(Pool *pool, const LinearSystem *system, MemberList given)
{
    Subsystem part = region_around(pool, system, given, PIVOT_REGION);
    MemberList members = {0};
    for (int k = 0; k < given.count; k++) {
        Member member = given.items[k];
        PUSH(pool, members, member);
        (member.kind == SLT_BOUND ? system->column_marks : system->row_marks)[member.index] |=
            1 << member.side;
    }
    for (int k = 0; k < part.rows.count; k++) {
        Member row = {.kind = SLT_CONSTRAINT, .index = part.rows.items[k]};
        add_other_sides(pool, system, row, &system->row_marks[row.index], &members);
    }
    for (int k = 0; k < part.columns.count; k++) {
        Member bound = {.kind = SLT_BOUND, .index = part.columns.items[k]};
        add_other_sides(pool, system, bound, &system->column_marks[bound.index], &members);
    }
    return members;
}

Conflict *prove_candidate(Pool *pool, const LinearSystem *system, const Candidate *candidate,
                          bool *abandoned)
{
    Pool *scratch = pool_new(pool);
    const Model *model = system->model;
    double excess;
    MemberList members = candidate->members;
    members.items = COPY(scratch, Member, members.items, members.count);
    ExactFinding finding = exact_reduce(scratch, model, &members, &excess, system->watch);
    MemberList full = candidate_in_full(scratch, system, candidate);
    if (finding == EXACT_NOT_PROVED && full.count != members.count) {
        members = full;
        finding = exact_reduce(scratch, model, &members, &excess, system->watch);
    }
    if (finding == EXACT_NOT_PROVED) {
        members = with_neighbours(scratch, system, full);
        finding = exact_dual_simplex(scratch, model, &members, &excess, system->watch);
    }
    *abandoned = finding == EXACT_ABANDONED;
    Conflict *conflict =
        finding == EXACT_IRREDUCIBLE ? exact_conflict(pool, members, excess) : NULL;
    pool_free(scratch);
    return conflict;
}

Conflict *prove_numerically(Pool *pool, const Model *model, const Candidate *candidate)
{
    MemberList members = candidate->members;
    Certificate certificate = {
        .members = certificate_rows(pool, model, &(Certificate){.members = members})};
    Pool *scratch = pool_new(pool);
    Model *part = model_of_members(scratch, model, members.items, members.count);
    bool proved = certificate_violation_bound(scratch, part, &certificate, true, NULL) > 0;
    pool_free(scratch);
    if (!proved) {
        return NULL;
    }
    Conflict *conflict = conflict_new(pool, members, candidate->excess);
    conflict->certificate = certificate;
    return conflict;
}
