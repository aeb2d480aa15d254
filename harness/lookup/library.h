/* System allocators: whatever supplies malloc once a library is preloaded. */
#ifndef HEAPMARK_LOOKUP_LIBRARY_H
#define HEAPMARK_LOOKUP_LIBRARY_H

#include "measure/allocator.h"

/* Fills in `allocator`, whose name and limits are set. `path` is NULL for glibc. Fails unless the
 * library really takes over malloc. */
bool library_prepare(struct allocator *allocator, const char *path, struct error *error);

#endif
