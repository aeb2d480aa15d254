/* A number that only rises, and that threads can wait for. */
#ifndef HEAPMARK_WORKER_THREADS_COUNTER_H
#define HEAPMARK_WORKER_THREADS_COUNTER_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

/* Starts as zeros. */
struct counter {
    _Atomic uint32_t value;
    _Atomic uint32_t wanted; /* the least value that a sleeper waits for, or 0 */
    _Atomic uint32_t wakes;  /* what sleepers sleep on */
};

static inline bool counter_has(struct counter *counter, uint32_t value)
{
    return atomic_load(&counter->value) >= value;
}

/* The first is for a counter that only one thread raises. */
void counter_set(struct counter *counter, uint32_t value);
void counter_add_one(struct counter *counter);

/* From now on a wait yields a few times before it sleeps. On an idle machine that is quicker, but
 * on a busy one each yield gives away a time slice. Call it before any thread starts. */
void counters_yield_first(void);

/* Sleeps, so that an idle thread takes no core. */
void counter_await(struct counter *counter, uint32_t value);

#endif
