/* A priority queue of indices, as a binary heap. Start from `{.pool = pool}`. */
#ifndef BASE_HEAP_H
#define BASE_HEAP_H

#include "base/pool.h"

typedef struct HeapItem {
    double key;
    int index;
} HeapItem;

typedef struct Heap {
    Pool *pool;
    HeapItem *items;
    int count, capacity;
} Heap;

void heap_push(Heap *heap, double key, int index);
/* The item with the least key, and of those the least index. The heap must not be empty. */
HeapItem heap_pop(Heap *heap);

#endif
