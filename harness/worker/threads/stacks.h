/* Threads that cost the allocator nothing. Their stacks are the worker's own and resident from the
 * start, and so is the table that pthread_create would take from calloc. Only one thread at a time
 * may start or join others. */
#ifndef HEAPMARK_WORKER_THREADS_STACKS_H
#define HEAPMARK_WORKER_THREADS_STACKS_H

#include <stddef.h>

struct stack;

/* For so many threads at once. */
void stacks_prepare(size_t count);

/* Starts a thread on a free stack. */
struct stack *stack_start(void *(*run)(void *), void *argument);

/* Waits for its thread to exit. The stack is then free. */
void stack_join(struct stack *stack);

#endif
