#include "worker/gauge.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "worker/replay.h"

/* Between readings, a peak can be missed by at most this share of itself. */
enum {
    TOLERANCE_DIVISOR = 512
};

static uint64_t resident_bytes(int rollup)
{
    static const char label[] = "\nAnonymous:";
    char text[2048];
    ssize_t length = pread(rollup, text, sizeof text - 1, 0);
    text[length > 0 ? length : 0] = '\0';
    const char *line = strstr(text, label);
    if (!line)
        worker_refuse(FAULT_HARNESS, "cannot read /proc/self/smaps_rollup", "");
    return 1024 * strtoull(line + sizeof label - 1, NULL, 10);
}

static uint64_t page_faults(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return (uint64_t)(usage.ru_minflt + usage.ru_majflt);
}

static void take_reading(struct gauge *gauge)
{
    gauge->last = resident_bytes(gauge->rollup);
    gauge->faults = page_faults();
    if (gauge->last > gauge->peak)
        gauge->peak = gauge->last;
}

static uint64_t tolerance(const struct gauge *gauge)
{
    return (gauge->peak - gauge->base) / TOLERANCE_DIVISOR;
}

static uint64_t at_most(const struct gauge *gauge)
{
    return gauge->last + (page_faults() - gauge->faults) * gauge->page;
}

/* A realloc that copies a block and then gives the old one back has its peak inside the call. That
 * is what was resident before and what the call faulted in, and no more than one copy above what
 * is resident after. */
void gauge_watch_realloc(struct gauge *gauge, const struct op *op, void **slot)
{
    take_reading(gauge);
    replay_op(op, slot);
    uint64_t inside = at_most(gauge);
    take_reading(gauge);
    if (inside > gauge->last + op->size)
        inside = gauge->last + op->size;
    if (inside > gauge->peak)
        gauge->peak = inside;
}

bool gauge_must_watch(const struct gauge *gauge, const struct op *op)
{
    return op->kind == OP_REALLOC && op->size > gauge->page && op->size > tolerance(gauge) &&
           at_most(gauge) + op->size > gauge->peak;
}

bool gauge_open(struct gauge *gauge)
{
    *gauge = (struct gauge){.rollup = open("/proc/self/smaps_rollup", O_RDONLY | O_CLOEXEC),
                            .page = (size_t)getpagesize()};
    if (gauge->rollup >= 0)
        worker.job->start_rss = resident_bytes(gauge->rollup);
    return gauge->rollup >= 0;
}

void gauge_zero(struct gauge *gauge)
{
    take_reading(gauge); /* the first faults in the stack that readings use */
    take_reading(gauge);
    gauge->base = gauge->peak;
}

void gauge_follow(struct gauge *gauge)
{
    if (at_most(gauge) > gauge->peak + tolerance(gauge))
        take_reading(gauge);
}

void gauge_finish(struct gauge *gauge)
{
    take_reading(gauge);
    worker.job->peak_rss = gauge->peak - gauge->base;
}
