/* What one cell's pictures are drawn from: all that does not fit in its row of results.csv. */
#ifndef HEAPMARK_DETAILS_DETAILS_H
#define HEAPMARK_DETAILS_DETAILS_H

#include "base/text.h"
#include "measure/cell.h"
#include "worker/details.h"

/* The parts of the heap when the payload is at its peak. They add up to the cell's peak_heap. */
enum part {
    PART_PAYLOAD,
    /* These four need a walker. */
    PART_TAGS,    /* headers and footers of allocated blocks */
    PART_PADDING, /* room for payload that was not asked for */
    PART_TABLES,  /* prologue, list heads and the like */
    PART_HOLES,   /* free blocks below the last allocated one */
    /* These two stand in for them without one: the stretches below each payload, by width. */
    PART_NARROW_GAPS,
    PART_WIDE_GAPS,
    PART_TOP,        /* unused, above the last block */
    PART_OTHER_TIME, /* what the heap has at its largest, and has not at this moment */
    PART_COUNT
};

enum {
    NARROW_GAP_LIMIT = 32, /* tags and rounding seldom take this much */
    NEAR_BLOCKS = 4,
    MOST_BINS = 80
};

/* The call that took the heap to its peak, and the heap just before it. */
struct growth {
    uint64_t op; /* from 1; 0 if mm_init did */
    uint64_t request, is_realloc;
    uint64_t unused, widest_gap;
};

/* Blocks whose size, or lifetime in operations, is from `low` to `high`. */
struct bin {
    uint64_t low, high, blocks, bytes;
};

/* Owns `phases` and `phase_names`. Figures are all uint64_t, as format.h relies on. */
struct details {
    uint64_t ops, peak_op, peak_payload;

    uint64_t size_count, lifetime_count;
    struct bin sizes[MOST_BINS], lifetimes[MOST_BINS];
    uint64_t never_freed;

    uint64_t phase_count; /* 0 if the workload has fewer than two, or more than MOST_PHASES */
    struct phase_figures *phases;
    struct strings phase_names;
    uint64_t ops_a_second; /* of the row that the phases were timed for; 0 if they were not */

    /* The rest is 0 for a system allocator, and for one that does not repeat itself. */
    uint64_t peak_heap;
    uint64_t walked;
    uint64_t parts[PART_COUNT];
    struct growth growth;
    uint64_t reallocs, moves; /* as in struct details_data */

    /* A close-up at the peak: the payloads around a typical gap. */
    uint64_t near_start, near_end, near_count;
    struct extent near[NEAR_BLOCKS];

    uint64_t column_count;
    struct column_figures columns[MAP_COLUMNS];
    uint8_t map[MAP_ROWS][MAP_COLUMNS];
};

/* Whether the phases' times were taken in the run that made this row. */
bool details_timed_for(const struct details *details, const struct cell *cell);

/* Takes NULL too. */
void details_free(struct details *details);

#endif
