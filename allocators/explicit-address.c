/* explicit-address: one doubly linked free list in address order, first fit
 *
 *   allocated  | size, 1 | payload ...       | size, 1 |      at least 24 bytes
 *   free       | size, 0 | next | prev | ... | size, 0 |
 *                   4       8      8              4
 *
 * Policy      As explicit-lifo, but free walks the list to the block's place by address. So malloc
 *             packs blocks toward the heap's start, and free space has time to merge at its end.
 * Cost        malloc and free: linear in the free blocks.
 * Invariants  Those of explicit-lifo. Addresses rise along the list.
 */
#include "shared/boundary_tags.h"
#include "shared/single_list.h"

static void insert_by_address(struct block *block)
{
    struct block *prev = NULL;
    struct block *next = link_get(free_list);
    while (next && next < block) {
        prev = next;
        next = list_next(next);
    }
    assert((!prev || block_next(prev) <= block) && (!next || block_next(block) <= next));
    list_insert(free_list, prev, block, next);
}

/* For the checker. */
static struct mm_fault verify_address_order(void)
{
    for (struct block *block = link_get(free_list); block; block = list_next(block))
        if (list_prev(block) && list_prev(block) > block)
            return fault_at(block, "the free list is in address order");
    return no_fault();
}

static const struct policy policy = {
    .find_fit = first_on_list,
    .insert = insert_by_address,
    .growth = at_least_a_page,
    .resize = shrink_in_place,
    .verify = verify_address_order,
};
