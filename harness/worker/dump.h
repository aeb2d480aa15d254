/* What the dump pass says through DATA_FD: a stream of records, which can be read as far as it got
 * if the allocator or its walker fails. The layout is the same in 32-bit code.
 *
 * job->argument is the first operation to show, from 1, or 0 for the heap after mm_init. There is
 * a frame for that one and for each that follows, up to job->op_count. */
#ifndef HEAPMARK_WORKER_DUMP_H
#define HEAPMARK_WORKER_DUMP_H

#include <stdint.h>

enum dump_kind {
    DUMP_FRAME, /* op; size: of the heap; state: enum dump_hooks; words: the heap's first */
    DUMP_LIVE,  /* offset, size; op: that gave it them; header: the 8 bytes before; words: after */
    DUMP_BLOCK, /* as struct mm_block */
    DUMP_LINK   /* as struct mm_link: offset; op: the list's index; label: its kind */
};

enum dump_hooks {
    HAS_WALKER = 1,
    HAS_LISTS = 2
};

enum {
    DUMP_WORDS = 4
};

struct dump_record {
    uint32_t kind; /* enum dump_kind */
    uint32_t state;
    uint64_t op, offset, size, payload, usable, header;
    uint32_t header_bytes;
    uint32_t word_count;
    uint32_t words[DUMP_WORDS]; /* from the next multiple of 4 */
    char label[40];
};

_Static_assert(sizeof(struct dump_record) == 120, "workers of every word size share this layout");

/* Whether a block goes on from `end`, where the one before stopped, and stays in the heap. */
static inline int block_follows(uint64_t offset, uint64_t size, uint64_t end, uint64_t heap_size)
{
    return offset == end && size > 0 && size <= heap_size - end;
}

#endif
