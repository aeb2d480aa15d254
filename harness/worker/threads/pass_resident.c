/* The resident pass with threads. As it keeps close to the recorded order, it is also the one that
 * counts shared cache lines. */
#include <pthread.h>
#include <sys/resource.h>

#include "worker/gauge.h"
#include "worker/replay.h"
#include "worker/threads/shared_lines.h"
#include "worker/threads/team.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER; /* of the gauge, counts and lines */
static struct gauge gauge;
static struct owned_block *blocks; /* by slot */
static uint64_t live_payload;
static uint32_t
    *made; /* for each stop: how many operations between the last stop and it are made */

/* The first stop after the operation, or the count of stops. */
static size_t stop_after(uint64_t op)
{
    size_t low = 0, high = (size_t)gauge.log->stop_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (gauge.log->stops[middle].ops <= op)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Nobody waits for a stop: the thread that makes the last operation before it makes the stop too.
 * Others may be further on by then, so a sample gets the payload that is really live. The stops at
 * the end are left until the threads have exited. */
static void count_step(size_t step)
{
    made[stop_after(team.schedule.op_of_step[step])]++;
    while (gauge.next_stop < gauge.log->stop_count) {
        struct resident_stop *stop = &gauge.log->stops[gauge.next_stop];
        uint64_t due = stop->ops - (gauge.next_stop ? stop[-1].ops : 0);
        if (made[gauge.next_stop] < due || stop->ops == worker.op_count)
            return;
        if (stop->kind == RESIDENT_SAMPLE)
            stop->bytes = live_payload;
        gauge_reach(&gauge, stop->ops);
    }
}

/* The lock is not held in the call, unless that is a realloc which must be watched. */
static void call(const struct op *op, void **slot)
{
    bool watched = false;
    if (op->kind == OP_REALLOC || op_ends_block(op)) {
        pthread_mutex_lock(&lock);
        live_payload -= blocks[op->slot].size;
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
        if (!op_asks_for_memory(op)) {
            pthread_mutex_lock(&lock);
            count_step(step);
            pthread_mutex_unlock(&lock);
            continue;
        }
        team_expect_block(step, *slot);
        if (*slot && op->size > 0)
            touch_pages(*slot, (size_t)op->size, gauge.page);
        blocks[op->slot] = (struct owned_block){(uintptr_t)*slot, (size_t)op->size, op->thread};
        bool fresh_pages = thread_has_faulted();
        pthread_mutex_lock(&lock);
        shared_lines_add(&blocks[op->slot]);
        if (fresh_pages)
            gauge_follow(&gauge);
        live_payload += op->size;
        count_step(step);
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
    made = worker_map((size_t)gauge.log->stop_count + 1, sizeof *made, true);
    gauge_zero(&gauge);
    team_play(play, take_last_reading);
}

PASS("resident", resident_pass);
