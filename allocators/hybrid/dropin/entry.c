/* hybrid's own entry points. Most calls end in a pop or a push that is inlined here, and while the
 * process has one thread they take no lock. place.h has the rest. */
#include "dropin/entry.h"

#include <string.h>

#include "dropin/lock.h"
#include "mappings.h"
#include "memlib.h"
#include "place.h"
#include "release.h"

/* A fast path that starts on a cache line is fetched in fewer steps. */
#define ENTRY EXPORT __attribute__((aligned(64)))

/* ---- With one thread, or the lock held ---- */

static IN_LINE void *take(size_t bytes)
{
    void *payload = hybrid_try_allocate(bytes);
    return payload ? payload : place_new(bytes);
}

static IN_LINE void give(void *payload)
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

/* A slot moves from one cache's class to another's with no call. */
static IN_LINE void *resize(void *payload, size_t bytes)
{
    size_t from = entry_class(map_entry(payload)), to = class_for(bytes);
    if (UNLIKELY(from == NO_CLASS || bytes - 1 >= EXACT_MAX))
        return place_again(payload, bytes);
    if (from == to)
        return payload;

    char *moved = hybrid.caches->room[from] > 0 ? cache_pop(to) : NULL;
    if (UNLIKELY(!moved))
        return place_again(payload, bytes);
    for (size_t at = 0; at < (smaller(from, to) - 1) * GRAIN_BYTES; at += GRAIN_BYTES)
        memcpy(moved + at, (char *)payload + at, GRAIN_BYTES);
    cache_push(from, payload);
    return moved;
}

/* ---- Taking the lock ---- */

static OUT_OF_LINE void *take_locked(size_t bytes)
{
    bool locked = heap_lock();
    void *payload = take(bytes);
    heap_unlock(locked);
    return payload;
}

static OUT_OF_LINE void give_locked(void *payload)
{
    bool locked = payload && heap_lock();
    if (payload)
        give(payload);
    heap_unlock(locked);
}

static OUT_OF_LINE void *resize_locked(void *payload, size_t bytes)
{
    bool locked = heap_lock();
    void *moved = resize(payload, bytes);
    heap_unlock(locked);
    return moved;
}

/* Mappings, and pages that the heap has just gained, are zeros already, and stay untouched. */
static OUT_OF_LINE void *take_zeroed_locked(size_t bytes)
{
    bool locked = heap_lock();
    size_t fresh = hybrid.end * WORD_BYTES, dirty = bytes;
    void *payload = take(bytes);
    if (!is_in_heap(payload))
        dirty = 0;
    else if (bytes > SLOT_MAX)
        dirty = smaller(bytes, larger(fresh, offset_of(payload)) - offset_of(payload));
    heap_unlock(locked);
    return payload ? memset(payload, 0, dirty) : NULL;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's names are reserved */

ENTRY void *malloc(size_t bytes)
{
    return heap_is_private() ? take(bytes) : take_locked(bytes);
}

ENTRY void free(void *payload)
{
    if (heap_is_private())
        give(payload);
    else
        give_locked(payload);
}

ENTRY void *calloc(size_t count, size_t size)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes))
        return or_no_memory(NULL);
    void *payload = heap_is_private() ? hybrid_try_allocate(bytes) : NULL;
    return LIKELY(payload) ? memset(payload, 0, bytes) : take_zeroed_locked(bytes);
}

ENTRY void *realloc(void *payload, size_t bytes)
{
    if (!heap_is_private())
        return payload ? resize_locked(payload, bytes) : take_locked(bytes);
    return payload ? resize(payload, bytes) : take(bytes);
}

EXPORT size_t malloc_usable_size(void *payload)
{
    if (!payload)
        return 0;
    bool locked = heap_lock();
    size_t bytes = place_usable(payload);
    heap_unlock(locked);
    return bytes;
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

void *entry_aligned(size_t alignment, size_t size)
{
    if (alignment <= GRAIN_BYTES)
        return malloc(size);
    bool locked = heap_lock();
    void *payload = place_aligned(alignment, size);
    heap_unlock(locked);
    return payload;
}

EXPORT size_t heapmark_bytes_in_use(void)
{
    bool locked = heap_lock();
    size_t bytes = mm_bytes_in_use() + mappings_total_bytes();
    heap_unlock(locked);
    return bytes;
}

EXPORT size_t heapmark_heap_size(void)
{
    bool locked = heap_lock();
    size_t bytes = mem_heapsize() + mappings_total_bytes();
    heap_unlock(locked);
    return bytes;
}
