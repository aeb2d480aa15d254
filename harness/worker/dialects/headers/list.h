/* For a Virginia Tech solution that has no list.h beside it: the calls of that course's doubly
 * linked list, with structures of the same sizes, since they decide the smallest block. A list has
 * a head before its first element and a tail after its last. */
#ifndef HEAPMARK_LAB_LIST_H
#define HEAPMARK_LAB_LIST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct list_elem {
    struct list_elem *prev, *next;
};

struct list {
    struct list_elem head, tail;
};

typedef bool list_less_func(const struct list_elem *a, const struct list_elem *b, void *aux);

#define list_entry(elem, type, member) ((type *)((char *)(elem)-offsetof(type, member)))

#define list_head(list) (&(list)->head)
#define list_tail(list) (&(list)->tail)
#define list_begin(list) ((list)->head.next)
#define list_rbegin(list) ((list)->tail.prev)
#define list_end list_tail
#define list_rend list_head
#define list_front list_begin
#define list_back list_rbegin
#define list_next(elem) ((elem)->next)
#define list_prev(elem) ((elem)->prev)

static inline void list_init(struct list *list)
{
    *list = (struct list){.head.next = &list->tail, .tail.prev = &list->head};
}

static inline bool list_empty(const struct list *list)
{
    return list_begin(list) == list_end(list);
}

static inline size_t list_size(const struct list *list)
{
    size_t size = 0;
    for (const struct list_elem *at = list_begin(list); at != list_end(list); at = at->next)
        size++;
    return size;
}

static inline void list_insert(struct list_elem *before, struct list_elem *elem)
{
    *elem = (struct list_elem){before->prev, before};
    elem->prev->next = before->prev = elem;
}

/* Returns the element that followed it. */
static inline struct list_elem *list_remove(struct list_elem *elem)
{
    elem->next->prev = elem->prev;
    return elem->prev->next = elem->next;
}

static inline void list_push_front(struct list *list, struct list_elem *elem)
{
    list_insert(list_begin(list), elem);
}

static inline void list_push_back(struct list *list, struct list_elem *elem)
{
    list_insert(list_end(list), elem);
}

static inline struct list_elem *list_pop_front(struct list *list)
{
    struct list_elem *elem = list_front(list);
    list_remove(elem);
    return elem;
}

static inline struct list_elem *list_pop_back(struct list *list)
{
    struct list_elem *elem = list_back(list);
    list_remove(elem);
    return elem;
}

static inline void list_insert_ordered(struct list *list, struct list_elem *elem,
                                       list_less_func *less, void *aux)
{
    struct list_elem *at = list_begin(list);
    while (at != list_end(list) && !less(elem, at, aux))
        at = at->next;
    list_insert(at, elem);
}

#endif
