/* What an allocator defines: the malloc lab's four functions, and hooks that it may leave out. */
#ifndef HEAPMARK_MM_H
#define HEAPMARK_MM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Every payload starts at a multiple of this: 8 for the lab's figures, 16 in a drop-in library. */
#ifndef MM_ALIGNMENT
#define MM_ALIGNMENT 8
#endif

/* Starts afresh on an empty heap, forgetting any earlier one. Negative on failure. */
int mm_init(void);

/* mm_malloc(0) is NULL, and mm_free(NULL) does nothing. Realloc of NULL is malloc, and realloc to
 * 0 is free. A request that cannot be met gives NULL and leaves the heap and the old block whole.
 */
void *mm_malloc(size_t size);
void mm_free(void *payload);
void *mm_realloc(void *payload, size_t size);

/* ---- Optional hooks ---- */

/* Without it, the harness calls mm_malloc and clears the block. */
void *mm_calloc(size_t count, size_t size);

/* `alignment` is a power of two. Without this hook, a workload that asks for more than the
 * allocator's own alignment is `unsupported`. */
void *mm_memalign(size_t alignment, size_t size);

/* How many bytes of a live block its owner may use: at least as many as were asked for. */
size_t mm_usable_size(void *payload);

/* Bytes in allocated blocks, tags and padding included, for an allocator that keeps count. */
size_t mm_bytes_in_use(void);

/* The heap checker's answer. Offsets here and below count from mem_heap_lo(). */
struct mm_fault {
    const char *invariant; /* the rule that is broken, as a sentence; NULL if the heap is sound */
    size_t offset;         /* of the block that breaks it */
};

struct mm_fault mm_heap_verify(void);

enum mm_block_state {
    MM_ALLOCATED,
    MM_FREE,
    MM_CACHED,  /* freed, but held back unmerged: in a fast bin, say */
    MM_TOP,     /* free space at the heap's end that is on no list */
    MM_OVERHEAD /* the allocator's own: prologue, list heads, tables */
};

struct mm_block {
    size_t offset;  /* of its first byte, header included */
    size_t size;    /* of all of it */
    size_t payload; /* offset of the address that mm_malloc gives out for it */
    size_t usable;  /* room for payload; the rest of `size` is tags. 0 for MM_OVERHEAD */
    enum mm_block_state state;
    unsigned header_bytes; /* 0 if it has no header word */
    uint64_t header;       /* the header word as it is stored */
    const char *label;     /* what MM_OVERHEAD is for; else NULL, or a word such as "slab" */
};

typedef void mm_block_visitor(const struct mm_block *block, void *context);

/* The heap walker: visits blocks in address order. They cover the heap exactly, with no gaps. */
void mm_heap_walk(mm_block_visitor *visit, void *context);

struct mm_link {
    const char *list; /* the kind of list: "free list", "fast bin" */
    size_t index;     /* which one of that kind */
    size_t offset;    /* of the block on it, as in struct mm_block */
};

typedef void mm_link_visitor(const struct mm_link *link, void *context);

/* Visits the blocks on every free list, list by list, each from its head. */
void mm_heap_lists(mm_link_visitor *visit, void *context);

#endif
