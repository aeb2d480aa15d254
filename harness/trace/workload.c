/* From a workload's file to its operations. */
#include "trace/workload.h"

#include <stdlib.h>
#include <sys/stat.h>

#include "base/infile.h"
#include "trace/reader.h"
#include "trace/spec/spec.h"

/* A pipe can be read only once, so its content cannot be asked. */
bool workload_is_spec(const struct workload *workload)
{
    const char *path = workload->path;
    if (text_ends_with(path, ".spec"))
        return true;
    struct stat status;
    return !text_ends_with(path, ".rep") && !text_ends_with(path, ".rep.zst") &&
           stat(path, &status) == 0 && S_ISREG(status.st_mode) && spec_recognised(path);
}

bool workload_takes_threads(const struct workload *workload)
{
    struct spec spec;
    struct error ignored;
    if (!workload_is_spec(workload) || !spec_read(workload->path, &spec, &ignored))
        return false;
    bool takes = spec.has_parallel;
    spec_free(&spec);
    return takes;
}

static bool refuse_threads(const struct workload *workload, const char *what, struct error *error)
{
    return fail(error, "%s is %s, so its count of threads cannot be chosen",
                workload->name ? workload->name : workload->path, what);
}

static bool stream_spec(const struct workload *workload, struct trace_sink *sink,
                        struct error *error)
{
    struct spec spec;
    if (!spec_read(workload->path, &spec, error))
        return false;
    if (workload->reseeded)
        spec.seed = workload->seed;
    if (workload->threads)
        spec.threads = workload->threads;
    bool ok = workload->threads && !spec.has_parallel
                  ? refuse_threads(workload, "a spec with no 'parallel' that leaves the count open",
                                   error)
                  : spec_generate(&spec, sink, error);
    spec_free(&spec);
    return ok;
}

bool workload_stream(const struct workload *workload, struct trace_sink *sink, struct error *error)
{
    if (workload_is_spec(workload))
        return stream_spec(workload, sink, error);
    if (workload->threads)
        return refuse_threads(workload, "a trace, not a spec", error);
    struct infile *in = infile_open(workload->path, error);
    bool ok = in && trace_read(in, workload->path, sink, error);
    infile_close(in);
    return ok;
}

bool workload_write(const struct workload *workload, const char *path, enum trace_style style,
                    struct strings *warnings, struct error *error)
{
    struct trace_writer *writer = trace_writer_open(path, style, error);
    if (!writer)
        return false;
    struct trace_sink sink = trace_writer_sink(writer);
    sink.warnings = warnings;
    if (workload_stream(workload, &sink, error))
        return trace_writer_commit(writer, error);
    trace_writer_discard(writer);
    return false;
}

static bool pack_request(struct trace_sink *sink, const struct request *request,
                         struct error *error)
{
    return trace_builder_add(sink->context, request, error);
}

static bool pack_note(struct trace_sink *sink, const char *key, const char *value,
                      struct error *error)
{
    return trace_builder_note(sink->context, key, value, error);
}

bool workload_load(const struct workload *workload, struct trace *trace, struct error *error)
{
    struct trace_builder *builder = trace_builder_new(error);
    if (!builder)
        return false;
    struct strings warnings = {0};
    struct trace_sink sink = {
        .context = builder, .request = pack_request, .note = pack_note, .warnings = &warnings};
    if (!workload_stream(workload, &sink, error)) {
        trace_builder_discard(builder);
    } else if (!trace_builder_finish(builder, trace, error)) {
        error_prefix(error, "%s: ", workload->path);
    } else {
        trace->weight = sink.weight;
        trace->warnings = warnings;
        return true;
    }
    strings_free(&warnings);
    return false;
}

struct search {
    size_t to_skip;
    struct op_origin *origin;
};

static bool look_at(struct trace_sink *sink, const struct request *request, struct error *error)
{
    (void)error;
    struct search *search = sink->context;
    sink->done = search->to_skip-- == 0;
    if (sink->done)
        *search->origin = (struct op_origin){sink->line, *request};
    return true;
}

bool workload_origin(const struct workload *workload, size_t index, struct op_origin *origin,
                     struct error *error)
{
    struct search search = {index, origin};
    struct trace_sink sink = {.context = &search, .request = look_at};
    return workload_stream(workload, &sink, error) &&
           (sink.done || fail(error, "%s has no operation %zu", workload->path, index + 1));
}
