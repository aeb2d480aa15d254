/* A user's .c file as a drop-in library. */
#ifndef HEAPMARK_MEASURE_PRELOAD_SOURCE_H
#define HEAPMARK_MEASURE_PRELOAD_SOURCE_H

#include "measure/allocator.h"

/* Starts as {0}. The caller frees its strings. */
struct source_library {
    enum status status; /* not STATUS_OK if it cannot be one */
    char *path;         /* in the cache */
    char *flags;        /* that the user's code was compiled with */
    char *note; /* a sentence: why it cannot be one, or what was added to make it one; or NULL */
};

/* `allocator` is prepared, and its status is ok. Fails only for trouble of our own. */
bool source_library_build(const struct allocator *allocator, struct source_library *library,
                          struct error *error);

#endif
