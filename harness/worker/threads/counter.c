#include "worker/threads/counter.h"

#include <limits.h>
#include <linux/futex.h>
#include <sched.h>
#include <sys/syscall.h>
#include <unistd.h>

enum {
    YIELDS = 64
};

static unsigned yields;

void counters_yield_first(void)
{
    yields = YIELDS;
}

static void wake_sleepers(struct counter *counter, uint32_t value)
{
    uint32_t wanted = atomic_load(&counter->wanted);
    if (wanted == 0 || wanted > value)
        return;
    atomic_store(&counter->wanted, 0);
    atomic_fetch_add(&counter->wakes, 1);
    syscall(SYS_futex, &counter->wakes, FUTEX_WAKE_PRIVATE, INT_MAX, NULL, NULL, 0);
}

void counter_set(struct counter *counter, uint32_t value)
{
    atomic_store(&counter->value, value);
    wake_sleepers(counter, value);
}

void counter_add_one(struct counter *counter)
{
    wake_sleepers(counter, atomic_fetch_add(&counter->value, 1) + 1);
}

/* `wakes` is read first: if our wish is wiped out after that, the sleep does not begin. */
static void sleep_once(struct counter *counter, uint32_t value)
{
    uint32_t wakes = atomic_load(&counter->wakes), wanted = atomic_load(&counter->wanted);
    while ((wanted == 0 || wanted > value) &&
           !atomic_compare_exchange_weak(&counter->wanted, &wanted, value))
        continue;
    if (!counter_has(counter, value))
        syscall(SYS_futex, &counter->wakes, FUTEX_WAIT_PRIVATE, wakes, NULL, NULL, 0);
}

void counter_await(struct counter *counter, uint32_t value)
{
    for (unsigned tries = 0; !counter_has(counter, value); tries++) {
        if (tries < yields)
            sched_yield();
        else
            sleep_once(counter, value);
    }
}
