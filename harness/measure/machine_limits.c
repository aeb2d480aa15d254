#include "measure/machine_limits.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/wait.h>

enum {
    EXIT_OF_LOADER = 127,
    LEAST_STACK = 256 << 10,
    LEAST_LOW_HEAP = 1 << 30 /* that a worker gives when it keeps its heap below 2 GiB */
};

static bool is_limited(__rlimit_resource_t resource, uint64_t below)
{
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY &&
           limit.rlim_cur < below;
}

/* A limit that leaves all of the heap that an allocator may use excuses nothing. */
static bool memory_is_limited(const struct job *given)
{
    uint64_t enough =
        given->heap_limit > DEFAULT_HEAP_LIMIT ? given->heap_limit : DEFAULT_HEAP_LIMIT;
    return is_limited(RLIMIT_AS, enough) || is_limited(RLIMIT_DATA, enough);
}

static bool met_lowered_heap_limit(const struct job *given, const struct job *left)
{
    return left->refused_bytes && left->heap_limit < given->heap_limit &&
           (left->heap_start > UINT32_MAX || left->heap_limit < LEAST_LOW_HEAP);
}

/* A library that is refused memory may return NULL, exit or crash. A wrong block is its own fault.
 */
static bool may_have_lacked_memory(enum allocator_kind kind, const struct job *left)
{
    switch (left->fault.kind) {
    case FAULT_NONE:
        return kind == ALLOCATOR_SYSTEM || left->stage == STAGE_STARTING;
    case FAULT_NULL:
    case FAULT_NO_MEMORY:
    case FAULT_SPENT:
    case FAULT_NOT_LOADED:
        return kind == ALLOCATOR_SYSTEM;
    default:
        return false;
    }
}

const char *machine_stopped_worker(enum allocator_kind kind, const struct job *given,
                                   const struct job *left, int status)
{
    int signal = WIFSIGNALED(status) ? WTERMSIG(status) : 0;
    if (signal == SIGKILL)
        return "its worker was killed, as when the machine runs out of memory";
    if (signal == SIGXCPU)
        return "its worker reached the limit on CPU time (ulimit -t)";
    if (signal == SIGXFSZ)
        return "its worker reached the limit on the size of files (ulimit -f)";
    if (signal == SIGSEGV && is_limited(RLIMIT_STACK, LEAST_STACK))
        return "it failed under a small limit on the stack (ulimit -s), which may be the cause";
    if (met_lowered_heap_limit(given, left))
        return "there was no room for its heap to grow (see ulimit -v and -d)";
    if (memory_is_limited(given) && may_have_lacked_memory(kind, left))
        return "it failed under a limit on memory (ulimit -v or -d), which may be the cause";
    /* A library has been loaded once already, for the proof. A .c file may have constructors. */
    bool loads = kind == ALLOCATOR_BUILTIN ||
                 (kind == ALLOCATOR_SYSTEM && !text_equal(given->pass, "prove"));
    if (loads && left->stage == STAGE_STARTING && !signal && WEXITSTATUS(status) == EXIT_OF_LOADER)
        return "its worker could not be loaded, as when no more files can be opened";
    return NULL;
}
