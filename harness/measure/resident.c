#include "measure/resident.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "worker/resident_log.h"

enum {
    SAMPLES = 50, /* evenly spaced; the peak of the payload is one more */
    LEAST_PAYLOAD_FOR_SAMPLES = 1 << 20
};

char *huge_pages_text(bool as_the_machine_has_them)
{
    if (!as_the_machine_has_them)
        return text_copy("off");
    char mode[16] = "never"; /* a kernel without them has no such file */
    FILE *file = fopen("/sys/kernel/mm/transparent_hugepage/enabled", "re");
    for (int c = 0; file && c != EOF && c != '[';)
        c = fgetc(file);
    bool known = file && fscanf(file, "%15[a-z]", mode) == 1;
    if (file)
        fclose(file);
    return text_copy(known ? mode : "never");
}

static bool is_sampled(const struct trace *trace, uint64_t ops)
{
    return trace->peak_payload >= LEAST_PAYLOAD_FOR_SAMPLES &&
           (ops == trace->peak_op + 1 || ops * SAMPLES % trace->count < SAMPLES);
}

static void add_stop(struct resident_log *log, enum resident_stop_kind kind, uint64_t ops,
                     uint64_t bytes)
{
    log->stops[log->stop_count++] = (struct resident_stop){ops, kind, bytes, 0};
}

static void plan_stops(struct resident_log *log, const struct trace *trace)
{
    uint64_t *sizes = allocate(trace->slots, sizeof *sizes), live = 0;
    size_t trim = 0;
    for (size_t ops = 1; ops <= trace->count; ops++) {
        const struct op *op = &trace->ops[ops - 1];
        if (op->kind != OP_FREE_NULL) {
            live -= sizes[op->slot];
            sizes[op->slot] = op_ends_block(op) ? 0 : op->size;
            live += sizes[op->slot];
        }
        if (is_sampled(trace, ops))
            add_stop(log, RESIDENT_SAMPLE, ops, live);
        for (; trim < trace->trim_count && trace->trims[trim].ops == ops; trim++)
            add_stop(log, RESIDENT_TRIM, ops, trace->trims[trim].pad);
    }
    free(sizes);
}

/* Only a system allocator can do anything while it is not called. */
static bool idles(const struct worker_task *task, const struct resident_options *options)
{
    return options->idle_seconds > 0 && task->allocator->kind == ALLOCATOR_SYSTEM;
}

bool resident_log_attach(struct worker_task *task, const struct resident_options *options,
                         struct error *error)
{
    size_t most = SAMPLES + 1 + task->trace->trim_count;
    struct resident_log *log = allocate(1, sizeof *log + most * sizeof *log->stops);
    log->huge_pages = task->huge_pages = options->huge_pages;
    if (idles(task, options)) {
        log->idle_ns = (uint64_t)ceil(options->idle_seconds * 1e9);
        task->timeout += options->idle_seconds;
    }
    plan_stops(log, task->trace);
    size_t size = sizeof *log + (size_t)log->stop_count * sizeof *log->stops;
    int fd = memfd_create("resident", MFD_CLOEXEC);
    bool ok = (fd >= 0 && write(fd, log, size) == (ssize_t)size) ||
              fail_errno(error, "cannot make shared memory for a worker");
    if (!ok && fd >= 0)
        close(fd);
    free(log);
    task->data_fd = fd;
    task->job.argument = size;
    return ok;
}

static char *samples_text(const struct resident_log *log, size_t count, const struct trace *trace)
{
    char *text = NULL;
    size_t size;
    FILE *out = must(open_memstream(&text, &size));
    /* The last reading stands for a sample at the same place, unless a trim came between. */
    for (const struct resident_stop *stop = log->stops; stop < log->stops + count; stop++)
        if (stop->kind == RESIDENT_SAMPLE &&
            (stop->ops < trace->count || stop + 1 < log->stops + count))
            fprintf(out, "%" PRIu64 ":%" PRIu64 ":%" PRIu64 " ", stop->ops, stop->bytes, stop->rss);
    fprintf(out, "%zu:%" PRIu64 ":%" PRIu64, trace->count, trace->end_payload, log->end.rss);
    fclose(out);
    return text;
}

void resident_log_read(const struct worker_task *task, const struct resident_options *options,
                       struct cell *cell)
{
    size_t size = (size_t)task->job.argument;
    struct resident_log *log = allocate(1, size);
    if (pread(task->data_fd, log, size, 0) == (ssize_t)size && log->complete) {
        cell->end_rss = (double)log->end.rss;
        cell->end_lazy_free = (double)log->end.lazy_free;
        if (idles(task, options)) {
            cell->idle_seconds = options->idle_seconds;
            cell->idle_rss = (double)log->idle.rss;
            cell->idle_lazy_free = (double)log->idle.lazy_free;
        }
        free(cell->rss_over_ops);
        cell->rss_over_ops = NULL;
        if (task->trace->peak_payload >= LEAST_PAYLOAD_FOR_SAMPLES)
            cell->rss_over_ops =
                samples_text(log, (size - sizeof *log) / sizeof *log->stops, task->trace);
    } else if (task->trace->trim_count) {
        /* An earlier release's worker, which made no trims. */
        free(cell->trim_hash);
        cell->trim_hash = NULL;
    }
    free(log);
}
