/* simple-segregated: one power-of-two size to a list, never splitting or merging
 *
 *   allocated  | size, 1 | payload ... |      16, 32, 64 ... bytes
 *   free       | size, 0 | next | ...  |
 *                   8       8
 *
 * Policy      malloc rounds up to a power of two and pops that size's list. An empty list is filled
 *             from a new page, or with one block if that is larger. free pushes the block back.
 *             realloc stays in place while the rounded size is the same.
 * Cost        malloc and free: a few instructions. Rounding wastes up to half of a block, and
 *             memory that has served one size can never serve another.
 * Invariants  Blocks lie end to end, and every size is a power of two. The list for a size holds
 *             just the free blocks of that size.
 */
#include "shared/power_of_two.h"

static inline size_t min_block(void)
{
    return header_bytes() + sizeof(struct link);
}

static void push_block(struct block *block)
{
    mark_free(block, block_size(block));
    stack_push(list_of(block_size(block)), block);
}

/* Pushes from high to low, so that the blocks are handed out in address order. */
static bool refill(size_t size)
{
    size_t bytes = larger(size, PAGE_BYTES);
    struct block *fresh = heap_grow(bytes);
    if (!fresh)
        return false;
    for (; bytes > 0; bytes -= size) {
        struct block *block = block_after(fresh, bytes - size);
        mark_free(block, size);
        stack_push(list_of(size), block);
    }
    return true;
}

static struct block *pop_block(size_t size)
{
    if (!link_get(list_of(size)) && !refill(size))
        return NULL;
    struct block *block = stack_pop(list_of(size));
    assert(block_state(block) == MM_FREE && block_size(block) == size);
    mark_allocated(block, size);
    return block;
}

static const struct policy policy = {
    .allocate = pop_block,
    .release = push_block,
    .singly_linked = true,
};
