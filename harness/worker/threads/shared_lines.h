/* Counts the cache lines that hold live blocks of more than one thread. A block is the thread's
 * that made it or last resized it. The caller holds a lock. */
#ifndef HEAPMARK_WORKER_THREADS_SHARED_LINES_H
#define HEAPMARK_WORKER_THREADS_SHARED_LINES_H

#include <stddef.h>
#include <stdint.h>

struct owned_block {
    uintptr_t start;
    size_t size; /* 0 for no block */
    uint16_t thread;
};

/* For at most so many live blocks. Its table is resident from here on. */
void shared_lines_prepare(size_t blocks);

void shared_lines_add(const struct owned_block *block);
void shared_lines_remove(const struct owned_block *block);

/* The most that there have been at once. */
uint64_t shared_lines_peak(void);

#endif
