/* A trace split into a stream of steps for each thread, with the places where each must wait.
 *
 * A thread waits for three things only:
 *   - to make its first call, for the end of the latest long run of calls by one thread alone;
 *   - to free or resize a block, for the thread that made it or last resized it;
 *   - to stay near the recorded order. The trace is cut into stretches, and a thread enters one
 *     only when all have left the one WINDOW_STRETCHES before it.
 * Every wait is for something earlier in the recorded order, so there can be no deadlock. */
#ifndef HEAPMARK_WORKER_THREADS_SCHEDULE_H
#define HEAPMARK_WORKER_THREADS_SCHEDULE_H

#include "worker/worker.h"

enum {
    WINDOW_STRETCHES = 8,
    PUBLISH_EVERY = 256 /* steps; a thread also says how far it is before it waits */
};

enum mark_kind {
    MARK_BEGUN,         /* the thread has made its first call */
    MARK_LEAVE,         /* it has no more to do in stretch `which` */
    MARK_AWAIT_STRETCH, /* until stretch `which` and all before it are done */
    MARK_AWAIT_THREAD   /* until thread `which` has made `steps` */
};

/* Something to do before step `at`, which counts from the stream's first. */
struct mark {
    uint32_t at;
    uint32_t kind; /* enum mark_kind */
    uint32_t which, steps;
};

struct stream {
    size_t first_step; /* in the schedule's */
    uint32_t step_count, mark_count;
    struct mark *marks;
    uint32_t first_stretch;
    uint32_t begun_at_end; /* how many threads had started when this one ended */
};

struct schedule {
    const struct job_thread *threads;
    struct stream *streams;
    size_t thread_count;

    /* The trace's operations, thread by thread, with new slots: a thread's lie on cache lines of
     * its own, and one that a second thread has touched is not used again. */
    struct op *steps;
    uint32_t *op_of_step; /* its place in the trace */
    size_t slot_count;
    uint32_t *unfreed; /* the slots that hold a block at the end */
    size_t unfreed_count;

    uint32_t *visitors; /* for each stretch, how many threads have steps in it */
    size_t stretch_count;
};

/* Of the worker's job. All that a replay reads of it is resident. */
struct schedule schedule_make(void);

#endif
