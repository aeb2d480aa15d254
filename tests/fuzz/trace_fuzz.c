/* Any file is refused by name, or gives a trace that is sound. */
#include <string.h>

#include "fuzz/fuzz.h"
#include "trace/workload.h"

static void check_sound(const struct trace *trace)
{
    bool *live = allocate(trace->slots, sizeof *live);
    for (const struct op *op = trace->ops; op < trace->ops + trace->count; op++) {
        if (op->kind == OP_FREE_NULL)
            continue;
        require(op->slot < trace->slots && live[op->slot] == !op_starts_block(op));
        live[op->slot] = !op_ends_block(op);
    }
    free(live);
    require(!(trace_ceiling(trace, 16) > 1) && trace->peak_op < trace->count);
}

static void check_threads(const struct trace *trace)
{
    size_t counted = 0;
    for (size_t i = 0; i < trace->thread_count; i++) {
        const struct trace_thread *thread = &trace->threads[i];
        require(thread->last_op < thread->end_op && thread->end_op <= trace->count);
        require(i == 0 || thread[-1].first_op < thread->first_op);
        counted += thread->op_count;
    }
    for (size_t i = 0; i < trace->count; i++) {
        require(trace->ops[i].thread < trace->thread_count);
        const struct trace_thread *thread = &trace->threads[trace->ops[i].thread];
        require(thread->first_op <= i && i <= thread->last_op);
    }
    require(counted == trace->count);
    require(trace->threads_at_once >= 1 && trace->threads_at_once <= trace->thread_count);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct workload workload = {.path = fuzz_file(data, size)};
    if (workload_is_spec(&workload))
        return 0;
    struct trace trace;
    struct error error;
    if (workload_load(&workload, &trace, &error)) {
        check_sound(&trace);
        check_threads(&trace);
        trace_free(&trace);
    } else {
        require(strstr(error.text, workload.path) != NULL);
    }
    return 0;
}
