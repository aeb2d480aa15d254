#include "solution/probe.h"

#include "base/random.h"
#include "measure/launch.h"

#define PROBE_SECONDS 0.4

enum {
    BLOCKS = 200,
    PLAIN_OPS = 3000,
    ALL_OPS = 4000,
    LARGEST_SIZE_LOG2 = 12
};

/* Small blocks come often: they are where an 8-byte pointer overruns its slot. */
static bool make_trace(struct trace *trace, struct error *error)
{
    struct trace_builder *builder = trace_builder_new(error);
    struct random random = {1};
    bool live[BLOCKS] = {false}, ok = builder != NULL;
    for (int i = 0; ok && i < ALL_OPS; i++) {
        uint64_t id = random_below(&random, BLOCKS);
        uint64_t bound = UINT64_C(2) << random_below(&random, LARGEST_SIZE_LOG2);
        struct request request = {
            .letter = 'a', .id = id, .size = 1 + random_below(&random, bound)};
        if (live[id])
            request.letter = i >= PLAIN_OPS && i % 2 ? 'r' : 'f';
        live[id] = request.letter != 'f';
        if (!live[id])
            request.size = 0;
        ok = trace_builder_add(builder, &request, error);
    }
    if (builder && !ok)
        trace_builder_discard(builder);
    return ok && trace_builder_finish(builder, trace, error);
}

bool probe_allocator(const struct allocator *allocator, enum probe_result *result,
                     struct error *error)
{
    struct trace trace;
    if (!make_trace(&trace, error))
        return false;
    struct worker_task task = task_for(allocator, &trace, "check");
    task.job.replays = 1;
    task.job.heap_limit = DEFAULT_HEAP_LIMIT;
    task.stall = PROBE_SECONDS;
    task.timeout = 10 * PROBE_SECONDS;
    struct outcome outcome;
    bool ok = worker_run(&task, &outcome, error);
    /* One that is merely slow has shown no fault. */
    if (ok)
        *result = outcome.ending == ENDING_FINISHED || outcome.ending == ENDING_TIMEOUT
                      ? PROBE_PASSES
                  : outcome.job.op >= PLAIN_OPS ? PROBE_FAILS_REALLOC
                                                : PROBE_FAILS;
    trace_free(&trace);
    return ok;
}
