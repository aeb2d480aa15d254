/* From what a user names (a built-in, a peer, a group, a .c file, a .so) to workers. */
#ifndef HEAPMARK_LOOKUP_LOOKUP_H
#define HEAPMARK_LOOKUP_LOOKUP_H

#include "measure/allocator.h"
#include "solution/options.h"

/* Expands the groups `default`, `all`, `peers` and `tuned`. Settings may stand before any name. One
 * that is named twice comes once. Call allocators_free whether or not it succeeds. */
bool allocators_resolve(const struct strings *arguments, const struct allocator_options *options,
                        struct allocators *allocators, struct error *error);
void allocators_free(struct allocators *allocators);

/* The same for glibc alone. */
bool allocators_of_glibc(struct allocators *allocators, struct error *error);

/* The name that results give to `wanted`, which is one of `arguments` or such a name. NULL if it is
 * neither; else the caller frees it. */
char *allocator_label(const struct strings *arguments, const char *wanted);

/* Whether it has the name of a shared library, such as libx.so.2. */
bool names_library(const char *argument);

/* One with only its name and limits set. */
struct allocator allocator_begin(const char *name, const struct allocator_options *options);

/* Expands groups into `names`, dropping repeats; anything else passes through as it is. */
void allocator_names(const struct strings *arguments, struct strings *names);

#endif
