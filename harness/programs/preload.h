/* From what a user names (a built-in, a peer, a group, a .c file, a .so) to what a real program is
 * started with. */
#ifndef HEAPMARK_MEASURE_PRELOAD_H
#define HEAPMARK_MEASURE_PRELOAD_H

#include <stdbool.h>

#include "base/error.h"
#include "base/text.h"
#include "lookup/lookup.h"
#include "measure/allocator.h"

/* Owns its strings. A preload that heapmark itself was started with is kept, after ours. */
struct preload {
    const struct allocator *allocator;
    char *library; /* by a path that the loader reads rightly; empty for glibc */
    char *plain;   /* a value for LD_PRELOAD */
    char *proving; /* the same, with the library that proves it in each process */
    char *hash;    /* of the library; NULL for glibc */
    char *flags;   /* the compiler's, and tuning in the environment */

    /* If not STATUS_OK, no program can run on it, and `detail` says why in a sentence. Otherwise
     * `detail` is NULL, or something to know about its figures. */
    enum status status;
    char *detail;
};

struct preloads {
    struct allocators allocators; /* its notes are for the user */
    struct preload *items;        /* one for each allocator */
    size_t count;
};

/* As allocators_resolve. Call preloads_free whether or not it succeeds. */
bool preloads_resolve(const struct strings *arguments, struct allocator_options options,
                      struct preloads *preloads, struct error *error);
void preloads_free(struct preloads *preloads);

/* Replaces this process with the command, which stops before its main function, with status 2,
 * unless the allocator supplies its malloc. Returns only on failure. */
bool preload_exec(const struct preload *preload, char *const *argv, struct error *error);

/* Fails if there is no such program, or if its file shows that it would take no preload. */
bool preload_can_enter(const char *program, struct error *error);

#endif
