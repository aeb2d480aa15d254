/* What the preloaded library and heapmark share. They meet in a private folder that holds one
 * control file, and a ring file for each process image. Both are mapped shared, so whatever a
 * process has logged is there however it ends, and it keeps no descriptor open.
 *
 *     process image                              heapmark
 *     makes N.new, locks it, maps it
 *     renames it N.ring, counts an arrival  ->   maps it, unlinks it
 *     appends events, moves `head`          ->   turns them into a trace, moves `tail`
 *     exits, dies or execs                  ->   gets the lock, which lasted as long as the mapping
 *
 * A ring has several lanes, so that threads need not wait for each other. A thread writes to any
 * lane that no other is writing to, and stamps each event with the time. heapmark merges the lanes
 * by those stamps.
 *
 * Nothing here is stored: both sides come from one build. */
#ifndef HEAPMARK_RECORD_PROTOCOL_H
#define HEAPMARK_RECORD_PROTOCOL_H

#include <limits.h>
#include <linux/futex.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#define RECORD_FOLDER_VARIABLE "HEAPMARK_RECORD_FOLDER"
#define CONTROL_FILE "control"
#define RING_SUFFIX ".ring"

enum {
    STARTED_PROGRAMS = 128,
    STARTED_PATH_SIZE = 508
};

/* A program that heapmark or a recorded process has started, and that has not loaded the library
 * yet. Those that are left at the end ran unrecorded. */
struct started_program {
    atomic_uint state; /* enum started_program_state */
    char path[STARTED_PATH_SIZE];
};

enum started_program_state {
    STARTED_NONE,
    STARTED_FILLING,
    STARTED_OPEN
};

struct control {
    pthread_mutex_t listener; /* robust; held by heapmark for as long as it reads the rings */
    atomic_uint closed;       /* set when heapmark wants no more */
    atomic_uint serials;      /* numbers given to images so far */
    atomic_uint arrivals;     /* ring files that are complete */
    atomic_uint bell;         /* a futex: changes when heapmark has something to do */
    bool trusts_tsc;          /* the processors' time-stamp counters are in step */
    atomic_int failure;       /* errno of an image that could not make its ring */
    struct started_program started_programs[STARTED_PROGRAMS];
};

enum event_kind {
    EVENT_MALLOC,
    EVENT_CALLOC,
    EVENT_MEMALIGN,
    EVENT_REALLOC_NULL,
    EVENT_FREE,
    /* A realloc gives up its address before the call, as another thread may be handed that address
     * before the call returns. The same thread's next event is one of the two that follow. */
    EVENT_REALLOC_BEGIN,
    EVENT_REALLOC_END,    /* address 0: it freed the block */
    EVENT_REALLOC_FAILED, /* the address is the old one, still live */
    EVENT_THREAD,         /* the address is a number for the thread whose events follow */
    EVENT_THREAD_EXITING, /* that thread is on its way out, and may yet make a few calls */
    EVENT_THREAD_GONE,    /* it has ended, and if its number comes again, that is a new thread */
    EVENT_TRIM            /* malloc_trim; the address is its argument */
};

/* An allocation with address 0 failed. */
struct event {
    uint64_t address;
    uint64_t detail; /* from the low end: 4 bits of kind, 6 of log2(alignment), 54 of size */
};

static inline struct event event_make(enum event_kind kind, uint64_t address, uint64_t size,
                                      unsigned align_log2)
{
    return (struct event){address, size << 10 | align_log2 << 4 | kind};
}

static inline enum event_kind event_kind(struct event event)
{
    return (enum event_kind)(event.detail & 15);
}

static inline uint64_t event_alignment(struct event event)
{
    return UINT64_C(1) << (event.detail >> 4 & 63);
}

static inline uint64_t event_size(struct event event)
{
    return event.detail >> 10;
}

/* As memalign takes it: rounded up to a power of two. */
static inline unsigned alignment_log2(uint64_t alignment)
{
    unsigned log2 = 0;
    while (log2 < 63 && UINT64_C(1) << log2 < alignment)
        log2++;
    return log2;
}

enum {
    RING_LANES = 32,
    LANE_EVENTS = 1 << 16,
    LANE_BATCH = LANE_EVENTS / 4, /* the library asks for room, and rings the bell, this often */
    RING_NAME_SIZE = 48,
    LINE_PAIR = 128 /* what different cores write lies this far apart */
};

/* Calls that go round the library. */
enum blind_spot {
    BLIND_OWN_MALLOC = 1, /* the program defines malloc */
    BLIND_OWN_NEW = 2     /* an allocator library serves C++ new without calling malloc */
};

struct lane {
    _Alignas(LINE_PAIR) atomic_uint head; /* events written, modulo 2^32 */
    _Alignas(LINE_PAIR) atomic_uint tail; /* events read; a futex */
    _Alignas(LINE_PAIR) struct event events[LANE_EVENTS];
    uint64_t stamps[LANE_EVENTS]; /* they never fall; 0 for as long as this is the only lane */
};

struct ring {
    _Atomic uint64_t ticks; /* see ring_stamp */
    uint32_t serial;
    atomic_uint blind_spots;
    atomic_uint open_lanes; /* the file has no room on the disk for the others */
    bool trusts_tsc;
    char program[RING_NAME_SIZE];
    struct lane lanes[RING_LANES];
};

/* Keeps the reading of the time-stamp counter in its place among the loads around it. */
static inline void ring_stamp_fence(void)
{
#ifdef __x86_64__
    __builtin_ia32_lfence();
#endif
}

/* Greater than any stamp that was taken before, on any core. Without a clock that can promise that,
 * a shared counter does, at the price of a cache line that all threads write. */
static inline uint64_t ring_stamp(struct ring *ring)
{
#ifdef __x86_64__
    if (ring->trusts_tsc) {
        ring_stamp_fence();
        return __builtin_ia32_rdtsc();
    }
#endif
    return ++ring->ticks;
}

/* Sleeps while *word is `seen`, for under a second. */
static inline void futex_nap(atomic_uint *word, unsigned seen, long milliseconds)
{
    struct timespec limit = {.tv_nsec = milliseconds * 1000000};
    syscall(SYS_futex, word, FUTEX_WAIT, seen, &limit, NULL, 0);
}

static inline void futex_rouse(atomic_uint *word)
{
    syscall(SYS_futex, word, FUTEX_WAKE, INT_MAX, NULL, NULL, 0);
}

static inline void control_ring_bell(struct control *control)
{
    control->bell++;
    futex_rouse(&control->bell);
}

#endif
