/* The tables of results that the terminal and the report share. Free each with table_free. Each
 * carries the caveats of its own figures as notes. */
#ifndef HEAPMARK_OUTPUT_RESULT_TABLES_H
#define HEAPMARK_OUTPUT_RESULT_TABLES_H

#include "output/figures.h"
#include "output/table.h"

/* One figure for every cell, with its ceiling or floor and the means. A row is a workload, unless
 * the allocators are too many to stand side by side. */
struct table metric_table(const struct grid *grid, const struct metric *metric);

/* What that table shows, for above it. The caller frees it. */
char *metric_caption(const struct grid *grid, const struct metric *metric);

/* A row for each cell, with all its main figures. */
struct table cells_table(const struct grid *grid);

/* A row for each allocator: by heap, then fastest first. All times must be from one machine. */
struct table means_table(const struct grid *grid);
extern const char means_caption[];

/* Allocator, workloads, status and reason; one row for cells that failed alike. No rows, not even
 * a header, if none failed. */
struct table failures_table(const struct grid *grid);

#endif
