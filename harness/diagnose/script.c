#include "diagnose/script.h"

#include <stdlib.h>

#include "trace/writer.h"

struct script script_of(const struct trace *trace)
{
    static const char letters[] = {
        [OP_MALLOC] = 'a',       [OP_FREE] = 'f',        [OP_REALLOC] = 'r',
        [OP_CALLOC] = 'c',       [OP_MEMALIGN] = 'm',    [OP_FREE_NULL] = 'f',
        [OP_REALLOC_NULL] = 'r', [OP_REALLOC_ZERO] = 'r'};
    struct script script = {allocate(trace->count, sizeof *script.requests), trace->count, 0};
    uint64_t *ids = allocate(trace->slots, sizeof *ids);
    for (size_t i = 0; i < trace->count; i++) {
        const struct op *op = &trace->ops[i];
        if (op_starts_block(op))
            ids[op->slot] = script.blocks++;
        script.requests[i] = (struct request){
            .letter = letters[op->kind],
            .id = op->kind == OP_FREE_NULL ? REQUEST_NULL_ID : ids[op->slot],
            .size = op_ends_block(op) ? 0 : op->size,
            .alignment = op->kind == OP_MEMALIGN ? UINT64_C(1) << op->align_log2 : 0,
        };
    }
    free(ids);
    return script;
}

size_t script_units(const struct script *script, enum script_unit unit)
{
    return unit == UNIT_BLOCK ? script->blocks : script->count;
}

struct script script_without(const struct script *script, enum script_unit unit, size_t first,
                             size_t end)
{
    struct script rest = {allocate(script->count, sizeof *rest.requests), 0, 0};
    struct fate {
        bool kept, beheaded;
        uint64_t id;
    } *fates = allocate(script->blocks, sizeof *fates);
    for (size_t i = 0; i < script->count; i++) {
        struct request request = script->requests[i];
        struct fate *fate = request.id == REQUEST_NULL_ID ? NULL : &fates[request.id];
        uint64_t place = unit == UNIT_BLOCK ? request.id : i;
        if (place >= first && place < end) {
            if (fate)
                fate->beheaded = true;
            continue;
        }
        if (fate && !fate->kept) {
            if (fate->beheaded && request.size == 0)
                continue;
            if (fate->beheaded)
                request.letter = 'a';
            *fate = (struct fate){.kept = true, .id = rest.blocks++};
        }
        if (fate)
            request.id = fate->id;
        rest.requests[rest.count++] = request;
    }
    free(fates);
    return rest;
}

struct script script_in_turn(const struct script *script)
{
    /* A counting sort by id, with room for a free after each block's other requests. */
    size_t *next = allocate(script->blocks + 1, sizeof *next);
    for (size_t i = 0; i < script->count; i++)
        if (script->requests[i].size > 0)
            next[script->requests[i].id + 1]++;
    for (size_t id = 0; id < script->blocks; id++)
        next[id + 1] += next[id] + 1;
    struct script sorted = {allocate(next[script->blocks], sizeof *sorted.requests),
                            next[script->blocks], script->blocks};
    for (size_t i = 0; i < script->count; i++)
        if (script->requests[i].size > 0)
            sorted.requests[next[script->requests[i].id]++] = script->requests[i];
    for (size_t id = 0, first = 0; id < script->blocks; first = next[id++] + 1)
        sorted.requests[next[id]] =
            (struct request){'f', .id = next[id] > first ? id : REQUEST_NULL_ID};
    free(next);
    struct script renumbered = script_without(&sorted, UNIT_REQUEST, 0, 0);
    script_free(&sorted);
    return renumbered;
}

bool script_pack(const struct script *script, struct trace *trace, struct error *error)
{
    struct trace_builder *builder = trace_builder_new(error);
    if (!builder)
        return false;
    for (size_t i = 0; i < script->count; i++) {
        if (!trace_builder_add(builder, &script->requests[i], error)) {
            trace_builder_discard(builder);
            return false;
        }
    }
    return trace_builder_finish(builder, trace, error);
}

static bool is_classic(const struct script *script)
{
    size_t started = 0;
    for (size_t i = 0; i < script->count; i++) {
        const struct request *request = &script->requests[i];
        started += request->letter == 'a';
        if (request->id >= started || (request->letter != 'f' && request->size == 0))
            return false;
    }
    return started == script->blocks;
}

bool script_write(const struct script *script, const char *path, struct error *error)
{
    struct trace_writer *writer =
        trace_writer_open(path, is_classic(script) ? TRACE_CLASSIC : TRACE_FULL, error);
    if (!writer)
        return false;
    for (size_t i = 0; i < script->count; i++)
        trace_writer_put(writer, &script->requests[i]);
    return trace_writer_commit(writer, error);
}

void script_free(struct script *script)
{
    free(script->requests);
    *script = (struct script){0};
}
