/* Timing a new allocator against an old one, on one trace. Nothing else of ours may be running. */
#ifndef HEAPMARK_REGRESS_PAIRS_H
#define HEAPMARK_REGRESS_PAIRS_H

#include "measure/timing.h"
#include "regress/time_ratio.h"

enum {
    DEFAULT_PAIRS = 21,
    FEWEST_PAIRS = 6 /* with fewer, no two ranks make a 95% interval */
};

/* Adds a run of pairs, each in two fresh workers in random order, and sets both cells' speeds.
 * `pairs` may be 0 for the default, which gives a slow cell fewer. Adds nothing if either fails. */
bool time_pairs(struct trial *old, struct trial *new, unsigned pairs, struct time_runs *runs,
                struct error *error);

/* Times one trial and the floor as `heapmark run` does, to be set against a stored figure. */
bool time_alone(struct trial *trial, struct error *error);

#endif
