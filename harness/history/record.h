/* Putting runs into a history. */
#ifndef HEAPMARK_HISTORY_RECORD_H
#define HEAPMARK_HISTORY_RECORD_H

#include "history/file.h"
#include "measure/matrix.h"
#include "solution/options.h"

/* Marks the revision of a run made with uncommitted changes. */
#define DIRTY_SUFFIX "-dirty"

/* The commit that a run belongs under: `revision`, unless that is NULL; else one that its rows name
 * and the current folder's repository has; else that repository's HEAD. Outside a repository, the
 * name is taken as it is. After success, call commit_free. */
bool commit_of_run(const struct results *results, const char *revision, struct commit *commit,
                   struct error *error);

struct fill {
    const char *history, *source, *range;
    const struct workloads *workloads;
    const struct allocator_options *options;
    struct plan plan;
    bool instructions;
    bool again; /* measure the commits that the history has already, too */

    void (*tell)(const char *line); /* what became of each commit */
    void (*progress)(double done, const char *doing);
};

/* Measures the source at each commit, adding each to the history as soon as it is done. */
bool history_fill(const struct fill *fill, struct error *error);

#endif
