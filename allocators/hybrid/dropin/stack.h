/* One class of one thread's cache: an array of pointers to free blocks. Nothing is written in the
 * blocks, so a free does not fetch a block from the processor that last used it.
 *
 *     | NULL | block | block | ...        |
 *              ^ end - depth   ^ top      ^ end
 *
 * A stack deepens when it runs empty, or when what it spills is wanted. It gets shallower when it
 * spills again and again what nobody wants.
 */
#ifndef HEAPMARK_HYBRID_DROPIN_STACK_H
#define HEAPMARK_HYBRID_DROPIN_STACK_H

#include "misuse.h"
#include "thread_classes.h"

struct stack {
    void **top, **end;
    size_t depth;
    bool has_spilled; /* since it was last refilled */
};

/* The block that a pop would give, or NULL. */
static IN_LINE void *stack_peek(const struct stack *stack)
{
    return stack->top[-1];
}

static IN_LINE void *stack_pop(struct stack *stack)
{
    void *payload = stack_peek(stack);
    if (LIKELY(payload))
        stack->top--;
    return payload;
}

/* False if the stack is full, or has this very block on top: stack_give tells which. */
static IN_LINE bool stack_push(struct stack *stack, void *payload)
{
    void **top = stack->top;
    if (UNLIKELY(top == stack->end || top[-1] == payload))
        return false;
    *top = payload;
    stack->top = top + 1;
    return true;
}

/* An empty stack of no depth. */
void stack_init(struct stack *stack);

/* ---- The caller of these holds the lock ---- */

/* A pop, after a refill if need be. NULL if there is no memory. */
void *stack_take(struct stack *stack, size_t class);

/* A push, after a spill if need be. */
void stack_give(struct stack *stack, size_t class, void *payload);

/* Gives up its blocks and its array. */
void stack_clear(struct stack *stack, size_t class);

#endif
