/* An allocator with the malloc lab's interface. See worker/subject.h. */
#ifndef HEAPMARK_WORKER_LAB_SUBJECT_H
#define HEAPMARK_WORKER_LAB_SUBJECT_H

#include <string.h>

#include "mm.h"
#include "worker/lab/dialect.h"
#include "worker/lab/heap.h"
#include "worker/lab/reset.h"
#include "worker/worker.h"

/* A hook that the allocator leaves out is NULL. */
#pragma weak mm_calloc
#pragma weak mm_memalign

enum {
    SUBJECT_SIMULATED = 1
};

static inline void subject_prepare(void)
{
    heap_reserve();
}

static inline bool subject_is_reset(void)
{
    return reset_was_made;
}

static inline void subject_reset(void)
{
    if (reset_is_due)
        reset_allocator();
}

static inline bool subject_start(void)
{
    subject_reset(); /* a timed pass has done this already, in replay_finish */
    heap_reset();
    return dialect_init();
}

static inline bool subject_can_align(size_t alignment)
{
    return mm_memalign || alignment <= worker.job->alignment;
}

static inline void *subject_malloc(size_t size)
{
    return mm_malloc(size);
}

static inline void subject_free(void *payload)
{
    mm_free(payload);
}

static inline void *subject_realloc(void *payload, size_t size)
{
    return mm_realloc(payload, size);
}

static inline void subject_realloc_zero(void *payload)
{
    mm_realloc(payload, 0);
}

static inline void *subject_calloc(size_t size)
{
    if (mm_calloc)
        return mm_calloc(1, size);
    void *payload = mm_malloc(size);
    return payload ? memset(payload, 0, size) : NULL;
}

static inline void *subject_memalign(size_t alignment, size_t size)
{
    return mm_memalign ? mm_memalign(alignment, size) : mm_malloc(size);
}

#endif
