/* What every textbook allocator stands on: the heap, its blocks, and lists of free blocks.
 *
 *   heap.start   first_block                                   heap.start + heap.size
 *   | list heads | header | payload ... | header | payload ... |
 *
 * Blocks lie end to end. A header gives its block's size, and so leads to the next block.
 */
#ifndef HEAPMARK_SHARED_HEAP_H
#define HEAPMARK_SHARED_HEAP_H

#include "memlib.h"
#include "mm.h"

#include <assert.h>
#include <string.h>

_Static_assert(MM_ALIGNMENT == 8 || MM_ALIGNMENT == 16, "tags and padding assume 8 or 16");

/* The largest heap for 64-bit tags: 16 TiB, or 1 GiB on a 32-bit machine. A few such sizes can be
 * added up without overflow. */
#define MAX_WIDE_HEAP ((size_t)1 << (SIZE_MAX > UINT32_MAX ? 44 : 30))

enum {
    PAGE_BYTES = 4096
};

/* Never defined: a pointer to it is the address of a block's header. */
struct block;

static struct {
    char *start;
    size_t size;
} heap; /* what memlib knows, kept here to save the calls */
static struct block *first_block;
static size_t bytes_in_use; /* the sizes of all allocated blocks, added up */

/* The block layout defines these. */
static inline size_t max_heap(void);
static inline size_t header_bytes(void);
static inline size_t block_size(const struct block *block);
static inline enum mm_block_state block_state(const struct block *block);
static inline struct block *end_of_blocks(void);

/* The size of the smallest block: room for a free block's tags and links. */
static inline size_t min_block(void);

/* ---- Arithmetic ---- */

static inline size_t align_up(size_t value, size_t power_of_two)
{
    assert(power_of_two != 0 && (power_of_two & (power_of_two - 1)) == 0);
    return (value + power_of_two - 1) & ~(power_of_two - 1);
}

static inline size_t larger(size_t a, size_t b)
{
    return a > b ? a : b;
}

static inline size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static inline size_t floor_log2(uint64_t value)
{
    assert(value != 0);
    return (size_t)(63 ^ __builtin_clzll(value));
}

static inline size_t ceil_log2(uint64_t value)
{
    return floor_log2(value - 1) + 1;
}

static inline size_t lowest_bit(uint64_t bits)
{
    assert(bits != 0);
    return (size_t)__builtin_ctzll(bits);
}

/* ---- The heap ---- */

static inline void heap_reset(void)
{
    heap.start = mem_heap_lo();
    heap.size = 0;
}

/* Returns the first of the new bytes, or NULL with nothing changed. */
static inline void *heap_grow(size_t bytes)
{
    if (bytes > max_heap() - heap.size)
        return NULL;
    void *old_end = mem_sbrk((intptr_t)bytes);
    if (old_end == (void *)-1)
        return NULL;
    assert(old_end == heap.start + heap.size);
    heap.size += bytes;
    return old_end;
}

static inline bool heap_shrink(size_t bytes)
{
    assert(bytes <= heap.size);
    if (mem_sbrk(-(intptr_t)bytes) == (void *)-1)
        return false;
    heap.size -= bytes;
    return true;
}

static inline size_t heap_offset(const void *address)
{
    return (uintptr_t)address - (uintptr_t)heap.start;
}

/* ---- Blocks ---- */

static inline struct block *block_after(const struct block *block, size_t bytes)
{
    return (struct block *)((char *)block + bytes);
}

static inline struct block *block_before(const void *address, size_t bytes)
{
    return (struct block *)((char *)address - bytes);
}

static inline struct block *block_next(const struct block *block)
{
    return block_after(block, block_size(block));
}

static inline void *block_payload(const struct block *block)
{
    return (char *)block + header_bytes();
}

static inline struct block *block_of(const void *payload)
{
    return block_before(payload, header_bytes());
}

/* Whether the block lies in the heap, with an aligned payload and a possible size. It serves
 * assertions and the checker, and hooks.h defines it. */
static inline bool is_whole_block(const struct block *block);

/* ---- Requests ---- */

static inline bool is_possible_request(size_t size)
{
    return size > 0 && size <= max_heap();
}

/* Counts an allocated block as in use, and returns its payload. NULL stays NULL. */
static inline void *hand_out(struct block *block)
{
    if (!block)
        return NULL;
    assert(is_whole_block(block) && block_state(block) == MM_ALLOCATED);
    bytes_in_use += block_size(block);
    return block_payload(block);
}

