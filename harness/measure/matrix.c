/* Workloads are taken in batches: the untimed passes of a batch run on every core, and then its
 * workloads are timed with the machine to themselves. */
#include "measure/matrix.h"

#include <pthread.h>
#include <stdlib.h>

#include "base/files.h"
#include "base/parallel.h"
#include "measure/cold.h"
#include "measure/cores.h"
#include "measure/instructions.h"
#include "measure/memory_size.h"

/* A replay is slow if it takes this long, and this long for each operation. */
#define SLOW_REPLAY_SECONDS 0.05
#define SLOW_OP_SECONDS 1e-6

enum {
    OPS_AT_ONCE = 1 << 19,  /* further traces are not held in memory beyond this, 8 MiB in all */
    TRACES_AT_ONCE = 64,    /* each takes a descriptor */
    CELLS_FOR_EACH_JOB = 8, /* enough to keep the cores busy; a stopped run loses no more */
    /* A machine stays in one mood for seconds. Rounds that are spread over a batch this large meet
     * several, and so their intervals allow for them. */
    CELLS_IN_ROTATION = 160,
    OPS_IN_ROTATION = 1 << 22
};

/* One workload's part of the matrix. */
struct row {
    const struct workload *workload;
    struct trace trace;
    bool loaded;
    size_t ops;
    struct trial *trials; /* one for each allocator */
};

struct matrix {
    const struct allocators *allocators;
    const struct plan *plan;
    const struct observer *observer;
    struct row *rows, *batch;
    size_t row_count, rotating; /* in all, and being timed together */
    double done;                /* in rows, for the progress bar */
    pthread_mutex_t observer_lock;
};

struct plan plan_full(void)
{
    return (struct plan){
        .timing = timing_full(),
        .yardsticks.floor = true,
        .resident = true,
        .latency = true,
        .timeout = DEFAULT_TIMEOUT,
    };
}

