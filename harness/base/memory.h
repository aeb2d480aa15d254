/* Allocation for small things, where running out leaves nothing useful to do. Anything that grows
 * with a trace is allocated with the C library's functions, and its failure is a struct error. */
#ifndef HEAPMARK_BASE_MEMORY_H
#define HEAPMARK_BASE_MEMORY_H

#include <stddef.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define NEVER_NULL __attribute__((returns_nonnull))

/* `handler` must not return. The default one aborts. */
void on_out_of_memory(void (*handler)(void));

/* Returns `pointer`, or calls the handler if it is NULL. */
void *must(void *pointer) NEVER_NULL;

/* Zeroed room for `count` items. */
void *allocate(size_t count, size_t size) NEVER_NULL;

/* Makes room for one more item in an array of `count` that only ever grew through this function,
 * and zeroes that item. Returns the array, which may have moved. */
void *grow_by_one(void *array, size_t count, size_t size) NEVER_NULL;

#endif
