/* Timing allocators against each other. Every command that times replays comes here. */
#ifndef HEAPMARK_MEASURE_TIMING_H
#define HEAPMARK_MEASURE_TIMING_H

#include "measure/passes.h"
#include "measure/turns.h"

struct timing {
    unsigned rounds; /* 0 for no timing at all */
    struct turn_plan turns;
    double cell_seconds; /* a cell whose rounds would take longer gets fewer; 0 for no limit */
    bool large;          /* see timing_for_cells */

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

/* The allocators that are timed against each other on one trace. */
struct timed_set {
    struct trial *const *trials; /* the first that stays ok is the base of the ratios */
    size_t count;
};

struct timing_listener {
    /* Before each round: how far along the whole is, from 0 to 1. */
    void (*round)(const struct timed_set *set, double done, void *context);
    void *context;
};

/* Sets the speeds and ratios in each cell that is ok. The sets take their rounds in rotation, so
 * that each one's are spread over the whole time. `listener` may be NULL. */
bool time_sets(const struct timed_set *sets, size_t count, const struct timing *timing,
               const struct timing_listener *listener, struct error *error);

/* How many rounds a cell gets if its first took `first_seconds`. */
unsigned rounds_for(const struct timing *timing, double first_seconds);

/* The margin that `precision` applies to: that of the cell's ratio, or with no other allocator to
 * be set against, of its speed. NAN after one round. */
double cell_margin(const struct cell *cell, bool alone);

#endif
