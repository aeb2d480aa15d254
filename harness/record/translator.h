/* From calls that name blocks by address to requests that name them by id. Whatever it is given,
 * what comes out is a valid trace. Its memory follows the live blocks. */
#ifndef HEAPMARK_RECORD_TRANSLATOR_H
#define HEAPMARK_RECORD_TRANSLATOR_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"
#include "base/text.h"
#include "record/protocol.h"
#include "trace/sink.h"
#include "trace/writer.h"

struct call_tally {
    uint64_t operations;
    uint64_t threads;
    uint64_t failed_calls;    /* they gave no block, and are left out */
    uint64_t unknown_frees;   /* of an address that was not live: dropped */
    uint64_t unknown_resizes; /* the same for realloc: written as an allocation */
    uint64_t missed_frees;    /* an address came again while live: a free is put in */
};

/* Adds "what: count", unless the count is 0. */
void add_remark(struct strings *remarks, const char *what, uint64_t count);

/* Adds a phrase for each way in which the trace differs from the calls. */
void tally_remarks(const struct call_tally *tally, struct strings *remarks);

/* Puts the same in the trace. */
void tally_note(const struct call_tally *tally, struct trace_writer *writer);

struct translator;

/* `marks_ends` says that the events tell of every thread that exits. */
struct translator *translator_new(struct trace_sink sink, bool marks_ends);

/* Fails when memory runs out, on an event of no known kind, or if the sink does. */
bool translator_feed(struct translator *translator, const struct event *events, size_t count,
                     struct error *error);

/* Releases the translator. */
struct call_tally translator_finish(struct translator *translator);

#endif
