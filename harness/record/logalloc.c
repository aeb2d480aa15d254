/* Firefox's logalloc: a process, a thread (which old logs leave out) and a call. Its script
 * logalloc_munge.py turns addresses into slots such as #3.
 *
 *     4242 7001 malloc(32)=0x7f90495120
 *     4242 7001 calloc(1,148)=0x7f9049537480
 *     4242 7002 realloc(0x7f90495120,64)=0x7f9049536680
 *     4242 7002 posix_memalign(256,240)=0x7f9049583300
 *     4242 7001 free(0x7f9049536680)
 *     4242 7001 jemalloc_stats()
 */
#include "record/log_format.h"

enum {
    VALLOC_ALIGNMENT = 4096 /* the log does not give the page size */
};

static const struct function {
    const char *opening;
    enum event_kind kind;
    int arguments;
} functions[] = {{"malloc(", EVENT_MALLOC, 1},           {"free(", EVENT_FREE, 1},
                 {"calloc(", EVENT_CALLOC, 2},           {"realloc(", EVENT_REALLOC_END, 2},
                 {"posix_memalign(", EVENT_MEMALIGN, 2}, {"aligned_alloc(", EVENT_MEMALIGN, 2},
                 {"memalign(", EVENT_MEMALIGN, 2},       {"valloc(", EVENT_MEMALIGN, 1},
                 {"jemalloc_stats(", EVENT_THREAD, 0}};

static const struct function *take_function(const char **at, uint64_t *pid, uint64_t *thread)
{
    if (!take_number(at, pid))
        return NULL;
    take_number(at, thread);
    for (size_t i = 0; i < COUNT_OF(functions); i++)
        if (take_text(at, functions[i].opening))
            return &functions[i];
    return NULL;
}

/* A slot serves as an address. */
static bool take_value(const char **at, uint64_t *value)
{
    take_text(at, "#");
    return take_number(at, value);
}

static bool take_rest(const char *at, const struct function *function, struct logged_call *call)
{
    if (function->arguments == 2 && !(take_value(&at, &call->argument) && take_text(&at, ",")))
        return false;
    if (function->kind == EVENT_FREE)
        return take_value(&at, &call->address) && take_text(&at, ")") && is_blank(at);
    return take_number(&at, &call->size) && take_text(&at, ")") && take_text(&at, "=") &&
           take_value(&at, &call->address) && is_blank(at);
}

bool is_logalloc_line(const char *line)
{
    uint64_t pid, thread;
    return take_function(&line, &pid, &thread) != NULL;
}

bool logalloc_line(struct logalloc_state *state, const char *line, struct translator *translator,
                   struct error *error)
{
    uint64_t pid;
    struct logged_call call = {.argument = VALLOC_ALIGNMENT};
    const struct function *function = take_function(&line, &pid, &call.thread);
    if (function && function->arguments == 0)
        return true;
    if (!function || !take_rest(line, function, &call))
        return fail(error, "not a line of a logalloc log, such as '42 7 malloc(32)=0x7f9049512'");
    if (!state->pid)
        state->pid = pid;
    if (pid != state->pid && !state->other_pid)
        state->other_pid = pid;
    call.kind = function->kind;
    return pid != state->pid || feed_call(translator, &call, error);
}
