/* How much memory workers can count on. */
#ifndef HEAPMARK_MEASURE_MEMORY_SIZE_H
#define HEAPMARK_MEASURE_MEMORY_SIZE_H

#include <stdint.h>

/* The machine's memory, or the limit of the container or batch job that we are in. */
uint64_t memory_size(void);

/* The lowest memory limit on the groups that `membership` lists, as /proc/self/cgroup does, and on
 * those above them; UINT64_MAX if there is none. `mount` is where the groups' folders are. */
uint64_t cgroup_memory_limit(const char *membership, const char *mount);

/* How many of `wanted` workers, each holding this payload, may run at once: at least one. */
unsigned workers_that_fit(unsigned wanted, uint64_t payload, uint64_t memory);

#endif
