/* Who is faster than whom, and how sure that is. */
#ifndef HEAPMARK_RESULTS_RANKING_H
#define HEAPMARK_RESULTS_RANKING_H

#include "programs/program_cell.h"
#include "results/grid.h"
#include "results/speed.h"

/* A smaller difference is never a finding, however sure: another link order gives as much. */
#define LEAST_DIFFERENCE 1.02

/* Allocators by their geometric mean speed over the same workloads. They are named by their index
 * in the list that the ranking was made from. */
struct speed_ranking {
    size_t count;  /* of those that are ranked */
    size_t *order; /* those, fastest first */

    /* By allocator: 1 for the fastest, and 0 for one that is not ranked. A new rank begins only
     * where all before are surely faster than all after, so two that cannot be told apart share
     * one. With no intervals, as after one round, all have rank 1. */
    unsigned *rank;

    size_t allocators, workloads;
    struct log_ratio *ratios; /* use the functions below */
    bool *faster;
};

/* `speeds` has a row of `workloads` for each allocator. One that lacks any is not ranked. */
struct speed_ranking rank_speeds(const struct speed *speeds, size_t allocators, size_t workloads);

/* The grid's allocators on the workloads in `over`, such as those of means_of(grid, FIGURE(kops)).
 * `among` says by allocator who takes part; with NULL, all that have those speeds do. */
struct speed_ranking rank_grid(const struct grid *grid, const bool *over, const bool *among);

/* ranking_ratio for one pair of the grid, without working out the others. An allocator's ratio to
 * itself has no interval. */
struct estimate grid_speed_ratio(const struct grid *grid, const bool *over, size_t a, size_t b);

/* The named allocators on the named real programs. */
struct speed_ranking rank_programs(const struct program_results *results,
                                   const struct strings *allocators,
                                   const struct strings *programs);
void speed_ranking_free(struct speed_ranking *ranking);

/* a's mean speed over b's, with the 95% interval of that one pair. NAN unless both are ranked. */
struct estimate ranking_ratio(const struct speed_ranking *ranking, size_t a, size_t b);

/* Whether a is surely faster than b, and by LEAST_DIFFERENCE or more. The chance of even one false
 * "yes" among all the pairs of a ranking is at most 5%, so this asks more than that the pair's
 * interval leaves out 1. */
bool ranking_is_faster(const struct speed_ranking *ranking, size_t a, size_t b);

/* Whether every pair has an interval. If not, the order is rough. */
bool ranking_has_intervals(const struct speed_ranking *ranking);

/* The allocator to give the others' speeds as ratios to: the one that most rows name as their
 * ratio_base, else glibc, else the first. It is one that is ranked, if any is. */
size_t ranking_base(const struct speed_ranking *ranking, const struct grid *grid);

#endif
