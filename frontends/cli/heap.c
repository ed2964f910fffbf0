/* A refresh of a large panel touches some 800 new pages, and in a virtual machine their faults
 * take longer than all the rest of the run. The same memory in huge pages takes a few faults. */
#include "heap.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
#include <malloc.h>

enum { HUGE_PAGE = 2 << 20, HEAP_SIZE = 4 * HUGE_PAGE, USUAL_PAD = 128 << 10 };

void heap_use_huge_pages(void)
{
    /* malloc writes to its heap before that can be advised, so the heap starts one small page
     * short of a huge one. */
    size_t page = sysconf(_SC_PAGESIZE);
    char *start = sbrk(0);
    intptr_t gap = (intptr_t)(-((uintptr_t)start + page) % HUGE_PAGE);
    if (sbrk(gap) != start) {
        return;
    }
    /* Larger blocks stay mappings of their own: they are reserves, and mostly never touched. */
    mallopt(M_MMAP_THRESHOLD, HUGE_PAGE);
    mallopt(M_TRIM_THRESHOLD, 2 * HEAP_SIZE);
    mallopt(M_TOP_PAD, HEAP_SIZE);
    void *volatile first = malloc(1);
    mallopt(M_TOP_PAD, USUAL_PAD);
    madvise(start + gap + page, HEAP_SIZE, MADV_HUGEPAGE);
    free(first);
}

/* A block that is a mapping of its own is faulted in anew for each panel, and its unmapping stops
 * every other core. */
void heap_keep_large_blocks(void)
{
    mallopt(M_MMAP_THRESHOLD, HEAP_SIZE);
}
#else
void heap_use_huge_pages(void) {}
void heap_keep_large_blocks(void) {}
#endif
