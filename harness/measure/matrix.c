/* Workloads are taken in batches: the untimed passes of a batch run on every core, and then each
 * of its workloads is timed with the machine to itself. */
#include "measure/matrix.h"

#include <pthread.h>
#include <stdlib.h>

#include "base/files.h"
#include "base/parallel.h"
#include "measure/instructions.h"
#include "measure/memory_size.h"

enum {
    OPS_AT_ONCE = 1 << 19, /* further traces are not held in memory beyond this, 8 MiB in all */
    TRACES_AT_ONCE = 64,   /* each takes a descriptor */
    CELLS_FOR_EACH_JOB = 8 /* enough to keep the cores busy; a stopped run loses no more */
};

/* One workload's part of the matrix. */
struct row {
    const struct workload *workload;
    struct trace trace;
    bool loaded;
    size_t ops;
    struct trial *trials; /* one for each allocator */
    bool *recalled;
};

struct matrix {
    const struct allocators *allocators;
    const struct plan *plan;
    const struct observer *observer;
    struct row *rows, *batch;
    size_t row_count;
    double done; /* in rows, for the progress bar */
    pthread_mutex_t observer_lock;
};

struct plan plan_full(void)
{
    return (struct plan){
        .timing = {.rounds = DEFAULT_ROUNDS, .round_seconds = 0.006, .cell_seconds = 0.3},
        .resident = true,
        .latency = true,
        .floor = true,
        .timeout = DEFAULT_TIMEOUT,
    };
}

struct plan plan_quick(void)
{
    return (struct plan){.timing = {.rounds = 1, .round_seconds = 0.003},
                         .timeout = DEFAULT_TIMEOUT};
}

struct plan plan_check_only(void)
{
    return (struct plan){.timeout = DEFAULT_TIMEOUT};
}

/* Roughly how much of a row's time goes to the untimed passes. */
static double untimed_share(const struct plan *plan)
{
    return plan->timing.rounds == 0 ? 1 : plan->timing.rounds == 1 ? 0.4 : 0.1;
}

static void show(struct matrix *matrix, const char *verb, const struct cell *cell, double extra)
{
    if (!matrix->observer->progress)
        return;
    char *doing = text_format("%s %s on %s", verb, cell->allocator, cell->workload);
    matrix->observer->progress((matrix->done + extra) / (double)matrix->row_count, doing);
    free(doing);
}

static void unload(struct row *row)
{
    if (row->loaded)
        trace_free(&row->trace);
    row->loaded = false;
}

static bool read_all(struct matrix *matrix, struct error *error)
{
    size_t held = 0;
    for (size_t i = 0; i < matrix->row_count; i++) {
        struct row *row = &matrix->rows[i];
        if (matrix->observer->progress)
            matrix->observer->progress(0, "reading workloads");
        if (!(row->loaded = workload_load(row->workload, &row->trace, error)))
            return false;
        if (matrix->observer->warnings)
            matrix->observer->warnings(&row->trace.warnings);
        row->ops = row->trace.count;
        held += row->ops;
        if (matrix->row_count > 1 && (held > OPS_AT_ONCE || i >= TRACES_AT_ONCE) &&
            is_plain_file(row->workload->path))
            unload(row);
    }
    return true;
}

static bool begin_row(struct matrix *matrix, struct row *row, struct error *error)
{
    const struct observer *observer = matrix->observer;
    if (!row->loaded && !(row->loaded = workload_load(row->workload, &row->trace, error)))
        return false;
    row->trials = allocate(matrix->allocators->count, sizeof *row->trials);
    row->recalled = allocate(matrix->allocators->count, sizeof *row->recalled);
    for (size_t i = 0; i < matrix->allocators->count; i++) {
        struct trial *trial = &row->trials[i];
        *trial = trial_begin(&matrix->allocators->items[i], row->workload->name, &row->trace,
                             matrix->plan->timeout);
        const struct cell *earlier = observer->recall && trial->cell.status == STATUS_OK
                                         ? observer->recall(trial, observer->context)
                                         : NULL;
        if (earlier) {
            cell_free(&trial->cell);
            trial->cell = cell_copy(earlier);
            row->recalled[i] = true;
        }
    }
    return true;
}

static void end_row(const struct matrix *matrix, struct row *row)
{
    for (size_t i = 0; row->trials && i < matrix->allocators->count; i++)
        cell_free(&row->trials[i].cell);
    free(row->trials);
    free(row->recalled);
    unload(row);
    *row = (struct row){0};
}

static void settle(struct matrix *matrix, const struct trial *trial)
{
    pthread_mutex_lock(&matrix->observer_lock);
    if (matrix->observer->settled)
        matrix->observer->settled(trial, matrix->observer->context);
    pthread_mutex_unlock(&matrix->observer_lock);
}

