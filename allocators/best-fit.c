/* best-fit: an implicit list, searched whole for the smallest block that fits
 *
 *   | size, allocated | payload ... | size, allocated |      at least 16 bytes
 *            4                               4
 *
 * Policy      As first-fit, but malloc takes the smallest free block that is large enough, and on
 *             a tie the lowest. That keeps large blocks whole for large requests.
 * Cost        malloc: a walk of all blocks, cut short only by an exact fit. free: constant.
 * Invariants  Blocks lie end to end from prologue to epilogue. A footer equals its header. No two
 *             free blocks are neighbours.
 */
#include "shared/boundary_tags.h"
#include "shared/implicit_list.h"

static struct block *best_fit(size_t size)
{
    struct block *best = scan(first_block, end_of_blocks(), size);
    struct block *block = best;
    while (block && block_size(best) != size) {
        block = scan(block_next(block), end_of_blocks(), size);
        if (block && block_size(block) < block_size(best))
            best = block;
    }
    assert(!best || (block_is_free(best) && block_size(best) >= size));
    return best;
}

static const struct policy policy = {
    .find_fit = best_fit,
    .insert = insert_by_tags,
};
