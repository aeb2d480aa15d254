/* Size classes. A request's class is the size, in grains, of the heap block that would hold it.
 *
 *   class      1    2    3   ...   17  |  18   19  ...
 *   holds      8   16   32   ...  256  | 284  300  ...    bytes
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
    EXACT_MAX = (EXACT_CLASSES - 1) * GRAIN_BYTES - WORD_BYTES,
    NO_CLASS = 0
};

_Static_assert(MM_ALIGNMENT <= GRAIN_BYTES, "payloads are aligned to a grain at most");

/* It has no branch, as a program's sizes are hard to predict. A request of 0 gets a class whose
 * cache is always empty. */
static inline size_t class_for(size_t bytes)
{
    size_t slack = GRAIN_BYTES - WORD_BYTES; /* a block's room beyond a whole number of grains */
    size_t padding = -(size_t)(bytes <= SLOT_MAX + slack) & slack;
    bool tiny = MM_ALIGNMENT <= TINY_SLOT && bytes <= TINY_SLOT;
    return (bytes + padding + WORD_BYTES + GRAIN_BYTES - 1) / GRAIN_BYTES - tiny;
}

static inline size_t slot_bytes(size_t class)
{
    return larger((class - 1) * GRAIN_BYTES, TINY_SLOT);
}

#endif
