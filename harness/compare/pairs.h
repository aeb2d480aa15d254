/* Timing a new allocator against an old one, on one trace. Nothing else of ours may be running. */
#ifndef HEAPMARK_COMPARE_PAIRS_H
#define HEAPMARK_COMPARE_PAIRS_H

#include "compare/time_ratio.h"
#include "measure/timing.h"

enum {
    DEFAULT_PAIRS = 21,
    MOST_PAIRS = 4 * DEFAULT_PAIRS,
    FEWEST_PAIRS = 6 /* with fewer, no two ranks make a 95% interval */
};

struct pairing {
    unsigned pairs; /* 0 for the default: fewer for a slow cell, more for a doubtful one */
    double percent; /* the threshold that is in doubt */
};

/* Adds a run of pairs, each in two fresh workers in random order, and sets both cells' speeds.
 * Adds nothing if either allocator fails. */
bool time_pairs(struct trial *old, struct trial *new, const struct pairing *pairing,
                struct time_runs *runs, struct error *error);

/* Times one trial and the floor as `heapmark run` does, to be set against a stored figure. */
bool time_alone(struct trial *trial, struct error *error);

#endif
