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

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct workload workload = {.path = fuzz_file(data, size)};
    if (workload_is_spec(&workload))
        return 0;
    struct trace trace;
    struct error error;
    if (workload_load(&workload, &trace, &error)) {
        check_sound(&trace);
        trace_free(&trace);
    } else {
        require(strstr(error.text, workload.path) != NULL);
    }
    return 0;
}
