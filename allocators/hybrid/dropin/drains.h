/* How often the library drains its caches. The caller holds the lock.
 *
 * Frequent drains keep the heap tight while a program grows. In one that stays level, the caches
 * fill again after each, and the heap grows all the same. So once it has grown for a while with no
 * new peak of use, the caches are left alone until they have used up a budget. From there on they
 * are drained before every growth.
 */
#ifndef HEAPMARK_HYBRID_DROPIN_DRAINS_H
#define HEAPMARK_HYBRID_DROPIN_DRAINS_H

#include <stddef.h>

/* A drain for a request of `size` words has just given the heap `freed` words. Moves
 * hybrid.drained_at, to bring the next one nearer or put it off. */
void drains_pace(size_t size, size_t freed);

#endif
