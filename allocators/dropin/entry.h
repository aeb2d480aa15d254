/* A drop-in library is an allocator, its entry points, and three parts that all libraries share:
 *
 *     heap.c    memlib.h over real memory
 *     lock.c    one lock, safe across fork
 *     family.c  the rarely used members of the malloc family
 *
 * entry.c makes the entry points from mm.h. An allocator that wants its own keeps them in
 * allocators/NAME/dropin/. Either way they are: malloc, free, realloc, calloc, malloc_usable_size
 * and the two functions of heapmark.h, each marked EXPORT; and entry_aligned. Any of them may be
 * called before constructors have run. */
#ifndef HEAPMARK_DROPIN_ENTRY_H
#define HEAPMARK_DROPIN_ENTRY_H

#include <errno.h>
#include <malloc.h>
#include <stddef.h>
#include <stdlib.h>

#include "dropin/heapmark.h"

/* Everything else in a library is hidden, so it never meets a name of the program's. */
#define EXPORT __attribute__((visibility("default")))

/* Like malloc, at a multiple of `alignment`: any power of two. */
void *entry_aligned(size_t alignment, size_t size);

static inline void *or_no_memory(void *payload)
{
    if (__builtin_expect(!payload, 0))
        errno = ENOMEM;
    return payload;
}

#endif
