#include "details/take.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "base/random.h"
#include "base/utf8.h"
#include "details/gaps.h"
#include "measure/machine.h"
#include "trace/profile.h"

#define PHASES_NS 30000000
#define PHASE_NAME_BYTES 80

/* The worker's DATA_FD. */
struct channel {
    int fd;
    struct details_data *data;
    size_t size;
};

static bool channel_open(struct channel *channel, const struct details *details,
                         size_t extent_count, struct error *error)
{
    channel->size = sizeof *channel->data + extent_count * sizeof(struct extent);
    channel->fd = memfd_create("details", MFD_CLOEXEC);
    channel->data = MAP_FAILED;
    if (channel->fd >= 0 && ftruncate(channel->fd, (off_t)channel->size) == 0)
        channel->data =
            mmap(NULL, channel->size, PROT_READ | PROT_WRITE, MAP_SHARED, channel->fd, 0);
    if (channel->data == MAP_FAILED) {
        error_set_errno(error, "cannot make shared memory for a worker's details");
        if (channel->fd >= 0)
            close(channel->fd);
        return false;
    }
    channel->data->phase_count = details->phase_count;
    for (size_t i = 0; i < details->phase_count; i++)
        channel->data->phases[i].last_op = details->phases[i].last_op;
    return true;
}

static void channel_close(struct channel *channel)
{
    munmap(channel->data, channel->size);
    close(channel->fd);
}

static void add_phase(struct details *details, const char *name, size_t first, size_t end)
{
    if (first >= end)
        return;
    details->phases =
        grow_by_one(details->phases, (size_t)details->phase_count, sizeof *details->phases);
    details->phases[details->phase_count++].last_op = end;
    strings_add_format(&details->phase_names, "%.*s", utf8_fit(name, PHASE_NAME_BYTES), name);
}

static void find_phases(struct details *details, const struct trace *trace)
{
    if (trace->phase_count == 0 || trace->phase_count >= MOST_PHASES)
        return;
    add_phase(details, "start", 0, trace->phases[0].first_op);
    for (size_t i = 0; i < trace->phase_count; i++)
        add_phase(details, trace->phases[i].name, trace->phases[i].first_op,
                  i + 1 < trace->phase_count ? trace->phases[i + 1].first_op : trace->count);
    if (details->phase_count < 2) {
        details->phase_count = 0;
        strings_free(&details->phase_names);
    }
}

bool details_phases_match(const struct details *details, const struct trace *trace)
{
    struct details *fresh = allocate(1, sizeof *fresh);
    find_phases(fresh, trace);
    bool same = fresh->phase_count == details->phase_count;
    for (size_t i = 0; same && i < fresh->phase_count; i++)
        same = fresh->phases[i].last_op == details->phases[i].last_op &&
               text_equal(fresh->phase_names.items[i], details->phase_names.items[i]);
    details_free(fresh);
    return same;
}

/* From the first bucket that holds anything to the last. `bytes` may be NULL. */
static uint64_t copy_bins(struct bin *bins, const uint64_t *blocks, const double *bytes)
{
    size_t first = 0, end = PROFILE_BUCKETS;
    while (first < end && blocks[first] == 0)
        first++;
    while (end > first && blocks[end - 1] == 0)
        end--;
    for (size_t i = first; i < end; i++)
        bins[i - first] =
            (struct bin){bucket_low(i), bucket_high(i), blocks[i], bytes ? (uint64_t)bytes[i] : 0};
    return end - first;
}

static void take_profile(struct details *details, const struct trace *trace)
{
    _Static_assert((int)PROFILE_BUCKETS <= (int)MOST_BINS, "every bucket needs a bin");
    struct profile profile;
    trace_profile(trace, &profile);
    details->size_count = copy_bins(details->sizes, profile.sizes, profile.size_bytes);
    details->lifetime_count = copy_bins(details->lifetimes, profile.lifetimes, NULL);
    details->never_freed = profile.never_freed;
}

/* A column shows one moment of its stretch, picked at random: even steps would fall in with a
 * workload's loop, and show the same point of it every time. All allocators get the same ones. */
