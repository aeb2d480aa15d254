/* From what a user names (a built-in, a peer, a group, a .c file, a .so) to workers. */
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
    char *path;   /* of its source, or of the library to preload; NULL for glibc */
    char *worker; /* the program to run */
    uint64_t alignment, heap_limit;
    bool low_heap;

    /* For its rows: see struct cell. */
    double static_bytes;
    char *build, *compiler, *flags, *commit, *hash;

    /* If not STATUS_OK, it cannot be run, and this is what each of its rows says. */
    enum status status;
    char *detail;
};

struct allocators {
    struct allocator *items;
    size_t count;
    struct strings notes; /* for the user: a peer that was skipped, a compiler's messages */
};

/* Starts as {0}, which leaves each allocator its own. */
struct allocator_options {
    uint64_t alignment, heap_limit;
};

/* Expands the groups `default`, `all` and `peers`. One that is named twice comes once. Call
 * allocators_free whether or not it succeeds. */
bool allocators_resolve(const struct strings *arguments, const struct allocator_options *options,
                        struct allocators *allocators, struct error *error);
void allocators_free(struct allocators *allocators);
void allocator_free(struct allocator *allocator);

/* The allocator that does nothing. */
struct allocator allocator_floor(void);

/* Expands groups into `names`, dropping repeats; anything else passes through as it is. */
void allocator_names(const struct strings *arguments, struct strings *names);

#endif
