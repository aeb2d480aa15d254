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

struct timing_listener {
    /* Before each round: which trial it is for, and how far along the whole is, from 0 to 1. */
    void (*round)(const struct trial *trial, double done, void *context);
    /* After a trial's last round, with its speeds set, or the round in which it failed. */
    void (*timed)(const struct trial *trial, void *context);
    void *context;
};

/* Runs the rounds one worker at a time, with the trials shuffled within each round, and sets the
 * speeds in each cell that is ok. `listener` may be NULL. */
bool time_trials(struct trial *const *trials, size_t count, const struct timing *timing,
                 const struct timing_listener *listener, struct error *error);

/* How many rounds a cell gets if its first took `first_seconds`. */
unsigned rounds_for(const struct timing *timing, double first_seconds);

#endif
