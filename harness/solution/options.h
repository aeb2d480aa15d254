/* What a user can choose about how allocators are built and run. */
#ifndef HEAPMARK_SOLUTION_OPTIONS_H
#define HEAPMARK_SOLUTION_OPTIONS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "solution/target.h"

enum {
    MOST_REPEATS = 64 /* of one option */
};

/* Starts as {0}, which leaves each allocator its own. Borrows its strings. */
struct allocator_options {
    uint64_t alignment, heap_limit;

    /* For .c files. */
    const char *course;  /* a handout whose Makefile, headers and constants hold for each file */
    const char *traces;  /* a folder of traces, whose config.h holds for a file that has none */
    const char *adapter; /* a file, or the name of one of heapmark's */
    const char *cc;      /* else $CC */
    const char *cflags[MOST_REPEATS];  /* each may hold several; they come after $CFLAGS */
    const char *sources[MOST_REPEATS]; /* to compile with each */
    size_t cflag_count, source_count;
    enum target target;
    bool forgives_missing_files; /* one that cannot be read is invalid, and no error */
    bool keeps_links;            /* a link to a file that is also named is an allocator too */
    bool builds_quickly;      /* with no debugging information, and warnings that are less exact */
    bool takes_every_variant; /* a file that holds several allocators becomes several */
    bool describes_builds_itself; /* the caller does, so the notes need not */
};

#endif
