#include "trace/threads.h"

#include <endian.h>
#include <stdlib.h>
#include <xxhash.h>

#include "base/number.h"

uint16_t thread_table_count(struct thread_table *table, uint16_t number, size_t index)
{
    if (!table->places)
        table->places = allocate(TRACE_MAX_THREADS, sizeof *table->places);
    if (!table->places[number]) {
        table->threads = grow_by_one(table->threads, table->count, sizeof *table->threads);
        table->threads[table->count++] = (struct trace_thread){.number = number, .first_op = index};
        table->places[number] = (uint32_t)table->count;
    }
    uint16_t place = (uint16_t)(table->places[number] - 1);
    table->threads[place].last_op = index;
    table->threads[place].op_count++;
    return place;
}

bool thread_table_note(struct thread_table *table, const char *key, const char *value, size_t index)
{
    if (text_equal(key, THREAD_ENDS_KEY) && text_equal(value, THREAD_ENDS_MARKED)) {
        table->marked = true;
        return true;
    }
    uint64_t number;
    if (!text_equal(key, THREAD_END_KEY) || !parse_count(value, &number) ||
        number >= TRACE_MAX_THREADS)
        return false;
    table->marked = true;
    /* A thread that made no call is no part of the trace. */
    if (table->places && table->places[number]) {
        struct trace_thread *thread = &table->threads[table->places[number] - 1];
        thread->exits = true;
        thread->end_op = index;
    }
    return true;
}

static void settle_ends(struct trace *trace)
{
    for (size_t i = 0; i < trace->thread_count; i++) {
        struct trace_thread *thread = &trace->threads[i];
        thread->exits |= !trace->thread_ends_marked && i > 0;
        if (!thread->exits)
            thread->end_op = trace->count;
        else if (thread->end_op <= thread->last_op)
            thread->end_op = thread->last_op + 1;
    }
}

static int ascending(const void *first, const void *second)
{
    size_t a = *(const size_t *)first, b = *(const size_t *)second;
    return (a > b) - (a < b);
}

static size_t most_at_once(const struct trace *trace)
{
    size_t *ends = allocate(trace->thread_count, sizeof *ends), ended = 0, most = 0;
    for (size_t i = 0; i < trace->thread_count; i++)
        ends[i] = trace->threads[i].end_op;
    qsort(ends, trace->thread_count, sizeof *ends, ascending);
    for (size_t i = 0; i < trace->thread_count; i++) {
        while (ends[ended] <= trace->threads[i].first_op)
            ended++;
        if (i + 1 - ended > most)
            most = i + 1 - ended;
    }
    free(ends);
    return most;
}

/* Results may carry it, so it must never change. */
static uint64_t hash_threads(const struct trace *trace)
{
    enum {
        BATCH = 4096
    };
    XXH64_state_t *state = must(XXH64_createState());
    XXH64_reset(state, 0);
    for (size_t at = 0; at < trace->count;) {
        uint16_t batch[BATCH];
        size_t count = 0;
        while (count < BATCH && at < trace->count)
            batch[count++] = htole16(trace->ops[at++].thread);
        XXH64_update(state, batch, count * sizeof *batch);
    }
    for (size_t i = 0; i < trace->thread_count; i++) {
        uint64_t end = htole64(trace->threads[i].exits ? trace->threads[i].end_op : UINT64_MAX);
        XXH64_update(state, &end, sizeof end);
    }
    uint64_t hash = XXH64_digest(state);
    XXH64_freeState(state);
    return hash;
}

void thread_table_finish(struct thread_table *table, struct trace *trace)
{
    trace->threads = table->threads;
    trace->thread_count = table->count;
    trace->thread_ends_marked = table->marked;
    table->threads = NULL;
    settle_ends(trace);
    trace->threads_at_once = most_at_once(trace);
    trace->thread_hash = trace->thread_count > 1 ? hash_threads(trace) : 0;
}

void thread_table_free(struct thread_table *table)
{
    free(table->threads);
    free(table->places);
    *table = (struct thread_table){0};
}
