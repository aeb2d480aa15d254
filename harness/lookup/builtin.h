/* The allocators that were built with heapmark. */
#ifndef HEAPMARK_LOOKUP_BUILTIN_H
#define HEAPMARK_LOOKUP_BUILTIN_H

#include "base/text.h"
#include "measure/allocator.h"

/* Adds their names, in byte order. */
void builtin_names(struct strings *names);
bool is_builtin(const char *name);

/* From the first line of its source. The caller frees it. */
char *builtin_description(const char *name);

/* Fills in `allocator`, whose name and limits are set. */
bool builtin_prepare(struct allocator *allocator, const char *name, struct error *error);

/* The same as builtin_names and builtin_prepare, for any build. `lib` is its lib/heapmark/, which
 * need hold only workers and settings.txt. The code is not hashed. */
void builtin_names_in(const char *lib, struct strings *names);
void builtin_prepare_in(const char *lib, struct allocator *allocator, const char *name);

/* Sets the compiler, flags and commit that heapmark's own workers were built with. */
void describe_own_build(struct allocator *allocator);

#endif
