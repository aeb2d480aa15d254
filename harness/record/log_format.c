#include "record/log_format.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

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
