/* The lock around the heap:
 *
 *     bool locked = heap_lock();
 *     ...
 *     heap_unlock(locked);
 *
 * It costs one test until the program starts a thread. Fork takes it, so the child finds the heap
 * whole. */
#ifndef HEAPMARK_DROPIN_LOCK_H
#define HEAPMARK_DROPIN_LOCK_H

#include <stdbool.h>

#if __has_include(<sys/single_threaded.h>)
#include <sys/single_threaded.h>
#else
#define __libc_single_threaded false /* before glibc 2.32 there is no way to ask */
#endif

/* True while this is the only thread, which may then use the heap without the lock. */
static inline bool heap_is_private(void)
{
    return __builtin_expect(__libc_single_threaded, 1);
}

bool heap_lock_shared(void);
void heap_unlock_shared(void);

static inline bool heap_lock(void)
{
    return !heap_is_private() && heap_lock_shared();
}

static inline void heap_unlock(bool locked)
{
    if (locked)
        heap_unlock_shared();
}

#endif
