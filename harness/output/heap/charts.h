/* The charts that need more than results.csv: those drawn from the details of `run --details`. */
#ifndef HEAPMARK_OUTPUT_HEAP_CHARTS_H
#define HEAPMARK_OUTPUT_HEAP_CHARTS_H

#include "output/chart.h"
#include "results/grid.h"

/* Looks for details beside each of `csv_paths`. Adds charts to the sections "heap" and "workloads",
 * and a note for whatever is left out. `wanted` holds workloads' names, or "all"; if it is empty, a
 * few are picked. Fails for a name that the grid lacks, and for a damaged details file. */
bool heap_charts_add(struct charts *charts, const struct grid *grid,
                     const struct strings *csv_paths, const struct strings *wanted,
                     struct error *error);

#endif
