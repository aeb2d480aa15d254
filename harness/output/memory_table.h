/* What system allocators still hold when a replay ends. */
#ifndef HEAPMARK_OUTPUT_MEMORY_TABLE_H
#define HEAPMARK_OUTPUT_MEMORY_TABLE_H

#include "output/table.h"
#include "results/grid.h"

extern const char memory_caption[];

/* The most that a system allocator kept beyond the live payload at the workload's end, or the fall
 * from the payload's peak if that is more. NAN if it is too small to tell anything. */
double memory_at_stake(const struct grid *grid, size_t workload);

/* A row for each cell of the few workloads with most at stake, and for each that idled or had huge
 * pages. No rows, not even a header, if there are none. */
struct table memory_table(const struct grid *grid);

#endif
