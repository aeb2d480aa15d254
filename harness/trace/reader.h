/* Reading .rep files, in every form that docs/workloads.md lists. */
#ifndef HEAPMARK_TRACE_READER_H
#define HEAPMARK_TRACE_READER_H

#include <stdbool.h>

#include "base/error.h"
#include "base/infile.h"
#include "trace/sink.h"

#define TRACE_VERSION_KEY "heapmark-trace"

enum {
    TRACE_VERSION = 1
};

/* Reads from `in`, which is open on `path`. Only the sink can tell whether an id is live. */
bool trace_read(struct infile *in, const char *path, struct trace_sink *sink, struct error *error);

#endif
