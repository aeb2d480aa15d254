/* tlsf: two-level segregated fit, in constant time with bitmaps
 *
 *   allocated  | size, P, 1 | payload ...              |      at least 32 bytes
 *   free       | size, P, 0 | next | prev | ... | size |      P: the block before is allocated
 *                    8         8      8            8
 *
 * Policy      After Masmano, Ripoll, Crespo and Real. A size's top bit picks a row of lists, and
 *             its next four bits one of the 16 lists in that row. malloc never searches a list: it
 *             tries the first block of the request's own, then the bitmaps lead it to a later list,
 *             where any block fits. The heap grows by just what its last block lacks. free merges
 *             at once. realloc shrinks in place, or takes the next block.
 * Cost        malloc and free: constant, however many blocks there are. The price is 5 KB of list
 *             heads, and a fit that is missed when it is not first on its list.
 * Invariants  Those of footerless-first. Each free block is on the list for its size. A list's bit
 *             is set just when it holds a block, and a row's just when one of its lists does.
 */
#include "shared/footerless_tags.h"

#include "shared/bitmap_lists.h"

enum {
    STEP_LOG2 = 3,                          /* row 0 has a list for every 8 bytes ... */
    LINEAR_LOG2 = STEP_LOG2 + COLUMNS_LOG2, /* ... below 128, where row 1 starts */
};

static inline size_t row_count(void)
{
    return floor_log2(max_heap()) - LINEAR_LOG2 + 1;
}

/* A size that no heap can hold gives list_count() or more. */
static inline size_t list_for(size_t size)
{
    if (size < bit(LINEAR_LOG2))
        return size >> STEP_LOG2;
    size_t top_bit = floor_log2(size);
    size_t row = top_bit - LINEAR_LOG2 + 1;
    size_t column = (size >> (top_bit - COLUMNS_LOG2)) % COLUMNS;
    return row * COLUMNS + column;
}

static struct block *good_fit(size_t size)
{
    size_t list = list_for(size);
    struct block *block = first_block_from(list);
    if (block && block_size(block) < size)
        block = first_block_from(list + 1);
    assert(!block || block_size(block) >= size);
    return block ? block : last_block_fit(size);
}

static const struct policy policy = {
    .find_fit = good_fit,
    .insert = insert_by_size,
    .growth = shortfall,
    .resize = shrink_or_take_next,
};

/* For the walker. */
void mm_heap_lists(mm_link_visitor *visit, void *context)
{
    visit_lists(free_lists("free list"), visit, context);
}
