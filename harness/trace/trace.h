/* A trace in memory: valid by construction, packed, and ready to hand to a worker. */
#ifndef HEAPMARK_TRACE_TRACE_H
#define HEAPMARK_TRACE_TRACE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"
#include "base/text.h"
#include "trace/op.h"

/* One operation as a file has it. */
struct request {
    char letter; /* a, r, f, c or m */
    uint16_t thread;
    uint64_t id; /* REQUEST_NULL_ID for `f -1` */
    uint64_t size;
    uint64_t alignment; /* for m */
};

#define REQUEST_NULL_ID UINT64_MAX

/* Limits. A trace in memory takes 16 bytes an operation. */
#define TRACE_MAX_OPS UINT64_C(250000000)
#define TRACE_MAX_REQUEST (UINT64_C(1) << 60)
#define TRACE_MAX_ALIGNMENT (UINT64_C(1) << 30)
#define TRACE_MAX_PHASES UINT64_C(100000)
#define TRACE_MAX_THREADS 65536

/* What `score` counts a trace for. */
enum trace_weight {
    WEIGHT_NONE,
    WEIGHT_BOTH,
    WEIGHT_UTIL,
    WEIGHT_SPEED
};

/* A named run of operations, up to the next phase or the trace's end. */
struct phase {
    char *name;
    size_t first_op;
};

/* A call of malloc_trim, which a file gives as the note "malloc-trim: PAD". It is no operation. */
#define TRIM_KEY "malloc-trim"

struct trim {
    uint64_t ops; /* made before it; 1 or more */
    uint64_t pad;
};

/* A thread's life, as places in the one order of all operations:
 * first_op <= last_op < end_op <= the trace's count. trace/threads.h says how files give them. */
struct trace_thread {
    size_t first_op, last_op; /* its own; it starts at the first */
    size_t end_op;            /* the first operation at which it is gone; it may idle until then */
    size_t op_count;
    bool exits;      /* false if it was still running at the end; end_op is then the count */
    uint16_t number; /* what the file calls it */
};

struct trace {
    struct op *ops; /* a shared mapping of `fd`, from its start */
    size_t count;
    int fd;         /* a memfd, close-on-exec */
    uint32_t slots; /* the most blocks live at once; every op's slot is below it */
    uint64_t peak_payload;
    size_t peak_op; /* the first operation after which peak_payload is live */
    uint64_t hash;  /* of the operations alone: not of ids, threads, comments or layout */
    enum trace_weight weight;
    struct phase *phases; /* none is empty; operations before the first belong to none */
    size_t phase_count;
    uint64_t end_payload; /* live after the last operation */
    struct trim *trims;
    size_t trim_count;
    uint64_t trim_hash; /* of the trims, which `hash` leaves out */

    /* In the order that they start. An op's `thread` is a place in this array. */
    struct trace_thread *threads;
    size_t thread_count;     /* at least 1 */
    size_t threads_at_once;  /* the most that have started and not ended */
    bool thread_ends_marked; /* false if the ends are inferred from the last operations */
    uint64_t thread_hash;    /* of what `hash` leaves out: each op's thread, and the threads' ends.
                                0 for one thread */

    struct strings notes;    /* "key: value", for the first few that are not phases */
    struct strings warnings; /* from reading it: whole sentences that name the file */
};

void trace_free(struct trace *trace);

/* The value of its first note with this key, or NULL. */
const char *trace_note(const struct trace *trace, const char *key);

/* Whether `record` or `convert` made it from a real program's calls. */
bool trace_is_recording(const struct trace *trace);

/* The note in which `record` gives the CPU time of the whole command. */
#define CPU_SECONDS_NOTE "cpu-seconds"

/* Peak payload over the peak of payloads rounded up to `alignment`: the best possible util. */
double trace_ceiling(const struct trace *trace, uint64_t alignment);

/* Packs requests one at a time. Memory beyond the trace itself follows the live blocks. */
struct trace_builder;

struct trace_builder *trace_builder_new(struct error *error);

/* Refuses a request that is wrong at this point, or past a limit. The error gives the cause
 * alone: the caller knows the file and line. */
bool trace_builder_add(struct trace_builder *builder, const struct request *request,
                       struct error *error);
bool trace_builder_note(struct trace_builder *builder, const char *key, const char *value,
                        struct error *error);

/* Both release the builder. */
bool trace_builder_finish(struct trace_builder *builder, struct trace *trace, struct error *error);
void trace_builder_discard(struct trace_builder *builder);

#endif
