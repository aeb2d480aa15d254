/* Threads' caches, which stand in front of the shared heap once a program has a second thread.
 *
 *     thread   thread   thread
 *       |        |        |        no lock
 *     stacks   stacks   stacks     stack.h   one for each class
 *        \       |       /         ---- the lock ----
 *            the depot             depot.h   batches that one thread freed and another may want
 *                |
 *          the shared heap         shared.h
 *
 * No block belongs to a thread: whichever frees it may hand it out again. A cache is emptied when
 * its thread ends, and when the heap grows while its thread is idle.
 *
 * To empty another thread's cache, the lock's holder sets that cache's limits to 0, which sends
 * its thread to the slow paths, and then checks that it is not inside a fast one. Each side stores
 * and then loads, which needs a fence on both. The kernel's membarrier supplies the thread's, so
 * the fast paths have only plain loads and stores.
 */
#ifndef HEAPMARK_HYBRID_DROPIN_THREADS_H
#define HEAPMARK_HYBRID_DROPIN_THREADS_H

#include <stdatomic.h>

#include "hybrid/slabs.h"
#include "stack.h"

enum activity {
    IDLE,   /* no call since the last sweep */
    INSIDE, /* a fast path */
    ACTIVE
};

struct thread_cache {
    _Atomic(enum activity) activity;
    _Atomic size_t bytes_limit; /* the fast paths take smaller requests than this, */
    _Atomic size_t pages_limit; /* and blocks on lower pages */
    uintptr_t heap_start;       /* copies, as the originals share a line with what changes */
    const uint8_t *page_map;

    struct thread_cache *next, **back; /* the list of all, which the lock guards */
    bool in_use;                       /* it may hold something */

    struct stack stacks[]; /* one for each class */
};

/* Never NULL: a thread that has no cache shares one whose limits are 0. */
extern _Thread_local struct thread_cache *own_cache
    __attribute__((tls_model("initial-exec"), visibility("hidden")));

static IN_LINE struct thread_cache *thread_enter(void)
{
    struct thread_cache *cache = own_cache;
    atomic_store_explicit(&cache->activity, INSIDE, memory_order_relaxed);
    atomic_signal_fence(memory_order_seq_cst);
    return cache;
}

static IN_LINE void thread_leave(struct thread_cache *cache)
{
    atomic_store_explicit(&cache->activity, ACTIVE, memory_order_release);
}

static IN_LINE bool thread_serves(const struct thread_cache *cache, size_t bytes)
{
    return LIKELY(bytes < atomic_load_explicit(&cache->bytes_limit, memory_order_relaxed));
}

/* The class of a live block, or NO_CLASS if the fast paths cannot take it. Any address outside the
 * heap may be asked about. */
static IN_LINE size_t thread_class_of(const struct thread_cache *cache, const void *payload)
{
    size_t page = ((uintptr_t)payload - cache->heap_start) / PAGE_BYTES;
    if (UNLIKELY(page >= atomic_load_explicit(&cache->pages_limit, memory_order_relaxed)))
        return NO_CLASS;
    size_t entry = cache->page_map[page];
    return LIKELY(entry) ? entry_class(entry) : thread_class_of_block(header_size(payload));
}

/* ---- The slow paths, which take the lock ---- */

void *thread_take_slowly(size_t bytes);
void thread_give_slowly(void *payload);

/* ---- The fast paths ---- */

static IN_LINE void *thread_take(size_t bytes)
{
    struct thread_cache *cache = thread_enter();
    void *payload = NULL;

    if (thread_serves(cache, bytes))
        payload = stack_pop(&cache->stacks[thread_class_for(bytes)]);
    thread_leave(cache);
    return LIKELY(payload) ? payload : thread_take_slowly(bytes);
}

static IN_LINE void thread_give(void *payload)
{
    struct thread_cache *cache = thread_enter();
    size_t class = thread_class_of(cache, payload);
    bool cached = class != NO_CLASS && stack_push(&cache->stacks[class], payload);

    thread_leave(cache);
    if (UNLIKELY(!cached) && payload)
        thread_give_slowly(payload);
}

/* What was freed last is often aligned as the next request wants. NULL if it is not. */
static inline void *thread_try_aligned(size_t alignment, size_t bytes)
{
    struct thread_cache *cache = thread_enter();
    void *payload = NULL;

    if (thread_serves(cache, bytes)) {
        struct stack *stack = &cache->stacks[thread_class_for(bytes)];
        if (((uintptr_t)stack_peek(stack) & (alignment - 1)) == 0)
            payload = stack_pop(stack);
    }
    thread_leave(cache);
    return payload;
}

/* ---- The caller of these holds the lock ---- */

/* If the heap has grown enough since the last sweep, or has given memory back, gives it what the
 * depot and idle threads hold. */
void threads_sweep_if_due(void);

/* Gives the heap what the depot and all threads hold, but for any that is inside a call. Returns
 * the bytes that the emptied caches themselves take up. */
size_t threads_sweep_all(void);

#endif