static void plan_columns(const struct details *details, struct details_data *data)
{
    struct random random = {1};
    data->column_count = details->ops < MAP_COLUMNS ? details->ops : MAP_COLUMNS;
    for (uint64_t i = 0, before = 0; i < data->column_count; i++) {
        uint64_t last = (i + 1) * details->ops / data->column_count;
        bool has_peak = before < details->peak_op && details->peak_op <= last;
        data->columns[i].last_op = last;
        data->columns[i].shown_op =
            has_peak ? details->peak_op : last - random_below(&random, last - before);
        before = last;
    }
}

static bool map_is_sound(const struct details_data *data)
{
    for (size_t row = 0; row < MAP_ROWS; row++)
        for (size_t column = 0; column < MAP_COLUMNS; column++)
            if (data->map[row][column] >= SHADE_LIVE + SIZE_CLASSES)
                return false;
    return true;
}

/* The allocator could write anywhere in its worker, so the answer is checked before it is used. */
static bool read_answer(struct details *details, const struct trace *trace,
                        struct details_data *data)
{
    if (data->growth_op > trace->count || data->column_count > MAP_COLUMNS || !map_is_sound(data) ||
        !describe_peak(details, data->extents, trace->slots, data->heap_at_peak, &data->walk) ||
        details->parts[PART_PAYLOAD] != details->peak_payload ||
        !describe_growth(&details->growth, data->extents + trace->slots, trace->slots,
                         data->heap_before_growth))
        return false;
    if (data->growth_op > 0) {
        const struct op *op = &trace->ops[data->growth_op - 1];
        details->growth.op = data->growth_op;
        details->growth.request = op_ends_block(op) ? 0 : op->size;
        details->growth.is_realloc = op->kind == OP_REALLOC;
    }
    details->reallocs = data->reallocs;
    details->moves = data->moves;
    details->column_count = data->column_count;
    memcpy(details->columns, data->columns, sizeof details->columns);
    memcpy(details->map, data->map, sizeof details->map);
    for (size_t i = 0; i < details->phase_count; i++) {
        details->phases[i].live = data->phases[i].live;
        details->phases[i].heap = data->phases[i].heap;
    }
    return true;
}

/* Leaves details->peak_heap 0 unless the replay went as the checked one did. */
static bool look_at_heap(struct details *details, const struct trial *trial, bool use_walker,
                         struct error *error)
{
    struct channel channel;
    if (!channel_open(&channel, details, 2 * (size_t)trial->trace->slots, error))
        return false;
    uint64_t peak_heap = (uint64_t)trial->cell.peak_heap;
    channel.data->peak_heap = peak_heap;
    channel.data->peak_op = details->peak_op;
    channel.data->use_walker = use_walker;
    plan_columns(details, channel.data);

    struct worker_task task = trial_task(trial, "details");
    task.data_fd = channel.fd;
    struct outcome outcome;
    bool ok = worker_run(&task, &outcome, error);
    if (ok && outcome.ending == ENDING_FINISHED && outcome.job.peak_heap == peak_heap) {
        struct details answer = *details;
        answer.peak_heap = peak_heap;
        if (read_answer(&answer, trial->trace, channel.data))
            *details = answer;
    }
    channel_close(&channel);
    return ok;
}

struct details *details_take(const struct trial *trial, struct error *error)
{
    const struct trace *trace = trial->trace;
    struct details *details = allocate(1, sizeof *details);
    details->ops = trace->count;
    details->peak_op = trace->peak_op + 1;
    details->peak_payload = trace->peak_payload;
    find_phases(details, trace);
    take_profile(details, trace);
    bool ok = true;
    if (trial->cell.peak_heap > 0 && trace->count > 0)
        ok = look_at_heap(details, trial, true, error) &&
             (details->peak_heap > 0 || look_at_heap(details, trial, false, error));
    if (ok)
        return details;
    details_free(details);
    return NULL;
}

bool details_time_phases(struct details *details, const struct trial *trial, struct error *error)
{
    struct channel channel;
    if (!channel_open(&channel, details, 0, error))
        return false;
    struct worker_task task = trial_task(trial, "phases");
    task.data_fd = channel.fd;
    task.job.cpu = timing_cpu();
    task.job.least_ns = PHASES_NS;
    struct outcome outcome;
    bool ok = worker_run(&task, &outcome, error);
    if (ok && outcome.ending == ENDING_FINISHED) {
        for (size_t i = 0; i < details->phase_count; i++)
            details->phases[i].ns = channel.data->phases[i].ns;
        details->ops_a_second = (uint64_t)ceil(trial->cell.kops * 1000);
    }
    channel_close(&channel);
    return ok;
}
