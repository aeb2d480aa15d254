/* Where a block goes: the heap, or a mapping of its own. These are the library's slow paths, which
 * also tell release.h what happens. The caller holds the lock. A NULL result sets errno. */
#ifndef HEAPMARK_HYBRID_DROPIN_PLACE_H
#define HEAPMARK_HYBRID_DROPIN_PLACE_H

#include "hybrid/hybrid.h"

static inline bool is_in_heap(const void *payload)
{
    return offset_of(payload) / WORD_BYTES < hybrid.end;
}

/* For what hybrid_try_allocate could not meet, 0 bytes included. */
void *place_new(size_t bytes);

/* The free slots of one slab, as a list, or NULL. The heap has been started. */
struct link *place_slots(size_t class);

void *place_aligned(size_t alignment, size_t bytes);

/* As realloc, of a payload that is not NULL. */
void *place_again(void *payload, size_t bytes);

/* These three are for what no cache took. */
void place_free_slot(void *payload, size_t entry);
void place_free_block(void *payload);
void place_free_mapping(void *payload);

size_t place_usable(void *payload);

#endif