/* The realloc that always works: malloc, copy, free. If malloc fails, the old block stays. */
__attribute__((always_inline)) static inline void *realloc_by_moving(void *payload, size_t size)
{
    void *moved = mm_malloc(size);
    if (moved) {
        memcpy(moved, payload, smaller(size, mm_usable_size(payload)));
        mm_free(payload);
    }
    return moved;
}

#endif

/* ---- Lists of free blocks, for an allocator that defines MM_LINK_BYTES ----
 *
 *   head --> | header | next | prev | ... | <--> | header | next | prev | ... | --> NULL
 *
 * The links lie where the payload was, so a list costs no space. The first block's `prev` is NULL.
 * A stack is such a list without `prev`.
 */
#if defined(MM_LINK_BYTES) && !defined(HEAPMARK_SHARED_HEAP_LISTS)
#define HEAPMARK_SHARED_HEAP_LISTS

/* A link of 8 bytes is a pointer. One of 4 bytes is an offset from the heap's start, and 0 means
 * NULL, since no block lies there. */
struct link {
    _Alignas(MM_LINK_BYTES) char bytes[MM_LINK_BYTES];
};

/* The same bytes are a link at one time and a tag at another. may_alias keeps the compiler from
 * reordering the two on the grounds that their types differ. */
typedef struct block *__attribute__((may_alias)) stored_pointer;

static inline struct block *link_get(const struct link *link)
{
    if (MM_LINK_BYTES == 8)
        return *(const stored_pointer *)link;
    uint32_t offset = *(const uint32_t *)link;
    return offset ? (struct block *)(heap.start + offset) : NULL;
}

static inline void link_set(struct link *link, struct block *block)
{
    if (MM_LINK_BYTES == 8)
        *(stored_pointer *)link = block;
    else
        *(uint32_t *)link = block ? (uint32_t)((char *)block - heap.start) : 0;
}

static inline struct link *next_link(const struct block *block)
{
    return block_payload(block);
}

static inline struct link *prev_link(const struct block *block)
{
    return next_link(block) + 1;
}

static inline struct block *list_next(const struct block *block)
{
    return link_get(next_link(block));
}

static inline struct block *list_prev(const struct block *block)
{
    return link_get(prev_link(block));
}

static inline void lists_clear(struct link *heads, size_t count)
{
    for (size_t i = 0; i < count; i++)
        link_set(&heads[i], NULL);
}

/* Makes `next` follow `prev`. NULL stands for the list's start, or its end. */
static inline void list_join(struct link *head, struct block *prev, struct block *next)
{
    link_set(prev ? next_link(prev) : head, next);
    if (next)
        link_set(prev_link(next), prev);
}

static inline void list_insert(struct link *head, struct block *prev, struct block *block,
                               struct block *next)
{
    assert(is_whole_block(block) && block != prev && block != next);
    list_join(head, block, next);
    list_join(head, prev, block);
}

static inline void list_push(struct link *head, struct block *block)
{
    list_insert(head, NULL, block, link_get(head));
}

static inline void list_remove(struct link *head, struct block *block)
{
    assert(block == (list_prev(block) ? list_next(list_prev(block)) : link_get(head)));
    assert(!list_next(block) || list_prev(list_next(block)) == block);
    list_join(head, list_prev(block), list_next(block));
}

static inline void stack_push(struct link *head, struct block *block)
{
    assert(is_whole_block(block) && block != link_get(head));
    link_set(next_link(block), link_get(head));
    link_set(head, block);
}

/* NULL if the stack is empty. */
static inline struct block *stack_pop(struct link *head)
{
    struct block *block = link_get(head);
    assert(!block || is_whole_block(block));
    if (block)
        link_set(head, list_next(block));
    return block;
}

/* The first block of at least `size` bytes, or NULL. */
static inline struct block *list_first_fit(const struct link *head, size_t size)
{
    struct block *block = link_get(head);
    while (block && block_size(block) < size)
        block = list_next(block);
    return block;
}

/* The smallest block of at least `size` bytes, or NULL. On a tie, the one nearest the head. */
static inline struct block *list_best_fit(const struct link *head, size_t size)
{
    struct block *best = NULL;
    size_t best_size = SIZE_MAX;
    for (struct block *block = link_get(head); block; block = list_next(block)) {
        size_t room = block_size(block);
        if (room == size)
            return block;
        if (room > size && room < best_size) {
            best = block;
            best_size = room;
        }
    }
    return best;
}

#endif