static bool untimed_passes(size_t index, void *context, struct error *error)
{
    struct matrix *matrix = context;
    const struct observer *observer = matrix->observer;
    size_t width = matrix->allocators->count;
    struct row *row = &matrix->batch[index / width];
    struct trial *trial = &row->trials[index % width];

    pthread_mutex_lock(&matrix->observer_lock);
    show(matrix, "checking", &trial->cell, 0);
    matrix->done += untimed_share(matrix->plan) / (double)width;
    pthread_mutex_unlock(&matrix->observer_lock);

    if (row->recalled[index % width])
        return true;
    if (!trial_check(trial, error) || (matrix->plan->resident && !trial_resident(trial, error)) ||
        (matrix->plan->instructions && !trial_instructions(trial, error)))
        return false;
    if (trial->cell.status == STATUS_OK && observer->untimed_pass &&
        !observer->untimed_pass(trial, observer->context, error))
        return false;
    if (trial->cell.status != STATUS_OK || matrix->plan->timing.rounds == 0)
        settle(matrix, trial);
    return true;
}

static void hear_round(const struct trial *trial, double done, void *context)
{
    struct matrix *matrix = context;
    show(matrix, "timing", &trial->cell, done * (1 - untimed_share(matrix->plan)));
}

static void hear_timed(const struct trial *trial, void *context)
{
    struct matrix *matrix = context;
    if (!matrix->plan->floor && !matrix->plan->latency)
        settle(matrix, trial);
}

static bool after_rounds(const struct matrix *matrix, struct trial *trial, struct error *error)
{
    const struct observer *observer = matrix->observer;
    if (matrix->plan->latency && !trial_latency(trial, error))
        return false;
    return trial->cell.status != STATUS_OK || !observer->timed_pass ||
           observer->timed_pass(trial, observer->context, error);
}

static bool timed_passes(struct matrix *matrix, struct row *row, struct error *error)
{
    const struct plan *plan = matrix->plan;
    struct trial **trials = allocate(matrix->allocators->count + 1, sizeof *trials);
    size_t count = 0;
    for (size_t i = 0; i < matrix->allocators->count; i++)
        if (!row->recalled[i] && row->trials[i].cell.status == STATUS_OK)
            trials[count++] = &row->trials[i];

    struct allocator nothing = allocator_floor();
    struct trial floor = trial_of_floor(&nothing, row->workload->name, &row->trace, plan->timeout);
    trials[count] = &floor;

    bool ok = time_trials(trials, count + (plan->floor && count > 0), &plan->timing,
                          &(struct timing_listener){hear_round, hear_timed, matrix}, error);
    for (size_t i = 0; ok && i < count; i++) {
        trials[i]->cell.floor_kops = floor.cell.kops;
        ok = after_rounds(matrix, trials[i], error);
        if (ok && (plan->floor || plan->latency))
            settle(matrix, trials[i]);
    }
    matrix->done += 1 - untimed_share(plan);
    cell_free(&floor.cell);
    allocator_free(&nothing);
    free(trials);
    return ok;
}

static size_t batch_length(const struct matrix *matrix, size_t first)
{
    size_t jobs = matrix->plan->jobs ? matrix->plan->jobs : core_count();
    size_t length = 1, ops = matrix->rows[first].ops;
    while (first + length < matrix->row_count && length < TRACES_AT_ONCE &&
           length * matrix->allocators->count < jobs * CELLS_FOR_EACH_JOB &&
           (ops += matrix->rows[first + length].ops) <= jobs * OPS_AT_ONCE)
        length++;
    return length;
}

/* Workers that the system kills for want of memory would read as crashes. */
static unsigned jobs_for(const struct matrix *matrix, const struct row *batch, size_t length)
{
    unsigned jobs = core_count();
    for (size_t i = 0; i < length; i++)
        jobs = workers_that_fit(jobs, batch[i].trace.peak_payload, memory_size());
    return matrix->plan->jobs ? matrix->plan->jobs : jobs;
}

static bool measure_batch(struct matrix *matrix, struct row *batch, size_t length,
                          struct error *error)
{
    size_t width = matrix->allocators->count;
    matrix->batch = batch;
    for (size_t i = 0; i < length; i++)
        if (!begin_row(matrix, &batch[i], error))
            return false;
    if (!parallel_for(length * width, jobs_for(matrix, batch, length), untimed_passes, matrix,
                      error))
        return false;
    for (size_t i = 0; i < length; i++) {
        if (!timed_passes(matrix, &batch[i], error))
            return false;
        matrix->observer->finished(batch[i].trials, width, matrix->observer->context);
        end_row(matrix, &batch[i]);
    }
    return true;
}

bool measure_matrix(const struct allocators *allocators, const struct workloads *workloads,
                    const struct plan *plan, const struct observer *observer, struct error *error)
{
    struct matrix matrix = {.allocators = allocators,
                            .plan = plan,
                            .observer = observer,
                            .rows = allocate(workloads->count, sizeof *matrix.rows),
                            .row_count = workloads->count,
                            .observer_lock = PTHREAD_MUTEX_INITIALIZER};
    for (size_t i = 0; i < workloads->count; i++)
        matrix.rows[i].workload = &workloads->items[i];

    bool ok = read_all(&matrix, error);
    for (size_t first = 0, length; ok && first < matrix.row_count; first += length) {
        length = batch_length(&matrix, first);
        ok = measure_batch(&matrix, &matrix.rows[first], length, error);
    }
    for (size_t i = 0; i < matrix.row_count; i++)
        end_row(&matrix, &matrix.rows[i]);
    free(matrix.rows);
    return ok;
}
