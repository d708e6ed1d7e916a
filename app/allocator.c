/* Page faults can take half of a large solve. So freed memory is kept for the next subproblem, and
 * the heap asks for huge pages. */
#include "allocator.h"

#include <malloc.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef __GLIBC__
enum {
    HUGE_PAGE = 2 << 20,
    HUGE_HEAP = 512 << 20, /* addresses only, until they are used */
    KEPT_FREE = 640 << 20,
    LARGEST_HEAP_BLOCK = 32 << 20,
    USUAL_PADDING = 128 << 10,
};

/* A small model never gets past the first pages, which stay small. */
static void reserve_huge_pages(void)
{
    char *start = sbrk(0);
    mallopt(M_TOP_PAD, HUGE_HEAP);
    void *volatile block = malloc(HUGE_PAGE);
    free(block);
    mallopt(M_TOP_PAD, USUAL_PADDING);
    char *end = sbrk(0);
    if (end - start >= HUGE_HEAP) {
        start += 2L * HUGE_PAGE - (uintptr_t)start % HUGE_PAGE;
        madvise(start, (size_t)(end - start), MADV_HUGEPAGE);
    }
}

static bool is_unlimited(int resource)
{
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur == RLIM_INFINITY;
}
#endif

void tune_allocator(void)
{
#ifdef __GLIBC__
    mallopt(M_TRIM_THRESHOLD, KEPT_FREE);
    mallopt(M_MMAP_THRESHOLD, LARGEST_HEAP_BLOCK);
    if (is_unlimited(RLIMIT_AS) && is_unlimited(RLIMIT_DATA)) {
        reserve_huge_pages();
    }
#endif
}
