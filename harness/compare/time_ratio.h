/* What timings say about two allocators' speeds. Nothing here reads a clock. */
#ifndef HEAPMARK_COMPARE_TIME_RATIO_H
#define HEAPMARK_COMPARE_TIME_RATIO_H

#include "compare/change.h"
#include "measure/cell.h"
#include "measure/statistics.h"

/* One run's view of the new time over the old: above 1 is slower. */
struct time_ratio {
    struct estimate estimate; /* low and high are NAN if there is no interval */
    double drift;             /* a change must pass the threshold by this factor more */
};

/* What was timed of one pair of cells. Starts as {0}. */
struct time_runs {
    struct time_ratio runs[2];
    size_t count;
};

/* From a new cell whose base is the old one. */
struct time_ratio paired_ratio(const struct cell *new);

/* From two cells that were timed apart. If each was timed against glibc, it is the quotient of
 * those ratios. Otherwise the interval spans both cells' intervals, and is stretched to hold the
 * ratio that is left once the change in the floor's speed is taken out. */
struct time_ratio stored_ratio(const struct cell *old, const struct cell *new);
bool is_set_against_glibc(const struct cell *cell);

/* One run alone: worse or better if the whole interval lies past `percent`, the same if it lies
 * within, and else inconclusive. */
enum change time_leaning(const struct time_ratio *ratio, double percent);

/* True if the one run so far leans to worse or better. */
bool time_wants_second_run(const struct time_runs *runs, double percent);

/* Worse or better only if two runs agree. */
enum change time_change(const struct time_runs *runs, double percent);

#endif
