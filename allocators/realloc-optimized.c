/* realloc-optimized: seglist, with a realloc that grows into free neighbours
 *
 *   allocated  | size, 1 | payload ...       | size, 1 |      at least 16 bytes
 *   free       | size, 0 | next | prev | ... | size, 0 |
 *                   4       4      4              4
 *
 * Policy      As seglist, but realloc does the first of these that gives enough room: shrink in
 *             place; take the next block; take the previous block and move down; take both; malloc,
 *             copy, free. Any surplus is split off.
 * Cost        As seglist. realloc copies nothing in the first two cases.
 * Invariants  Those of seglist.
 */
#define SEGLIST_VARIANT
/* By way of shared/, so that a copy of this file never takes another seglist.c from beside it. */
#include "shared/../seglist.c" /* NOLINT(bugprone-suspicious-include) */

/* Adds the block before, and moves `payload_bytes` down to the new start. */
static struct block *take_prev(struct block *block, size_t payload_bytes)
{
    assert(prev_is_free(block));
    struct block *prev = block_prev(block);
    size_t size = block_size(prev) + block_size(block);
    index_remove(prev); /* before the payload lands on its links */
    memmove(block_payload(prev), block_payload(block), payload_bytes);
    mark_allocated(prev, size);
    return prev;
}

static struct block *resize_into_neighbours(struct block *block, size_t size)
{
    if (shrink_or_take_next(block, size))
        return block;

    size_t payload_bytes = block_size(block) - tag_bytes();
    size_t with_prev = free_bytes_before(block) + block_size(block);
    if (size > with_prev + free_bytes_after(block))
        return NULL;
    if (size > with_prev)
        take_next(block);
    return trim(take_prev(block, payload_bytes), size);
}

static const struct policy policy = {
    .find_fit = segregated_fit,
    .insert = insert_by_size,
    .resize = resize_into_neighbours,
};
