/* What the details and phases passes say through DATA_FD. heapmark sizes that file and fills in
 * the request; the worker maps it. The layout is the same in 32-bit code. */
#ifndef HEAPMARK_WORKER_DETAILS_H
#define HEAPMARK_WORKER_DETAILS_H

#include <stdint.h>

enum {
    MAP_COLUMNS = 192, /* fewer for a shorter trace: one for each operation */
    MAP_ROWS = 192,
    MOST_PHASES = 4096
};

/* What a point of the heap map shows. */
enum {
    SHADE_OUTSIDE, /* above the heap's end */
    SHADE_UNUSED,  /* in the heap, and in no live payload */
    SHADE_LIVE,    /* plus the block's size class */
    SIZE_CLASSES = 7
};

/* Under 32 bytes, under 128, and so on by fours; the last class has all from 32 KiB. */
static inline unsigned size_class(uint64_t size)
{
    unsigned rank = 0;
    for (uint64_t limit = 32; size >= limit && rank < SIZE_CLASSES - 1; limit *= 4)
        rank++;
    return rank;
}

/* A live payload, by its offset in the heap. A size of 0 is no block. */
struct extent {
    uint64_t offset, size;
};

/* A stretch of the trace. Operations count from 1. */
struct column_figures {
    uint64_t last_op;
    uint64_t shown_op;   /* the map's column is the heap just after this one */
    uint64_t live, heap; /* the highest payload and heap size within it */
};

struct phase_figures {
    uint64_t last_op;
    uint64_t live, heap; /* at its end */
    uint64_t ns;         /* the median over replays; 0 if it was not timed */
};

/* The walker's blocks, summed. */
struct walk_sums {
    uint64_t sound; /* there is a walker, and its blocks cover the heap exactly */
    uint64_t usable, tags, holes, top, tables;
};

struct details_data {
    /* From heapmark, with the last_op of each column and phase, and each shown_op. */
    uint64_t peak_heap, peak_op, use_walker;
    uint64_t column_count, phase_count;

    uint64_t heap_at_peak;
    struct walk_sums walk;
    uint64_t growth_op,
        heap_before_growth;   /* the call that took the heap to its peak; 0: mm_init */
    uint64_t reallocs, moves; /* those of a live block, and those that gave it another place */
    struct column_figures columns[MAP_COLUMNS];
    struct phase_figures phases[MOST_PHASES];
    uint8_t map[MAP_ROWS][MAP_COLUMNS]; /* row 0 is the heap's start */

    /* One for each slot after peak_op, then one for each slot before growth_op. */
    struct extent extents[];
};

_Static_assert(sizeof(struct details_data) == 174208,
               "workers of every word size share this layout");

#endif
