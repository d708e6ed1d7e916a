#include "diagnose/conflict/linear/region.h"

#include "base/heap.h"

#include <math.h>

typedef struct RegionSearch {
    Pool *scratch;
    const LinearSystem *system;
    const double *violations;
    Heap frontier;
    IntList marked_rows, marked_columns;
} RegionSearch;

static void reach_row(RegionSearch *growth, int row, double key)
{
    const LinearSystem *system = growth->system;
    if (!system->row_marks[row] && row_is_live(&system->rows[row])) {
        system->row_marks[row] = 1;
        PUSH(growth->scratch, growth->marked_rows, row);
        heap_push(&growth->frontier, key, row);
    }
}

/* A step through a long column or into a long row says little about nearness, and counts as far. */
static void reach_neighbours(RegionSearch *growth, const Row *row, double distance)
{
    const LinearSystem *system = growth->system;
    for (int k = 0; k < row->term_count; k++) {
        int j = row->terms[k].variable;
        if (system->column_marks[j]) {
            continue;
        }
        system->column_marks[j] = 1;
        PUSH(growth->scratch, growth->marked_columns, j);
        const int *starts = &system->by_column.starts[j];
        for (int at = starts[0]; at < starts[1]; at++) {
            int next = system->by_column.indices[at];
            double step = starts[1] - starts[0] + system->rows[next].term_count;
            bool violated = growth->violations && growth->violations[next] > 0;
            reach_row(growth, next, violated ? -growth->violations[next] : distance + step);
        }
    }
}

static bool take_room(const LinearSystem *system, const Row *row, RegionSize *room)
{
    if (row->term_count >= room->entries) {
        return false;
    }
    int columns = 0;
    for (int k = 0; k < row->term_count; k++) {
        columns += !system->column_marks[row->terms[k].variable];
    }
    if (columns > room->columns) {
        return false;
    }
    room->entries -= 1 + row->term_count;
    room->columns -= columns;
    return true;
}

IntList grow_region(Pool *pool, const LinearSystem *system, IntList seeds, const double *violations,
                    RegionSize room)
{
    Pool *scratch = pool_new(pool);
    RegionSearch growth = {.scratch = scratch, .system = system, .violations = violations};
    growth.frontier.pool = scratch;
    for (int i = 0; i < seeds.count; i++) {
        reach_row(&growth, seeds.items[i], -INFINITY);
    }
    IntList region = {0};
    while (growth.frontier.count > 0) {
        HeapItem item = heap_pop(&growth.frontier);
        const Row *row = &system->rows[item.index];
        if (item.key == -INFINITY || take_room(system, row, &room)) {
            PUSH(pool, region, item.index);
            reach_neighbours(&growth, row, fmax(item.key, 0));
        }
    }
    for (int i = 0; i < growth.marked_rows.count; i++) {
        system->row_marks[growth.marked_rows.items[i]] = 0;
    }
    for (int j = 0; j < growth.marked_columns.count; j++) {
        system->column_marks[growth.marked_columns.items[j]] = 0;
    }
    pool_free(scratch);
    return region;
}

Subsystem region_around(Pool *pool, const LinearSystem *system, MemberList members, RegionSize room)
{
    IntList seeds = {0};
    for (int i = 0; i < members.count; i++) {
        if (members.items[i].kind == SLT_CONSTRAINT) {
            PUSH(pool, seeds, members.items[i].index);
        }
    }
    return subsystem_of(pool, system, grow_region(pool, system, seeds, NULL, room));
}
