/* Whatever supplies malloc in this process. See worker/subject.h. */
#ifndef HEAPMARK_WORKER_SYSTEM_SUBJECT_H
#define HEAPMARK_WORKER_SYSTEM_SUBJECT_H

#include <stdbool.h>
#include <stdlib.h>

#include "worker/worker.h"

#ifdef WORKER_THREADS
#include "worker/threads/library.h"
#else
#define library_calloc calloc
#define library_free free
#endif

enum {
    SUBJECT_SIMULATED = 0
};

/* Ends the worker unless the job's library supplies malloc, free, realloc and calloc. */
void subject_prepare(void);

bool subject_can_align(size_t alignment);

static inline bool subject_is_reset(void)
{
    return false;
}

static inline void subject_reset(void)
{
}

static inline bool subject_start(void)
{
    return true;
}

static inline void *subject_malloc(size_t size)
{
    return malloc(size); /* NOLINT(*.UnixAPI): a trace may ask for 0 bytes */
}

static inline void subject_free(void *payload)
{
    library_free(payload);
}

static inline void *subject_realloc(void *payload, size_t size)
{
    return realloc(payload, size); /* NOLINT(*.UnixAPI): as above */
}

/* Some libraries answer with a block of no size. */
static inline void subject_realloc_zero(void *payload)
{
    void *rest = subject_realloc(payload, 0);
    if (rest)
        library_free(rest);
}

static inline void *subject_calloc(size_t size)
{
    return library_calloc(1, size);
}

static inline void *subject_memalign(size_t alignment, size_t size)
{
    void *payload;
    alignment = alignment < sizeof(void *) ? sizeof(void *) : alignment;
    return posix_memalign(&payload, alignment, size) == 0 ? payload : NULL;
}

#endif
