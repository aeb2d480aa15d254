/* What timings say about two allocators' speeds. Nothing here reads a clock. */
#ifndef HEAPMARK_COMPARE_TIME_RATIO_H
#define HEAPMARK_COMPARE_TIME_RATIO_H

#include "compare/change.h"
#include "measure/cell.h"
#include "measure/statistics.h"

/* How far a machine's speed may drift between runs that were not paired. */
#define UNPAIRED_DRIFT 1.2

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

/* The median of the pairs' ratios, with a 95% interval. */
struct time_ratio paired_ratio(const double *old_seconds, const double *new_seconds, size_t pairs);

/* From two cells that were timed apart. The interval spans both cells' intervals, and is stretched
 * to hold the ratio that is left once the change in the floor's speed is taken out. */
struct time_ratio unpaired_ratio(const struct cell *old, const struct cell *new);

/* One run alone: worse or better if the whole interval lies past `percent`, the same if it lies
 * within, and else inconclusive. */
enum change time_leaning(const struct time_ratio *ratio, double percent);

/* True if the median is past `percent` but the interval is not yet. */
bool time_wants_more_pairs(const struct time_ratio *ratio, double percent);

/* True if the one run so far leans to worse or better. */
bool time_wants_second_run(const struct time_runs *runs, double percent);

/* Worse or better only if two runs agree. */
enum change time_change(const struct time_runs *runs, double percent);

#endif
