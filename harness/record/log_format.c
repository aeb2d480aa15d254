#include "record/log_format.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

bool is_blank(const char *text)
{
    return text[strspn(text, " \t")] == '\0';
}

bool take_text(const char **at, const char *text)
{
    const char *start = *at + strspn(*at, " \t");
    if (!text_starts_with(start, text))
        return false;
    *at = start + strlen(text);
    return true;
}

bool take_number(const char **at, uint64_t *number)
{
    *number = 0;
    if (take_text(at, "(nil)"))
        return true;
    const char *start = *at + strspn(*at, " \t");
    if (!isdigit((unsigned char)*start))
        return false;
    char *end;
    errno = 0;
    *number = strtoull(start, &end, tolower((unsigned char)start[1]) == 'x' ? 16 : 10);
    if (errno || *end == 'x' || *end == 'X')
        return false;
    *at = end;
    return true;
}

bool feed_event(struct translator *translator, enum event_kind kind, uint64_t address,
                uint64_t size, uint64_t alignment, struct error *error)
{
    struct event event = event_make(kind, address, size, alignment_log2(alignment));
    if (address && (event_size(event) != size || event_alignment(event) >> 32))
        return fail(error, "no allocator can have given a block of this size or alignment");
    return translator_feed(translator, &event, 1, error);
}

bool feed_realloc(struct translator *translator, uint64_t old, uint64_t new, uint64_t size,
                  struct error *error)
{
    if (!feed_event(translator, EVENT_REALLOC_BEGIN, old, 0, 0, error))
        return false;
    return new || size == 0 ? feed_event(translator, EVENT_REALLOC_END, new, size, 0, error)
                            : feed_event(translator, EVENT_REALLOC_FAILED, old, 0, 0, error);
}

bool feed_call(struct translator *translator, const struct logged_call *call, struct error *error)
{
    /* The translator keeps the number 0 for itself. */
    uint64_t thread = call->thread ? call->thread : UINT64_MAX, size = call->size;
    if (!feed_event(translator, EVENT_THREAD, thread, 0, 0, error))
        return false;
    if (call->kind == EVENT_REALLOC_END)
        return call->argument
                   ? feed_realloc(translator, call->argument, call->address, size, error)
                   : feed_event(translator, EVENT_REALLOC_NULL, call->address, size, 0, error);
    if (call->kind == EVENT_CALLOC && __builtin_mul_overflow(size, call->argument, &size))
        size = UINT64_MAX;
    return feed_event(translator, call->kind, call->address, size,
                      call->kind == EVENT_MEMALIGN ? call->argument : 0, error);
}

void warn_of_other_process(const char *path, uint64_t taken, uint64_t other,
                           struct strings *warnings)
{
    if (other)
        strings_add_format(warnings,
                           "%s holds other processes than %" PRIu64 ", which are left out: take "
                           "one with --pid, such as --pid %" PRIu64,
                           path, taken, other);
}
