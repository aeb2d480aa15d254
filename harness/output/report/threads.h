/* What a report says of the workloads that ran with threads. */
#ifndef HEAPMARK_OUTPUT_REPORT_THREADS_H
#define HEAPMARK_OUTPUT_REPORT_THREADS_H

#include "output/table.h"
#include "results/collection.h"

/* shared_lines, by workload and allocator. */
struct table shared_lines_table(const struct grid *grid);

#endif
