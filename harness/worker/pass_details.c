/* The details pass: one replay, binned into a heap map and a timeline as it goes, so that what it
 * hands back does not grow with the trace's length.
 *
 * The heap is cut into rows, each with a running count of its live bytes in each size class. A row
 * may hold many blocks but has one colour, so rows are dithered: where a tenth of the bytes is
 * live, every tenth row is coloured. A row keeps its threshold throughout, so that a part of the
 * heap that stays as it is looks so. */
#include "worker/details_data.h"

#ifndef WORKER_SYSTEM

#include <setjmp.h>

#include "worker/dump.h"
#include "worker/lab/single_step.h"

static struct details_data *data;
static void **payloads;
static struct extent *extents;
static uint64_t live_bytes[MAP_ROWS][SIZE_CLASSES];
static uint64_t row_starts[MAP_ROWS + 1];

/* `sign` is 1 or, wrapping round, -1. */
static void count_extent(const struct extent *extent, uint64_t sign)
{
    if (extent->size == 0)
        return;
    uint64_t at = extent->offset, end = at + extent->size;
    if (at >= data->peak_heap || end > data->peak_heap)
        worker_fault(FAULT_OUTSIDE_HEAP);
    unsigned rank = size_class(extent->size);
    for (size_t row = (size_t)(at * MAP_ROWS / data->peak_heap); at < end; row++) {
        uint64_t stop = end < row_starts[row + 1] ? end : row_starts[row + 1];
        live_bytes[row][rank] += sign * (stop - at);
        at = stop;
    }
}

static uint8_t shade_of(size_t row)
{
    /* Multiples of the golden ratio spread evenly over any run of rows. */
    uint64_t threshold = (row * 40503 + 32768) % 65536;
    uint64_t byte = (row_starts[row + 1] - row_starts[row]) * threshold >> 16, below = 0;
    for (unsigned rank = 0; rank < SIZE_CLASSES; rank++)
        if (byte < (below += live_bytes[row][rank]))
            return (uint8_t)(SHADE_LIVE + rank);
    return row_starts[row] < simulated_heap.size ? SHADE_UNUSED : SHADE_OUTSIDE;
}

static void draw_column(size_t column)
{
    /* In a heap of fewer bytes than rows, a row with no byte repeats the one below. */
    for (size_t row = 0; row < MAP_ROWS; row++)
        data->map[row][column] = row > 0 && row_starts[row] == row_starts[row + 1]
                                     ? data->map[row - 1][column]
                                     : shade_of(row);
}

struct walk {
    struct walk_sums sums;
    uint64_t end;
    jmp_buf astray;
};

/* Free space counts as the top until an allocated block turns up above it. */
static void add_block(const struct mm_block *block, void *context)
{
    struct walk *walk = context;
    struct walk_sums *sums = &walk->sums;
    if (!block_follows(block->offset, block->size, walk->end, simulated_heap.size) ||
        block->usable > block->size)
        longjmp(walk->astray, 1);
    walk->end += block->size;
    if (block->state == MM_ALLOCATED) {
        sums->usable += block->usable;
        sums->tags += block->size - block->usable;
        sums->holes += sums->top;
        sums->top = 0;
    } else if (block->state == MM_OVERHEAD) {
        sums->tables += block->size;
    } else {
        sums->top += block->size;
    }
}

static void note_peak(void)
{
    static struct walk walk;
    data->heap_at_peak = simulated_heap.size;
    memcpy(data->extents, extents, worker.slot_count * sizeof *extents);
    if (!data->use_walker || !mm_heap_walk)
        return;
    worker.job->stage = STAGE_OWN_CHECK;
    if (setjmp(walk.astray) == 0) {
        mm_heap_walk(add_block, &walk);
        data->walk = walk.sums;
        data->walk.sound = walk.end == simulated_heap.size;
    }
    worker.job->stage = STAGE_VERIFY;
}

/* Returns by how much the live payload changed, wrapping round for a fall. */
static uint64_t follow_op(size_t index)
{
    const struct op *op = &worker.ops[index];
    bool has_block = op->kind != OP_FREE_NULL;
    uint64_t size_before = simulated_heap.size, peak_before = simulated_heap.peak;
    void *payload = single_step_call(index, has_block ? payloads[op->slot] : NULL);
    if (peak_before < data->peak_heap && simulated_heap.peak >= data->peak_heap) {
        data->growth_op = index + 1;
        data->heap_before_growth = size_before;
        memcpy(data->extents + worker.slot_count, extents, worker.slot_count * sizeof *extents);
    }
    if (!has_block)
        return 0;
    struct extent old = extents[op->slot];
    struct extent now = {heap_offset(payload), op_ends_block(op) ? 0 : op->size};
    data->reallocs += op->kind == OP_REALLOC;
    data->moves += op->kind == OP_REALLOC && now.offset != old.offset;
    count_extent(&old, UINT64_MAX);
    count_extent(&now, 1);
    payloads[op->slot] = payload;
    extents[op->slot] = now;
    return now.size - old.size;
}

static void raise_to(uint64_t *highest, uint64_t value)
{
    if (value > *highest)
        *highest = value;
}

static void details_pass(void)
{
    data = details_data_map(2 * worker.slot_count);
    payloads = worker_map(worker.slot_count, sizeof *payloads, false);
    extents = worker_map(worker.slot_count, sizeof *extents, false);
    for (size_t row = 0; row <= MAP_ROWS; row++)
        row_starts[row] = (row * data->peak_heap + MAP_ROWS - 1) / MAP_ROWS;

    single_step_start();
    uint64_t live = 0;
    for (size_t done = 1, column = 0, phase = 0; done <= worker.op_count; done++) {
        struct column_figures *figures = &data->columns[column];
        live += follow_op(done - 1);
        raise_to(&figures->live, live);
        raise_to(&figures->heap, simulated_heap.size);
        if (done == data->peak_op)
            note_peak();
        if (done == figures->shown_op)
            draw_column(column);
        column += done == figures->last_op;
        if (phase < data->phase_count && done == data->phases[phase].last_op) {
            data->phases[phase].live = live;
            data->phases[phase++].heap = simulated_heap.size;
        }
    }
    worker.job->peak_heap = simulated_heap.peak;
}

PASS("details", details_pass);

#endif
