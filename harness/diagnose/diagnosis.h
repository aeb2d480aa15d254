/* Why an allocator fails on a trace, found by replaying it again with different questions. */
#ifndef HEAPMARK_DIAGNOSE_DIAGNOSIS_H
#define HEAPMARK_DIAGNOSE_DIAGNOSIS_H

#include "diagnose/symbols.h"
#include "measure/launch.h"

/* The allocator, and how it is checked. */
struct suspect {
    const struct allocator *allocator;
    double timeout;
    bool check_heap; /* call its own checker after every operation */
    bool serial;     /* leave out the check with threads */
};

/* The check as the lab makes it: twice, over a heap that is not cleared in between. */
struct worker_task suspect_order(const struct suspect *suspect, const struct trace *trace);

/* For a fault that only the second replay shows. */
enum relapse {
    RELAPSE_NONE,
    RELAPSE_GLOBALS,         /* it fails on a cleared heap too */
    RELAPSE_TRUSTS_ZEROS,    /* it fails at once on a heap full of junk */
    RELAPSE_GLOBALS_AND_HEAP /* neither: it takes old globals and the old heap together */
};

struct diagnosis {
    enum status status;
    char *sentence; /* if the status is ok, a warning or NULL */
    bool replayed;  /* false if it failed before any worker ran; nothing below is then set */
    struct worker_task task;
    struct outcome outcome; /* for a damaged payload, as of the operation that did the damage */
    uint64_t noticed_op;    /* for a damaged payload, the one that would notice; else NO_OP */
    enum relapse relapse;
    struct backtrace backtrace; /* of a crash, a hang, an exit, or the write that did the damage */
    bool printed;
    char *last_words; /* the end of what the allocator printed, or NULL */
};

/* The first half: one check. It is safe to run several at once. Call diagnosis_free afterwards,
 * whether or not it succeeds. */
bool diagnosis_begin(struct diagnosis *diagnosis, const struct suspect *suspect,
                     const struct trace *trace, struct error *error);

/* For a diagnosis that is ok so far: the check with threads, where that applies. A race does not
 * repeat itself, so a failure gets a sentence and no more, and `replayed` is then false. */
bool diagnosis_try_threads(struct diagnosis *diagnosis, const struct suspect *suspect,
                           struct error *error);

/* One checked replay, with all that the allocator prints sent to `output_fd`. */
bool replay_aloud(const struct suspect *suspect, const struct trace *trace, int output_fd,
                  struct error *error);

/* The second half, for a failure that is to be explained: further replays. */
bool diagnosis_deepen(struct diagnosis *diagnosis, struct error *error);

void diagnosis_free(struct diagnosis *diagnosis);

/* Whether two workers failed in one way: the same fault or signal, in the same replay. */
bool same_failure(const struct outcome *a, const struct outcome *b);

#endif
