/* A table of cells, and its file: results.csv. */
#ifndef HEAPMARK_RESULTS_RESULTS_H
#define HEAPMARK_RESULTS_RESULTS_H

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"
#include "measure/cell.h"
#include "results/sheet.h"

/* Starts as {0}, and owns its cells. */
struct results {
    struct cell *cells;
    size_t count;
};

/* Adds a copy. */
void results_add(struct results *results, const struct cell *cell);

/* NULL if there is none; the last if there are several. */
const struct cell *results_find(const struct results *results, const char *allocator,
                                const char *workload);
void results_free(struct results *results);

/* Replaces the file whole, or leaves it as it was. */
bool results_write(const struct results *results, const char *path, struct error *error);

/* Adds the file's rows to `results`. */
bool results_read(struct results *results, const char *path, struct error *error);

/* The same, from a file that is open already. */
bool results_from_sheet(struct results *results, struct sheet *sheet, struct error *error);

/* For files that have columns of their own around a cell's. Writing: sheet_put_* before or after
 * these, then sheet_end_row. Reading: results_expect once, then sheet_record with cell_columns. */
extern const struct column cell_columns[];
void results_put_names(struct sheet_writer *writer);
void results_put_cell(struct sheet_writer *writer, const struct cell *cell);
bool results_expect(struct sheet *sheet, struct error *error);

#endif
