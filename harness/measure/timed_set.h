/* Timing the allocators of one set, a round at a time. */
#ifndef HEAPMARK_MEASURE_TIMED_SET_H
#define HEAPMARK_MEASURE_TIMED_SET_H

#include "measure/passes.h"
#include "measure/ratio.h"
#include "measure/timing_plan.h"

/* The allocators that are timed against each other on one trace. */
struct timed_set {
    struct trial *const *trials; /* the first that stays ok is the base of the ratios */
    size_t count;
};

/* The arrays are by trial. */
struct set_progress {
    const struct timed_set *set;
    const struct timing *timing;
    struct rounds *rounds; /* of kops */
    unsigned *wanted;      /* how many of the planned rounds it takes */
    unsigned done;
    struct precision_plan plan;
    size_t anchor; /* is in every group, and so links them */
    bool one_at_a_time, precise;
    double seconds;
    double share; /* of its rounds, as of when the latest began */
};

/* Whether another set may be timed on another core meanwhile. Threads need every core, and a large
 * heap would compete for the last cache and for memory. */
bool set_can_share_machine(const struct timed_set *set);

/* set_end must follow. */
struct set_progress set_begin(const struct timed_set *set, const struct timing *timing);

bool set_wants_round(struct set_progress *progress);
bool set_add_round(struct set_progress *progress, struct error *error);
double set_share_done(const struct set_progress *progress); /* from 0 to 1 */

/* With `keep_speeds`, sets the speeds and ratios in each cell that is ok. */
void set_end(struct set_progress *progress, bool keep_speeds);

/* The margin that `precision` applies to: that of the cell's ratio, or with no other allocator to
 * be set against, of its speed. NAN after one round. */
double cell_margin(const struct cell *cell, bool alone);

#endif
