/* next-fit: an implicit list, searched onward from where the last search stopped
 *
 *   | size, allocated | payload ... | size, allocated |      at least 16 bytes
 *            4                               4
 *
 * Policy      As first-fit, but the search starts at the rover, the block that was found last, and
 *             wraps round. It skips the splinters that gather at the heap's start, at the price of
 *             cutting up large blocks all over the heap.
 * Cost        malloc: often a few steps, but a walk of all blocks before the heap may grow.
 *             free: constant.
 * Invariants  Those of first-fit. The rover is at the start of a block, even after a merge.
 */
#include "shared/boundary_tags.h"
#include "shared/implicit_list.h"

static struct block *next_fit(size_t size)
{
    assert(is_whole_block(rover));
    struct block *block = scan(rover, end_of_blocks(), size);
    if (!block)
        block = scan(first_block, rover, size);
    if (block)
        rover = block;
    return block;
}

static const struct policy policy = {
    .find_fit = next_fit,
    .insert = insert_by_tags,
};
