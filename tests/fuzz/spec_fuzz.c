/* Any file is refused, or generates a valid trace that frees all that it allocates. */
#include <string.h>

#include "fuzz/fuzz.h"
#include "trace/live_blocks.h"
#include "trace/spec/spec.h"

enum {
    ENOUGH_OPS = 2000
};

static bool enter(struct trace_sink *sink, const struct request *request, struct error *error)
{
    struct live_blocks *live = sink->context;
    struct op op;
    sink->done = live->ops == ENOUGH_OPS;
    return live_blocks_apply(live, request, &op, error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct spec spec;
    struct error error;
    if (!spec_read(fuzz_file(data, size), &spec, &error))
        return 0;
    struct live_blocks live = {0};
    struct trace_sink sink = {.context = &live, .request = enter};
    if (spec_generate(&spec, &sink, &error))
        require(sink.done || live.payload == 0);
    else
        require(!strstr(error.text, "not live") && !strstr(error.text, "still live"));
    live_blocks_free(&live);
    spec_free(&spec);
    return 0;
}
