/* Everything known about one allocator on one workload: a row of results.csv. Each member is
 * named as its column is. */
#ifndef HEAPMARK_MEASURE_CELL_H
#define HEAPMARK_MEASURE_CELL_H

#include <math.h>
#include <stdbool.h>

enum status {
    STATUS_OK,
    STATUS_INVALID,
    STATUS_CRASH,
    STATUS_TIMEOUT,
    STATUS_OUT_OF_MEMORY,
    STATUS_UNSUPPORTED,
    STATUS_COUNT
};

/* Strings are owned, and NULL when unknown. A figure that was not measured is NAN. */
struct cell {
    char *allocator, *workload;
    enum status status;
    char *detail;

    double ops, peak_payload;
    double peak_blocks; /* the most blocks live at once */
    double peak_heap, util, ceiling, static_bytes;
    double peak_rss, rss_util;
    double start_rss; /* resident before the first operation, which peak_rss leaves out */
    double end_payload, end_rss, end_lazy_free; /* lazy_free: the part that is MADV_FREE pages */
    double idle_seconds, idle_rss, idle_lazy_free;
    char *rss_over_ops; /* "OPERATIONS:PAYLOAD:RSS ..." */
    char *huge_pages;   /* in the resident pass: "off", or the machine's mode */
    char *trim_hash;    /* of the trace's calls of malloc_trim, if it has any and they apply */
    double seconds, kops, kops_low, kops_high, rounds;
    double speed_ratio, speed_ratio_low, speed_ratio_high; /* above 1 is faster than the base */
    char *ratio_base;
    char *round_kops; /* as rounds_text gives it */
    char *timing_id;  /* the same in cells that were timed in the same rounds */
    /* A fresh process that replays once: see measure/cold.h. The ratio is of speeds, to glibc. */
    double cold_seconds, cold_ratio, cold_ratio_low, cold_ratio_high;
    char *cold_round_kops;
    double floor_kops; /* the same loop over an allocator that does nothing */
    double p50_ns, p99_ns, p999_ns;
    double instructions;
    double threads;                /* that ran; NAN in an old row, which counts as 1 */
    double threads_at_once, cores; /* if threads ran: the most that were busy, and their cores */
    double shared_lines; /* the most cache lines at once with live blocks of several threads */
    char *thread_hash;   /* of what trace_hash leaves out, if threads ran */

    char *heap;  /* "simulated" or "system" */
    char *build; /* "64-bit", or how else the allocator was built */
    double alignment, heap_limit;
    char *trace_hash;
    char *allocator_hash;    /* of the code that was measured */
    char *allocator_version; /* a peer's own, such as 5.3.0: for readers, and never compared */
    char *commit, *date;
    char *cpu, *machine; /* machine: a hash that tells two computers with one CPU model apart */
    char *compiler, *flags, *libc;
};

/* A cell with status ok and nothing measured. */
struct cell cell_empty(void);
struct cell cell_copy(const struct cell *cell);
void cell_free(struct cell *cell);

/* Empties every figure that came from a clock. */
void cell_forget_times(struct cell *cell);
void cell_forget_ratio(struct cell *cell); /* only that to the base */

/* It ran on a system allocator, not on the simulated heap. */
bool cell_is_system(const struct cell *cell);

static inline bool cell_is_threaded(const struct cell *cell)
{
    return cell->threads > 1;
}

/* Its threads outnumbered the cores. */
static inline bool cell_is_crowded(const struct cell *cell)
{
    return cell->threads_at_once > cell->cores;
}

/* Both were replayed serially, or both with the same threads. */
bool cell_same_threads(const struct cell *a, const struct cell *b);

/* "off" or the machine's mode; NULL if resident memory was not measured. */
const char *cell_huge_pages(const struct cell *cell);

static inline bool measured(double figure)
{
    return !isnan(figure);
}

/* Whether a set of cells counts as a success. Lacking a feature is no failure, unless nothing at
 * all could be run. Starts as {0}. */
struct tally {
    bool any_ok, any_failed;
};

static inline void tally_add(struct tally *tally, enum status status)
{
    tally->any_ok |= status == STATUS_OK;
    tally->any_failed |= status != STATUS_OK && status != STATUS_UNSUPPORTED;
}

static inline bool tally_passes(const struct tally *tally)
{
    return tally->any_ok && !tally->any_failed;
}

/* Adds a sentence to the `detail` of a cell that stays ok. Frees `sentence`. */
void cell_remark(struct cell *cell, char *sentence);

/* "ok", "out-of-memory" */
const char *status_name(enum status status);

/* Invalid or crashed: the allocator is wrong, and did not just meet a limit. */
bool status_is_fault(enum status status);

#endif
