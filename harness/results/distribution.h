/* A class: so many allocators that a report shows how their figures are spread, not each one. */
#ifndef HEAPMARK_RESULTS_DISTRIBUTION_H
#define HEAPMARK_RESULTS_DISTRIBUTION_H

#include "results/standings.h"

/* With more, a chart with a row for each would be taller than a screen or two. */
#define MOST_ALLOCATORS_ONE_BY_ONE 40

bool grid_is_class(const struct grid *grid);

/* The heap that most allocators are on. Those on the other are there for reference. */
enum heap class_heap(const struct grid *grid);

/* Of the allocators that are on the class's heap, have means, and have this figure. */
struct distribution {
    size_t count;
    size_t *order; /* of those allocators, highest first */
    double lowest, lower_quartile, median, upper_quartile, highest; /* NAN if there are none */
};

/* `values` is by allocator. Quartiles are interpolated, as in a spreadsheet. */
struct distribution distribution_of(const struct grid *grid, const double *values);
struct distribution distribution_on(const struct grid *grid, size_t workload, size_t figure);
void distribution_free(struct distribution *distribution);

/* Whether an allocator is among the `each` highest or the `each` lowest. */
bool distribution_ends_hold(const struct distribution *distribution, size_t each, size_t allocator);

#endif
