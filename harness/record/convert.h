/* From a log, a trace or a spec to a trace file. Memory follows the live blocks. */
#ifndef HEAPMARK_RECORD_CONVERT_H
#define HEAPMARK_RECORD_CONVERT_H

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"
#include "base/text.h"
#include "trace/writer.h"

struct conversion {
    const char *from; /* a file, a built-in workload's name, or "-" */
    const char *to;
    enum trace_style style;
    uint64_t pid; /* the process to take from a log of several; 0 for the first */
};

struct converted {
    uint64_t operations;
    char *loses;             /* a sentence on what the input's format does not keep, or NULL */
    struct strings remarks;  /* a phrase for each way in which the output differs from the input */
    struct strings warnings; /* whole sentences that name the input */
};

/* Call converted_free whether or not it succeeds. */
bool convert(const struct conversion *conversion, struct converted *converted, struct error *error);
void converted_free(struct converted *converted);

#endif
