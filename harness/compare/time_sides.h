/* Timing for a comparison, on one trace. Nothing else of ours may be running. */
#ifndef HEAPMARK_COMPARE_TIME_SIDES_H
#define HEAPMARK_COMPARE_TIME_SIDES_H

#include "compare/time_ratio.h"
#include "measure/timing.h"

/* With `rounds` 0, it goes on until a change of `percent` can be told from none, or for a few
 * seconds. */
struct timing timing_for_comparison(unsigned rounds, double percent);

/* Times the new allocator against the old, and adds that run. Adds nothing if either fails. */
bool time_both(struct trial *old, struct trial *new, const struct timing *timing,
               struct time_runs *runs, struct error *error);

/* Times one trial as `heapmark run` does, to be set against a `stored` cell: beside the floor, and
 * beside glibc if that was the cell's base. */
bool time_like_stored(struct trial *trial, const struct cell *stored, struct error *error);

#endif
