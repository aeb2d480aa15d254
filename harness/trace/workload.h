/* From what a user names (a built-in, a suite, a trace, a spec, a folder) to traces. */
#ifndef HEAPMARK_TRACE_WORKLOAD_H
#define HEAPMARK_TRACE_WORKLOAD_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"
#include "base/text.h"
#include "trace/sink.h"
#include "trace/trace.h"
#include "trace/writer.h"

struct workload {
    char *name;    /* in results; different from the others in its list */
    char *path;    /* of its trace or spec */
    bool reseeded; /* a spec is to use `seed` in place of its own */
    uint64_t seed;
    uint64_t threads; /* if not 0, a spec's count of threads; see workload_takes_threads */
};

struct workloads {
    struct workload *items;
    size_t count;
};

/* Expands suites and folders, in order. A file that is named twice comes once. */
bool workloads_resolve(const struct strings *arguments, struct workloads *workloads,
                       struct error *error);
void workloads_free(struct workloads *workloads);

/* The same for one argument. */
bool workloads_named(const char *argument, struct workloads *workloads, struct error *error);

/* The same for a command that takes one workload. Call workloads_free after success. */
bool workloads_resolve_one(const char *argument, struct workloads *workloads, struct error *error);

bool workload_is_spec(const struct workload *workload);

/* Whether it is a spec whose count of threads can be chosen. With `threads` set, any other workload
 * fails to load. */
bool workload_takes_threads(const struct workload *workload);

/* Reads or generates it into a sink, keeping none of it. */
bool workload_stream(const struct workload *workload, struct trace_sink *sink, struct error *error);

/* The same into a trace file. */
bool workload_write(const struct workload *workload, const char *path, enum trace_style style,
                    struct strings *warnings, struct error *error);

/* Reads or generates it. After success, call trace_free. */
bool workload_load(const struct workload *workload, struct trace *trace, struct error *error);

/* Where an operation stands in a workload's file. */
struct op_origin {
    uint64_t line; /* 0 for a spec, which has no line for each operation */
    struct request request;
};

/* Finds operation `index` (from 0) by reading the workload again. */
bool workload_origin(const struct workload *workload, size_t index, struct op_origin *origin,
                     struct error *error);

#endif
