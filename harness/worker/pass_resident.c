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

static void touch(volatile char *payload, size_t size, size_t page)
{
    for (size_t offset = 0; offset < size; offset += page)
        payload[offset] = 1;
    payload[size - 1] = 1;
}

static void resident_pass(void)
{
    int rollup = open("/proc/self/smaps_rollup", O_RDONLY | O_CLOEXEC);
    if (rollup < 0)
        return; /* this system cannot tell, and the figure stays empty */
    size_t page = (size_t)getpagesize();
    struct replay replay = replay_prepare();
    resident_bytes(rollup); /* the first reading faults in the stack that readings use */
    uint64_t base = resident_bytes(rollup), last = base, peak = base, faults = page_faults();

    replay_start();
    for (size_t i = 0; i < worker.op_count; i++) {
        const struct op *op = &worker.ops[i];
        replay_op(op, &replay.slots[op->slot]);
        if (op->size > 0 && op->kind != OP_FREE_NULL && !op_ends_block(op))
            touch(replay.slots[op->slot], (size_t)op->size, page);
        uint64_t now = page_faults(), at_most = last + (now - faults) * page;
        if (at_most > peak + (peak - base) / TOLERANCE_DIVISOR || i + 1 == worker.op_count) {
            last = resident_bytes(rollup);
            peak = last > peak ? last : peak;
            faults = now;
        }
    }
    worker.job->peak_rss = peak - base;
}

PASS("resident", resident_pass);
