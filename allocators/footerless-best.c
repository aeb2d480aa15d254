/* footerless-best: 64-bit headers and no footer on allocated blocks, best fit on a LIFO list
 *
 *   allocated  | size, P, 1 | payload ...              |      at least 32 bytes
 *   free       | size, P, 0 | next | prev | ... | size |      P: the block before is allocated
 *                    8         8      8            8
 *
 * Policy      As footerless-first, but malloc takes the smallest block that fits, and on a tie the
 *             one nearest the front. That is slower, and leaves fewer splinters.
 * Cost        malloc: a walk of all free blocks, cut short only by an exact fit. free: constant.
 * Invariants  Those of footerless-first.
 */
#include "shared/footerless_tags.h"
#include "shared/single_list.h"

static struct block *best_on_list(size_t size)
{
    return list_best_fit(free_list, size);
}

static const struct policy policy = {
    .find_fit = best_on_list,
    .insert = insert_at_front,
    .growth = at_least_a_page,
    .resize = shrink_in_place,
};
