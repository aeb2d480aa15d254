/* Timing a class. On one trace, everybody takes turns on one core. Another core may time another
 * trace, or another round of the same. */
#ifndef HEAPMARK_SCORE_CLASS_TIMING_H
#define HEAPMARK_SCORE_CLASS_TIMING_H

#include "measure/timing.h"

struct class_timing {
    /* A row for each allocator, with a column for each trace. The first row is the anchor's, which
     * is timed in every group and so links them. */
    struct trial *trials;
    size_t allocators, traces;
    const bool *due; /* for each allocator */
    struct timing timing;
    void (*progress)(double done, const char *doing); /* no two calls run at once */
    double progress_from;
};

/* Sets the speeds of each allocator that is due, unless it fails. */
bool class_time(const struct class_timing *timing, struct error *error);

#endif
