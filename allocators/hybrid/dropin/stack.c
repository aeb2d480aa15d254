#include "stack.h"

#include <string.h>

#include "depot.h"
#include "shared.h"

enum {
    LEAST_DEPTH = 2,
    MOST_DEPTH = 2048,
    FIRST_BYTES = 2 * 1024, /* in the blocks of a new stack */
    SHEDDING_DEPTH = 32,    /* a stack gets no shallower, or it would take the lock too often */
    STACK_MAX_BYTES = 128 * 1024, /* in the blocks of one stack */
    REFILL_MAX_BYTES = 16 * 1024  /* from the heap at one time, give or take a block or slab */
};

_Static_assert(STACK_MAX_BYTES / THREAD_MAX_BYTES >= LEAST_DEPTH, "every class can have a stack");

void stack_init(struct stack *stack)
{
    static void *const no_array[1];
    void **end = (void **)(uintptr_t)(no_array + 1);
    *stack = (struct stack){.top = end, .end = end};
}

static void **bottom_of(const struct stack *stack)
{
    return stack->end - stack->depth;
}

static size_t count_of(const struct stack *stack)
{
    return (size_t)(stack->top - bottom_of(stack));
}

/* ---- Depth ---- */

static void free_array(const struct stack *stack)
{
    if (stack->depth > 0)
        shared_give((void *)(bottom_of(stack) - 1));
}

/* Does nothing if there is no memory. */
static void set_depth(struct stack *stack, size_t depth)
{
    size_t count = count_of(stack);
    void **array = (void **)shared_take((1 + depth) * sizeof *array);

    assert(count <= depth);
    if (!array)
        return;
    memcpy((void *)array, (void *)(bottom_of(stack) - 1), (1 + count) * sizeof *array);
    free_array(stack);
    stack->top = array + 1 + count;
    stack->end = array + 1 + depth;
    stack->depth = depth;
}

static void deepen(struct stack *stack, size_t class)
{
    size_t most = smaller(MOST_DEPTH, STACK_MAX_BYTES / thread_class_bytes(class));
    size_t least = larger(LEAST_DEPTH, FIRST_BYTES / thread_class_bytes(class));
    if (stack->depth < most)
        set_depth(stack, smaller(most, larger(2 * stack->depth, least)));
}

/* ---- Refilling ---- */

/* A thread takes all the free slots of a slab, so those of a new slab share no cache line with
 * another thread's. False if there is no slab to be had. */
static bool refill_from_slab(struct stack *stack, size_t class)
{
    struct link *slots = place_slots(class);

    for (struct link *slot = slots, *next; slot; slot = next) {
        next = link_next(slot);
        if (stack->top == stack->end)
            deepen(stack, class);
        if (!stack_push(stack, slot))
            shared_give(slot);
    }
    return slots != NULL;
}

static bool refill_with_block(struct stack *stack, size_t class)
{
    void *payload = shared_take(thread_class_bytes(class));
    return payload && stack_push(stack, payload);
}

/* The heap gives blocks in rising order, which is the order that a processor fetches best. */
static void reverse(struct stack *stack)
{
    for (void **low = bottom_of(stack), **high = stack->top - 1; low < high; low++, high--) {
        void *payload = *low;
        *low = *high;
        *high = payload;
    }
}

static void refill(struct stack *stack, size_t class)
{
    deepen(stack, class);
    stack->has_spilled = false;
    if (stack->depth == 0)
        return;
    stack->top += depot_get(class, stack->top, stack->depth / 2);
    if (count_of(stack) > 0)
        return;

    size_t wanted = smaller(stack->depth / 2, REFILL_MAX_BYTES / thread_class_bytes(class));
    bool more;
    do
        more =
            class < SLOT_CLASSES ? refill_from_slab(stack, class) : refill_with_block(stack, class);
    while (more && count_of(stack) < wanted);
    reverse(stack);
}

void *stack_take(struct stack *stack, size_t class)
{
    if (!stack_peek(stack))
        refill(stack, class);
    return stack_pop(stack);
}

/* ---- Spilling ---- */

/* The older half goes. */
static void spill(struct stack *stack, size_t class)
{
    void **bottom = bottom_of(stack);
    size_t kept = stack->depth / 2, spilled = stack->depth - kept;
    bool wanted = depot_put(class, bottom, spilled);

    memmove((void *)bottom, (void *)(bottom + spilled), kept * sizeof *bottom);
    stack->top = bottom + kept;
    if (wanted)
        deepen(stack, class);
    else if (stack->has_spilled && kept > SHEDDING_DEPTH)
        set_depth(stack, kept + 1);
    stack->has_spilled = true;
}

void stack_give(struct stack *stack, size_t class, void *payload)
{
    if (stack_peek(stack) == payload)
        misuse_double_free();
    if (stack->depth == 0)
        deepen(stack, class);
    else if (stack->top == stack->end)
        spill(stack, class);
    if (!stack_push(stack, payload))
        shared_give(payload);
}

void stack_clear(struct stack *stack, size_t class)
{
    if (count_of(stack) > 0)
        depot_put(class, bottom_of(stack), count_of(stack));
    free_array(stack);
    stack_init(stack);
}
