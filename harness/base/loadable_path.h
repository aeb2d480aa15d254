/* Naming a library in LD_PRELOAD, whatever its path holds. */
#ifndef HEAPMARK_BASE_LOADABLE_PATH_H
#define HEAPMARK_BASE_LOADABLE_PATH_H

#include "base/error.h"

/* The absolute `path`, or one through a link if the loader would misread it. The caller frees it.
 * NULL on failure. */
char *loadable_path(const char *path, struct error *error);

#endif
