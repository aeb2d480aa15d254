/* The checking pass. Each new block must be aligned, inside the heap and clear of the others; it
 * is then filled with a pattern, which must be whole when the block is next touched or the trace
 * ends. The pass also gives the exact space figures. */
#include <stdio.h>

#include "worker/debug_request.h"
#include "worker/lab/heap.h"
#include "worker/pattern.h"
#include "worker/replay.h"
#include "worker/shadow.h"

/* Allocators with 4-byte tags, or an `int` for mem_sbrk, may give up on a heap beyond this. */
#define SMALL_HEAP_LIMIT (UINT64_C(1) << 31)

/* Penn State's traces ask for blocks of tens of GiB, which no machine could fill. Only the two ends
 * of such a block get a pattern, and overlaps with it are found by search, not in the shadow. */
#define HUGE_BLOCK (UINT64_C(1) << 31)
#define HUGE_END ((size_t)1 << 16)
#define LEAST_DEFERRED 4096 /* bytes; a smaller block is soon verified */

struct block {
    void *payload;  /* NULL in a slot that holds no block */
    uint32_t born;  /* the operation that made it, which picks its pattern */
    uint32_t sized; /* the operation that gave it its present place and size */
};

static struct block *blocks;
static struct shadow shadow;
static size_t huge_blocks; /* that are live */

static size_t size_of(const struct block *block)
{
    return block->payload ? (size_t)worker.ops[block->sized].size : 0;
}

static bool is_huge(size_t size)
{
    return size > HUGE_BLOCK;
}

/* How much of a block, from its start, has the pattern. */
static size_t filled_part(size_t size)
{
    return is_huge(size) ? HUGE_END : size;
}

static uint64_t key_of(const struct block *block)
{
    return (uint64_t)worker.job->replay << 32 | block->born;
}

static _Noreturn void blame(enum fault_kind kind, const void *returned, const struct block *other,
                            uint64_t value)
{
    worker.job->fault = (struct fault){
        .address = (uintptr_t)returned,
        .other_op = other ? other->sized : NO_OP,
        .other_address = other ? (uintptr_t)other->payload : 0,
        .value = value,
    };
    worker_fault(kind);
}

static bool in_heap(const void *payload, size_t size)
{
    if (!SUBJECT_SIMULATED)
        return true;
    uintptr_t offset = (uintptr_t)payload - (uintptr_t)simulated_heap.start;
    return offset <= simulated_heap.size && size <= simulated_heap.size - offset;
}

static void verify_whole(const struct block *block)
{
    size_t size = size_of(block);
    if (size == 0)
        return;
    if (!in_heap(block->payload, size))
        blame(FAULT_OUTSIDE_HEAP, block->payload, block, 0);
    size_t at = pattern_mismatch(block->payload, filled_part(size), key_of(block));
    if (at < filled_part(size))
        blame(FAULT_DAMAGED, NULL, block, at);
    if (!is_huge(size))
        return;
    at = pattern_mismatch((char *)block->payload + size - HUGE_END, HUGE_END, ~key_of(block));
    if (at < HUGE_END)
        blame(FAULT_DAMAGED, NULL, block, size - HUGE_END + at);
}

static bool heap_is_spent(uint64_t request)
{
    const struct job *job = worker.job;
    uint64_t need = job->heap_size + request;
    return !SUBJECT_SIMULATED || job->refused_bytes || need > job->heap_limit ||
           need > SMALL_HEAP_LIMIT;
}

static const struct block *block_overlapping(const char *start, size_t size)
{
    for (size_t slot = 0; slot < worker.slot_count; slot++) {
        const char *other = blocks[slot].payload;
        size_t other_size = size_of(&blocks[slot]);
        if (other_size > 0 && other < start + size && start < other + other_size)
            return &blocks[slot];
    }
    return NULL;
}

/* For the rare allocator that starts a block off the 8-byte granule. */
static void shadow_every_byte(void)
{
    shadow = shadow_new(0);
    for (size_t slot = 0; slot < worker.slot_count; slot++)
        if (size_of(&blocks[slot]) > 0 && !is_huge(size_of(&blocks[slot])))
            shadow_claim(&shadow, blocks[slot].payload, size_of(&blocks[slot]));
}

static void claim(const struct op *op, void *payload)
{
    size_t size = (size_t)op->size;
    if (!payload)
        blame(heap_is_spent(op->size) ? FAULT_NO_MEMORY : FAULT_NULL, NULL, NULL, 0);
    if (!in_heap(payload, size))
        blame(FAULT_OUTSIDE_HEAP, payload, NULL, 0);
    if ((uintptr_t)payload & (alignment_due(op) - 1))
        blame(FAULT_MISALIGNED, payload, NULL, alignment_due(op));
    if ((uintptr_t)payload % ((uintptr_t)1 << shadow.granule_log2) != 0)
        shadow_every_byte();
    huge_blocks += is_huge(size);
    if ((huge_blocks > 0 && block_overlapping(payload, size)) ||
        (!is_huge(size) && !shadow_claim(&shadow, payload, size)))
        blame(FAULT_OVERLAP, payload, block_overlapping(payload, size), 0);
}

