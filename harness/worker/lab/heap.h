/* The simulated heap: one mapping, of which the allocator owns the first `size` bytes. */
#ifndef HEAPMARK_WORKER_LAB_HEAP_H
#define HEAPMARK_WORKER_LAB_HEAP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The most that a low heap can hold: it then ends 256 MiB below 2 GiB. */
#define LOW_HEAP_LIMIT ((size_t)6 << 28)

/* The labs' page, whatever the kernel's is, so that a heap has the same size on every machine. */
#define SIMULATED_PAGE_BYTES ((size_t)4096)

struct simulated_heap {
    char *start;
    size_t size, peak, limit;
    size_t peak_mapped; /* if it is handed out by mmap, and so may have holes; else 0 */
    bool is_region;     /* the allocator owns all of it, and `size` is the highest payload's end */
};

extern struct simulated_heap simulated_heap;

/* Whether a replay has left something for reset_allocator to undo. */
extern bool reset_is_due;

/* Maps it, as the job asks. */
void heap_reserve(void);

/* Empties it. Its bytes stay as they are, as in the lab. */
static inline void heap_reset(void)
{
    simulated_heap.size = simulated_heap.peak = 0;
}

/* Fills with zeros all that the last replay can have written. */
void heap_clear(void);

/* The most bytes that the allocator has held at once. */
static inline size_t heap_peak_held(void)
{
    return simulated_heap.peak_mapped ? simulated_heap.peak_mapped : simulated_heap.peak;
}

/* How far the furthest byte that is not 0 lies outside the heap at its peak, within 64 KiB. */
size_t heap_stray_bytes(void);

/* Notes in the job that the heap could not move by `increment`. Returns NULL. */
void *heap_refuse(intptr_t increment);

/* Moves the end, and returns the old end; or NULL, if that would pass the limit or the start. */
static inline void *heap_grow(intptr_t increment)
{
    struct simulated_heap *heap = &simulated_heap;
    size_t old_size = heap->size, size = old_size + (size_t)increment;
    if (size > heap->limit) /* a size below zero has wrapped round, and is caught too */
        return heap_refuse(increment);
    heap->size = size;
    if (size > heap->peak)
        heap->peak = size;
    return heap->start + old_size;
}

#endif
