/* glibc's mtrace log. It does not tell calloc or an aligned allocation from malloc.
 *
 *     = Start
 *     @ ./program:[0x12ce] + 0x5652a0 0xa      malloc
 *     @ ./program:[0x12f6] < 0x5652a0          realloc, from
 *     @ ./program:[0x12f6] > 0x5690d0 0x1388   and to
 *     @ ./program:[0x130d] ! 0x5690d0 0x4000   a realloc that failed
 *     @ ./program:[0x1549] - 0x5690d0          free
 */
#include <string.h>

#include "record/log_format.h"

struct mtrace_entry {
    char sign;
    uint64_t address, size;
};

static bool is_marker(const char *line)
{
    return take_text(&line, "=") && (take_text(&line, "Start") || take_text(&line, "End"));
}

static bool parse_entry(const char *at, struct mtrace_entry *entry)
{
    /* The caller's path may hold anything, but nothing after it holds a bracket. */
    if (take_text(&at, "@")) {
        at = strrchr(at, ']');
        if (!at)
            return false;
        at++;
    }
    at += strspn(at, " \t");
    *entry = (struct mtrace_entry){.sign = *at};
    if (!*at || !strchr("+-<>!", *at++))
        return false;
    at += strspn(at, " \t");
    if ((*at != '0' && *at != '(') || !take_number(&at, &entry->address))
        return false;
    if (entry->sign != '-' && entry->sign != '<' && !take_number(&at, &entry->size))
        return false;
    return at[strspn(at, " \t")] == '\0';
}

bool is_mtrace_line(const char *line)
{
    struct mtrace_entry entry;
    return is_marker(line) || (strstr(line, "0x") && parse_entry(line, &entry));
}

bool mtrace_line(struct mtrace_state *state, const char *line, struct translator *translator,
                 struct error *error)
{
    struct mtrace_entry entry;
    if (is_marker(line))
        return true;
    if (!parse_entry(line, &entry))
        return fail(error, "not a line of an mtrace log, such as '+ 0x5652a0 0x10'");
    uint64_t old = state->old_address;
    state->old_address = 0;
    if ((old != 0) != (entry.sign == '>'))
        return fail(error, "a realloc's '<' line and '>' line must come together");
    switch (entry.sign) {
    case '+':
        return feed_event(translator, EVENT_MALLOC, entry.address, entry.size, 0, error);
    case '-':
        return feed_event(translator, EVENT_FREE, entry.address, 0, 0, error);
    case '<':
        state->old_address = entry.address;
        return true;
    case '>':
        return feed_realloc(translator, old, entry.address, entry.size, error);
    default:
        return feed_event(translator, EVENT_REALLOC_FAILED, 0, 0, 0, error);
    }
}
