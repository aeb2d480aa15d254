/* Measuring the allocators of a comparison, when one side at least is not stored. */
#ifndef HEAPMARK_REGRESS_CONTEST_H
#define HEAPMARK_REGRESS_CONTEST_H

#include "regress/compare.h"
#include "trace/workload.h"

/* All borrowed. */
struct contest {
    const struct side *sides;
    const struct matches *matches;
    const struct compare_options *options;
    struct comparison *comparison;
};

/* NULL if that side is not stored, or lacks the cell. */
const struct cell *stored_cell(const struct contest *contest, size_t match, size_t side,
                               const char *workload);

/* Adds a cell to the comparison for each match on each workload. Against a stored cell, only what
 * can be compared with it is measured. */
bool contest_run(const struct contest *contest, const struct workloads *workloads,
                 struct error *error);

#endif
