/* What can be told of a heap from its live payloads alone. Each function sorts `extents`, which
 * may hold empty ones, and returns false if they overlap or leave the heap. */
#ifndef HEAPMARK_DETAILS_GAPS_H
#define HEAPMARK_DETAILS_GAPS_H

#include "details/details.h"

/* Sets the parts and the close-up, for a heap of `heap_size` bytes. Needs peak_heap set. A `walk`
 * that is not sound, or that cannot hold the payloads, is left aside. */
bool describe_peak(struct details *details, struct extent *extents, size_t count,
                   uint64_t heap_size, const struct walk_sums *walk);

/* Sets `unused` and `widest_gap`. */
bool describe_growth(struct growth *growth, struct extent *extents, size_t count,
                     uint64_t heap_size);

#endif
