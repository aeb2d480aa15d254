#include "trace/trace.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

void trace_free(struct trace *trace)
{
    if (trace->ops) {
        munmap(trace->ops, trace->count * sizeof *trace->ops);
        close(trace->fd);
    }
    for (size_t i = 0; i < trace->phase_count; i++)
        free(trace->phases[i].name);
    free(trace->phases);
    free(trace->trims);
    free(trace->threads);
    strings_free(&trace->notes);
    strings_free(&trace->warnings);
    *trace = (struct trace){0};
}

double trace_ceiling(const struct trace *trace, uint64_t alignment)
{
    uint64_t *sizes = allocate(trace->slots, sizeof *sizes), live = 0, peak = 0;
    for (const struct op *op = trace->ops; op < trace->ops + trace->count; op++) {
        if (op->kind == OP_FREE_NULL)
            continue;
        live -= sizes[op->slot];
        sizes[op->slot] = op_ends_block(op) ? 0 : (op->size + alignment - 1) & ~(alignment - 1);
        live += sizes[op->slot];
        if (live > peak)
            peak = live;
    }
    free(sizes);
    return peak ? (double)trace->peak_payload / (double)peak : NAN;
}

const char *trace_note(const struct trace *trace, const char *key)
{
    for (size_t i = 0; i < trace->notes.count; i++) {
        const char *note = trace->notes.items[i];
        if (text_starts_with(note, key) && text_starts_with(note + strlen(key), ": "))
            return note + strlen(key) + strlen(": ");
    }
    return NULL;
}

bool trace_is_recording(const struct trace *trace)
{
    return trace_note(trace, "program") || trace_note(trace, "converted-from");
}
