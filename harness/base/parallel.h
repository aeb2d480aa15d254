/* Spreading independent work over the cores. */
#ifndef HEAPMARK_BASE_PARALLEL_H
#define HEAPMARK_BASE_PARALLEL_H

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

/* How many cores this process may use. */
unsigned core_count(void);

typedef bool parallel_task(size_t index, void *context, struct error *error);

/* Calls task(0) to task(count - 1) on up to `threads` threads; 0 means one for each core. After a
 * failure no further task is begun, and the first error is returned. */
bool parallel_for(size_t count, unsigned threads, parallel_task *task, void *context,
                  struct error *error);

#endif
