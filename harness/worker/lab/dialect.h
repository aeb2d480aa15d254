/* The lab's families differ in what mm_init returns and in what memlib offers. One file of
 * worker/dialects/ is linked into each worker to cover both. */
#ifndef HEAPMARK_WORKER_LAB_DIALECT_H
#define HEAPMARK_WORKER_LAB_DIALECT_H

#include <stdbool.h>

/* Calls mm_init. True if that succeeded. */
bool dialect_init(void);

bool dialect_has_checker(void);

/* Calls the allocator's own heap checker. Returns its complaint, or NULL if the heap is sound. */
const char *dialect_check_heap(void);

#endif
