/* Whose round comes next, and on which core. Items take their rounds in rotation, so that each
 * one's are spread over the whole time. */
#ifndef HEAPMARK_MEASURE_ROTATION_H
#define HEAPMARK_MEASURE_ROTATION_H

#include "base/parallel.h"

struct rotation {
    size_t count;

    /* Says whether the item takes another round, which then follows. Once it has said no, it is not
     * asked again. No two of these calls overlap, and none is made during that item's round. */
    bool (*begin_round)(size_t item, void *context);

    parallel_task *round;
    void *context;
};

/* With more than one core, as many items take a round at once: see on_separate_cores. With one, the
 * rounds may use every core. No round begins after one has failed. */
bool rotate(const struct rotation *rotation, unsigned cores, struct error *error);

#endif
