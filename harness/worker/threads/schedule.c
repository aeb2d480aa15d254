#include "worker/threads/schedule.h"

enum {
    SLOTS_TOGETHER = 16, /* two cache lines, which processors fetch as a pair */
    MARKS_A_STEP = 3,    /* at most; and as many again for a thread's start and end */
    REMEMBERED = 8,
    TURN_CALLS = 1024 /* so many in a row by one thread are a turn */
};

struct progress {
    uint32_t thread, steps;
};

/* The block in one of the trace's slots. */
struct block {
    uint32_t slot;   /* its new one; 0 is for no block */
    uint32_t steps;  /* that `thread` had made once it had touched the block */
    uint16_t thread; /* the last to touch it */
    bool shared;
};

/* A stream while it is being written. */
struct writer {
    uint32_t stretch;    /* of its last step */
    uint32_t free_slot;  /* heads a list through `next_free` */
    uint32_t fresh_slot; /* the next that was never used; a multiple of SLOTS_TOGETHER for none */
    struct progress awaited[REMEMBERED];
};

struct builder {
    struct schedule schedule;
    struct writer *writers;
    struct block *blocks;
    uint32_t *next_free;
    uint32_t stretch, started;
    uint32_t calls_in_a_row; /* by the thread of the last step */
    struct progress turn;    /* the end of the latest turn; 0 steps if there was none */
    uint64_t stretch_ops, stretch_bytes;
};

static void add_mark(struct stream *stream, enum mark_kind kind, uint32_t which, uint32_t steps)
{
    stream->marks[stream->mark_count++] = (struct mark){stream->step_count, kind, which, steps};
}

static void keep_to_window(struct stream *stream, uint32_t stretch)
{
    if (stretch >= WINDOW_STRETCHES)
        add_mark(stream, MARK_AWAIT_STRETCH, stretch - WINDOW_STRETCHES, 0);
}

/* A thread that ran alone may have held a lock of the program's, which the next one waited for. */
static void note_turn(struct builder *builder, size_t index)
{
    uint16_t thread = worker.ops[index].thread;
    bool same = index > 0 && worker.ops[index - 1].thread == thread;
    builder->calls_in_a_row = same ? builder->calls_in_a_row + 1 : 1;
    if (builder->calls_in_a_row >= TURN_CALLS)
        builder->turn = (struct progress){thread, builder->schedule.streams[thread].step_count};
}

static void enter_stretch(struct builder *builder, uint16_t thread)
{
    struct stream *stream = &builder->schedule.streams[thread];
    struct writer *writer = &builder->writers[thread];
    if (stream->step_count == 0) {
        stream->first_stretch = builder->stretch;
        builder->started++;
        if (builder->turn.steps > 0)
            add_mark(stream, MARK_AWAIT_THREAD, builder->turn.thread, builder->turn.steps);
    } else if (writer->stretch == builder->stretch) {
        return;
    } else {
        add_mark(stream, MARK_LEAVE, writer->stretch, 0);
        keep_to_window(stream, builder->stretch);
    }
    writer->stretch = builder->stretch;
    builder->schedule.visitors[builder->stretch]++;
}

/* The other thread is not heard from before its next multiple of PUBLISH_EVERY anyway, so one wait
 * can serve for all the blocks that it made up to there. */
static void await_block(struct builder *builder, uint16_t thread, const struct block *block)
{
    struct writer *writer = &builder->writers[thread];
    size_t place = block->thread % REMEMBERED;
    if (writer->awaited[place].thread == block->thread &&
        writer->awaited[place].steps >= block->steps)
        return;
    uint32_t steps = (block->steps + PUBLISH_EVERY - 1) / PUBLISH_EVERY * PUBLISH_EVERY;
    uint32_t so_far = builder->schedule.streams[block->thread].step_count;
    writer->awaited[place].thread = block->thread;
    writer->awaited[place].steps = steps < so_far ? steps : so_far;
    add_mark(&builder->schedule.streams[thread], MARK_AWAIT_THREAD, block->thread,
             writer->awaited[place].steps);
}

static uint32_t take_slot(struct builder *builder, struct writer *writer)
{
    uint32_t slot = writer->free_slot;
    if (slot) {
        writer->free_slot = builder->next_free[slot];
        return slot;
    }
    if (writer->fresh_slot % SLOTS_TOGETHER == 0) {
        writer->fresh_slot = (uint32_t)builder->schedule.slot_count;
        builder->schedule.slot_count += SLOTS_TOGETHER;
    }
    return writer->fresh_slot++;
}

