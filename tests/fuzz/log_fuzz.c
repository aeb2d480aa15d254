/* Any log is refused by name, or gives a trace that is valid. */
#include <string.h>

#include "base/number.h"
#include "fuzz/fuzz.h"
#include "record/log.h"
#include "trace/live_blocks.h"
#include "trace/threads.h"

/* A trace that is past a limit is refused, so sizes are kept small here. */
static bool judge(struct trace_sink *sink, const struct request *request, struct error *error)
{
    struct request small = *request;
    small.size = request->size > UINT32_MAX ? UINT32_MAX : request->size;
    struct op op;
    require(live_blocks_apply(sink->context, &small, &op, error));
    return true;
}

/* A thread's end is marked only once it has a number. */
static bool judge_note(struct trace_sink *sink, const char *key, const char *value,
                       struct error *error)
{
    (void)error;
    const struct live_blocks *live = sink->context;
    uint64_t number;
    if (text_equal(key, THREAD_END_KEY))
        require(parse_count(value, &number) && number < live->ops);
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct error error;
    struct log log = {.path = fuzz_file(data, size)};
    struct live_blocks live = {0};
    struct strings warnings = {0};
    struct trace_sink sink = {
        .context = &live, .request = judge, .note = judge_note, .warnings = &warnings};
    struct call_tally tally = {0};
    log.in = infile_open(log.path, &error);
    if (log.in && log_identify(&log, &error) &&
        (log.format == LOG_TRACE || log_translate(&log, sink, &tally, &error)))
        require(tally.operations == live.ops);
    else
        require(strstr(error.text, log.path) != NULL);
    infile_close(log.in);
    live_blocks_free(&live);
    strings_free(&warnings);
    return 0;
}
