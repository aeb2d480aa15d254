#include "score/class_timing.h"

#include <pthread.h>
#include <stdlib.h>

#include "measure/cores.h"
#include "measure/memory_size.h"
#include "measure/ratio.h"

enum {
    HEAPS_AT_ONCE = 12, /* in one group of turns */
};

/* Each task is one round on one trace. */
struct pass {
    const struct class_timing *timing;
    struct rounds *rounds; /* a row for each trace */
    size_t *order;         /* of the traces: the longest first, so that the cores finish together */
    size_t tasks, begun;
    pthread_mutex_t lock;
};

static unsigned cores_that_fit(const struct class_timing *timing)
{
    unsigned cores = MOST_TIMING_CORES;
    for (size_t t = 0; t < timing->traces; t++)
        cores = workers_that_fit(cores, timing->trials[t].trace->peak_payload,
                                 memory_size() / HEAPS_AT_ONCE);
    return cores;
}

static bool takes_part(const struct class_timing *timing, size_t allocator)
{
    for (size_t t = 0; t < timing->traces; t++)
        if (timing->trials[allocator * timing->traces + t].cell.status != STATUS_OK)
            return false;
    return timing->due[allocator];
}

/* A round works on copies, since the other core may be at another round of the same trace. Those of
 * the allocators that sit out stay empty. Returns how many are in `members`. */
static size_t copy_trials(const struct pass *pass, size_t trace, struct trial *copies,
                          struct trial **members)
{
    const struct class_timing *timing = pass->timing;
    size_t count = 0;
    for (size_t i = 0; i < timing->allocators; i++) {
        if (!takes_part(timing, i))
            continue;
        const struct trial *trial = &timing->trials[i * timing->traces + trace];
        copies[i] = *trial;
        copies[i].cell = cell_copy(&trial->cell);
        members[count++] = &copies[i];
    }
    copies[0].spent = 0; /* so that nobody is quick enough to take the anchor's place */
    return count;
}

static void keep_round(struct pass *pass, size_t trace, size_t round, struct trial *copies)
{
    const struct class_timing *timing = pass->timing;
    for (size_t i = 0; i < timing->allocators; i++) {
        if (!copies[i].allocator)
            continue;
        struct cell *kept = &timing->trials[i * timing->traces + trace].cell;
        if (copies[i].cell.status == STATUS_OK) {
            pass->rounds[trace * timing->allocators + i].logs[round] = log(copies[i].cell.kops);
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
    timing->progress(timing->progress_from + (1 - timing->progress_from) * done, doing);
    free(doing);
}

static bool time_round(size_t task, void *context, struct error *error)
{
    struct pass *pass = context;
    const struct class_timing *timing = pass->timing;
    size_t trace = pass->order[task % timing->traces];
    struct trial *copies = allocate(timing->allocators, sizeof *copies);
    struct trial **members = allocate(timing->allocators, sizeof(struct trial *));

    pthread_mutex_lock(&pass->lock);
    show_progress(pass, trace);
    struct timed_set set = {members, copy_trials(pass, trace, copies, members)};
    pthread_mutex_unlock(&pass->lock);

    bool ok = time_sets(&set, 1, &(struct timing){.rounds = 1, .turns = timing->timing.turns}, NULL,
                        error);

    pthread_mutex_lock(&pass->lock);
    keep_round(pass, trace, task / timing->traces, copies);
    pthread_mutex_unlock(&pass->lock);
    free(members);
    free(copies);
    return ok;
}

static void set_speeds(const struct pass *pass, size_t trace)
{
    const struct class_timing *timing = pass->timing;
    const struct rounds *rounds = &pass->rounds[trace * timing->allocators];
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

/* The checks foretell it: the count of operations says little about a slow allocator's time. */
static double cost_of(const struct class_timing *timing, size_t trace)
{
    double seconds = 0;
    for (size_t i = 0; i < timing->allocators; i++)
        if (takes_part(timing, i))
            seconds += timing->trials[i * timing->traces + trace].spent;
    return seconds;
}

static int longest_first(const void *first, const void *second, void *pass)
{
    const struct class_timing *timing = ((const struct pass *)pass)->timing;
    double a = cost_of(timing, *(const size_t *)first),
           b = cost_of(timing, *(const size_t *)second);
    return (a < b) - (a > b);
}

bool class_time(const struct class_timing *timing, struct error *error)
{
    bool anybody = false;
    for (size_t i = 1; i < timing->allocators; i++)
        anybody |= takes_part(timing, i);
    if (!anybody || timing->traces == 0)
        return true;
    size_t cells = timing->allocators * timing->traces;
    struct pass pass = {.timing = timing,
                        .rounds = allocate(cells, sizeof *pass.rounds),
                        .order = allocate(timing->traces, sizeof *pass.order),
                        .tasks = timing->traces * timing->timing.rounds,
                        .lock = PTHREAD_MUTEX_INITIALIZER};
    for (size_t i = 0; i < cells * timing->timing.rounds; i++)
        rounds_add(&pass.rounds[i % cells], NAN);
    for (size_t t = 0; t < timing->traces; t++)
        pass.order[t] = t;
    qsort_r(pass.order, timing->traces, sizeof *pass.order, longest_first, &pass);

    bool ok = on_separate_cores(pass.tasks, cores_that_fit(timing), time_round, &pass, error);
    for (size_t t = 0; ok && t < timing->traces; t++)
        set_speeds(&pass, t);
    for (size_t i = 0; i < cells; i++)
        rounds_free(&pass.rounds[i]);
    free(pass.rounds);
    free(pass.order);
    return ok;
}
