/* One allocator's part of a history, as commits by workloads. */
#ifndef HEAPMARK_HISTORY_TIMELINE_H
#define HEAPMARK_HISTORY_TIMELINE_H

#include "base/number.h"
#include "history/file.h"

/* It borrows from the history. */
struct timeline {
    const char *allocator;
    const struct commit **commits; /* oldest first */
    size_t count;
    struct strings workloads;
    const struct cell **cells;
};

/* Adds the names of the history's allocators, in the order in which they first appear. */
void history_allocators(const struct history *history, struct strings *names);

/* Fails unless the history has rows for each of the names. */
bool history_has(const struct history *history, const struct strings *allocators,
                 const struct strings *workloads, struct error *error);

/* `workloads` narrows it, unless that is empty. Of two rows for one cell, the later stands. */
struct timeline timeline_of(const struct history *history, const char *allocator,
                            const struct strings *workloads);
void timeline_free(struct timeline *timeline);

/* NULL if it was not run. */
const struct cell *timeline_cell(const struct timeline *timeline, size_t commit, size_t workload);

/* `figure` is as FIGURE() gives it. NAN unless the cell is ok and has the figure. */
double timeline_figure(const struct timeline *timeline, size_t commit, size_t workload,
                       size_t figure);

/* How many of a commit's cells failed. */
size_t timeline_failures(const struct timeline *timeline, size_t commit);

/* A mean for each commit, which the caller frees: arithmetic for util, and else geometric. All are
 * over the same workloads: those that have one trace throughout, and lack the figure only where
 * they failed or the whole commit lacks it. NAN for a commit that lacks one of them. */
double *timeline_means(const struct timeline *timeline, size_t figure);

/* The workloads that those means leave out, which the caller frees; none if that is all of them. */
struct strings timeline_left_out(const struct timeline *timeline, size_t figure);

/* "1a2b3c4", "1a2b3c4-dirty", or the start of a name that is no hash. */
struct number_text short_revision(const struct commit *commit);

#endif
