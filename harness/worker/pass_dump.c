/* The dump pass: see worker/dump.h. It is run on broken allocators, so it trusts no pointer that
 * they return, and stops a walker that has gone astray or a list that goes round. */
#include "worker/dump.h"

#ifndef WORKER_SYSTEM

#include <errno.h>
#include <setjmp.h>
#include <string.h>
#include <unistd.h>

#include "worker/lab/single_step.h"

struct held {
    void *payload; /* NULL in a slot that holds no block */
    size_t index;  /* of the operation that returned it */
};

static struct held *held;
static jmp_buf astray;

/* Unbuffered, so that a crash in a hook loses nothing that came before it. Each record is progress,
 * so that a long walk is not taken for a hang. */
static void send(const struct dump_record *record)
{
    if (write(DATA_FD, record, sizeof *record) != (ssize_t)sizeof *record)
        worker_refuse(FAULT_HARNESS, "the worker cannot write the dump: ", strerror(errno));
    if (record->kind == DUMP_BLOCK || record->kind == DUMP_LINK)
        worker.job->op++;
}

static bool read_heap(void *to, uint64_t offset, size_t size)
{
    if (offset > simulated_heap.size || size > simulated_heap.size - offset)
        return false;
    memcpy(to, simulated_heap.start + offset, size);
    return true;
}

static void read_words(struct dump_record *record, uint64_t offset)
{
    for (offset = (offset + 3) & ~UINT64_C(3); record->word_count < DUMP_WORDS; offset += 4) {
        if (!read_heap(&record->words[record->word_count], offset, 4))
            return;
        record->word_count++;
    }
}

static void set_label(struct dump_record *record, const char *label)
{
    if (label)
        memcpy(record->label, label, strnlen(label, sizeof record->label - 1));
}

static void send_live(const struct held *block)
{
    struct dump_record record = {.kind = DUMP_LIVE,
                                 .op = block->index + 1,
                                 .offset = heap_offset(block->payload),
                                 .size = worker.ops[block->index].size};
    if (read_heap(&record.header, record.offset - sizeof record.header, sizeof record.header))
        record.header_bytes = sizeof record.header;
    read_words(&record, record.offset + record.size);
    send(&record);
}

static void send_block(const struct mm_block *block, void *context)
{
    uint64_t *end = context;
    struct dump_record record = {.kind = DUMP_BLOCK,
                                 .state = block->state,
                                 .offset = block->offset,
                                 .size = block->size,
                                 .payload = block->payload,
                                 .usable = block->usable,
                                 .header = block->header,
                                 .header_bytes = block->header_bytes};
    set_label(&record, block->label);
    send(&record);
    if (!block_follows(block->offset, block->size, *end, simulated_heap.size))
        longjmp(astray, 1);
    *end += block->size;
}

/* Brent's way to find a cycle: compare each link with the one at the last power of two. */
struct lap {
    uint64_t count, mark;
};

static void send_link(const struct mm_link *link, void *context)
{
    struct lap *lap = context;
    struct dump_record record = {.kind = DUMP_LINK, .op = link->index, .offset = link->offset};
    set_label(&record, link->list);
    send(&record);
    if ((lap->count > 0 && link->offset == lap->mark) || link->offset >= simulated_heap.size)
        longjmp(astray, 1);
    lap->count++;
    if ((lap->count & (lap->count - 1)) == 0)
        lap->mark = link->offset;
}

static void send_frame(size_t done)
{
    struct dump_record frame = {.kind = DUMP_FRAME,
                                .state = (mm_heap_walk ? HAS_WALKER : 0u) |
                                         (mm_heap_lists ? HAS_LISTS : 0u),
                                .op = done,
                                .size = simulated_heap.size};
    read_words(&frame, 0);
    send(&frame);
    for (size_t slot = 0; slot < worker.slot_count; slot++)
        if (held[slot].payload)
            send_live(&held[slot]);

    worker.job->stage = STAGE_OWN_CHECK;
    if (mm_heap_walk) {
        if (setjmp(astray) == 0)
            mm_heap_walk(send_block, &(uint64_t){0});
    }
    if (mm_heap_lists) {
        if (setjmp(astray) == 0)
            mm_heap_lists(send_link, &(struct lap){0});
    }
    worker.job->stage = STAGE_VERIFY;
}

static void dump_pass(void)
{
    uint64_t first = worker.job->argument;
    held = worker_map(worker.slot_count, sizeof *held, false);
    single_step_start();
    if (first == 0)
        send_frame(0);
    for (size_t index = 0; index < worker.op_count; index++) {
        const struct op *op = &worker.ops[index];
        if (op->kind == OP_FREE_NULL)
            single_step_call(index, NULL);
        else
            held[op->slot] = (struct held){single_step_call(index, held[op->slot].payload), index};
        if (index + 1 >= first)
            send_frame(index + 1);
    }
}

PASS("dump", dump_pass);

#endif
