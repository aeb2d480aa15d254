/* Measuring the allocators of a comparison, when one side at least is not stored. */
#ifndef HEAPMARK_COMPARE_MEASURE_SIDES_H
#define HEAPMARK_COMPARE_MEASURE_SIDES_H

#include "compare/comparison.h"
#include "compare/matching.h"
#include "compare/options.h"
#include "trace/workload.h"

/* All borrowed. */
struct measuring {
    const struct side *sides;
    const struct matches *matches;
    const struct compare_options *options;
    struct comparison *comparison;
};

/* NULL if that side is not stored, or lacks the cell. */
const struct cell *stored_cell(const struct measuring *measuring, size_t match, size_t side,
                               const char *workload);

/* Adds a cell to the comparison for each match on each workload. Against a stored cell, only what
 * can be compared with it is measured. */
bool measure_sides(const struct measuring *measuring, const struct workloads *workloads,
                   struct error *error);

#endif