struct plan plan_quick(void)
{
    return (struct plan){.timing = timing_quick(), .timeout = DEFAULT_TIMEOUT};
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

static void show(const struct matrix *matrix, char *doing, double extra)
{
    if (matrix->observer->progress)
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

/* Earlier speeds serve only if they have one base and one scale. `first` is the row's first. */
static bool fits_timing(const struct matrix *matrix, const struct cell *earlier,
                        const struct cell *first)
{
    const struct timing *timing = &matrix->plan->timing;
    if (timing->rounds == 0 || earlier->status != STATUS_OK)
        return true;
    double scale = earlier->kops / earlier->speed_ratio / (first->kops / first->speed_ratio);
    return text_equal(earlier->ratio_base, first->ratio_base) && fabs(scale - 1) < 1e-6 &&
           (timing->precision == 0 ||
            cell_margin(earlier, matrix->allocators->count == 1) <= timing->precision);
}

static bool begin_row(struct matrix *matrix, struct row *row, struct error *error)
{
    const struct observer *observer = matrix->observer;
    if (!row->loaded && !(row->loaded = workload_load(row->workload, &row->trace, error)))
        return false;
    row->trials = allocate(matrix->allocators->count, sizeof *row->trials);
    const struct cell *firsts[2] = {NULL, NULL}; /* serial, and threaded */
    for (size_t i = 0; i < matrix->allocators->count; i++) {
        struct trial *trial = &row->trials[i];
        *trial = trial_begin(&matrix->allocators->items[i], row->workload->name, &row->trace,
                             matrix->plan->timeout);
        if (!matrix->plan->serial && can_replay_threads(trial->allocator, trial->trace))
            trial_use_threads(trial);
        const struct cell **first = &firsts[cell_is_threaded(&trial->cell)];
        const struct cell *earlier = observer->recall && trial->cell.status == STATUS_OK
                                         ? observer->recall(trial, observer->context)
                                         : NULL;
        if (!earlier || !fits_timing(matrix, earlier, *first ? *first : earlier))
            continue;
        cell_free(&trial->cell);
        trial->cell = cell_copy(earlier);
        trial->cell.threads = fmax(1, earlier->threads);
        trial->is_recalled = true;
        if (!*first && earlier->status == STATUS_OK)
            *first = &trial->cell;
    }
    return true;
}

static void end_row(const struct matrix *matrix, struct row *row)
{
    for (size_t i = 0; row->trials && i < matrix->allocators->count; i++)
        cell_free(&row->trials[i].cell);
    free(row->trials);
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
    show(matrix, text_format("checking %s on %s", trial->cell.allocator, trial->cell.workload), 0);
    matrix->done += untimed_share(matrix->plan) / (double)width;
    pthread_mutex_unlock(&matrix->observer_lock);

    if (trial->is_recalled)
        return true;
    if (!trial_check(trial, error) ||
        (matrix->plan->resident && !trial_resident(trial, &matrix->plan->memory, error)) ||
        (matrix->plan->instructions && !trial_instructions(trial, error)))
        return false;
    if (trial->cell.status == STATUS_OK && observer->untimed_pass &&
        !observer->untimed_pass(trial, observer->context, error))
        return false;
    if (trial->cell.status != STATUS_OK || matrix->plan->timing.rounds == 0)
        settle(matrix, trial);
    return true;
}

static void hear_round(const struct timed_set *set, double done, void *context)
{
    const struct matrix *matrix = context;
    double share = (1 - untimed_share(matrix->plan)) * (double)matrix->rotating;
    show(matrix, text_format("timing %s", set->trials[0]->cell.workload), done * share);
}

static bool time_rows(struct matrix *matrix, struct row *rows, size_t count, struct error *error)
{
    size_t set_count = 2 * count; /* each row's serial cells, and its threaded ones */
    struct timed_row *timed = allocate(set_count, sizeof *timed);
    struct timed_set *sets = allocate(set_count, sizeof *sets);
    bool ok = true;
    for (size_t i = 0; ok && i < set_count; i++) {
        ok = timed_row_begin(&timed[i], rows[i / 2].trials, matrix->allocators->count, i % 2 == 1,
                             &matrix->plan->yardsticks, error);
        sets[i] = timed[i].set;
    }
    matrix->rotating = count;
    struct timing timing =
        timing_for_cells(matrix->plan->timing, matrix->allocators->count * matrix->row_count);
    ok = ok &&
         time_sets(sets, set_count, &timing, &(struct timing_listener){hear_round, matrix}, error);
    matrix->done += (1 - untimed_share(matrix->plan)) * (double)count;
    for (size_t i = 0; i < set_count; i++)
        timed_row_finish(&timed[i]);
    free(timed);
    free(sets);
    return ok;
}

static bool after_rounds(struct matrix *matrix, struct trial *trial, struct error *error)
{
    const struct observer *observer = matrix->observer;
    if (trial->is_recalled || trial->cell.status != STATUS_OK)
        return true;
    if (matrix->plan->latency && !trial_latency(trial, error))
        return false;
    return trial->cell.status != STATUS_OK || !observer->timed_pass ||
           observer->timed_pass(trial, observer->context, error);
}

/* Workers that the system kills for want of memory would read as crashes. */
static unsigned jobs_for(const struct matrix *matrix, const struct row *batch, size_t length)
{
    unsigned jobs = core_count();
    for (size_t i = 0; i < length; i++)
        jobs = workers_that_fit(jobs, batch[i].trace.peak_payload, memory_size());
    return matrix->plan->jobs ? matrix->plan->jobs : jobs;
}

/* Such a replay's time goes to the allocator's search, which another core's work hardly changes. */
static bool is_slow(const struct cell *cell)
{
    return !cell_is_threaded(cell) && cell->seconds >= SLOW_REPLAY_SECONDS &&
           cell->seconds >= SLOW_OP_SECONDS * cell->ops;
}

struct slow_cells {
    struct matrix *matrix;
    struct row *rows;
};

static bool after_slow_rounds(size_t index, void *context, struct error *error)
{
    const struct slow_cells *slow = context;
    size_t width = slow->matrix->allocators->count;
    struct trial *trial = &slow->rows[index / width].trials[index % width];
    return !is_slow(&trial->cell) || after_rounds(slow->matrix, trial, error);
}

static bool finish_rows(struct matrix *matrix, struct row *rows, size_t count, struct error *error)
{
    size_t width = matrix->allocators->count;
    if (matrix->plan->timing.rounds > 0 && !time_rows(matrix, rows, count, error))
        return false;
    if (matrix->plan->cold && matrix->row_count == 1 && trace_is_recording(&rows->trace) &&
        !time_cold(rows->trials, width, &matrix->plan->timing, error))
        return false;
    if (!on_separate_cores(count * width, jobs_for(matrix, rows, count), after_slow_rounds,
                           &(struct slow_cells){matrix, rows}, error))
        return false;
    for (struct row *row = rows; row < rows + count; row++) {
        for (size_t i = 0; i < width; i++)
            if (!is_slow(&row->trials[i].cell) && !after_rounds(matrix, &row->trials[i], error))
                return false;
        matrix->observer->finished(row->trials, width, matrix->observer->context);
        end_row(matrix, row);
    }
    return true;
}

static size_t batch_length(const struct matrix *matrix, size_t first)
{
    size_t jobs = matrix->plan->jobs ? matrix->plan->jobs : core_count();
    size_t most_cells = jobs * CELLS_FOR_EACH_JOB, most_ops = jobs * OPS_AT_ONCE;
    if (matrix->plan->timing.rounds > 1) {
        most_cells = most_cells > CELLS_IN_ROTATION ? most_cells : CELLS_IN_ROTATION;
        most_ops = most_ops > OPS_IN_ROTATION ? most_ops : OPS_IN_ROTATION;
    }
    size_t length = 1, ops = matrix->rows[first].ops;
    while (first + length < matrix->row_count && length < TRACES_AT_ONCE &&
           length * matrix->allocators->count < most_cells &&
           (ops += matrix->rows[first + length].ops) <= most_ops)
        length++;
    return length;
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
    size_t together = matrix->plan->timing.rounds > 1 ? length : 1;
    for (size_t i = 0; i < length; i += together)
        if (!finish_rows(matrix, &batch[i], together, error))
            return false;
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
