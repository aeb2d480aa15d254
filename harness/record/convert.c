#include "record/convert.h"

#include <inttypes.h>
#include <stdlib.h>

#include "base/number.h"
#include "record/log.h"
#include "trace/reader.h"
#include "trace/workload.h"

/* Stands in front of the writer, and counts what the classic form has no way to say. */
struct census {
    struct trace_writer *writer;
    struct trace_sink onward;
    uint64_t operations, special, empty, null_frees;
    uint16_t first_thread;
    uint64_t of_other_threads;
};

static bool count_request(struct trace_sink *sink, const struct request *request,
                          struct error *error)
{
    struct census *census = sink->context;
    bool special = request->letter == 'c' || request->letter == 'm';
    if (census->operations++ == 0)
        census->first_thread = request->thread;
    census->of_other_threads += request->thread != census->first_thread;
    census->special += special;
    census->empty += (special || request->letter == 'a') && request->size == 0;
    census->null_frees += request->id == REQUEST_NULL_ID;
    census->onward.weight = sink->weight;
    return census->onward.request(&census->onward, request, error);
}

static bool pass_note(struct trace_sink *sink, const char *key, const char *value,
                      struct error *error)
{
    struct census *census = sink->context;
    return census->onward.note(&census->onward, key, value, error);
}

static void sum_up(const struct census *census, enum trace_style style, struct converted *converted)
{
    converted->operations = census->operations;
    if (style != TRACE_CLASSIC)
        return;
    converted->operations -= census->null_frees;
    add_remark(&converted->remarks, "callocs and aligned requests made plain", census->special);
    add_remark(&converted->remarks, "requests for 0 bytes raised to 1", census->empty);
    add_remark(&converted->remarks, "frees of NULL left out", census->null_frees);
    add_remark(&converted->remarks, "operations moved to the first thread",
               census->of_other_threads);
}

static bool refuse_pid(const char *path, struct error *error)
{
    return fail(error,
                "%s is no log of valgrind or logalloc, and so has no processes to choose from",
                path);
}

static bool copy_text(struct log *log, struct trace_sink *sink, struct converted *converted,
                      struct error *error)
{
    if (!log_identify(log, error))
        return false;
    if (log->pid && !log_has_processes(log->format))
        return refuse_pid(log->path, error);
    if (log->passed_over && log->format != LOG_VALGRIND)
        strings_add_format(sink->warnings,
                           "%s:%" PRIu64 ": this is no operation, and was taken as a title",
                           log->path, log->passed_over);
    if (log->format == LOG_TRACE)
        return trace_read(log->in, log->path, sink, error);

    struct census *census = sink->context;
    trace_writer_note(census->writer, "converted-from", log_format_name(log->format));
    struct call_tally tally;
    if (!log_translate(log, *sink, &tally, error))
        return false;
    if (*log->loses) {
        trace_writer_note(census->writer, "log-loses", log->loses);
        converted->loses =
            text_format("this %s log does not keep %s", log_format_name(log->format), log->loses);
    }
    if (tally.threads > 1)
        strings_add_format(&converted->remarks, "%s threads", count_text(tally.threads).text);
    tally_note(&tally, census->writer);
    tally_remarks(&tally, &converted->remarks);
    return true;
}

static bool copy_file(const char *path, uint64_t pid, struct trace_sink *sink,
                      struct converted *converted, struct error *error)
{
    struct log log = {.in = infile_open(path, error), .path = path, .pid = pid};
    bool ok = log.in && copy_text(&log, sink, converted, error);
    infile_close(log.in);
    return ok;
}

static bool copy_input(const struct conversion *conversion, struct trace_sink *sink,
                       struct converted *converted, struct error *error)
{
    if (text_equal(conversion->from, "-"))
        return copy_file("-", conversion->pid, sink, converted, error);
    struct workloads found;
    if (!workloads_resolve_one(conversion->from, &found, error))
        return false;
    bool ok = !workload_is_spec(found.items)
                  ? copy_file(found.items->path, conversion->pid, sink, converted, error)
              : conversion->pid ? refuse_pid(conversion->from, error)
                                : workload_stream(found.items, sink, error);
    workloads_free(&found);
    return ok;
}

bool convert(const struct conversion *conversion, struct converted *converted, struct error *error)
{
    *converted = (struct converted){0};
    struct census census = {.writer = trace_writer_open(conversion->to, conversion->style, error)};
    if (!census.writer)
        return false;
    census.onward = trace_writer_sink(census.writer);
    struct trace_sink sink = {.context = &census,
                              .request = count_request,
                              .note = pass_note,
                              .weight = WEIGHT_BOTH,
                              .warnings = &converted->warnings};
    if (!copy_input(conversion, &sink, converted, error)) {
        trace_writer_discard(census.writer);
        return false;
    }
    sum_up(&census, conversion->style, converted);
    return trace_writer_commit(census.writer, error);
}

void converted_free(struct converted *converted)
{
    free(converted->loses);
    strings_free(&converted->remarks);
    strings_free(&converted->warnings);
}
