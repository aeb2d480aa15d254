/* An allocator that is ready to be measured. lookup/ makes one from a name. */
#ifndef HEAPMARK_MEASURE_ALLOCATOR_H
#define HEAPMARK_MEASURE_ALLOCATOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"
#include "base/text.h"
#include "measure/cell.h"

#define DEFAULT_HEAP_LIMIT (UINT64_C(2) << 30)

enum allocator_kind {
    ALLOCATOR_BUILTIN,
    ALLOCATOR_SOURCE, /* a user's .c file */
    ALLOCATOR_SYSTEM  /* a peer, or a user's .so */
};

/* Owns its strings. */
struct allocator {
    char *name;
    enum allocator_kind kind;
    char *path;              /* of its source, or of the library to preload; NULL for glibc */
    char *worker;            /* the program to run */
    struct strings settings; /* NAME=value, for the environment of what runs on it */
    uint64_t alignment, heap_limit;
    bool low_heap;
    struct solution *solution; /* of a .c file, else NULL; allocators_free frees it */

    /* For its rows: see struct cell. */
    double static_bytes;
    char *build, *compiler, *flags, *commit, *hash, *version;

    /* If not STATUS_OK, it cannot be run, and this is what each of its rows says. */
    enum status status;
    char *detail;
};

struct allocators {
    struct allocator *items;
    size_t count;
    struct strings notes; /* for the user: a peer that was skipped, a compiler's messages */
};

/* The allocator that does nothing. */
struct allocator allocator_floor(void);

void allocator_free(struct allocator *allocator);

#endif
