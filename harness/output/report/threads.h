/* What a report says of the workloads that ran with threads. */
#ifndef HEAPMARK_OUTPUT_REPORT_THREADS_H
#define HEAPMARK_OUTPUT_REPORT_THREADS_H

#include "output/table.h"
#include "results/collection.h"

/* For findings_add: one finding, or nothing. Who is fastest, unless the means are over these
 * workloads anyway; where memory differs most; and whether threads outnumbered cores. */
void put_thread_finding(FILE *out, const struct collection *collection);

/* shared_lines, by workload and allocator. */
struct table shared_lines_table(const struct grid *grid);

#endif
