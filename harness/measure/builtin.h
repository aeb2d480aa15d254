/* The allocators that were built with heapmark. */
#ifndef HEAPMARK_MEASURE_BUILTIN_H
#define HEAPMARK_MEASURE_BUILTIN_H

#include "base/text.h"
#include "measure/allocator.h"

/* Adds their names, in byte order. */
void builtin_names(struct strings *names);
bool is_builtin(const char *name);

/* From the first line of its source. The caller frees it. */
char *builtin_description(const char *name);

/* Fills in `allocator`, whose name and limits are set. */
bool builtin_prepare(struct allocator *allocator, const char *name, struct error *error);

/* Sets the compiler, flags and commit that heapmark's own workers were built with. */
void describe_own_build(struct allocator *allocator);

#endif
