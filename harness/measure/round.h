/* One round for a group of allocators on one trace: a fresh worker for each, all alive at once on
 * one core, of which only one runs at a time. Nothing else of ours may run on that core. */
#ifndef HEAPMARK_MEASURE_ROUND_H
#define HEAPMARK_MEASURE_ROUND_H

#include "measure/passes.h"
#include "measure/turns.h"

struct round {
    struct trial *const *trials; /* the first is the anchor: see struct turns */
    size_t count;

    /* Each turn gets a worker of its own, which ends with it. That is for threads, and for heaps
     * too large to be alive together. It is set here if a worker of an older release cannot take
     * turns, and the round is then made again, so that all are timed alike. */
    bool one_at_a_time;

    bool cold; /* a turn is the whole life of a worker: see measure/cold.h. Needs one_at_a_time */

    double *seconds; /* receives each one's time for a replay; NAN if its cell was spoiled */
};

bool round_run(struct round *round, const struct turn_plan *plan, struct error *error);

#endif
