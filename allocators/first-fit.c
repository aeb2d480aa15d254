/* first-fit: an implicit list, searched from the start for the first block that fits
 *
 *   | size, allocated | payload ... | size, allocated |      at least 16 bytes
 *            4                               4
 *
 * Policy      malloc walks every block in address order and takes the first that is free and large
 *             enough. If none is, the heap grows by the block's size. free merges at once. realloc
 *             is malloc, copy, free.
 * Cost        malloc: linear in all blocks, allocated ones too. free: constant.
 * Invariants  Blocks lie end to end from prologue to epilogue. A footer equals its header. No two
 *             free blocks are neighbours.
 */
#include "shared/boundary_tags.h"
#include "shared/implicit_list.h"

static struct block *first_fit(size_t size)
{
    return scan(first_block, end_of_blocks(), size);
}

static const struct policy policy = {
    .find_fit = first_fit,
    .insert = insert_by_tags,
};
