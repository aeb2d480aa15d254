/* hybrid's own entry points. Most calls end in a pop or a push that is inlined here: on the shared
 * heap's caches (shared.h) while the process has one thread, and then on the thread's own
 * (threads.h). */
#include "dropin/entry.h"

#include <string.h>

#include "dropin/lock.h"
#include "mappings.h"
#include "memlib.h"
#include "shared.h"
#include "threads.h"

/* A fast path that starts on a cache line is fetched in fewer steps. */
#define ENTRY EXPORT __attribute__((aligned(64)))

/* ---- With one thread, or the lock held ---- */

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
    cache_put(from, payload);
    return moved;
}

/* Mappings, and pages that the heap has just gained, are zeros already, and stay untouched. */
static OUT_OF_LINE void *take_zeroed_locked(size_t bytes)
{
    bool locked = heap_lock();
    size_t fresh = hybrid.end * WORD_BYTES, dirty = bytes;
    void *payload = shared_take(bytes);
    if (!is_in_heap(payload))
        dirty = 0;
    else if (bytes > SLOT_MAX)
        dirty = smaller(bytes, larger(fresh, offset_of(payload)) - offset_of(payload));
    if (locked)
        threads_sweep_if_due();
    heap_unlock(locked);
    return payload ? memset(payload, 0, dirty) : NULL;
}

/* ---- With several threads ---- */

/* What a live block holds, found with no lock; or 0 if that takes the lock. */
static size_t usable_unlocked(void *payload)
{
    const struct thread_cache *cache = own_cache;
    size_t class = thread_class_of(cache, payload);

    if (class == NO_CLASS)
        return 0;
    if (cache->page_map[((uintptr_t)payload - cache->heap_start) / PAGE_BYTES])
        return slot_bytes(class);
    return (header_size(payload) - 1) * WORD_BYTES;
}

static OUT_OF_LINE void *resize_locked(void *payload, size_t bytes)
{
    bool locked = heap_lock();
    void *moved = resize(payload, bytes);
    threads_sweep_if_due();
    heap_unlock(locked);
    return moved;
}

/* A small block stays where it is if it would be more than half full, and otherwise moves. */
static OUT_OF_LINE void *resize_threaded(void *payload, size_t bytes)
{
    if (!payload)
        return thread_take(bytes);
    size_t usable = usable_unlocked(payload);
    if (usable == 0 || bytes == 0 || bytes > THREAD_MAX_BYTES)
        return resize_locked(payload, bytes);
    if (bytes <= usable && usable < 2 * bytes + GRAIN_BYTES)
        return payload;

    void *moved = thread_take(bytes);
    if (!moved)
        return bytes <= usable ? payload : NULL;
    memcpy(moved, payload, smaller(usable, bytes));
    thread_give(payload);
    return moved;
}

static OUT_OF_LINE void *take_zeroed_threaded(size_t bytes)
{
    if (bytes > THREAD_MAX_BYTES)
        return take_zeroed_locked(bytes);
    void *payload = thread_take(bytes);
    return payload ? memset(payload, 0, bytes) : NULL;
}

/* NOLINTBEGIN(readability-inconsistent-declaration-parameter-name): glibc's names are reserved */

ENTRY void *malloc(size_t bytes)
{
    return heap_is_private() ? shared_take(bytes) : thread_take(bytes);
}

ENTRY void free(void *payload)
{
    if (heap_is_private())
        shared_give(payload);
    else
        thread_give(payload);
}

ENTRY void *calloc(size_t count, size_t size)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes))
        return or_no_memory(NULL);
    if (!heap_is_private())
        return take_zeroed_threaded(bytes);
    void *payload = hybrid_try_allocate(bytes);
    return LIKELY(payload) ? memset(payload, 0, bytes) : take_zeroed_locked(bytes);
}

ENTRY void *realloc(void *payload, size_t bytes)
{
    if (!heap_is_private())
        return resize_threaded(payload, bytes);
    return payload ? resize(payload, bytes) : shared_take(bytes);
}

EXPORT size_t malloc_usable_size(void *payload)
{
    size_t bytes = heap_is_private() ? 0 : usable_unlocked(payload);
    if (bytes > 0 || !payload)
        return bytes;
    bool locked = heap_lock();
    bytes = place_usable(payload);
    heap_unlock(locked);
    return bytes;
}

/* NOLINTEND(readability-inconsistent-declaration-parameter-name) */

void *entry_aligned(size_t alignment, size_t size)
{
    if (alignment <= GRAIN_BYTES)
        return malloc(size);
    void *payload = heap_is_private() ? NULL : thread_try_aligned(alignment, size);
    if (payload)
        return payload;
    if (thread_serves(own_cache, size)) /* so that it is freed to the stack that was just tried */
        size = thread_class_bytes(thread_class_for(size));
    bool locked = heap_lock();
    payload = place_aligned(alignment, size);
    if (locked)
        threads_sweep_if_due();
    heap_unlock(locked);
    return payload;
}

EXPORT size_t heapmark_bytes_in_use(void)
{
    bool locked = heap_lock();
    size_t overhead = locked ? threads_sweep_all() : 0;
    size_t bytes = mm_bytes_in_use() + mappings_total_bytes() - overhead;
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
