/* Everything known about one real program on one allocator: a row of programs.csv. Each member is
 * named as its column is. */
#ifndef HEAPMARK_PROGRAMS_PROGRAM_CELL_H
#define HEAPMARK_PROGRAMS_PROGRAM_CELL_H

#include <stddef.h>

#include "measure/cell.h"
#include "measure/ratio.h"

/* Strings are owned, and NULL when unknown. A figure that was not measured is NAN. */
struct program_cell {
    char *allocator, *program;
    enum status status;
    char *detail;

    double seconds, seconds_low, seconds_high, rounds;  /* wall time, and its 95% interval */
    double time_ratio, time_ratio_low, time_ratio_high; /* to glibc: below 1 is faster */
    double peak_rss, rss_ratio;                         /* bytes; and to glibc: below 1 is less */
    double timeout;                                     /* seconds that one run was allowed */
    char *round_seconds;                                /* as rounds_text gives it */
    char *timing_id;                   /* the same in cells that were timed in the same rounds */
    char *huge_pages;                  /* while memory was weighed: "off", or the machine's mode */
    char *rss_over_time;               /* "SECONDS:BYTES SECONDS:BYTES ..." */
    double malloc_calls, malloc_share; /* in glibc's cell; the share is of CPU time */
    char *ld_preload;

    char *command;
    char *allocator_hash, *allocator_version;
    char *commit, *date;
    char *cpu, *machine;
    char *compiler, *flags, *libc;
};

/* Starts as {0}, and owns its cells. */
struct program_results {
    struct program_cell *cells;
    size_t count;
};

/* Adds a cell with status ok and nothing measured. The pointer holds until the next is added. */
struct program_cell *program_results_add(struct program_results *results);

/* NULL if there is none. */
const struct program_cell *program_results_find(const struct program_results *results,
                                                const char *allocator, const char *program);

/* False if an allocator crashed or gave a wrong result, or if none but glibc could be run. Being
 * too slow is no failure. */
bool program_results_pass(const struct program_results *results);

/* Keeps the first `count` cells. */
void program_results_truncate(struct program_results *results, size_t count);
void program_results_free(struct program_results *results);

/* Sets the times of the cells that are ok from their rounds of seconds, by the statistics that
 * replays have. The first cell is glibc's, and its ratio has no interval. */
void program_cells_set_times(struct program_cell *cells, const struct rounds *rounds, size_t count);

#endif
