/* One operation of a packed trace: what workers replay. The layout is the same in 32-bit code. */
#ifndef HEAPMARK_TRACE_OP_H
#define HEAPMARK_TRACE_OP_H

#include <stdint.h>

/* Each case has a kind of its own, so that a replay loop never has to ask what a slot holds. */
enum op_kind {
    OP_MALLOC,       /* slot = malloc(size) */
    OP_FREE,         /* free(slot) */
    OP_REALLOC,      /* slot = realloc(slot, size), with size > 0 */
    OP_CALLOC,       /* slot = calloc(1, size) */
    OP_MEMALIGN,     /* slot = memalign(1 << align_log2, size) */
    OP_FREE_NULL,    /* free(NULL); has no slot */
    OP_REALLOC_NULL, /* slot = realloc(NULL, size) */
    OP_REALLOC_ZERO  /* realloc(slot, 0), which frees the block */
};

struct op {
    uint64_t size; /* the request; for OP_FREE and OP_REALLOC_ZERO, that of the block released */
    uint32_t slot; /* a block's place in the table of live blocks, reused once it is freed */
    uint16_t thread;
    uint8_t kind; /* enum op_kind */
    uint8_t align_log2;
};

_Static_assert(sizeof(struct op) == 16, "workers of every word size share this layout");

static inline int op_starts_block(const struct op *op)
{
    return op->kind == OP_MALLOC || op->kind == OP_CALLOC || op->kind == OP_MEMALIGN ||
           op->kind == OP_REALLOC_NULL;
}

static inline int op_asks_for_memory(const struct op *op)
{
    return op_starts_block(op) || op->kind == OP_REALLOC;
}

static inline int op_ends_block(const struct op *op)
{
    return op->kind == OP_FREE || op->kind == OP_REALLOC_ZERO;
}

#endif
