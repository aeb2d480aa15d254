/* Timing several allocators on one trace, fairly. */
#ifndef HEAPMARK_MEASURE_TIMING_H
#define HEAPMARK_MEASURE_TIMING_H

#include "measure/passes.h"

enum {
    DEFAULT_ROUNDS = 9
};

struct timing {
    unsigned rounds;      /* 0 for no timing at all */
    double round_seconds; /* how long a round replays for, at least */
    double cell_seconds;  /* a cell whose rounds would take longer gets fewer; 0 for no limit */
};

/* Told before each round which trial it is for, and how far along the whole is, from 0 to 1. */
typedef void timing_listener(const struct trial *trial, double done, void *context);

/* Runs the rounds one worker at a time, with the trials shuffled within each round, and sets the
 * speeds in each cell that is ok. `listen` may be NULL. */
bool time_trials(struct trial *const *trials, size_t count, const struct timing *timing,
                 timing_listener *listen, void *context, struct error *error);

/* How many rounds a cell gets if its first took `first_seconds`. */
unsigned rounds_for(const struct timing *timing, double first_seconds);

#endif
