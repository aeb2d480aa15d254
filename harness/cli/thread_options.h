/* `run --threads`, and what `run` says about threads. */
#ifndef HEAPMARK_CLI_THREAD_OPTIONS_H
#define HEAPMARK_CLI_THREAD_OPTIONS_H

#include "cli/cli.h"
#include "measure/passes.h"
#include "trace/workload.h"

enum {
    MOST_THREAD_COUNTS = 64
};

/* Starts as {0}. */
struct thread_counts {
    uint64_t items[MOST_THREAD_COUNTS];
    size_t count;
};

/* Adds those of a list such as "1,2,4". */
void parse_thread_counts(struct argp_state *state, char *text, struct thread_counts *counts);

/* Replaces each workload W whose threads can be chosen with W@N for each count. The others stay.
 * Fails if there are counts and no such workload. */
bool apply_thread_counts(const struct thread_counts *counts, struct workloads *workloads,
                         struct error *error);

/* Names of workloads. Starts as {0}. */
struct thread_notes {
    struct strings serial;  /* that have threads, and were replayed in one */
    struct strings crowded; /* that had more threads at once than there are cores */
    size_t most_at_once;
};

void note_threads(struct thread_notes *notes, const struct trial *trial);
void tell_threads(const struct thread_notes *notes, bool serial_was_asked);
void thread_notes_free(struct thread_notes *notes);

#endif
