/* Memory in a tree of pools. Freeing a pool frees its blocks and its children, so an error path
 * needs no code of its own. Allocation never returns NULL: it calls fail() (see guard.h). */
#ifndef BASE_POOL_H
#define BASE_POOL_H

#include <stddef.h>

typedef struct Pool Pool;

Pool *pool_new(Pool *parent);
void pool_free(Pool *pool);
/* Moves a pool under another parent. With NULL it outlives the current call. */
void pool_adopt(Pool *parent, Pool *child);
/* Calls release(resource) when the pool is freed, latest first; at once if this call fails. */
void pool_defer(Pool *pool, void (*release)(void *), void *resource);

/* Zeroed. */
__attribute__((returns_nonnull)) void *pool_alloc(Pool *pool, size_t count, size_t size);
__attribute__((returns_nonnull)) void *pool_copy(Pool *pool, const void *source, size_t count,
                                                 size_t size);
/* The block is NULL or from this pool. Added bytes are not zeroed. */
__attribute__((returns_nonnull)) void *pool_resize(Pool *pool, void *block, size_t count,
                                                   size_t size);
/* Frees one block early. */
void pool_release(void *block);

char *pool_string(Pool *pool, const char *text);
char *pool_substring(Pool *pool, const char *text, size_t length);

#define NEW(pool, Type, count) ((Type *)pool_alloc(pool, (size_t)(count), sizeof(Type)))
#define COPY(pool, Type, source, count)                                                            \
    ((Type *)pool_copy(pool, source, (size_t)(count), sizeof(Type)))
#define LENGTH(array) ((int)(sizeof(array) / sizeof((array)[0])))

/* A growable array; all zeros is an empty one. Always push with the same pool. */
#define LIST(Type)                                                                                 \
    struct {                                                                                       \
        Type *items;                                                                               \
        int count, capacity;                                                                       \
    }

/* Appends a value, which must not read the list itself: growing moves its items. */
#define PUSH(pool, list, ...)                                                                      \
    ((list).items =                                                                                \
         list_reserve(pool, (list).items, (list).count, &(list).capacity, sizeof *(list).items),   \
     (list).items[(list).count] = (__VA_ARGS__), (void)(list).count++)

/* Makes room for so many items in all, which spares a large list its moves. */
#define RESERVE(pool, list, wanted)                                                                \
    ((list).items = list_grow(pool, (list).items, wanted, &(list).capacity, sizeof *(list).items))

__attribute__((returns_nonnull)) void *list_grow(Pool *pool, void *items, long wanted,
                                                 int *capacity, size_t size);

/* Makes room for one more. */
static inline void *list_reserve(Pool *pool, void *items, int count, int *capacity, size_t size)
{
    return items && count < *capacity
               ? items
               : list_grow(pool, items, count < 2 ? 4 : 2L * count, capacity, size);
}

typedef LIST(int) IntList;
typedef LIST(double) DoubleList;

#endif
