/* The resident pass with threads. As it keeps close to the recorded order, it is also the one that
 * counts shared cache lines. */
#include <pthread.h>
#include <sys/resource.h>

#include "worker/gauge.h"
#include "worker/replay.h"
#include "worker/threads/shared_lines.h"
#include "worker/threads/team.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER; /* of the gauge and the lines */
static struct gauge gauge;
static struct owned_block *blocks; /* by slot */

/* The lock is not held in the call, unless that is a realloc which must be watched. */
static void call(const struct op *op, void **slot)
{
    bool watched = false;
    if (op->kind == OP_REALLOC || op_ends_block(op)) {
        pthread_mutex_lock(&lock);
        shared_lines_remove(&blocks[op->slot]);
        if ((watched = gauge_must_watch(&gauge, op)))
            gauge_watch_realloc(&gauge, op, slot);
        pthread_mutex_unlock(&lock);
    }
    if (!watched)
        replay_op(op, slot);
}

/* Since it last asked. The count for the whole process takes longer with every thread. */
static bool thread_has_faulted(void)
{
    static _Thread_local long known;
    struct rusage usage;
    getrusage(RUSAGE_THREAD, &usage);
    long before = known;
    known = usage.ru_minflt + usage.ru_majflt;
    return known != before;
}

static void play(size_t first, size_t end)
{
    for (size_t step = first; step < end; step++) {
        const struct op *op = &team.schedule.steps[step];
        void **slot = &team.slots[op->slot];
        call(op, slot);
        if (!op_asks_for_memory(op))
            continue;
        team_expect_block(step, *slot);
        if (op->size > 0)
            touch_pages(*slot, (size_t)op->size, gauge.page);
        blocks[op->slot] = (struct owned_block){(uintptr_t)*slot, (size_t)op->size, op->thread};
        bool fresh_pages = thread_has_faulted();
        pthread_mutex_lock(&lock);
        shared_lines_add(&blocks[op->slot]);
        if (fresh_pages)
            gauge_follow(&gauge);
        pthread_mutex_unlock(&lock);
    }
}

static void take_last_reading(void)
{
    gauge_finish(&gauge);
    worker.job->shared_lines = shared_lines_peak();
}

static void resident_pass(void)
{
    if (!gauge_open(&gauge))
        return;
    team_prepare();
    blocks = worker_map(team.schedule.slot_count, sizeof *blocks, true);
    shared_lines_prepare(worker.slot_count + (size_t)worker.job->window_ops + WINDOW_STRETCHES);
    gauge_zero(&gauge);
    team_play(play, take_last_reading);
}

PASS("resident", resident_pass);
