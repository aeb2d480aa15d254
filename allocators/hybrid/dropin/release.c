#include "release.h"

#include <time.h>

#include "mappings.h"
#include "pages.h"

enum {
    MIB_WORDS = 1024 * 1024 / WORD_BYTES,
    FIRST_ALLOWANCE = 32 * MIB_WORDS,
    MOST_ALLOWANCE = 128 * MIB_WORDS,
    LEAST_FALL = 2 * MIB_WORDS,
    PATIENCE_SECONDS = 2,

    LARGE_HOLE_BYTES = 8 * 1024, /* a growing program will soon fill smaller ones */
    PEAK_SHARE = 32,             /* a new peak passes the last by this fraction */

    REVIEW_FREES = 4096,
    FREES_PER_MISS = 64 /* with more than this, the program is shedding what it has */
};

struct release_triggers release = {.fall = FIRST_ALLOWANCE};

static size_t allowance = FIRST_ALLOWANCE;
static size_t low, old_high; /* use when memory last went back, and the most before that */
static size_t peak;          /* of the heap's and the mappings' use, when it last counted as new */
static time_t fell_at;       /* when reviews began to find use well below `high`, or 0 */

static void release_now(void)
{
    caches_drain();
    pages_drop_top();
    release.end = hybrid.end;
    pages_drop_holes(mem_pagesize());
    old_high = larger(old_high, release.high);
    release.high = low = hybrid.in_use;
    release.fall = LEAST_FALL; /* a fall that has begun is followed closely */
    release.count++;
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

static bool reaches_new_peak(size_t more_bytes)
{
    size_t use = hybrid.in_use + (mappings_total_bytes() + more_bytes) / WORD_BYTES;

    if (use <= peak + peak / PEAK_SHARE)
        return false;
    peak = use;
    return true;
}

void release_at_growth(void)
{
    release.end = hybrid.end + hybrid.end / PEAK_SHARE;
    if (reaches_new_peak(0))
        pages_drop_holes(LARGE_HOLE_BYTES);
}

void release_before_mapping(size_t bytes)
{
    caches_drain();
    if (bytes <= FIRST_ALLOWANCE * (size_t)WORD_BYTES) /* more may fail, or never be touched */
        reaches_new_peak(bytes);
    pages_drop_top();
    pages_drop_holes(LARGE_HOLE_BYTES);
    release.end = hybrid.end;
}
