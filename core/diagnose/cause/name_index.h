/* Names read as a family and subscripts, however they are spelled: flow[north,3], flow(north_3),
 * flow_north_3 or FLOW3. */
#ifndef DIAGNOSE_CAUSE_NAME_INDEX_H
#define DIAGNOSE_CAUSE_NAME_INDEX_H

#include "base/hash_table.h"
#include "model/model.h"

enum { MOST_SUBSCRIPTS = 12 };

/* A bit for each position among a name's subscripts. */
typedef unsigned Positions;

typedef struct IndexedName {
    int family;       /* its members have one stem and equally many subscripts */
    int rank;         /* within the family, in the model's order */
    int count, first; /* its subscripts are so many from here on */
} IndexedName;

/* The names of a model's constraints, or those of its variables. */
typedef struct NameIndex {
    int count;
    IndexedName *names;
    LIST(uint64_t) subscripts;
    LIST(IntList) families;
    HashTable by_subscripts;
    bool *entered; /* for each family, whether that table has its members yet */
} NameIndex;

NameIndex name_index_new(Pool *pool, const Model *model, slt_kind kind);
/* Where two members of a family differ. */
Positions differing_positions(const NameIndex *index, int first, int second);
/* The same for all members of a family that differ only at these positions. */
uint64_t series_hash(const NameIndex *index, int member, Positions varying);

/* What is to `to` as `name` is to `from`, or -1: stock[4] is to balance[5] as stock[1] is to
 * balance[2]. `from` and `to` are of one family in `owners`. */
int analogous_name(NameIndex *index, int name, const NameIndex *owners, int from, int to);

#endif
