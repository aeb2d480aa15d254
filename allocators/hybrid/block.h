/* The layout of a block. The heap is an array of 4-byte words; a block is named by the index of
 * its header, and sizes count words. So 32 bits reach 16 GiB.
 *
 *   in use   | header | payload ...                           |
 *   free     | header | next | back | (mark) ...     | footer |
 *
 * A header holds the size, a multiple of 4 words, and two flags in the bits that this leaves.
 * Headers lie one word before a multiple of 16 bytes, so the first is word 3.
 */
#ifndef HEAPMARK_HYBRID_BLOCK_H
#define HEAPMARK_HYBRID_BLOCK_H

#include "state.h"

typedef size_t block_t;

enum {
    WORD_BYTES = 4,
    GRAIN_WORDS = 4, /* the step between block sizes, and the smallest block */
    GRAIN_BYTES = GRAIN_WORDS * WORD_BYTES,
    NO_BLOCK = 0,
    FIRST_BLOCK = GRAIN_WORDS - 1
};

#define HEAP_MAX_WORDS ((size_t)smaller(UINT32_MAX, SIZE_MAX / 2 / WORD_BYTES))

enum header_flag {
    IS_FREE = 1,
    AFTER_FREE = 2, /* the block before is free, so the word before is its footer */
    FLAGS = IS_FREE | AFTER_FREE
};

/* The words of a free block. */
enum {
    NEXT = 1, /* the next block in its bin */
    BACK = 2, /* the word that points at it: a bin's head, or a block's NEXT */
    MARK = 3  /* 0 when it enters a bin; for the drop-in library. The smallest block has none */
};

static inline size_t word_at(size_t index)
{
    return hybrid.word[index];
}

static inline void set_word(size_t index, size_t value)
{
    hybrid.word[index] = (uint32_t)value;
}

static inline size_t block_size(block_t block)
{
    return word_at(block) & ~(size_t)FLAGS;
}

/* The same, from the payload's address. In the library a thread may read a live block's header
 * with no lock while the lock's holder changes its AFTER_FREE, so both are atomic there. They are
 * still plain loads and stores to the processor. */
static inline size_t header_size(const void *payload)
{
    const uint32_t *header = (const uint32_t *)payload - 1;
    return TUNED(*header, __atomic_load_n(header, __ATOMIC_RELAXED)) & ~(size_t)FLAGS;
}

static inline void set_after_free(block_t block, bool after_free)
{
    uint32_t *header = &hybrid.word[block];
    uint32_t value = after_free ? *header | AFTER_FREE : *header & ~(uint32_t)AFTER_FREE;
    TUNED((void)(*header = value), __atomic_store_n(header, value, __ATOMIC_RELAXED));
}

static inline bool block_is_free(block_t block)
{
    return word_at(block) & IS_FREE;
}

/* The size of the free block that ends where this one starts, or 0 if there is none. */
static inline size_t block_free_before(block_t block)
{
    return word_at(block) & AFTER_FREE ? word_at(block - 1) : 0;
}

static inline void *block_payload(block_t block)
{
    return &hybrid.word[block + 1];
}

static inline size_t block_usable(block_t block)
{
    return (block_size(block) - 1) * WORD_BYTES;
}

/* Bytes from the heap's start. Any address outside the heap gives more than the heap's size. */
static inline size_t offset_of(const void *address)
{
    return (uintptr_t)address - (uintptr_t)hybrid.word;
}

static inline block_t block_of(const void *payload)
{
    return offset_of(payload) / WORD_BYTES - 1;
}

/* The size of the smallest block whose payload has this many bytes. */
static inline size_t block_size_for(size_t bytes)
{
    return round_up(bytes + WORD_BYTES, GRAIN_BYTES) / WORD_BYTES;
}

#endif
