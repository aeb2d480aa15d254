/* The few settings in which the two builds differ. The lab's is judged by the heap's last byte,
 * and a library by the pages that it touches. */
#ifndef HEAPMARK_HYBRID_TUNING_H
#define HEAPMARK_HYBRID_TUNING_H

#ifdef HYBRID_LIBRARY
#include "dropin/drains.h"
#include "dropin/misuse.h"
#include "dropin/pages.h"
#define TUNED(lab, library) (library)
#else
#define TUNED(lab, library) (lab)
#endif

/* Only the library acts on how much is in use. A build with assertions counts too, to check it. */
#ifdef NDEBUG
#define COUNTS_USE TUNED(0, 1)
#else
#define COUNTS_USE 1
#endif

/* Only the library checks its callers. In the lab, the harness is the caller. */
#define CHECKS_MISUSE TUNED(false, true)
#define DOUBLE_FREE() TUNED((void)0, misuse_double_free())
#define CHECK_LINK(sound) TUNED((void)0, LIKELY(sound) ? (void)0 : misuse_broken_link())

#define MORE_MEMORY TUNED(mem_sbrk, pages_sbrk)
#define PACE_DRAINS(size, freed) TUNED((void)(freed), drains_pace(size, freed))

enum {
    /* The heap grows by a multiple of this. */
    GROWTH_STEP_BYTES = TUNED(4, 4096),

    /* Classes with a cache of their own: to half a KiB, or to a little over 8 KiB. Larger sizes
     * share 2 to the power of SHARED_BITS. */
    EXACT_CLASSES = TUNED(33, 545),
    SHARED_BITS = TUNED(3, 4),

    /* The most blocks that one cache can earn room for. */
    CACHE_MAX_DEPTH = TUNED(256, 4096),

    /* The most that is cut at one time for a cache of blocks that keeps missing. */
    RUN_MAX_BYTES = TUNED(0, 4) * 1024,

    /* The heap grows by this fraction of itself between two drains. */
    DRAIN_SHARE = TUNED(32, 128),

    /* The bytes that one more page in each slab is taken to cost. Less makes slabs larger. */
    SLAB_PAGE_COST = TUNED(384, 128)
};

#endif
