/* Packing requests into a struct trace. */
#include "trace/trace.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>
#include <xxhash.h>

#include "base/number.h"
#include "trace/live_blocks.h"
#include "trace/threads.h"

enum {
    BATCH = 4096,
    MAX_NOTES = 32
};

struct trace_builder {
    struct trace trace; /* its `count` is of the operations already written to its `fd` */
    struct live_blocks live;
    struct thread_table threads;
    XXH64_state_t *hash;
    size_t batched;
    struct op batch[BATCH];
};

struct trace_builder *trace_builder_new(struct error *error)
{
    int fd = memfd_create("heapmark-trace", MFD_CLOEXEC | MFD_ALLOW_SEALING);
    if (fd < 0) {
        error_set_errno(error, "cannot make shared memory for a trace");
        return NULL;
    }
    struct trace_builder *builder = allocate(1, sizeof *builder);
    builder->trace = (struct trace){.fd = fd, .weight = WEIGHT_BOTH};
    builder->hash = must(XXH64_createState());
    XXH64_reset(builder->hash, 0);
    return builder;
}

static bool no_room(const struct trace_builder *builder, struct error *error)
{
    return fail_errno(error, "cannot hold %s operations in memory (%s)",
                      count_text(builder->live.ops).text,
                      size_text(builder->live.ops * sizeof(struct op)).text);
}

/* Users' results carry the hash, so neither it nor the choice of slots may ever change. */
static bool flush(struct trace_builder *builder, struct error *error)
{
    size_t bytes = builder->batched * sizeof(struct op);
    for (size_t done = 0; done < bytes;) {
        ssize_t wrote = write(builder->trace.fd, (char *)builder->batch + done, bytes - done);
        if (wrote < 0 && errno != EINTR)
            return no_room(builder, error);
        done += wrote < 0 ? 0 : (size_t)wrote;
    }
    for (size_t i = 0; i < builder->batched; i++)
        builder->batch[i].thread = 0;
    XXH64_update(builder->hash, builder->batch, bytes);
    builder->trace.count += builder->batched;
    builder->batched = 0;
    return true;
}

bool trace_builder_add(struct trace_builder *builder, const struct request *request,
                       struct error *error)
{
    struct op *op = &builder->batch[builder->batched];
    if (!live_blocks_apply(&builder->live, request, op, error))
        return false;
    op->thread = thread_table_count(&builder->threads, request->thread, builder->live.ops - 1);
    return ++builder->batched < BATCH || flush(builder, error);
}

static void drop_empty_phase(struct trace_builder *builder)
{
    struct trace *trace = &builder->trace;
    if (trace->phase_count && trace->phases[trace->phase_count - 1].first_op == builder->live.ops)
        free(trace->phases[--trace->phase_count].name);
}

/* One before the first operation has nothing to give back. */
static void add_trim(struct trace_builder *builder, uint64_t pad)
{
    struct trace *trace = &builder->trace;
    if (builder->live.ops == 0)
        return;
    trace->trims = grow_by_one(trace->trims, trace->trim_count, sizeof *trace->trims);
    trace->trims[trace->trim_count++] = (struct trim){builder->live.ops, pad};
}

bool trace_builder_note(struct trace_builder *builder, const char *key, const char *value,
                        struct error *error)
{
    struct trace *trace = &builder->trace;
    if (thread_table_note(&builder->threads, key, value, builder->live.ops))
        return true;
    uint64_t pad;
    if (text_equal(key, TRIM_KEY) && parse_count(value, &pad)) {
        add_trim(builder, pad);
        return true;
    }
    if (!text_equal(key, "phase")) {
        if (trace->notes.count < MAX_NOTES)
            strings_add_format(&trace->notes, "%s: %s", key, value);
        return true;
    }
    drop_empty_phase(builder);
    if (trace->phase_count == TRACE_MAX_PHASES)
        return fail(error, "there are more phases than the limit of %s",
                    count_text(TRACE_MAX_PHASES).text);
    trace->phases = grow_by_one(trace->phases, trace->phase_count, sizeof *trace->phases);
    trace->phases[trace->phase_count++] = (struct phase){text_copy(value), builder->live.ops};
    return true;
}

static bool map_ops(struct trace_builder *builder, struct error *error)
{
    struct trace *trace = &builder->trace;
    if (trace->count == 0)
        return fail(error, "there are no operations");
    /* Every worker gets this descriptor, and none may change the trace for the others. */
    fcntl(trace->fd, F_ADD_SEALS, F_SEAL_SHRINK | F_SEAL_GROW | F_SEAL_FUTURE_WRITE);
    void *ops = mmap(NULL, trace->count * sizeof(struct op), PROT_READ, MAP_SHARED, trace->fd, 0);
    if (ops == MAP_FAILED)
        return no_room(builder, error);
    trace->ops = ops;
    return true;
}

bool trace_builder_finish(struct trace_builder *builder, struct trace *trace, struct error *error)
{
    bool ok = flush(builder, error) && map_ops(builder, error);
    if (ok) {
        drop_empty_phase(builder);
        *trace = builder->trace;
        trace->slots = builder->live.slots;
        trace->peak_payload = builder->live.peak_payload;
        trace->peak_op = builder->live.peak_op;
        trace->end_payload = builder->live.payload;
        trace->trim_hash = XXH64(trace->trims, trace->trim_count * sizeof *trace->trims, 0);
        trace->hash = XXH64_digest(builder->hash);
        thread_table_finish(&builder->threads, trace);
        builder->trace = (struct trace){.fd = -1};
    }
    trace_builder_discard(builder);
    return ok;
}

void trace_builder_discard(struct trace_builder *builder)
{
    if (builder->trace.fd >= 0)
        close(builder->trace.fd);
    trace_free(&builder->trace);
    live_blocks_free(&builder->live);
    thread_table_free(&builder->threads);
    XXH64_freeState(builder->hash);
    free(builder);
}
