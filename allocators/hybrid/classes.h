/* Size classes. A request's class is the size, in grains, of the heap block that would hold it.
 *
 *   class      1    2    3   ...   17  |  18   19  ...    64
 *   holds      8   16   32   ...  256  | 284  300  ...  1020   bytes
 *              a slot, or a block      | always a block
 *
 * Up to SLOT_MAX a block is rounded up to hold what a slot holds, so that one cache serves both.
 */
#ifndef HEAPMARK_HYBRID_CLASSES_H
#define HEAPMARK_HYBRID_CLASSES_H

#include "block.h"
#include "mm.h"

enum {
    TINY_SLOT = 8, /* unused if everything must be aligned to 16 */
    SLOT_MAX = 256,
    SLOT_CLASSES = SLOT_MAX / GRAIN_BYTES + 2,
    CLASSES = 65,
    NO_CLASS = 0
};

_Static_assert(MM_ALIGNMENT <= GRAIN_BYTES, "payloads are aligned to a grain at most");

/* For 1 to SLOT_MAX bytes. */
static inline size_t slot_class_for(size_t bytes)
{
    bool tiny = MM_ALIGNMENT <= TINY_SLOT && bytes <= TINY_SLOT;
    return (bytes + 2 * GRAIN_BYTES - 1) / GRAIN_BYTES - tiny;
}

/* For any request but 0. Those too large to be cached give CLASSES or more. */
static inline size_t class_for(size_t bytes)
{
    if (bytes <= SLOT_MAX)
        return slot_class_for(bytes);
    return larger(block_size_for(bytes) / GRAIN_WORDS, SLOT_CLASSES);
}

static inline size_t slot_bytes(size_t class)
{
    return larger((class - 1) * GRAIN_BYTES, TINY_SLOT);
}

#endif
