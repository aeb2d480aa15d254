/* Finding the commits at which a figure stepped. */
#ifndef HEAPMARK_HISTORY_STEPS_H
#define HEAPMARK_HISTORY_STEPS_H

#include "compare/comparison.h"
#include "history/timeline.h"

/* Sets each figure of a commit against the latest earlier one that it can be compared with. If
 * that is not the commit just before, the finding's `why` says "since REVISION". A change in time
 * needs two commits on each side. Call comparison_free. */
struct comparison step_at(const struct timeline *timeline, size_t commit,
                          const struct rules *rules);

/* What a step did to one gate: worse if any cell or the mean is, else better likewise, else not
 * comparable if any cell is, else the same. */
enum change step_change(const struct comparison *step, enum gate gate);

#endif
