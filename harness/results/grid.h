/* Cells laid out as allocators by workloads, and the means over them. */
#ifndef HEAPMARK_RESULTS_GRID_H
#define HEAPMARK_RESULTS_GRID_H

#include <stdbool.h>
#include <stddef.h>

#include "base/text.h"
#include "results/results.h"

/* Names a figure: FIGURE(util). */
#define FIGURE(member) offsetof(struct cell, member)

/* Names are in the order in which they first appear. The cells are borrowed. */
struct grid {
    struct strings allocators, workloads;
    const struct cell **cells;
    bool *compared; /* by allocator: it has means */
    bool *threaded; /* by workload: some allocator finished it with threads */
    bool *apart;    /* by workload: in no mean, so that none blends serial and threaded replays */
    bool *counted;  /* by workload: it is not apart, and every compared allocator finished it */
};

/* Of two cells for one pair, the later stands.
 *
 * An allocator that failed where another finished is not compared, so it changes nobody's means. If
 * all did, those that only met a limit are compared; and if all are faulty, all are. Should that
 * leave the means less than half of the workloads that they finished, those that finished fewest
 * get no means either. */
struct grid grid_of(const struct results *results);
void grid_free(struct grid *grid);

/* NULL if the pair was not run. */
const struct cell *grid_cell(const struct grid *grid, size_t allocator, size_t workload);

/* Whether the cell was replayed serially, and another of its workload with threads. Its times and
 * its resident memory must not be set beside that one's. */
bool grid_is_set_aside(const struct grid *grid, size_t allocator, size_t workload);

/* Adds a sentence that names such cells' allocators, if there are any. */
void grid_explain_threads(const struct grid *grid, struct strings *sentences);

/* NAN unless the cell is ok and has that figure, and the figure is not set aside. */
double grid_figure(const struct grid *grid, size_t allocator, size_t workload, size_t figure);

/* The highest over a workload's cells, as for the ceiling and the floor; or NAN. */
double grid_highest(const struct grid *grid, size_t workload, size_t figure);

bool grid_has(const struct grid *grid, size_t figure);
bool grid_allocator_has(const struct grid *grid, size_t allocator, size_t figure);
bool grid_is_system(const struct grid *grid, size_t allocator);

/* A fault outweighs running out of time or memory. STATUS_OK if it failed nowhere. */
enum status grid_worst_status(const struct grid *grid, size_t allocator);

/* Whether it was invalid or crashed anywhere. Such an allocator wins nothing from a sound one. */
bool grid_is_faulty(const struct grid *grid, size_t allocator);

/* True if some allocators ran on a simulated heap and others on the system's. */
bool grid_mixes_heaps(const struct grid *grid);

/* One figure's means: geometric for speeds, arithmetic for the rest. They leave out the workloads
 * that are not counted, and those on which a compared allocator lacks a figure that it has
 * elsewhere, so that all are over the same workloads. */
struct means {
    double *of;         /* by allocator; NAN if it has none */
    bool *over;         /* by workload */
    size_t count;       /* of workloads in them */
    double bound;       /* the same mean of the ceiling, for util, or the floor, for kops; or NAN */
    double *low, *high; /* for kops, by allocator: the mean's 95% interval; or NAN */
};

struct means means_of(const struct grid *grid, size_t figure);

/* The same over no more than the workloads in `within`, to set beside another figure's means. */
struct means means_within(const struct grid *grid, size_t figure, const bool *within);
void means_free(struct means *means);

/* Adds a sentence on the workloads that are apart, if there are any. */
void grid_explain_apart(const struct grid *grid, struct strings *sentences);

/* Adds sentences that name the workloads and allocators that the means leave out. */
void grid_explain_means(const struct grid *grid, struct strings *sentences);

#endif
