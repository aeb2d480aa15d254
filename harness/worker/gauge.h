/* Follows the peak growth in anonymous resident memory.
 *
 * On most kernels the running counter (statm) lags by hundreds of KiB. Unless a trial shows that it
 * is exact, the figure comes from smaps_rollup, which walks the page tables. Either is too slow to
 * read after every operation. But memory only becomes resident through page faults, which are cheap
 * to count: a reading is taken only when the faults since the last one could have made a new peak.
 * A fault may bring in a huge page, so with those the running counter is asked too: a step so large
 * shows at once. */
#ifndef HEAPMARK_WORKER_GAUGE_H
#define HEAPMARK_WORKER_GAUGE_H

#include "worker/resident_log.h"
#include "worker/worker.h"

struct gauge {
    int rollup, statm;
    bool counter_is_exact;
    size_t page;
    uint64_t base, peak;
    uint64_t last, lazy_free, faults, counted; /* as of the last reading */
    struct resident_log *log;
    size_t next_stop;
};

/* Sets job->start_rss. False if this system cannot tell, and the figures stay empty. */
bool gauge_open(struct gauge *gauge);

/* Growth counts from here. */
void gauge_zero(struct gauge *gauge);

/* After pages may have been touched. */
void gauge_follow(struct gauge *gauge);

/* Whether the operation may have a new peak inside it. If so, the second is to make the call. */
bool gauge_must_watch(const struct gauge *gauge, const struct op *op);
void gauge_watch_realloc(struct gauge *gauge, const struct op *op, void **slot);

/* Makes the log's stops that are due once the first `ops` operations are made. */
void gauge_reach(struct gauge *gauge, uint64_t ops);

/* Makes the stops that are left, idles if the log says so, and sets job->peak_rss. */
void gauge_finish(struct gauge *gauge);

#endif
