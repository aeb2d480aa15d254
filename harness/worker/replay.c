#include "worker/replay.h"

#include <string.h>

#include "worker/lab/heap.h"

/* Uses the slots, while they are still empty, to mark which are live at the end. */
static void find_unfreed(struct replay *replay)
{
    for (size_t i = 0; i < worker.op_count; i++) {
        const struct op *op = &worker.ops[i];
        if (op->kind != OP_FREE_NULL)
            replay->slots[op->slot] = op_ends_block(op) ? NULL : replay;
    }
    size_t count = 0;
    for (size_t slot = 0; slot < worker.slot_count; slot++)
        count += replay->slots[slot] != NULL;
    replay->unfreed = worker_map(count, sizeof *replay->unfreed, true);
    for (uint32_t slot = 0; slot < worker.slot_count; slot++)
        if (replay->slots[slot])
            replay->unfreed[replay->unfreed_count++] = slot;
    memset(replay->slots, 0, worker.slot_count * sizeof *replay->slots);
}

struct replay replay_prepare(void)
{
    struct replay replay = {.slots = worker_map(worker.slot_count, sizeof(void *), true)};
    if (!SUBJECT_SIMULATED)
        find_unfreed(&replay);
    if (SUBJECT_SIMULATED)
        memset(simulated_heap.start, 0, (size_t)worker.job->warm_bytes);
    worker.job->stage = STAGE_UNWATCHED;
    return replay;
}

void replay_start(void)
{
    worker.job->replay++;
    if (!subject_start())
        worker_fault(FAULT_INIT);
}

/* Aligned, so that the loop lies the same way across cache lines in every worker. */
__attribute__((noinline, aligned(64))) void replay_range(const struct replay *replay, size_t first,
                                                         size_t end)
{
    void **slots = replay->slots;
    for (const struct op *op = worker.ops + first, *stop = worker.ops + end; op < stop; op++)
        replay_op(op, &slots[op->slot]);
}

void replay_finish(const struct replay *replay)
{
    for (size_t i = 0; i < replay->unfreed_count; i++)
        subject_free(replay->slots[replay->unfreed[i]]);
    subject_reset();
}

bool replay_was_served(const struct replay *replay)
{
    size_t empty = 0;
    for (size_t slot = 0; slot < worker.slot_count; slot++)
        empty += replay->slots[slot] == NULL;
    for (size_t i = worker.op_count; empty > 0 && i-- > 0;) {
        const struct op *op = &worker.ops[i];
        if (!op_asks_for_memory(op) || replay->slots[op->slot])
            continue;
        if (op->size > 0)
            return false;
        replay->slots[op->slot] = replay->slots; /* excused; the next replay writes over it */
        empty--;
    }
    return true;
}

void replay_whole(const struct replay *replay)
{
    replay_start();
    replay_range(replay, 0, worker.op_count);
    replay_finish(replay);
}
