/* The live blocks of a trace, by id. It is the one judge of whether a request is valid, and it
 * turns ids into slots, so that memory follows the number of blocks and not the largest id. */
#ifndef HEAPMARK_TRACE_LIVE_BLOCKS_H
#define HEAPMARK_TRACE_LIVE_BLOCKS_H

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"
#include "trace/trace.h"

/* Starts as {0}. */
struct live_blocks {
    struct live_block *blocks; /* by slot */
    uint32_t *table;           /* a hash table of slot + 1, or 0; twice as long as `blocks` */
    uint32_t capacity;
    uint32_t hashed;    /* blocks in the table: one whose id equals its slot needs no entry */
    uint32_t slots;     /* ever used */
    uint32_t free_slot; /* the one last freed, + 1; or 0 */
    uint64_t ops, payload, peak_payload, peak_op;
};

/* The error gives the cause alone. */
bool live_blocks_apply(struct live_blocks *live, const struct request *request, struct op *op,
                       struct error *error);

void live_blocks_free(struct live_blocks *live);

#endif
