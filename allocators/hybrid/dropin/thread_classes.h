/* The size classes of threads' caches. Up to SLOT_MAX they are those of classes.h. Above it each
 * doubling has eight, so that a thread needs few stacks and finds each well used.
 *
 *   class      2    3  ...   17  |  18   19  ...   25   26  ...      73
 *   holds     16   32  ...  256  | 288  320  ...  512  576  ...  32,768    bytes
 */
#ifndef HEAPMARK_HYBRID_DROPIN_THREAD_CLASSES_H
#define HEAPMARK_HYBRID_DROPIN_THREAD_CLASSES_H

#include "hybrid/classes.h"

enum {
    FIRST_THREAD_CLASS = 2,
    CLASS_STEPS = 8,
    CLASS_DOUBLINGS = 7,
    THREAD_CLASSES = SLOT_CLASSES + CLASS_STEPS * CLASS_DOUBLINGS,
    THREAD_MAX_BYTES = SLOT_MAX << CLASS_DOUBLINGS,
    THREAD_MAX_GRAINS = THREAD_MAX_BYTES / GRAIN_BYTES
};

/* The first class that holds so many grains; the last entry is THREAD_CLASSES. It is filled in
 * before any thread has a cache. */
extern uint8_t class_of_grains[THREAD_MAX_GRAINS + 2] __attribute__((visibility("hidden")));

static inline size_t thread_class_bytes(size_t class)
{
    if (class < SLOT_CLASSES)
        return slot_bytes(class);
    size_t step = class - SLOT_CLASSES;
    return (CLASS_STEPS + 1 + step % CLASS_STEPS) * (SLOT_MAX / CLASS_STEPS) << step / CLASS_STEPS;
}

/* For a request of THREAD_MAX_BYTES at most. */
static inline size_t thread_class_for(size_t bytes)
{
    return class_of_grains[(bytes + GRAIN_BYTES - 1) / GRAIN_BYTES];
}

/* The last class whose requests a block of `size` words can meet, or NO_CLASS if it is too large
 * for any. */
static inline size_t thread_class_of_block(size_t size)
{
    size_t grains = size / GRAIN_WORDS;
    return LIKELY(grains <= THREAD_MAX_GRAINS + 1) ? class_of_grains[grains] - 1U : NO_CLASS;
}

#endif
