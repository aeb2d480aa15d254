/* The file that `heapmark programs` writes: programs.csv. */
#ifndef HEAPMARK_RESULTS_PROGRAMS_H
#define HEAPMARK_RESULTS_PROGRAMS_H

#include <stdbool.h>

#include "base/error.h"
#include "programs/program_cell.h"
#include "results/sheet.h"

/* Replaces the file whole, or leaves it as it was. */
bool program_results_write(const struct program_results *results, const char *path,
                           struct error *error);

/* Adds the file's rows to `results`. */
bool program_results_read(struct program_results *results, const char *path, struct error *error);

/* The same, from a file that is open already. A `program` column tells it from results.csv. */
bool program_results_from_sheet(struct program_results *results, struct sheet *sheet,
                                struct error *error);

#endif
