/* The heap after chosen operations, block by block. */
#ifndef HEAPMARK_DETAILS_DUMP_H
#define HEAPMARK_DETAILS_DUMP_H

#include "measure/launch.h"
#include "worker/dump.h"

struct dump_records {
    struct dump_record *items;
    size_t count;
};

/* The heap at one moment. Labels end in a 0; no other member of a record can be trusted. */
struct dump_frame {
    size_t op; /* from 1; 0 is just after mm_init */
    const struct dump_record *heap;
    struct dump_records live; /* in address order */
    struct dump_records blocks, links;
    bool cut_short; /* a hook crashed or hung here */
};

struct dump {
    struct dump_frame *frames;
    size_t count;
    enum status status;
    char *detail;                /* unless the status is ok: what went wrong */
    struct dump_records records; /* a mapping, which the frames point into */
};

/* Frames for operations `first` to `last`, none of which may be past the trace's end. The allocator
 * is checked that far. If it fails, the frames end at the last heap that there is to see: after the
 * call at fault, or before it if it did not return. Call dump_free whether or not this succeeds. */
bool dump_take(struct dump *dump, const struct allocator *allocator, const struct trace *trace,
               size_t first, size_t last, double timeout, struct error *error);
void dump_free(struct dump *dump);

#endif
