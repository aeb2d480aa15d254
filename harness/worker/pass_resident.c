/* The resident pass: the peak growth in anonymous resident memory over one replay, with every page
 * of every payload touched.
 *
 * The kernel's running counters (VmHWM, statm) lag by hundreds of KiB, so the figure comes from
 * smaps_rollup, which walks the page tables. That is too slow to do after every operation. But
 * memory only becomes resident through page faults, which are cheap to count: a reading is taken
 * only when the faults since the last one could have made a new peak. */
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

struct gauge {
    int rollup;
    size_t page;
    uint64_t base, peak;
    uint64_t last, faults; /* as of the last reading */
};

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
static void watch_realloc(struct gauge *gauge, const struct op *op, void **slot)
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

static void resident_pass(void)
{
    struct gauge gauge = {.rollup = open("/proc/self/smaps_rollup", O_RDONLY | O_CLOEXEC),
                          .page = (size_t)getpagesize()};
    if (gauge.rollup < 0)
        return; /* this system cannot tell, and the figure stays empty */
    worker.job->start_rss = resident_bytes(gauge.rollup);
    struct replay replay = replay_prepare();
    take_reading(&gauge); /* the first faults in the stack that readings use */
    take_reading(&gauge);
    gauge.base = gauge.peak;

    replay_start();
    for (const struct op *op = worker.ops; op < worker.ops + worker.op_count; op++) {
        void **slot = &replay.slots[op->slot];
        /* The simulated heap gives no page back, so its peak is the last reading. */
        if (!SUBJECT_SIMULATED && op->kind == OP_REALLOC && op->size > gauge.page &&
            op->size > tolerance(&gauge) && at_most(&gauge) + op->size > gauge.peak)
            watch_realloc(&gauge, op, slot);
        else
            replay_op(op, slot);
        if (op->size == 0 || !op_asks_for_memory(op))
            continue;
        if (!*slot)
            worker_fault(FAULT_SPENT);
        touch_pages(*slot, (size_t)op->size, gauge.page);
        if (!SUBJECT_SIMULATED && at_most(&gauge) > gauge.peak + tolerance(&gauge))
            take_reading(&gauge);
    }
    take_reading(&gauge);
    worker.job->peak_rss = gauge.peak - gauge.base;
}

PASS("resident", resident_pass);
