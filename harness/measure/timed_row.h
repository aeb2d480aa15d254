/* One workload's cells, made ready for time_sets and completed after it: with the base first, the
 * floor beside them, and a link to the cells that an earlier run timed. */
#ifndef HEAPMARK_MEASURE_TIMED_ROW_H
#define HEAPMARK_MEASURE_TIMED_ROW_H

#include "measure/timing.h"

/* What speeds are set against. All is borrowed, and may be NULL. */
struct yardsticks {
    const char *base;                /* its name; by default glibc, or else the first allocator */
    const struct allocator *outside; /* a base that is timed too, but has no cell */
    bool floor;
};

/* It must not be moved once it has begun. */
struct timed_row {
    struct timed_set set;

    struct trial *trials;
    size_t count;
    bool threaded;
    struct trial **order;
    struct allocator nothing;
    struct trial floor, extra; /* the second is the outside base, or stands in for `link` */
    const struct trial *link;  /* a recalled one that is timed again beside the new ones */
};

/* Takes either the threaded trials or the serial ones: the two kinds are never timed together.
 * The recalled ones must all have one base. Call timed_row_finish whether or not this succeeds.
 */
bool timed_row_begin(struct timed_row *row, struct trial *trials, size_t count, bool threaded,
                     const struct yardsticks *yardsticks, struct error *error);

/* Afterwards all cells have one base, and their speeds are on one scale. */
void timed_row_finish(struct timed_row *row);

#endif
