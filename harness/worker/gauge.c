#include "worker/gauge.h"

#include <errno.h>
#include <fcntl.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

#include "worker/replay.h"

/* Between readings, a peak can be missed by at most this share of itself. */
enum {
    TOLERANCE_DIVISOR = 512,
    PROBE_PAGES = 3
};

static uint64_t bytes_after(const char *text, const char *label)
{
    const char *line = strstr(text, label);
    return line ? 1024 * strtoull(line + strlen(label), NULL, 10) : 0;
}

static void read_rollup(struct gauge *gauge)
{
    char text[2048];
    ssize_t length = pread(gauge->rollup, text, sizeof text - 1, 0);
    text[length > 0 ? length : 0] = '\0';
    if (!strstr(text, "\nAnonymous:"))
        worker_refuse(FAULT_HARNESS, "cannot read /proc/self/smaps_rollup", "");
    gauge->last = bytes_after(text, "\nAnonymous:");
    gauge->lazy_free = bytes_after(text, "\nLazyFree:");
}

/* Of anonymous memory: what is resident, less what is shared. */
static uint64_t running_count(const struct gauge *gauge)
{
    char text[128] = {0}, *rest;
    if (gauge->statm < 0 || pread(gauge->statm, text, sizeof text - 1, 0) <= 0)
        return 0;
    strtoull(text, &rest, 10);
    uint64_t resident = strtoull(rest, &rest, 10);
    return gauge->page * (resident - strtoull(rest, NULL, 10));
}

/* A counter that lags moves in steps of dozens of pages. */
static bool counter_is_exact(struct gauge *gauge)
{
    volatile char *pages = worker_map(PROBE_PAGES, gauge->page, false);
    bool exact = true;
    for (size_t i = 0; i < PROBE_PAGES; i++) {
        pages[i * gauge->page] = 1;
        read_rollup(gauge);
        exact &= running_count(gauge) == gauge->last;
    }
    return exact;
}

static uint64_t page_faults(void)
{
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return (uint64_t)(usage.ru_minflt + usage.ru_majflt);
}

static void take_reading(struct gauge *gauge)
{
    gauge->counted = running_count(gauge);
    if (gauge->counter_is_exact)
        gauge->last = gauge->counted;
    else
        read_rollup(gauge);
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
    uint64_t growth = (page_faults() - gauge->faults) * gauge->page;
    uint64_t counted = growth && gauge->log->huge_pages ? running_count(gauge) : 0;
    return gauge->last + (counted > gauge->counted + growth ? counted - gauge->counted : growth);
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

/* Shared memory is not anonymous, so writing the log adds nothing to a reading. */
static struct resident_log *map_log(void)
{
    size_t size = (size_t)worker.job->argument;
    if (size == 0)
        return worker_map(1, sizeof(struct resident_log), true);
    void *log = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_POPULATE, DATA_FD, 0);
    if (log == MAP_FAILED)
        worker_refuse(FAULT_HARNESS, "the worker cannot map its log: ", strerror(errno));
    return log;
}

bool gauge_open(struct gauge *gauge)
{
    *gauge = (struct gauge){.rollup = open("/proc/self/smaps_rollup", O_RDONLY | O_CLOEXEC),
                            .page = (size_t)getpagesize()};
    if (gauge->rollup < 0)
        return false;
    read_rollup(gauge);
    worker.job->start_rss = gauge->last;
    gauge->log = map_log();
    gauge->statm = open("/proc/self/statm", O_RDONLY | O_CLOEXEC);
    gauge->counter_is_exact = counter_is_exact(gauge);
    return true;
}

void gauge_zero(struct gauge *gauge)
{
    read_rollup(gauge); /* the first faults in the stack that readings use */
    take_reading(gauge);
    take_reading(gauge);
    gauge->base = gauge->peak;
}

void gauge_follow(struct gauge *gauge)
{
    if (at_most(gauge) > gauge->peak + tolerance(gauge))
        take_reading(gauge);
}

static struct resident_reading read_growth(struct gauge *gauge)
{
    take_reading(gauge);
    uint64_t rss = gauge->last > gauge->base ? gauge->last - gauge->base : 0;
    return (struct resident_reading){rss, gauge->lazy_free < rss ? gauge->lazy_free : rss};
}

/* The running counter does not say what the kernel may take back. */
static struct resident_reading read_growth_in_full(struct gauge *gauge)
{
    read_rollup(gauge);
    return read_growth(gauge);
}

/* As in a program, a library that has no malloc_trim leaves the call to glibc, to no effect. */
static void trim(uint64_t pad)
{
#ifdef WORKER_SYSTEM
    malloc_trim((size_t)pad);
#else
    (void)pad;
#endif
}

void gauge_reach(struct gauge *gauge, uint64_t ops)
{
    struct resident_log *log = gauge->log;
    while (gauge->next_stop < log->stop_count && log->stops[gauge->next_stop].ops <= ops) {
        struct resident_stop *stop = &log->stops[gauge->next_stop++];
        if (stop->kind == RESIDENT_TRIM)
            trim(stop->bytes);
        else
            stop->rss = read_growth(gauge).rss;
    }
}

static void idle(uint64_t ns)
{
    struct timespec left = {(time_t)(ns / 1000000000), (long)(ns % 1000000000)};
    while (nanosleep(&left, &left) != 0 && errno == EINTR)
        continue;
}

void gauge_finish(struct gauge *gauge)
{
    struct resident_log *log = gauge->log;
    gauge_reach(gauge, worker.op_count);
    log->end = read_growth_in_full(gauge);
    worker.job->peak_rss = gauge->peak - gauge->base; /* the same with or without idling */
    if (log->idle_ns) {
        idle(log->idle_ns);
        log->idle = read_growth_in_full(gauge);
    }
    log->complete = true;
}