/* A block that grows keeps its whole pattern, so any damage is still there when it next moves,
 * shrinks or ends. To verify it at every step takes a time that is the square of its size. */
static bool may_defer(const struct op *op, const struct block *old)
{
    return worker.job->defers && op->kind == OP_REALLOC && size_of(old) >= LEAST_DEFERRED &&
           op->size >= size_of(old) && op->size <= HUGE_BLOCK &&
           in_heap(old->payload, size_of(old));
}

/* Takes a block off the books, just before the allocator gets it back. */
static void retire(struct block *block, bool deferred)
{
    if (deferred)
        worker.job->deferred = true;
    else
        verify_whole(block);
    if (is_huge(size_of(block)))
        huge_blocks--;
    else if (size_of(block) > 0)
        shadow_release(&shadow, block->payload, size_of(block));
    block->payload = NULL;
}

static void note_offset(const void *payload)
{
    if (!SUBJECT_SIMULATED)
        return;
    uint64_t offset = (uintptr_t)payload - (uintptr_t)simulated_heap.start;
    uint64_t mixed = (worker.job->layout_hash ^ offset) * UINT64_C(0x9e3779b97f4a7c15);
    worker.job->layout_hash = mixed ^ mixed >> 32;
}

/* Puts what operation `index` returned on the books. `old` is the block that it resized. */
static void admit(uint32_t index, void *payload, const struct block *old, bool deferred)
{
    const struct op *op = &worker.ops[index];
    struct block block = {payload, op->kind == OP_REALLOC ? old->born : index, index};
    size_t size = (size_t)op->size, filled = filled_part(size);
    size_t kept = filled_part(size_of(old)) < filled ? filled_part(size_of(old)) : filled;
    if (size > 0) {
        claim(op, payload);
        note_offset(payload);
        bool unmoved = deferred && payload == old->payload;
        size_t at = unmoved ? kept : pattern_mismatch(payload, kept, key_of(&block));
        if (at < kept)
            blame(FAULT_REALLOC_LOST, payload, old, at);
        if (op->kind == OP_CALLOC && (at = first_nonzero(payload, filled)) < filled)
            blame(FAULT_NOT_ZEROED, payload, NULL, at);
        pattern_fill(payload, kept, filled, key_of(&block));
        if (is_huge(size))
            pattern_fill((char *)payload + size - HUGE_END, 0, HUGE_END, ~key_of(&block));
    }
    blocks[op->slot] = block;
}

static void note_heap(void)
{
    if (SUBJECT_SIMULATED)
        worker.job->heap_size = simulated_heap.size;
}

static void check_op(uint32_t index)
{
    struct job *job = worker.job;
    const struct op *op = &worker.ops[index];
    job->op = index;
    if (op->kind == OP_MEMALIGN && !subject_can_align((size_t)1 << op->align_log2))
        blame(FAULT_NO_MEMALIGN, NULL, NULL, 0);
    struct block old = {0};
    bool deferred = false;
    if (op->kind == OP_REALLOC || op_ends_block(op)) {
        old = blocks[op->slot];
        deferred = may_defer(op, &old);
        retire(&blocks[op->slot], deferred);
    }

    void *payload = old.payload;
    job->refused_bytes = 0;
    debug_before_call(index);
    job->stage = STAGE_CALL;
    replay_op(op, &payload);
    job->stage = STAGE_VERIFY;
    note_heap();

    if (op->kind == OP_REALLOC || op_starts_block(op)) {
        admit(index, payload, &old, deferred);
        job->live_payload += op->size;
    }
    if (debug_sees_damage(index, op->kind == OP_FREE_NULL ? NULL : blocks[op->slot].payload))
        verify_whole(&blocks[worker.ops[job->debug.watch_op].slot]);
    debug_check_heap();
    job->live_payload -= size_of(&old);
}

static void check_replay(void)
{
    struct job *job = worker.job;
    job->op = job->live_payload = 0;
    debug_before_replay();
    job->stage = STAGE_INIT;
    replay_start();
    job->stage = STAGE_VERIFY;
    note_heap();
    uint64_t end = debug_replay_end();
    for (uint32_t index = 0; index < end; index++)
        check_op(index);
    job->op = end;
    for (size_t slot = 0; slot < worker.slot_count; slot++)
        retire(&blocks[slot], false);
}

static void check_pass(void)
{
    blocks = worker_map(worker.slot_count, sizeof *blocks, false);
    shadow = shadow_new(3);
    debug_begin();
    check_replay();
    if (SUBJECT_SIMULATED) {
        worker.job->peak_heap = heap_peak_held();
        worker.job->stray_bytes = heap_stray_bytes();
    }
    while (worker.job->replay < worker.job->replays)
        check_replay();
    /* The lab's driver takes utilisation from a later replay, which starts with whatever state
     * mm_init left. If that changes the peak, `argument` keeps the first. */
    if (SUBJECT_SIMULATED && heap_peak_held() != worker.job->peak_heap) {
        worker.job->argument = worker.job->peak_heap;
        worker.job->peak_heap = heap_peak_held();
    }
    if (SUBJECT_SIMULATED)
        fflush(stdout); /* what the allocator printed; a worker ends with _exit */
}

PASS("check", check_pass);
