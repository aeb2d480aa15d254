#include "pages.h"

#include <errno.h>
#include <sys/mman.h>

#include "hybrid/heap.h"
#include "memlib.h"

#ifndef MADV_POPULATE_WRITE
#define MADV_POPULATE_WRITE 23 /* Linux 5.14 */
#endif

enum {
    KIB_WORDS = 1024 / WORD_BYTES,
    KEPT_TOP = 16 * KIB_WORDS,

    SMALL_STEP_BYTES = 12 * 1024, /* a larger block may never be touched: it is left to its owner */
    AHEAD_SHARE = 256,            /* of the heap, in small pages */
    HUGE_PAGE_BYTES = 2 * 1024 * 1024,
    HUGE_FROM_BYTES = 32 * HUGE_PAGE_BYTES
};

static size_t longest; /* the heap has been, in bytes */

/* For the whole pages between two offsets. */
static bool advise(size_t from, size_t to, int advice)
{
    size_t page = mem_pagesize();
    int saved = errno;

    from = round_up(from, page);
    to &= ~(page - 1);
    bool taken = from >= to || madvise((char *)mem_heap_lo() + from, to - from, advice) == 0;
    errno = saved;
    return taken;
}

/* Lengthens the mapping from `from` to `to` bytes, all resident. A huge page is asked for only for
 * this moment, or the kernel would later fill in again the holes that have been dropped from it. */
static bool fetch(size_t from, size_t to, bool huge)
{
    static bool refused;

    if (refused || mem_sbrk((intptr_t)(to - from)) == (void *)-1)
        return false;
    huge = huge && advise(from, to, MADV_HUGEPAGE);
    refused = !advise(from, to, MADV_POPULATE_WRITE);
    if (huge)
        advise(from, to, MADV_NOHUGEPAGE);
    return true;
}

/* A huge page is taken when it is small beside the heap, or the heap has been that long before. */
static void fetch_ahead(size_t needed)
{
    size_t held = mem_heapsize(), boundary = round_up(held, HUGE_PAGE_BYTES);
    size_t ahead = round_up(needed + needed / AHEAD_SHARE, mem_pagesize());

    if (held >= HUGE_FROM_BYTES || boundary + HUGE_PAGE_BYTES <= longest) {
        bool reached = boundary == held || fetch(held, boundary, false);
        if (reached && needed > boundary)
            fetch(boundary, boundary + HUGE_PAGE_BYTES, true);
    } else if (needed / AHEAD_SHARE >= mem_pagesize()) {
        fetch(held, ahead, false);
    }
}

void *pages_sbrk(intptr_t increment)
{
    size_t end = hybrid.end * WORD_BYTES, needed = end + (size_t)increment;

    if (needed > mem_heapsize() && increment <= SMALL_STEP_BYTES)
        fetch_ahead(needed);
    if (needed > mem_heapsize() && mem_sbrk((intptr_t)(needed - mem_heapsize())) == (void *)-1)
        return (void *)-1;
    longest = larger(longest, needed);
    return (char *)mem_heap_lo() + end;
}

/* The tags at a hole's two ends stay. */
static void drop_hole(block_t block)
{
    advise((block + MARK + 1) * WORD_BYTES, (block + block_size(block) - 1) * WORD_BYTES,
           MADV_DONTNEED);
    set_word(block + MARK, 1);
}

/* A block enters its bin at the front, and this leaves no block of a list unmarked. So each list
 * can be left at the first one that is marked, and every hole costs one visit. */
void pages_drop_holes(size_t least_bytes)
{
    for (size_t bin = bin_for(least_bytes / WORD_BYTES); bin < BIN_COUNT; bin++)
        for (block_t block = bin_first(bin); block != NO_BLOCK && !word_at(block + MARK);
             block = bins_next(block))
            drop_hole(block);
}

void pages_drop_top(void)
{
    size_t end = round_up(hybrid.top + KEPT_TOP, mem_pagesize() / WORD_BYTES);
    if (end >= hybrid.end)
        return;
    mem_sbrk(-(intptr_t)(mem_heapsize() - end * WORD_BYTES));
    hybrid.end = end;
    hybrid.drained_at = (uint32_t)end;
}
