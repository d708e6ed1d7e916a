#include "base/heap.h"

#include <stdbool.h>

static bool precedes(HeapItem first, HeapItem second)
{
    return first.key < second.key || (first.key == second.key && first.index < second.index);
}

void heap_push(Heap *heap, double key, int index)
{
    HeapItem item = {key, index};
    PUSH(heap->pool, *heap, item);
    int at = heap->count - 1;
    for (; at > 0 && precedes(item, heap->items[(at - 1) / 2]); at = (at - 1) / 2) {
        heap->items[at] = heap->items[(at - 1) / 2];
    }
    heap->items[at] = item;
}

HeapItem heap_pop(Heap *heap)
{
    HeapItem *items = heap->items;
    HeapItem least = items[0];
    HeapItem last = items[--heap->count];
    int at = 0;
    for (int child = 1; child < heap->count; child = 2 * at + 1) {
        child += child + 1 < heap->count && precedes(items[child + 1], items[child]);
        if (!precedes(items[child], last)) {
            break;
        }
        items[at] = items[child];
        at = child;
    }
    items[at] = last;
    return least;
}
