/* Any file is refused, or generates a valid trace that frees all that it allocates. */
#include <string.h>

#include "fuzz/fuzz.h"
#include "trace/ledger.h"
#include "trace/spec/spec.h"

enum {
    ENOUGH_OPS = 2000
};

static bool enter(struct trace_sink *sink, const struct request *request, struct error *error)
{
    struct ledger *ledger = sink->context;
    struct op op;
    sink->done = ledger->ops == ENOUGH_OPS;
    return ledger_enter(ledger, request, &op, error);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct spec spec;
    struct error error;
    if (!spec_read(fuzz_file(data, size), &spec, &error))
        return 0;
    struct ledger ledger = {0};
    struct trace_sink sink = {.context = &ledger, .request = enter};
    if (spec_generate(&spec, &sink, &error))
        require(sink.done || ledger.payload == 0);
    else
        require(!strstr(error.text, "not live") && !strstr(error.text, "still live"));
    ledger_free(&ledger);
    spec_free(&spec);
    return 0;
}
