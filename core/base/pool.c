#include "base/pool.h"

#include "base/guard.h"

#include <limits.h>
#include <stdalign.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* The head of every block, and a link in a circular list. */
typedef struct Link {
    alignas(max_align_t) struct Link *previous;
    struct Link *next;
} Link;

typedef struct Deferred {
    struct Deferred *earlier;
    void (*release)(void *);
    void *resource;
} Deferred;

struct Pool {
    Link siblings; /* first, so that a link in `children` is its pool */
    Link children, blocks;
    Deferred *deferred;
};

static void ring_init(Link *link)
{
    link->previous = link;
    link->next = link;
}

static void ring_insert(Link *ring, Link *link)
{
    link->previous = ring;
    link->next = ring->next;
    ring->next->previous = link;
    ring->next = link;
}

static void ring_remove(Link *link)
{
    link->previous->next = link->next;
    link->next->previous = link->previous;
    ring_init(link);
}

Pool *pool_new(Pool *parent)
{
    Pool *pool = calloc(1, sizeof *pool);
    if (!pool) {
        fail_out_of_memory();
    }
    ring_init(&pool->siblings);
    ring_init(&pool->children);
    ring_init(&pool->blocks);
    pool_adopt(parent, pool);
    return pool;
}

void pool_free(Pool *pool)
{
    if (!pool) {
        return;
    }
    ring_remove(&pool->siblings);
    /* Children go first: they may borrow from the resources of their parent. */
    while (pool->children.next != &pool->children) {
        // NOLINTNEXTLINE(clang-analyzer-unix.Malloc): a freed child has unlinked itself
        pool_free((Pool *)pool->children.next);
    }
    while (pool->deferred) {
        Deferred *deferred = pool->deferred;
        pool->deferred = deferred->earlier;
        deferred->release(deferred->resource);
        free(deferred);
    }
    for (Link *block = pool->blocks.next; block != &pool->blocks;) {
        Link *next = block->next;
        free(block);
        block = next;
    }
    free(pool);
}

void pool_adopt(Pool *parent, Pool *child)
{
    ring_remove(&child->siblings);
    if (parent) {
        ring_insert(&parent->children, &child->siblings);
    }
}

void pool_defer(Pool *pool, void (*release)(void *), void *resource)
{
    Deferred *deferred = malloc(sizeof *deferred);
    if (!deferred) {
        release(resource);
        fail_out_of_memory();
    }
    *deferred = (Deferred){pool->deferred, release, resource};
    pool->deferred = deferred;
}

static size_t block_bytes(size_t count, size_t size)
{
    if (size != 0 && count > (PTRDIFF_MAX - sizeof(Link)) / size) {
        fail_out_of_memory();
    }
    return sizeof(Link) + count * size;
}

void *pool_alloc(Pool *pool, size_t count, size_t size)
{
    Link *block = calloc(1, block_bytes(count, size));
    if (!block) {
        fail_out_of_memory();
    }
    ring_insert(&pool->blocks, block);
    return block + 1;
}

void *pool_copy(Pool *pool, const void *source, size_t count, size_t size)
{
    void *copy = pool_resize(pool, NULL, count, size);
    if (count > 0) {
        memcpy(copy, source, count * size);
    }
    return copy;
}

void *pool_resize(Pool *pool, void *block, size_t count, size_t size)
{
    Link *moved = realloc(block ? (Link *)block - 1 : NULL, block_bytes(count, size));
    if (!moved) {
        fail_out_of_memory();
    }
    if (block) {
        moved->previous->next = moved;
        moved->next->previous = moved;
    } else {
        ring_insert(&pool->blocks, moved);
    }
    return moved + 1;
}

void pool_release(void *block)
{
    if (block) {
        Link *link = (Link *)block - 1;
        ring_remove(link);
        free(link);
    }
}

char *pool_string(Pool *pool, const char *text)
{
    return pool_copy(pool, text, strlen(text) + 1, 1);
}

char *pool_substring(Pool *pool, const char *text, size_t length)
{
    char *copy = pool_resize(pool, NULL, length + 1, 1);
    memcpy(copy, text, length);
    copy[length] = '\0';
    return copy;
}

void *list_grow(Pool *pool, void *items, long wanted, int *capacity, size_t size)
{
    if (items && wanted <= *capacity) {
        return items;
    }
    if (wanted > INT_MAX) {
        fail_out_of_memory();
    }
    items = pool_resize(pool, items, (size_t)wanted, size);
    *capacity = (int)wanted;
    return items;
}
