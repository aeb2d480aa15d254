/* From what a user names (a built-in, a peer, a group, a .c file, a .so) to workers. */
#ifndef HEAPMARK_MEASURE_ALLOCATOR_H
#define HEAPMARK_MEASURE_ALLOCATOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"
#include "base/text.h"
#include "measure/cell.h"
#include "measure/source/target.h"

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
    struct solution *solution; /* of a .c file, else NULL: see source/solution.h */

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

enum {
    MOST_REPEATS = 64 /* of one option */
};

/* Starts as {0}, which leaves each allocator its own. Borrows its strings. */
struct allocator_options {
    uint64_t alignment, heap_limit;

    /* For .c files. */
    const char *course; /* a folder whose config.h holds, in place of the one beside each file */
    const char *cc;     /* else $CC */
    const char *cflags[MOST_REPEATS];  /* each may hold several; they come after $CFLAGS */
    const char *sources[MOST_REPEATS]; /* to compile with each */
    size_t cflag_count, source_count;
    enum target target;
    bool describes_builds_itself; /* the caller does, so the notes need not */
};

/* Expands the groups `default`, `all` and `peers`. One that is named twice comes once. Call
 * allocators_free whether or not it succeeds. */
bool allocators_resolve(const struct strings *arguments, const struct allocator_options *options,
                        struct allocators *allocators, struct error *error);
void allocators_free(struct allocators *allocators);
void allocator_free(struct allocator *allocator);

/* Whether it has the name of a shared library, such as libx.so.2. */
bool names_library(const char *argument);

/* One with only its name and limits set. */
struct allocator allocator_begin(const char *name, const struct allocator_options *options);

/* The allocator that does nothing. */
struct allocator allocator_floor(void);

/* Expands groups into `names`, dropping repeats; anything else passes through as it is. */
void allocator_names(const struct strings *arguments, struct strings *names);

#endif
