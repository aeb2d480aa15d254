/* Finished builds, each a folder named for the hash of all that went into it. A build is made in
 * a draft folder and then renamed, so any number of heapmarks can share the cache. */
#ifndef HEAPMARK_SOLUTION_CACHE_H
#define HEAPMARK_SOLUTION_CACHE_H

#include "base/error.h"

/* The folder for a key, whether or not it exists. The caller frees it. NULL on failure. */
char *cache_entry(const char *key, struct error *error);

/* Whether it holds these files, a list that ends with NULL. If so, it counts as used now. */
bool cache_holds(const char *entry, const char *const *names);

/* A new, empty folder, which the caller frees. NULL on failure. */
char *cache_draft(const char *entry, struct error *error);

/* The draft that this thread made last, which may be gone by now; or NULL. */
const char *cache_last_draft(void);

/* Makes the draft the entry, or removes it if another process was first. */
bool cache_publish(const char *draft, const char *entry, const char *const *names,
                   struct error *error);

/* Removes builds that have gone unused for a month, and drafts that a killed process left. */
void cache_prune(void);

#endif
