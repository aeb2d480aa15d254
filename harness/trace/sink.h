/* Where a reader or a generator sends a workload, one request at a time. */
#ifndef HEAPMARK_TRACE_SINK_H
#define HEAPMARK_TRACE_SINK_H

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"
#include "base/text.h"
#include "trace/trace.h"

/* The functions' errors give the cause alone: the sender adds its file and line. */
struct trace_sink {
    void *context;
    bool (*request)(struct trace_sink *sink, const struct request *request, struct error *error);
    /* Metadata at this point, such as "phase" or "description". May be NULL. */
    bool (*note)(struct trace_sink *sink, const char *key, const char *value, struct error *error);
    bool done; /* the sink sets it when it wants no more */

    /* From the sender. */
    uint64_t line; /* of the request in its file; 0 for a spec */
    enum trace_weight weight;
    struct strings *warnings; /* may be NULL */
};

#endif
