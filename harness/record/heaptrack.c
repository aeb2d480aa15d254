/* heaptrack's files. A line is a letter or a sign, and numbers in hexadecimal. All but these are
 * about symbols, stacks and times.
 *
 *     raw                    interpreted
 *     v 10400 3              v 10400 3       versions of heaptrack and of the format
 *                            a SIZE STACK    a kind of allocation; kinds are numbered from 0
 *     + SIZE STACK ADDRESS   + KIND
 *     - ADDRESS              - KIND          frees some live block of that kind
 */
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

#include "record/log_format.h"

enum {
    NEWEST_FORMAT = 3,
    OLDEST_RELEASE = 0x100,
    MAX_FIELDS = 3
};

struct heaptrack_kind {
    uint64_t size;
    uint32_t live;
};

/* The numbers after a line's first character. Returns how many, or 0 if it holds anything else. */
static size_t read_fields(const char *line, uint64_t *fields)
{
    size_t count = 0;
    for (const char *at = line + 1; !is_blank(at); count++) {
        if (count == MAX_FIELDS || !isblank((unsigned char)*at))
            return 0;
        while (isblank((unsigned char)*at))
            at++;
        char *end;
        errno = 0;
        fields[count] = strtoull(at, &end, 16);
        if (errno || !isxdigit((unsigned char)*at))
            return 0;
        at = end;
    }
    return count;
}

static const char *unindented(const char *line)
{
    while (isblank((unsigned char)*line))
        line++;
    return line;
}

bool is_heaptrack_line(const char *line)
{
    uint64_t fields[MAX_FIELDS];
    line = unindented(line);
    return *line == 'v' && read_fields(line, fields) && fields[0] >= OLDEST_RELEASE;
}

static bool add_kind(struct heaptrack_state *state, uint64_t size, struct error *error)
{
    if (state->kind_count == UINT32_MAX)
        return fail(error, "there are too many 'a' lines");
    state->kinds = grow_by_one(state->kinds, state->kind_count, sizeof *state->kinds);
    state->kinds[state->kind_count++].size = size;
    return true;
}

/* The live blocks of a kind are a stack, and a block's place in it is made its address. */
static bool feed_kind(struct heaptrack_state *state, char sign, uint64_t index,
                      struct translator *translator, struct error *error)
{
    if (index >= state->kind_count)
        return fail(error, "no 'a' line has defined allocation %" PRIx64, index);
    struct heaptrack_kind *kind = &state->kinds[index];
    uint64_t base = (index + 1) << 32;
    if (sign == '+')
        return feed_event(translator, EVENT_MALLOC, base + ++kind->live, kind->size, 0, error);
    /* With none live, this is an address that was never given, and is counted as such. */
    return feed_event(translator, EVENT_FREE, base + (kind->live ? kind->live-- : 0), 0, 0, error);
}

bool heaptrack_line(struct heaptrack_state *state, const char *line, struct translator *translator,
                    struct error *error)
{
    line = unindented(line);
    char sign = *line;
    /* The command's arguments may hold line breaks. The 'I' line comes after them. */
    state->in_command = sign == 'X' || (state->in_command && sign != 'I');
    bool other = isalpha((unsigned char)sign) && (!line[1] || isblank((unsigned char)line[1]));
    uint64_t fields[MAX_FIELDS];
    size_t count =
        sign == '+' || sign == '-' || sign == 'a' || sign == 'v' ? read_fields(line, fields) : 0;
    if (sign == '+' && count == 3)
        return feed_event(translator, EVENT_MALLOC, fields[2], fields[0], 0, error);
    if (sign == '-' && count == 1 && state->kind_count == 0)
        return feed_event(translator, EVENT_FREE, fields[0], 0, 0, error);
    if ((sign == '+' || sign == '-') && count == 1)
        return feed_kind(state, sign, fields[0], translator, error);
    if (sign == 'a' && count == 2)
        return add_kind(state, fields[0], error);
    if (sign == 'v' && count == 2 && fields[1] > NEWEST_FORMAT)
        return fail(error, "this is heaptrack's format %" PRIu64 ", and heapmark reads up to %d",
                    fields[1], NEWEST_FORMAT);
    return state->in_command || sign == '#' || (other && sign != 'a') ||
           fail(error, "not a line of a heaptrack file, such as '+ 20 1a 55d0c8a2b0' or '+ 1f'");
}
