/* How many rounds and turns a timing has. */
#ifndef HEAPMARK_MEASURE_TIMING_PLAN_H
#define HEAPMARK_MEASURE_TIMING_PLAN_H

#include "measure/turns.h"

struct timing {
    unsigned rounds; /* 0 for no timing at all */
    struct turn_plan turns;
    double cell_seconds; /* a cell whose rounds would take longer gets fewer; 0 for no limit */
    bool large;          /* see timing_for_cells */

    /* How many sets with small heaps may be timed at once, each on a core of its own; 0 means one.
     * If there is a `cell_seconds`, the time that this saves goes to more rounds. */
    unsigned cores;

    /* Unless `precision` is 0, rounds are added until every ratio's margin is within it, or a
     * workload has been timed for `time_limit` seconds. */
    double precision, time_limit;

    bool cold; /* times fresh processes, not warm replays: see measure/cold.h */
};

struct timing timing_full(void);
struct timing timing_of_rounds(unsigned rounds); /* so many for every cell, however slow */
struct timing timing_quick(void);                /* one short round, which gives no interval */

/* A large run gives each cell less time. It is read for its means, which need fewer rounds. */
struct timing timing_for_cells(struct timing timing, size_t cells);

/* For sets that are timed side by side: see `cores`. */
struct timing timing_on_two_cores(struct timing timing);

/* How many rounds a cell gets if its first took `first_seconds`. */
unsigned rounds_for(const struct timing *timing, double first_seconds);

#endif
