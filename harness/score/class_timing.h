/* Timing a class, a round at a time, so that some can be given more rounds than others. On one
 * trace, all who take a round take turns on one core. Another core may time another trace. */
#ifndef HEAPMARK_SCORE_CLASS_TIMING_H
#define HEAPMARK_SCORE_CLASS_TIMING_H

#include "measure/ratio.h"
#include "measure/timing.h"

struct class_timing {
    /* A row for each allocator, with a column for each trace. The first row is the anchor's, which
     * is timed in every group and so links them. */
    struct trial *trials;
    size_t allocators, traces;
    struct turn_plan turns;
    void (*progress)(double done, const char *doing); /* no two calls run at once */
    double progress_from, progress_to;

    struct rounds *rounds; /* a row for each trace; starts as NULL */
};

/* Gives `rounds` more to the anchor and to each allocator that is `due`, unless it has failed. Then
 * sets everybody's speeds from all the rounds so far. */
bool class_timing_add(struct class_timing *timing, const bool *due, unsigned rounds,
                      struct error *error);
void class_timing_free(struct class_timing *timing);

#endif