/* Returns the operation's new slot. */
static uint32_t touch_block(struct builder *builder, const struct op *op)
{
    struct writer *writer = &builder->writers[op->thread];
    struct block *block = &builder->blocks[op->slot];
    if (op_starts_block(op)) {
        *block = (struct block){.slot = take_slot(builder, writer)};
    } else if (block->thread != op->thread) {
        await_block(builder, op->thread, block);
        block->shared = true;
    }
    uint32_t slot = block->slot;
    block->thread = op->thread;
    block->steps = builder->schedule.streams[op->thread].step_count + 1;
    if (op_ends_block(op)) {
        block->slot = 0;
        if (!block->shared) {
            builder->next_free[slot] = writer->free_slot;
            writer->free_slot = slot;
        }
    }
    return slot;
}

static void add_step(struct builder *builder, size_t index)
{
    const struct op *op = &worker.ops[index];
    struct schedule *schedule = &builder->schedule;
    struct stream *stream = &schedule->streams[op->thread];
    if (builder->stretch_ops * WINDOW_STRETCHES >= worker.job->window_ops ||
        builder->stretch_bytes >= worker.job->window_bytes / WINDOW_STRETCHES) {
        builder->stretch++;
        builder->stretch_ops = builder->stretch_bytes = 0;
    }
    builder->stretch_ops++;
    builder->stretch_bytes += op->size;
    enter_stretch(builder, op->thread);

    size_t step = stream->first_step + stream->step_count;
    schedule->steps[step] = *op;
    schedule->steps[step].slot = op->kind == OP_FREE_NULL ? 0 : touch_block(builder, op);
    schedule->op_of_step[step] = (uint32_t)index;
    if (++stream->step_count == 1)
        add_mark(stream, MARK_BEGUN, 0, 0);
    note_turn(builder, index);
}

static void end_stream(struct builder *builder, size_t thread)
{
    struct stream *stream = &builder->schedule.streams[thread];
    add_mark(stream, MARK_LEAVE, builder->writers[thread].stretch, 0);
    keep_to_window(stream, builder->stretch);
    stream->begun_at_end = builder->started;
}

static struct builder begin(void)
{
    size_t threads = (size_t)worker.job->thread_count, ops = worker.op_count;
    struct builder builder = {
        .schedule = {.threads = (const struct job_thread *)(worker.job + 1),
                     .streams = worker_map(threads, sizeof(struct stream), true),
                     .thread_count = threads,
                     .steps = worker_map(ops, sizeof(struct op), true),
                     .op_of_step = worker_map(ops, sizeof(uint32_t), true),
                     .slot_count = SLOTS_TOGETHER,
                     .unfreed = worker_map(worker.slot_count, sizeof(uint32_t), false),
                     .visitors = worker_map(ops + 1, sizeof(uint32_t), false)},
        .writers = worker_map(threads, sizeof(struct writer), false),
        .blocks = worker_map(worker.slot_count, sizeof(struct block), false),
        .next_free = worker_map(ops + (threads + 1) * SLOTS_TOGETHER, sizeof(uint32_t), false)};
    struct mark *marks = worker_map(MARKS_A_STEP * (ops + threads), sizeof *marks, false);
    for (size_t thread = 0, step = 0; thread < threads; thread++) {
        builder.schedule.streams[thread] =
            (struct stream){.first_step = step, .marks = marks + MARKS_A_STEP * (step + thread)};
        step += builder.schedule.threads[thread].op_count;
    }
    return builder;
}

struct schedule schedule_make(void)
{
    struct builder builder = begin();
    struct schedule *schedule = &builder.schedule;
    const struct job_thread *threads = schedule->threads;
    for (size_t index = 0, ended = 0; index < worker.op_count; index++) {
        add_step(&builder, index);
        while (ended < schedule->thread_count && threads[threads[ended].to_end].end_op == index + 1)
            end_stream(&builder, threads[ended++].to_end);
    }
    schedule->stretch_count = builder.stretch + 1;
    for (size_t slot = 0; slot < worker.slot_count; slot++)
        if (builder.blocks[slot].slot)
            schedule->unfreed[schedule->unfreed_count++] = builder.blocks[slot].slot;
    return *schedule;
}
