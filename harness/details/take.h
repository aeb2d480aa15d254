/* Taking a cell's details, with passes of their own. */
#ifndef HEAPMARK_DETAILS_TAKE_H
#define HEAPMARK_DETAILS_TAKE_H

#include "details/details.h"
#include "measure/passes.h"

/* All but the phases' times, for a cell that has passed the check. Nothing that the allocator does
 * here changes its cell: a walker that fails is done without. NULL on failure. */
struct details *details_take(const struct trial *trial, struct error *error);

/* Nothing else of ours may be running. */
bool details_time_phases(struct details *details, const struct trial *trial, struct error *error);

/* Whether these are the phases that details_take would find in the trace. */
bool details_phases_match(const struct details *details, const struct trace *trace);

#endif
