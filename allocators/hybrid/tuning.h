/* The few settings in which the two builds differ. The lab's is judged by the heap's last byte,
 * and a library by the pages that it touches. */
#ifndef HEAPMARK_HYBRID_TUNING_H
#define HEAPMARK_HYBRID_TUNING_H

#ifdef HYBRID_LIBRARY
enum {
    GROWTH_STEP_BYTES = 4096,
    EXACT_CLASSES = 545,
    REPEAT_BITS = 4,
    CACHE_BYTES = 262144,
    CACHE_MAX_DEPTH = 4096,
    CACHE_DEPTH_STEP = 64,
    DRAIN_SHARE = 128,
    DRAIN_MIN_WORDS = 512,
    DEMAND_FOR_SLABS = 384,
    SLAB_PAGE_COST = 128,
};
#else
enum {
    GROWTH_STEP_BYTES = 4,
    EXACT_CLASSES = 33,
    REPEAT_BITS = 3,
    CACHE_BYTES = 1048576,
    CACHE_MAX_DEPTH = 256,
    CACHE_DEPTH_STEP = 64,
    DRAIN_SHARE = 32,
    DRAIN_MIN_WORDS = 512,
    DEMAND_FOR_SLABS = 384,
    SLAB_PAGE_COST = 384,
};
#endif

#endif
