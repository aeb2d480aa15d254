#include "base/parallel.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "base/memory.h"

struct pool {
    parallel_task *task;
    void *context;
    size_t count;
    atomic_size_t next;
    atomic_bool failed;
    struct error *error;
};

unsigned core_count(void)
{
    cpu_set_t set;
    return sched_getaffinity(0, sizeof set, &set) == 0 ? (unsigned)CPU_COUNT(&set) : 1;
}

static void *work(void *argument)
{
    struct pool *pool = argument;
    for (size_t index; !pool->failed && (index = pool->next++) < pool->count;) {
        struct error error;
        if (!pool->task(index, pool->context, &error) && !atomic_exchange(&pool->failed, true))
            *pool->error = error;
    }
    return NULL;
}

bool parallel_for(size_t count, unsigned threads, parallel_task *task, void *context,
                  struct error *error)
{
    struct pool pool = {.task = task, .context = context, .count = count, .error = error};
    size_t wanted = threads ? threads : core_count(), started = 0;
    pthread_t *others = allocate(wanted, sizeof *others);
    while (started + 1 < wanted && started + 1 < count &&
           pthread_create(&others[started], NULL, work, &pool) == 0)
        started++;
    work(&pool);
    while (started > 0)
        pthread_join(others[--started], NULL);
    free(others);
    return !pool.failed;
}
