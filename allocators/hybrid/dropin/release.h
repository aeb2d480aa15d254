/* Giving free memory back to the system. The caller holds the lock.
 *
 * Pages that go back cost a fault each if they are wanted again, so it happens only when
 *   - use has fallen from its peak by more than an allowance, which rises if that proves hasty;
 *   - use has fallen by less, and stayed down for a while; or
 *   - the program reaches a new peak, for which the holes in the heap were no use.
 */
#ifndef HEAPMARK_HYBRID_DROPIN_RELEASE_H
#define HEAPMARK_HYBRID_DROPIN_RELEASE_H

#include "hybrid/hybrid.h"

/* What the inline tests need. Sizes are in words. */
struct release_triggers {
    size_t high;      /* the most in use since memory last went back */
    size_t fall;      /* how far below that use may fall before release_surplus has work to do */
    size_t end;       /* how far the heap may reach before release_at_growth has */
    ptrdiff_t credit; /* frees until release_review */
    size_t misses;    /* since the last review */
    size_t count;     /* of the times that memory has gone back after a fall */
};

extern struct release_triggers release __attribute__((visibility("hidden")));

void release_surplus(void);
void release_review(void);

void release_at_growth(void);

/* The mappings are about to grow by `bytes`. */
void release_before_mapping(size_t bytes);

/* These two go around anything that may free a block or a slab. */
static inline void release_before_free(void)
{
    release.high = larger(release.high, hybrid.in_use);
}

static inline void release_after_free(void)
{
    if (UNLIKELY(--release.credit < 0))
        release_review();
    if (UNLIKELY(hybrid.in_use + release.fall < release.high))
        release_surplus();
}

static inline void release_after_miss(void)
{
    release.misses++;
    if (UNLIKELY(hybrid.end > release.end))
        release_at_growth();
}

#endif
