/* The allocator's calloc and free, in a worker that defines those names itself: see stacks.h. */
#ifndef HEAPMARK_WORKER_THREADS_LIBRARY_H
#define HEAPMARK_WORKER_THREADS_LIBRARY_H

#include <stddef.h>

extern void *(*library_calloc)(size_t count, size_t size);
extern void (*library_free)(void *payload);

#endif
