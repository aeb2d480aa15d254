/* Rows of programs.csv as cells, so that the same gates judge them. */
#ifndef HEAPMARK_COMPARE_PROGRAM_ROWS_H
#define HEAPMARK_COMPARE_PROGRAM_ROWS_H

#include "results/results.h"

/* Adds a cell for each row. The program is its workload, the command its trace, and a run its one
 * operation. glibc's rows come last. */
bool program_rows_read(struct results *results, struct sheet *sheet, struct error *error);

bool is_program_row(const struct cell *cell);

#endif
