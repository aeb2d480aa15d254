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
    LEAST_HOLE = 12 * KIB_WORDS,
    HOLES_AT_ONCE = 256,
    KEPT_TOP = 16 * KIB_WORDS,

    SMALL_STEP_BYTES = 8192, /* a larger block may never be touched, and is left to its owner */
    AHEAD_SHARE = 256,       /* of the heap */
    MOST_AHEAD = 128 * KIB_WORDS
};

/* For the whole pages between two words. */
static bool advise(size_t from, size_t to, int advice)
{
    size_t page = mem_pagesize() / WORD_BYTES;
    int saved = errno;

    from = round_up(from, page);
    to &= ~(page - 1);
    bool taken = from >= to || madvise(&hybrid.word[from], (to - from) * WORD_BYTES, advice) == 0;
    errno = saved;
    return taken;
}

void pages_fetch_ahead(size_t old_end, size_t bytes)
{
    static bool refused;
    size_t ahead = smaller(hybrid.end / AHEAD_SHARE, MOST_AHEAD);

    if (bytes <= SMALL_STEP_BYTES && ahead * WORD_BYTES >= mem_pagesize() && !refused &&
        heap_extend(hybrid.end + ahead))
        refused = !advise(old_end, hybrid.end, MADV_POPULATE_WRITE);
}

/* The tags at a hole's two ends stay. */
static void drop_hole(block_t block)
{
    advise(block + MARK + 1, block + block_size(block) - 1, MADV_DONTNEED);
    set_word(block + MARK, 1);
}

/* Largest first. A block enters its bin at the front, so each list can be left at the first one
 * that is marked. */
void pages_drop_holes(void)
{
    size_t left = HOLES_AT_ONCE;
    for (size_t bin = BIN_COUNT - 1; bin >= bin_for(LEAST_HOLE); bin--)
        for (block_t block = bin_first(bin);
             block != NO_BLOCK && !word_at(block + MARK) && left > 0;
             block = word_at(block + NEXT), left--)
            drop_hole(block);
}

void pages_drop_top(void)
{
    size_t end = round_up(hybrid.top + KEPT_TOP, mem_pagesize() / WORD_BYTES);
    if (end >= hybrid.end)
        return;
    mem_sbrk(-(intptr_t)((hybrid.end - end) * WORD_BYTES));
    hybrid.end = end;
    hybrid.drained_at = (uint32_t)end;
}
