/* The fast paths of the heap that all threads share. The caller holds the lock, or is the only
 * thread. place.h has the slow paths. */
#ifndef HEAPMARK_HYBRID_DROPIN_SHARED_H
#define HEAPMARK_HYBRID_DROPIN_SHARED_H

#include "place.h"
#include "release.h"

static IN_LINE void *shared_take(size_t bytes)
{
    void *payload = hybrid_try_allocate(bytes);
    return payload ? payload : place_new(bytes);
}

static IN_LINE void shared_give(void *payload)
{
    size_t entry = map_entry(payload);
    if (LIKELY(entry)) {
        if (cache_push(entry_class(entry), payload))
            return;
        if (--release.credit < 0 || !slabs_try_free(payload, entry))
            place_free_slot(payload, entry);
    } else if (LIKELY(is_in_heap(payload))) {
        if (!hybrid_try_free_block(payload))
            place_free_block(payload);
    } else if (payload) {
        place_free_mapping(payload);
    }
}

#endif
