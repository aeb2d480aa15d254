/* The gate on resident memory, which unlike the simulated heap varies from run to run. */
#ifndef HEAPMARK_COMPARE_RESIDENT_H
#define HEAPMARK_COMPARE_RESIDENT_H

#include "compare/change.h"
#include "measure/cell.h"

/* Both cells have a peak_rss. A change must pass `percent`, and a margin for noise beyond that. */
enum change resident_change(const struct cell *old, const struct cell *new, double percent);

/* By how many bytes start_rss rose, which counts as a rise of the peak. 0 if it is not known. */
double resident_rise_at_start(const struct cell *old, const struct cell *new);

#endif
