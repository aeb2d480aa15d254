/* footerless-first: 64-bit headers and no footer on allocated blocks, first fit on a LIFO list
 *
 *   allocated  | size, P, 1 | payload ...              |      at least 32 bytes
 *   free       | size, P, 0 | next | prev | ... | size |      P: the block before is allocated
 *                    8         8      8            8
 *
 * Policy      That of explicit-lifo. The layout is what differs: a block pays 8 bytes, as with two
 *             4-byte tags, yet may be of any size. mm_bytes_in_use and mem_heapsize give the two
 *             running counts from which a program can work out its own utilisation.
 * Cost        malloc: linear in the free blocks. free: constant.
 * Invariants  P is right in every header. A free block's footer gives its size. No two free blocks
 *             are neighbours. The list holds just the free blocks. The count of bytes is right.
 */
#include "shared/footerless_tags.h"
#include "shared/single_list.h"

static const struct policy policy = {
    .find_fit = first_on_list,
    .insert = insert_at_front,
    .growth = at_least_a_page,
    .resize = shrink_in_place,
};
