/* What a solution with an adapter gets when it asks the system for memory: the simulated heap.
 * adapters/names.txt sends its calls here. A replay may use sbrk or mmap, but not both, since each
 * expects to have the heap's addresses to itself. */
#ifndef HEAPMARK_WORKER_LAB_SYSTEM_CALLS_H
#define HEAPMARK_WORKER_LAB_SYSTEM_CALLS_H

#include <stddef.h>
#include <stdint.h>

int simulated_getpagesize(void);
long simulated_sysconf(int name);
void *simulated_sbrk(intptr_t increment);
int simulated_brk(void *end);
void *simulated_mmap(void *hint, size_t size);
void *simulated_mmap64(void *hint, size_t size);
int simulated_munmap(void *start, size_t size);
void *simulated_mremap(void);

/* Some map /dev/zero and never close it, which a thousand replays would not survive. */
int simulated_open(const char *path, int flags, unsigned mode);
int simulated_open64(const char *path, int flags, unsigned mode);
int simulated_close(int file);

/* Forgets the mappings, and closes the files. */
void system_calls_reset(void);

#endif
