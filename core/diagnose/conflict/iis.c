#include "diagnose/conflict/iis.h"

#include <stdlib.h>

static int compare_members(const void *first, const void *second)
{
    const Member *a = first;
    const Member *b = second;
    return a->kind != b->kind     ? (int)a->kind - (int)b->kind
           : a->index != b->index ? a->index - b->index
                                  : (int)a->side - (int)b->side;
}

Conflict *conflict_new(Pool *pool, MemberList members, double excess)
{
    Conflict *conflict = NEW(pool, Conflict, 1);
    conflict->shown = (slt_conflict){
        .member_count = members.count,
        .members = COPY(pool, Member, members.items, members.count),
        .excess = excess,
    };
    qsort(conflict->shown.members, members.count, sizeof(Member), compare_members);
    return conflict;
}

bool misses_decisively(const Member *members, int count, double excess, double tolerance)
{
    double total = 0;
    for (int i = 0; i < count; i++) {
        total += members[i].multiplier;
    }
    return excess > tolerance * total;
}
