/* Where heapmark's own files are, in a build tree or an installation: found from the program's
 * own path. Each function returns a string that the caller frees. */
#ifndef HEAPMARK_BASE_PLACES_H
#define HEAPMARK_BASE_PLACES_H

#include "base/error.h"

/* PREFIX/lib/heapmark/NAME: what was compiled. */
char *place_lib(const char *name);

/* PREFIX/share/heapmark/NAME: allocators/, workloads/, plots/, reports/, harness/. */
char *place_share(const char *name);

/* The folder $XDG_CACHE_HOME/heapmark/NAME, made if need be. NULL on failure. */
char *place_cache(const char *name, struct error *error);

/* A new, empty, private folder under $TMPDIR. NULL on failure. */
char *place_scratch(struct error *error);

#endif
