#include "results/latency.h"

#include <stdlib.h>

#include "measure/statistics.h"

struct spread {
    double median, highest;
};

static struct spread spread_of(const struct grid *grid, const bool *over, size_t a, size_t figure)
{
    struct spread spread = {NAN, NAN};
    double *values = allocate(grid->workloads.count, sizeof *values);
    size_t count = 0;
    bool whole = grid->compared[a];
    for (size_t w = 0; w < grid->workloads.count; w++) {
        if (over[w]) {
            values[count] = grid_figure(grid, a, w, figure);
            whole &= measured(values[count++]);
        }
    }
    if (whole && count) {
        spread.median = median_of(values, count);
        spread.highest = values[count - 1];
    }
    free(values);
    return spread;
}

struct latency *latencies_of(const struct grid *grid, size_t *workloads)
{
    struct latency *latencies = allocate(grid->allocators.count, sizeof *latencies);
    struct means means = means_of(grid, FIGURE(p50_ns));
    for (size_t a = 0; a < grid->allocators.count; a++) {
        struct spread tail = spread_of(grid, means.over, a, FIGURE(p999_ns));
        latencies[a] = (struct latency){spread_of(grid, means.over, a, FIGURE(p50_ns)).median,
                                        spread_of(grid, means.over, a, FIGURE(p99_ns)).median,
                                        tail.median, tail.highest};
    }
    *workloads = means.count;
    means_free(&means);
    return latencies;
}
