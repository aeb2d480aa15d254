/* Writing .rep files, streaming: memory does not grow with the trace. The header is worked out
 * here. A name that ends in .zst is compressed. The file appears only when it is whole. */
#ifndef HEAPMARK_TRACE_WRITER_H
#define HEAPMARK_TRACE_WRITER_H

#include <stdbool.h>

#include "base/error.h"
#include "trace/sink.h"
#include "trace/trace.h"

enum trace_style {
    TRACE_FULL,   /* every kind of operation, threads and notes */
    TRACE_CLASSIC /* what the lab's driver reads: a, r and f alone, with no comments */
};

struct trace_writer;

struct trace_writer *trace_writer_open(const char *path, enum trace_style style,
                                       struct error *error);

/* A failure to write, or a request that is wrong at this point, is reported by trace_writer_commit.
 */
void trace_writer_put(struct trace_writer *writer, const struct request *request);

/* A line of metadata at this point in the trace, such as "phase" or "command". */
void trace_writer_note(struct trace_writer *writer, const char *key, const char *value);

/* The same two, for workload_stream. */
struct trace_sink trace_writer_sink(struct trace_writer *writer);

/* Each releases the writer. The second puts the file at another path; whether it is compressed was
 * settled by the first name. */
bool trace_writer_commit(struct trace_writer *writer, struct error *error);
bool trace_writer_commit_as(struct trace_writer *writer, const char *path, struct error *error);
void trace_writer_discard(struct trace_writer *writer);

#endif
