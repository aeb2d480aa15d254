/* Like against like: who leads among the system libraries, and who on the simulated heap. */
#ifndef HEAPMARK_RESULTS_STANDINGS_H
#define HEAPMARK_RESULTS_STANDINGS_H

#include "results/ranking.h"

enum heap {
    HEAP_SYSTEM,
    HEAP_SIMULATED,
    HEAP_COUNT
};

enum heap heap_of(const struct grid *grid, size_t allocator);

/* Of `values`, one for each allocator, keeps those of one heap's rivals and makes the rest NAN. An
 * allocator that was invalid or crashed is a rival only if no sound one is. The caller frees it. */
double *rivals_values(const struct grid *grid, enum heap heap, const double *values);

/* Whether one space figure is higher than another by enough to say so. `figure` is FIGURE(util),
 * which is exact, or FIGURE(rss_util), which varies a little from run to run. */
bool clearly_tighter(size_t figure, double value, double other);

/* Whether nobody is surely faster than a ranked allocator. */
bool ranking_leads(const struct speed_ranking *ranking, size_t allocator);

/* Whether anybody is surely faster than anybody. */
bool ranking_tells_apart(const struct speed_ranking *ranking);

/* Speeds over some workloads. The arrays are by allocator. */
struct standings {
    const struct grid *grid;
    size_t base;
    struct estimate *to_base;
    struct speed_ranking of[HEAP_COUNT]; /* of each heap's rivals whose speeds have intervals */
};

/* The allocator that the grid's speeds are given as ratios to. */
size_t grid_base(const struct grid *grid);

/* Over the workloads of a mean speed; over just one. */
struct standings standings_of(const struct grid *grid, const struct means *speeds, size_t base);
struct standings standings_on(const struct grid *grid, size_t workload, size_t base);
void standings_free(struct standings *standings);

/* The ranking of the allocator's own heap. */
const struct speed_ranking *standings_ranking(const struct standings *standings, size_t allocator);

/* Every allocator: by heap, then fastest first. The caller frees it. */
size_t *standings_order(const struct standings *standings);

/* Real programs' allocators that finished all of `programs` with an interval, and their ranking. */
struct program_standings {
    struct strings allocators;
    struct speed_ranking ranking;
};

struct program_standings program_standings_of(const struct program_results *results,
                                              const struct strings *programs);
void program_standings_free(struct program_standings *standings);

#endif
