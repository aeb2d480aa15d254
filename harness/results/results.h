/* A table of cells, and its file: results.csv. */
#ifndef HEAPMARK_RESULTS_RESULTS_H
#define HEAPMARK_RESULTS_RESULTS_H

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"
#include "measure/cell.h"

/* Starts as {0}, and owns its cells. */
struct results {
    struct cell *cells;
    size_t count;
};

/* Adds a copy. */
void results_add(struct results *results, const struct cell *cell);

/* NULL if there is none. */
const struct cell *results_find(const struct results *results, const char *allocator,
                                const char *workload);
void results_free(struct results *results);

/* Replaces the file whole, or leaves it as it was. */
bool results_write(const struct results *results, const char *path, struct error *error);

/* Adds the file's rows to `results`. */
bool results_read(struct results *results, const char *path, struct error *error);

#endif
