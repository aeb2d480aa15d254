/* What heapmark and a worker say to each other, through shared memory. Every member has a fixed
 * width and its natural alignment, so 32-bit workers see the same layout. */
#ifndef HEAPMARK_WORKER_JOB_H
#define HEAPMARK_WORKER_JOB_H

#include <stdint.h>

#define JOB_MAGIC UINT64_C(0x31626f6a6d706568)

/* A worker's descriptors. Given paths as arguments, it opens the first two from those instead. */
enum {
    JOB_FD = 3,    /* the struct job */
    OPS_FD = 4,    /* the packed trace */
    DATA_FD = 5,   /* for a pass that has more to say than fits here */
    LIBRARY_FD = 6 /* the library that must supply malloc, for a system allocator */
};

enum fault_kind {
    FAULT_NONE,
    FAULT_INIT,         /* mm_init failed */
    FAULT_NULL,         /* NULL, though there was room */
    FAULT_NO_MEMORY,    /* NULL, with the heap at its limit */
    FAULT_MISALIGNED,   /* value: the alignment that was due */
    FAULT_OUTSIDE_HEAP, /* other_op set: the heap shrank from under that live block */
    FAULT_OVERLAP,      /* with the block of other_op */
    FAULT_DAMAGED,      /* the block of other_op changed while live; value: at which byte */
    FAULT_REALLOC_LOST, /* value: the first byte that was not kept */
    FAULT_NOT_ZEROED,   /* value: the first byte that is not 0 */
    FAULT_CHECKER,      /* the allocator's own heap checker objected; see text */
    FAULT_NO_MEMALIGN,  /* the allocator has no aligned allocation */
    FAULT_NOT_LOADED,   /* the library did not take over malloc; text says how */
    FAULT_SPENT,        /* NULL on a trace that it had already got through */
    FAULT_HARNESS       /* the worker's own trouble, and no fault of the allocator; see text */
};

/* A replay this long, on a heap that is faulted in, gains nothing from a warm-up. */
#define NO_WARM_UP_NS 40000000

#define NO_OP UINT64_MAX
#define STACK_END (UINT64_MAX - 1) /* in place of an address that the stack could not grow to */
#define NO_ADDRESS UINT64_MAX      /* so wild that the processor does not report it */

struct fault {
    uint32_t kind; /* enum fault_kind */
    uint32_t unused;
    uint64_t address;       /* that the allocator returned */
    uint64_t other_op;      /* the operation that gave another block its place and size, or NO_OP */
    uint64_t other_address; /* of that block */
    uint64_t value;
    char text[256];
};

enum stage {
    STAGE_STARTING,
    STAGE_INIT,      /* in mm_init */
    STAGE_CALL,      /* in the allocator, for operation `op` */
    STAGE_OWN_CHECK, /* in the allocator's own checker, after operation `op` */
    STAGE_VERIFY,    /* in the checker, for operation `op`; at the trace's end, op is op_count */
    STAGE_UNWATCHED, /* in a loop that does not report its progress */
    STAGE_DONE
};

/* What the heap holds when a replay starts. */
enum heap_fill {
    FILL_AS_LEFT, /* zeros for the first replay, and then whatever the last one left: the lab's way
                   */
    FILL_ZEROS,
    FILL_JUNK
};

/* What to do at operation `stop_op`. */
enum stop {
    STOP_NEVER,
    STOP_FOR_DEBUGGER, /* raise SIGTRAP just before the call */
    STOP_FOR_AUDIT,    /* verify every live block just before the call, and go no further */
    STOP_AT_WRITE      /* take a backtrace where the call changes the watched byte */
};

/* Extra work for the checking pass, to explain a failure. All zero for none. */
struct debug_request {
    uint32_t backtrace;  /* on a crash, a hang or an exit, write struct frames to DATA_FD */
    uint32_t check_heap; /* call the allocator's own checker after every operation */
    uint32_t heap_fill;  /* enum heap_fill, over the first fill_bytes */
    uint32_t stop;       /* enum stop */
    uint64_t fill_bytes;
    uint32_t watching; /* look at byte watch_byte of watch_op's block after every operation */
    uint32_t replay;   /* the one that watching and stopping apply to */
    uint64_t watch_op, watch_byte;
    uint64_t stop_op; /* NO_OP for mm_init */
};

/* One call on the stack, innermost first. */
struct frame {
    uint64_t address; /* as in the module's file */
    char module[248]; /* a library's path, or empty for the worker itself */
};

struct job {
    /* From heapmark. */
    uint64_t magic;
    char pass[16]; /* which one to run, by the name in its PASS(...) */
    uint64_t op_count, slot_count;
    uint64_t alignment;
    uint64_t heap_limit; /* the worker lowers it if it cannot have that much address space */
    uint64_t least_ns;   /* a timed pass replays until this much time has gone */
    uint64_t warm_bytes; /* of the simulated heap, which a timed pass may fault in beforehand */
    uint64_t argument;   /* the pass's own */
    uint32_t replays;    /* for the checking pass: 2 replays again over the uncleared heap */
    uint32_t low_heap;   /* put the heap below 2 GiB */
    int32_t cpu;         /* to pin to, or -1 */
    uint32_t preloaded;  /* LIBRARY_FD is open; else a system allocator must be glibc's own */

    struct debug_request debug;

    /* Progress, which heapmark watches and which outlives a crash. */
    volatile uint32_t stage;  /* enum stage */
    volatile uint32_t replay; /* counts from 1 */
    volatile uint64_t op;

    /* From the worker. */
    struct fault fault;
    uint64_t heap_start, heap_size; /* of the simulated heap; the size as of the last operation */
    uint64_t peak_heap;
    uint64_t live_payload;  /* before operation `op` */
    uint64_t refused_bytes; /* the last increment that mem_sbrk refused, or 0 */
    uint64_t bad_address;   /* that a crash tried to use, if a backtrace was asked for */
    uint64_t stray_bytes;   /* how far outside the simulated heap the furthest write went */
    union {
        uint64_t start_rss;
        uint64_t layout_hash; /* from the checking pass: of every block's offset in the heap */
    };
    uint64_t peak_rss;
    double seconds; /* of one replay */
    double p50_ns, p99_ns, p999_ns;

    /* For a replay with threads, which has a worker of its own: the allocator's, with
     * THREADS_SUFFIX. A struct job_thread for each follows the job. */
    uint64_t thread_count; /* 0 for a serial replay */
    uint64_t threads_at_once;
    uint64_t window_ops, window_bytes; /* how far a thread may run ahead of the recorded order */
    uint64_t fault_op;                 /* from the worker, since other threads move `op` on */
    uint64_t shared_lines;             /* from the resident pass */

    /* With `defers`, the checking pass may verify a growing block later. It then sets `deferred`,
     * and a fault may have come about before the operation that it names. */
    uint32_t defers, deferred;
};

#define THREADS_SUFFIX "-threads"

/* As struct trace_thread. */
struct job_thread {
    uint32_t first_op, end_op, op_count, exits;
    uint32_t to_end; /* in entry n: which thread is the nth to end */
};

#endif
