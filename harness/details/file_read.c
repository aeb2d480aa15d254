#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/infile.h"
#include "base/number.h"
#include "base/utf8.h"
#include "details/file.h"
#include "details/format.h"

/* No heap or trace comes near this, and sums of such numbers cannot overflow. */
#define LARGEST_NUMBER (UINT64_C(1) << 56)

struct reader {
    struct details *details;
    const struct cell *cell;
    char *rest; /* of the line */
    size_t rows;
    bool begun, ended, trace_tied, allocator_tied;
};

/* "" at the line's end. */
static char *next_word(struct reader *reader)
{
    char *word = reader->rest + strspn(reader->rest, " \t");
    reader->rest = word + strcspn(word, " \t");
    if (*reader->rest)
        *reader->rest++ = '\0';
    return word;
}

static bool line_ends(struct reader *reader, struct error *error)
{
    const char *word = next_word(reader);
    return !*word || fail(error, "'%.*s' is one word too many", utf8_fit(word, 40), word);
}

static bool read_numbers(struct reader *reader, char *to, size_t count, struct error *error)
{
    for (size_t i = 0; i < count; i++) {
        const char *word = next_word(reader);
        uint64_t number;
        if (!*word)
            return fail(error, "the line has %zu of its %zu numbers", i, count);
        if (!parse_count(word, &number) || number > LARGEST_NUMBER)
            return fail(error, "'%.*s' is not a count", utf8_fit(word, 40), word);
        memcpy(to + i * sizeof number, &number, sizeof number);
    }
    return true;
}

static bool read_kind(struct reader *reader, const struct line_kind *kind, struct error *error)
{
    char *bytes = (char *)reader->details;
    uint64_t place = 0;
    if (kind->most) {
        memcpy(&place, bytes + kind->count_offset, sizeof place);
        if (place == kind->most)
            return fail(error, "there are more than %zu '%s' lines", kind->most, kind->key);
        memcpy(bytes + kind->count_offset, &(uint64_t){place + 1}, sizeof place);
    }
    return read_numbers(reader, bytes + kind->offset + place * kind->numbers * sizeof place,
                        kind->numbers, error) &&
           line_ends(reader, error);
}

/* Undoes %XX, in place. */
static char *decoded(char *word)
{
    char *to = word;
    for (const char *at = word; *at; to++) {
        bool coded = *at == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2]);
        *to = *at;
        if (coded)
            *to = (char)strtol((char[]){at[1], at[2], '\0'}, NULL, 16);
        at += coded ? 3 : 1;
    }
    *to = '\0';
    return word;
}

static bool read_phase(struct reader *reader, struct error *error)
{
    struct details *details = reader->details;
    size_t count = (size_t)details->phase_count;
    if (count == MOST_PHASES)
        return fail(error, "there are more than %d phases", MOST_PHASES);
    details->phases = grow_by_one(details->phases, count, sizeof *details->phases);
    if (!read_numbers(reader, (char *)&details->phases[count], PHASE_NUMBERS, error))
        return false;
    strings_add(&details->phase_names, decoded(next_word(reader)));
    details->phase_count++;
    return line_ends(reader, error);
}

static bool read_row(struct reader *reader, struct error *error)
{
    if (reader->rows == MAP_ROWS)
        return fail(error, "the map has more than %d rows", MAP_ROWS);
    uint8_t *shades = reader->details->map[reader->rows++];
    size_t width = (size_t)reader->details->column_count, filled = 0;
    for (char *at = next_word(reader); *at; at++) {
        size_t run = isdigit((unsigned char)*at) ? strtoul(at, &at, 10) : 1;
        const char *letter = *at ? strchr(SHADE_LETTERS, *at) : NULL;
        if (!letter)
            return fail(error, "a row is made of counts and the letters %s", SHADE_LETTERS);
        if (run > width - filled)
            return fail(error, "the row is longer than the map's %zu columns", width);
        memset(shades + filled, (int)strcspn(SHADE_LETTERS, (char[]){*at, '\0'}), run);
        filled += run;
    }
    if (filled < width)
        return fail(error, "the row has %zu of the map's %zu columns", filled, width);
    return line_ends(reader, error);
}

static bool read_first_line(struct reader *reader, const char *key, struct error *error)
{
    uint64_t version;
    if (!text_equal(key, DETAILS_MAGIC) || !parse_count(next_word(reader), &version) || !version)
        return fail(error, "a details file starts with '%s %d'", DETAILS_MAGIC, DETAILS_VERSION);
    if (version > DETAILS_VERSION)
        return fail(error, "format %" PRIu64 " needs a newer heapmark; this one reads up to %d",
                    version, DETAILS_VERSION);
    reader->begun = true;
    return true;
}

