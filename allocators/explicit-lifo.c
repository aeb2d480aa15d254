/* explicit-lifo: one doubly linked free list, first fit, freed blocks at the front
 *
 *   allocated  | size, 1 | payload ...       | size, 1 |      at least 24 bytes
 *   free       | size, 0 | next | prev | ... | size, 0 |
 *                   4       8      8              4
 *
 * Policy      malloc takes the first block on the list that fits, and the rest of a split block
 *             keeps its place there. If none fits, the heap grows by at least a page. free merges
 *             at once, and puts the result at the front. realloc shrinks in place.
 * Cost        malloc: linear in the free blocks; allocated ones are never seen. free: constant.
 * Invariants  A footer equals its header. No two free blocks are neighbours. The list holds just
 *             the free blocks, and `next` and `prev` agree.
 */
#include "shared/boundary_tags.h"
#include "shared/single_list.h"

static const struct policy policy = {
    .find_fit = first_on_list,
    .insert = insert_at_front,
    .growth = at_least_a_page,
    .resize = shrink_in_place,
};
