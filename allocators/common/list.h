/* Lists of free blocks. The links lie where the payload was, so a list costs no space.
 *
 *   head --> | header | next | prev | ... | <--> | header | next | prev | ... | --> NULL
 *
 * The first block's `prev` is NULL. A stack is such a list without `prev`.
 */
#ifndef HEAPMARK_COMMON_LIST_H
#define HEAPMARK_COMMON_LIST_H

#include "block.h"

/* A stored reference to a block, or to none. offset_links.h or pointer_links.h defines it. */
struct link;
static inline struct link *link_at(struct link *links, size_t index);
static inline struct block *link_get(const struct link *link);
static inline void link_set(struct link *link, struct block *block);

static inline struct link *next_link(const struct block *block)
{
    return block_payload(block);
}

static inline struct link *prev_link(const struct block *block)
{
    return link_at(block_payload(block), 1);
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
        link_set(link_at(heads, i), NULL);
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
    list_join(head, block, next);
    list_join(head, prev, block);
}

static inline void list_push(struct link *head, struct block *block)
{
    list_insert(head, NULL, block, link_get(head));
}

static inline void list_remove(struct link *head, struct block *block)
{
    assert(list_prev(block) || link_get(head) == block);
    list_join(head, list_prev(block), list_next(block));
}

static inline void stack_push(struct link *head, struct block *block)
{
    link_set(next_link(block), link_get(head));
    link_set(head, block);
}

/* NULL if the stack is empty. */
static inline struct block *stack_pop(struct link *head)
{
    struct block *block = link_get(head);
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
