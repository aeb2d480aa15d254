/* The table that a run ends with. */
#ifndef HEAPMARK_OUTPUT_SUMMARY_TABLE_H
#define HEAPMARK_OUTPUT_SUMMARY_TABLE_H

#include <stdbool.h>
#include <stdio.h>

#include "results/grid.h"

/* Aligned columns for a terminal: every cell, each allocator's means, and why any cell failed. */
void print_summary_table(FILE *out, const struct results *results, bool colour);

/* Only the means and the failures, and then a report's findings. */
void print_overview(FILE *out, const struct grid *grid, const struct strings *findings,
                    bool colour);

#endif
