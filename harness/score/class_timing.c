#include "score/class_timing.h"

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>

#include "base/files.h"
#include "base/parallel.h"
#include "measure/memory_size.h"

enum {
    MOST_CORES = 2,     /* more would compete for the last cache and for memory */
    HEAPS_AT_ONCE = 12, /* in one group of turns */
};

/* One call of class_timing_add. Each task is one round on one trace. */
struct pass {
    struct class_timing *timing;
    const bool *due;
    size_t *order; /* of the traces: the longest first, so that the cores finish together */
    size_t first_round, tasks, begun;
    size_t free_cpus[MOST_CORES], free_count;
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

/* Two threads of one core would slow each other. The search starts where the kernel has put us, so
 * that two classes on a large machine keep apart. */
static void choose_cpus(struct pass *pass, const cpu_set_t *allowed)
{
    unsigned most = MOST_CORES;
    for (size_t t = 0; t < pass->timing->traces; t++)
        most = workers_that_fit(most, pass->timing->trials[t].trace->peak_payload,
                                memory_size() / HEAPS_AT_ONCE);
    size_t here = (size_t)sched_getcpu();
    for (size_t step = 0; step < CPU_SETSIZE && pass->free_count < most; step++) {
        size_t cpu = (here + step) % CPU_SETSIZE;
        bool usable = CPU_ISSET(cpu, allowed);
        for (size_t i = 0; usable && i < pass->free_count; i++)
            usable = core_of(pass->free_cpus[i]) != core_of(cpu);
        if (usable)
            pass->free_cpus[pass->free_count++] = cpu;
    }
}

static void move_to(size_t cpu)
{
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(cpu, &one);
    sched_setaffinity(0, sizeof one, &one);
}

static bool takes_part(const struct pass *pass, size_t allocator)
{
    const struct class_timing *timing = pass->timing;
    for (size_t t = 0; t < timing->traces; t++)
        if (timing->trials[allocator * timing->traces + t].cell.status != STATUS_OK)
            return false;
    return allocator == 0 || pass->due[allocator];
}

/* A round works on copies, since the other core may be at another round of the same trace. Those of
 * the allocators that sit out stay empty. Returns how many are in `members`. */
static size_t copy_trials(const struct pass *pass, size_t trace, struct trial *copies,
                          struct trial **members)
{
    const struct class_timing *timing = pass->timing;
    size_t count = 0;
    for (size_t i = 0; i < timing->allocators; i++) {
        if (!takes_part(pass, i))
            continue;
        const struct trial *trial = &timing->trials[i * timing->traces + trace];
        copies[i] = *trial;
        copies[i].cell = cell_copy(&trial->cell);
        members[count++] = &copies[i];
    }
    copies[0].spent = 0; /* so that nobody is quick enough to take the anchor's place */
    return count;
}

static void keep_round(struct class_timing *timing, size_t trace, size_t round,
                       struct trial *copies)
{
    for (size_t i = 0; i < timing->allocators; i++) {
        if (!copies[i].allocator)
            continue;
        struct cell *kept = &timing->trials[i * timing->traces + trace].cell;
        if (copies[i].cell.status == STATUS_OK) {
            timing->rounds[trace * timing->allocators + i].logs[round] = log(copies[i].cell.kops);
            cell_free(&copies[i].cell);
        } else {
            cell_free(kept);
            *kept = copies[i].cell;
        }
    }
}

static void show_progress(struct pass *pass, size_t trace)
{
    const struct class_timing *timing = pass->timing;
    char *doing = text_format("timing %s", timing->trials[trace].cell.workload);
    double done = (double)pass->begun++ / (double)pass->tasks;
    timing->progress(timing->progress_from + (timing->progress_to - timing->progress_from) * done,
                     doing);
    free(doing);
}

static bool time_round(size_t task, void *context, struct error *error)
{
    struct pass *pass = context;
    struct class_timing *timing = pass->timing;
    size_t trace = pass->order[task % timing->traces];
    struct trial *copies = allocate(timing->allocators, sizeof *copies);
    struct trial **members = allocate(timing->allocators, sizeof(struct trial *));

    pthread_mutex_lock(&pass->lock);
    show_progress(pass, trace);
    size_t cpu = pass->free_cpus[--pass->free_count];
    struct timed_set set = {members, copy_trials(pass, trace, copies, members)};
    pthread_mutex_unlock(&pass->lock);

    move_to(cpu);
    bool ok =
        time_sets(&set, 1, &(struct timing){.rounds = 1, .turns = timing->turns}, NULL, error);

    pthread_mutex_lock(&pass->lock);
    keep_round(timing, trace, pass->first_round + task / timing->traces, copies);
    pass->free_cpus[pass->free_count++] = cpu;
    pthread_mutex_unlock(&pass->lock);
    free(members);
    free(copies);
    return ok;
}

static void set_speeds(struct class_timing *timing, size_t trace)
{
    const struct rounds *rounds = &timing->rounds[trace * timing->allocators];
    double *kops = allocate(timing->allocators, sizeof *kops);
    rounds_levels(rounds, timing->allocators, kops);
    for (size_t i = 0; i < timing->allocators; i++) {
        struct cell *cell = &timing->trials[i * timing->traces + trace].cell;
        if (cell->status != STATUS_OK || rounds_taken(&rounds[i]) == 0)
            continue;
        struct estimate speed = paired_estimate(kops[i], &rounds[i], NULL);
        cell->rounds = (double)rounds_taken(&rounds[i]);
        cell->seconds = cell->ops / kops[i] / 1000;
        cell->kops = kops[i];
        cell->kops_low = speed.low;
        cell->kops_high = speed.high;
    }
    free(kops);
}

static int longest_first(const void *first, const void *second, void *trials)
{
    const struct trial *all = trials;
    size_t a = all[*(const size_t *)first].trace->count;
    size_t b = all[*(const size_t *)second].trace->count;
    return (a < b) - (a > b);
}

/* Returns the number of the first new round. */
static size_t add_empty_rounds(struct class_timing *timing, unsigned rounds)
{
    size_t cells = timing->allocators * timing->traces;
    if (!timing->rounds)
        timing->rounds = allocate(cells, sizeof *timing->rounds);
    size_t first = timing->rounds[0].count;
    for (size_t i = 0; i < cells * rounds; i++)
        rounds_add(&timing->rounds[i % cells], NAN);
    return first;
}

bool class_timing_add(struct class_timing *timing, const bool *due, unsigned rounds,
                      struct error *error)
{
    struct pass pass = {.timing = timing,
                        .due = due,
                        .tasks = timing->traces * rounds,
                        .lock = PTHREAD_MUTEX_INITIALIZER};
    bool anybody = false;
    for (size_t i = 1; i < timing->allocators; i++)
        anybody |= takes_part(&pass, i);
    if (!anybody || pass.tasks == 0)
        return true;
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) != 0)
        return fail_errno(error, "cannot tell which cores may be used");
    choose_cpus(&pass, &allowed);
    pass.first_round = add_empty_rounds(timing, rounds);
    pass.order = allocate(timing->traces, sizeof *pass.order);
    for (size_t t = 0; t < timing->traces; t++)
        pass.order[t] = t;
    qsort_r(pass.order, timing->traces, sizeof *pass.order, longest_first, timing->trials);

    bool ok = parallel_for(pass.tasks, (unsigned)pass.free_count, time_round, &pass, error);
    sched_setaffinity(0, sizeof allowed, &allowed); /* this thread took tasks too */
    for (size_t t = 0; ok && t < timing->traces; t++)
        set_speeds(timing, t);
    free(pass.order);
    return ok;
}

void class_timing_free(struct class_timing *timing)
{
    for (size_t i = 0; timing->rounds && i < timing->allocators * timing->traces; i++)
        rounds_free(&timing->rounds[i]);
    free(timing->rounds);
    timing->rounds = NULL;
}
