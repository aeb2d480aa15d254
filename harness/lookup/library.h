/* System allocators: whatever supplies malloc once a library is preloaded. */
#ifndef HEAPMARK_LOOKUP_LIBRARY_H
#define HEAPMARK_LOOKUP_LIBRARY_H

#include "lookup/peers.h"
#include "measure/allocator.h"

/* Fills in `allocator`, whose name and limits are set. `path` is NULL for glibc. Fails unless the
 * library really takes over malloc. */
bool library_prepare(struct allocator *allocator, const char *path, struct error *error);

/* Afterwards: adds a note if it rejects a setting. If settings are in its name, it then becomes
 * unsupported, so that no figure stands under a setting that had no effect. `peer` may be NULL. */
bool library_check_settings(struct allocator *allocator, const struct peer *peer,
                            struct strings *notes, struct error *error);

#endif
