/* seglist: 20 free lists segregated by size, first fit, merging at once
 *
 *   allocated  | size, 1 | payload ...       | size, 1 |      at least 16 bytes
 *   free       | size, 0 | next | prev | ... | size, 0 |
 *                   4       4      4              4
 *
 * Policy      List i holds free blocks of up to 2^(i+4) bytes, newest first. malloc takes the first
 *             block that fits, from the request's own list upward, which comes close to best fit.
 *             If none does, the heap grows by the block's size. realloc is malloc, copy, free.
 * Cost        malloc: linear in one list. free: constant.
 * Invariants  A footer equals its header. No two free blocks are neighbours. Each free block is on
 *             the list for its size, and `next` and `prev` agree.
 */
#include "common/boundary_tags.h"
#include "common/segregated_lists.h"

static const struct policy policy = {
    .find_fit = segregated_fit,
    .insert = insert_by_size,
};
