#include "release.h"

#include <errno.h>
#include <sys/mman.h>
#include <time.h>

#include "mappings.h"
#include "memlib.h"

enum {
    KIB_WORDS = 1024 / WORD_BYTES,
    MIB_WORDS = 1024 * KIB_WORDS,
    FIRST_ALLOWANCE = 32 * MIB_WORDS,
    MOST_ALLOWANCE = 128 * MIB_WORDS,
    LEAST_FALL = 2 * MIB_WORDS,
    PATIENCE_SECONDS = 2,

    LEAST_HOLE = 12 * KIB_WORDS,
    HOLES_AT_ONCE = 256,
    KEPT_TOP = 16 * KIB_WORDS,
    PEAK_SHARE = 32, /* a new peak passes the last by this fraction */

    REVIEW_FREES = 4096,
    FREES_PER_MISS = 64 /* with more than this, the program is shedding what it has */
};

struct release_triggers release = {.fall = FIRST_ALLOWANCE};

static size_t allowance = FIRST_ALLOWANCE;
static size_t low, old_high; /* use when memory last went back, and the most before that */
static size_t peak;          /* of the heap's and the mappings' use, when it last counted as new */
static time_t fell_at;       /* when reviews began to find use well below `high`, or 0 */

/* The tags at a hole's two ends stay. */
static void release_hole(block_t block)
{
    size_t page = mem_pagesize();
    uintptr_t from = round_up((uintptr_t)&hybrid.word[block + MARK + 1], page);
    uintptr_t to = (uintptr_t)&hybrid.word[block + block_size(block) - 1] & ~(page - 1);
    int saved = errno;

    if (from < to)
        madvise((void *)from, to - from, MADV_DONTNEED);
    errno = saved;
    set_word(block + MARK, 1);
}

/* Largest first. A block enters its bin at the front, so each list can be left at the first one
 * that is marked. */
static void release_large_holes(void)
{
    size_t left = HOLES_AT_ONCE;
    for (size_t bin = BIN_COUNT - 1; bin >= bin_for(LEAST_HOLE); bin--)
        for (block_t block = bin_first(bin);
             block != NO_BLOCK && !word_at(block + MARK) && left > 0;
             block = word_at(block + NEXT), left--)
            release_hole(block);
}

static void release_top(void)
{
    size_t end = round_up(hybrid.top + KEPT_TOP, mem_pagesize() / WORD_BYTES);
    if (end >= hybrid.end)
        return;
    mem_sbrk(-(intptr_t)((hybrid.end - end) * WORD_BYTES));
    hybrid.end = release.end = end;
    hybrid.drained_at = (uint32_t)end;
}

static void release_now(void)
{
    caches_drain();
    release_top();
    release_large_holes();
    old_high = larger(old_high, release.high);
    release.high = low = hybrid.in_use;
    release.fall = LEAST_FALL; /* a fall that has begun is followed closely */
    fell_at = 0;
}

void release_surplus(void)
{
    size_t wanted_again = smaller(release.high, old_high) - low;

    if (release.high > low + LEAST_FALL) {
        allowance = smaller(larger(allowance, 2 * wanted_again), MOST_ALLOWANCE);
        release.fall = allowance;
    }
    if (hybrid.in_use + release.fall < release.high)
        release_now();
}

static bool has_stayed_down(void)
{
    if (hybrid.in_use + LEAST_FALL + release.high / 4 >= release.high) {
        fell_at = 0;
        return false;
    }
    time_t now = time(NULL);
    fell_at = fell_at ? fell_at : now;
    return now - fell_at >= PATIENCE_SECONDS;
}

/* Each cached slot can keep a whole slab from emptying, which matters when a large program frees
 * most of what it has. */
void release_review(void)
{
    if (release.misses < REVIEW_FREES / FREES_PER_MISS &&
        (hybrid.in_use > FIRST_ALLOWANCE || release.fall == LEAST_FALL))
        caches_reset();
    if (has_stayed_down())
        release_now();
    release.credit = REVIEW_FREES;
    release.misses = 0;
}

void release_at_growth(void)
{
    size_t use = hybrid.in_use + mappings_total_bytes() / WORD_BYTES;

    release.end = hybrid.end + hybrid.end / PEAK_SHARE;
    if (use > peak + peak / PEAK_SHARE) {
        peak = use;
        release_large_holes();
    }
}

void release_before_mapping(void)
{
    caches_drain();
    release_top();
    release_large_holes();
}
