#include "measure/cores.h"

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>

#include "base/files.h"

struct cores {
    parallel_task *task;
    void *context;
    size_t free_cpus[MOST_TIMING_CORES], free_count;
    pthread_mutex_t lock;
};

/* The lowest of the hardware threads that share this one's core. */
static size_t core_of(size_t cpu)
{
    struct error ignored;
    char *path = text_format("/sys/devices/system/cpu/cpu%zu/topology/thread_siblings_list", cpu);
    char *siblings = read_file(path, NULL, &ignored);
    size_t core = siblings ? strtoul(siblings, NULL, 10) : cpu;
    free(siblings);
    free(path);
    return core;
}

/* The search starts where the kernel has put us, so that two runs on a large machine keep apart. */
static void choose_cpus(struct cores *cores, unsigned most, const cpu_set_t *allowed)
{
    size_t here = (size_t)sched_getcpu();
    most = most < MOST_TIMING_CORES ? most : MOST_TIMING_CORES;
    for (size_t step = 0; step < CPU_SETSIZE && cores->free_count < most; step++) {
        size_t cpu = (here + step) % CPU_SETSIZE;
        bool usable = CPU_ISSET(cpu, allowed);
        for (size_t i = 0; usable && i < cores->free_count; i++)
            usable = core_of(cores->free_cpus[i]) != core_of(cpu);
        if (usable)
            cores->free_cpus[cores->free_count++] = cpu;
    }
}

unsigned separate_cores(unsigned cores)
{
    struct cores chosen = {0};
    cpu_set_t allowed;
    if (cores < 2 || sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return 1;
    choose_cpus(&chosen, cores, &allowed);
    return (unsigned)chosen.free_count;
}

static bool on_free_core(size_t index, void *context, struct error *error)
{
    struct cores *cores = context;
    pthread_mutex_lock(&cores->lock);
    size_t cpu = cores->free_cpus[--cores->free_count];
    pthread_mutex_unlock(&cores->lock);

    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(cpu, &one);
    sched_setaffinity(0, sizeof one, &one);
    bool ok = cores->task(index, cores->context, error);

    pthread_mutex_lock(&cores->lock);
    cores->free_cpus[cores->free_count++] = cpu;
    pthread_mutex_unlock(&cores->lock);
    return ok;
}

bool on_separate_cores(size_t count, unsigned cores, parallel_task *task, void *context,
                       struct error *error)
{
    struct cores chosen = {.task = task, .context = context, .lock = PTHREAD_MUTEX_INITIALIZER};
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return fail_errno(error, "cannot tell which cores may be used");
    choose_cpus(&chosen, cores, &allowed);
    bool ok = parallel_for(count, (unsigned)chosen.free_count, on_free_core, &chosen, error);
    sched_setaffinity(0, sizeof allowed, &allowed); /* this thread took tasks too */
    return ok;
}