/* Lines of a kind that this version does not know are passed over. */
static bool read_line(struct reader *reader, struct error *error)
{
    const char *key = next_word(reader);
    if (!*key || *key == '#')
        return true;
    if (!reader->begun)
        return read_first_line(reader, key, error);
    if (reader->ended)
        return fail(error, "the file goes on after 'end'");
    for (const struct line_kind *kind = details_lines; kind->key; kind++)
        if (text_equal(key, kind->key))
            return read_kind(reader, kind, error);
    if (text_equal(key, "phase"))
        return read_phase(reader, error);
    if (text_equal(key, "row"))
        return read_row(reader, error);
    if (text_equal(key, "trace_hash"))
        reader->trace_tied = text_equal(decoded(next_word(reader)), reader->cell->trace_hash);
    if (text_equal(key, "allocator_hash"))
        reader->allocator_tied =
            text_equal(decoded(next_word(reader)), reader->cell->allocator_hash);
    reader->ended = text_equal(key, "end");
    return true;
}

/* A column that the row lacks cannot disagree. */
static bool agrees(uint64_t number, double figure)
{
    return !measured(figure) || (double)number == figure;
}

static bool belongs_to_row(const struct reader *reader)
{
    const struct details *details = reader->details;
    const struct cell *cell = reader->cell;
    return reader->trace_tied && reader->allocator_tied && agrees(details->ops, cell->ops) &&
           agrees(details->peak_payload, cell->peak_payload) &&
           (details->peak_heap == 0 || agrees(details->peak_heap, cell->peak_heap));
}

/* Whether stretches, each a struct that starts with its last operation, cover the trace. */
static bool stretches_cover(const void *items, size_t size, uint64_t count, uint64_t ops)
{
    uint64_t before = 0;
    for (size_t i = 0; i < count; i++) {
        uint64_t last;
        memcpy(&last, (const char *)items + i * size, sizeof last);
        if (last <= before)
            return false;
        before = last;
    }
    return before == ops;
}

static bool close_up_is_in_order(const struct details *details)
{
    uint64_t end = details->near_start;
    for (size_t i = 0; i < details->near_count; i++) {
        if (details->near[i].offset < end)
            return false;
        end = details->near[i].offset + details->near[i].size;
    }
    return end <= details->near_end && details->near_end <= details->peak_heap;
}

static bool check_whole(const struct reader *reader, struct error *error)
{
    const struct details *details = reader->details;
    if (!reader->ended)
        return fail(error, "the file is cut short: it has no 'end' line");
    if (!belongs_to_row(reader))
        return fail(error, "it was written for another allocator or workload than its row's");
    if (details->phase_count > 0 && !stretches_cover(details->phases, sizeof *details->phases,
                                                     details->phase_count, details->ops))
        return fail(error, "the phases do not cover the operations in order");
    uint64_t sum = 0;
    for (size_t part = 0; part < PART_COUNT; part++)
        sum += details->parts[part];
    if (sum != details->peak_heap)
        return fail(error, "the parts add up to %" PRIu64 " bytes, not to peak_heap", sum);
    if (details->peak_heap == 0)
        return true;
    if (details->column_count == 0 || reader->rows < MAP_ROWS ||
        !stretches_cover(details->columns, sizeof *details->columns, details->column_count,
                         details->ops))
        return fail(error, "the map lacks rows or columns");
    return close_up_is_in_order(details) || fail(error, "the 'near' blocks are out of order");
}

static bool read_lines(struct reader *reader, struct infile *in, const char *path,
                       struct error *error)
{
    for (size_t length; infile_line(in, &reader->rest, &length, error);) {
        if (!reader->rest)
            return check_whole(reader, error) || fail_within(error, "%s: ", path);
        if (!read_line(reader, error))
            return fail_within(error, "%s:%" PRIu64 ": ", path, infile_line_number(in));
    }
    return false;
}

struct details *details_read(const char *path, const struct cell *cell, struct error *error)
{
    struct infile *in = infile_open(path, error);
    if (!in)
        return NULL;
    struct reader reader = {.details = allocate(1, sizeof *reader.details),
                            .cell = cell,
                            .allocator_tied = text_equal(cell->allocator_hash, NULL)};
    bool ok = read_lines(&reader, in, path, error);
    infile_close(in);
    if (ok)
        return reader.details;
    details_free(reader.details);
    return NULL;
}
