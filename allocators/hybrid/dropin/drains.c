#include "drains.h"

#include "hybrid/block.h"

/* The shares are fractions of the heap as it was at the last peak of use. Within the budget, the
 * heap also grows by BUDGET_SHARE of its present size between two drains. */
enum {
    LEVEL_SHARE = 8, /* so much growth since then shows a level program */
    BUDGET_SHARE = 4,
    BUDGET_WORDS = 4 * 1024 * 1024 / WORD_BYTES, /* on top of that share */
    WORTHWHILE_WORDS = BUDGET_WORDS / 4          /* a drain that frees less is not hurried again */
};

static size_t most_used, end_then;

void drains_pace(size_t size, size_t freed)
{
    if (hybrid.in_use + size > most_used || hybrid.end < end_then / 2) {
        most_used = hybrid.in_use + size;
        end_then = hybrid.end + size;
    }
    size_t limit = smaller(end_then + end_then / BUDGET_SHARE + BUDGET_WORDS, HEAP_MAX_WORDS);

    if (hybrid.end >= limit && freed >= WORTHWHILE_WORDS)
        hybrid.drained_at = 0;
    else if (hybrid.end < limit && hybrid.end > end_then + end_then / LEVEL_SHARE)
        hybrid.drained_at = (uint32_t)smaller(limit, hybrid.end + hybrid.end / BUDGET_SHARE);
}
