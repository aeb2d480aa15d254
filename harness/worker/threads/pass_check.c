/* The checking pass with threads, for an allocator that has passed in one. Threads share no books,
 * since a lock of ours would hide the allocator's races. So an overlap shows as damage to the
 * pattern of one of the two blocks. */
#include <unistd.h>

#include "base/clock.h"
#include "worker/pattern.h"
#include "worker/replay.h"
#include "worker/threads/team.h"

/* A race needs luck, so a short trace is replayed several times. */
enum {
    MOST_REPLAYS = 16,
    ENOUGH_NS = 100000000,
    MOST_FILLED = 1 << 26 /* bytes of one block */
};

struct block {
    size_t size;
    uint32_t born, sized; /* the operations that made it, and that gave it this size */
};

static struct block *blocks; /* by slot */

static size_t filled_part(size_t size)
{
    return size < MOST_FILLED ? size : MOST_FILLED;
}

static uint64_t key_of(const struct block *block)
{
    return (uint64_t)worker.job->replay << 32 | block->born;
}

static _Noreturn void blame(size_t step, enum fault_kind kind, uint64_t other_op, uint64_t value)
{
    team_claim_fault(step);
    worker.job->fault = (struct fault){.other_op = other_op, .value = value};
    worker_fault(kind);
}

static void verify(size_t step, uint32_t slot)
{
    const struct block *block = &blocks[slot];
    size_t size = filled_part(block->size);
    size_t at = size ? pattern_mismatch(team.slots[slot], size, key_of(block)) : 0;
    if (at < size)
        blame(step, FAULT_DAMAGED, block->sized, at);
}

/* An allocator that never reuses memory has passed if it got through once. */
static _Noreturn void run_out(size_t step)
{
    if (worker.job->replay == 1)
        blame(step, FAULT_NO_MEMORY, NO_OP, 0);
    team_claim_fault(step);
    worker.job->stage = STAGE_DONE;
    _exit(0);
}

static void admit(size_t step, const struct op *op)
{
    uint32_t index = team.schedule.op_of_step[step];
    struct block *block = &blocks[op->slot];
    void *payload = team.slots[op->slot];
    size_t filled = filled_part((size_t)op->size), kept = 0, at;
    if (op->kind == OP_REALLOC)
        kept = block->size < filled ? block->size : filled;
    *block = (struct block){(size_t)op->size, op->kind == OP_REALLOC ? block->born : index, index};
    if (filled == 0)
        return;
    if (!payload)
        run_out(step);
    if ((uintptr_t)payload & (alignment_due(op) - 1))
        blame(step, FAULT_MISALIGNED, NO_OP, alignment_due(op));
    if ((at = pattern_mismatch(payload, kept, key_of(block))) < kept)
        blame(step, FAULT_REALLOC_LOST, NO_OP, at);
    if (op->kind == OP_CALLOC && (at = first_nonzero(payload, filled)) < filled)
        blame(step, FAULT_NOT_ZEROED, NO_OP, at);
    pattern_fill(payload, kept, filled, key_of(block));
}

static void play(size_t first, size_t end)
{
    for (size_t step = first; step < end; step++) {
        const struct op *op = &team.schedule.steps[step];
        /* For heapmark, which takes it for a hang when no thread moves on. */
        if (step == first || op->size > LARGEST_TOUCHED / PUBLISH_EVERY)
            __atomic_store_n(&worker.job->op, team.schedule.op_of_step[step], __ATOMIC_RELAXED);
        if (op->kind == OP_REALLOC || op_ends_block(op))
            verify(step, op->slot);
        replay_op(op, &team.slots[op->slot]);
        if (op_asks_for_memory(op))
            admit(step, op);
    }
}

static void check_pass(void)
{
    team_prepare();
    blocks = worker_map(team.schedule.slot_count, sizeof *blocks, false);
    worker.job->stage = STAGE_CALL;
    uint64_t deadline = clock_ns() + ENOUGH_NS;
    do {
        team_play(play, NULL);
        for (size_t i = 0; i < team.schedule.unfreed_count; i++)
            verify(SIZE_MAX, team.schedule.unfreed[i]);
        team_free_rest();
    } while (worker.job->replay < MOST_REPLAYS && clock_ns() < deadline);
}

PASS("check", check_pass);
