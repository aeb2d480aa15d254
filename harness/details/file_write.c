#include <inttypes.h>
#include <string.h>

#include "base/outfile.h"
#include "details/file.h"
#include "details/format.h"

#define NUMBERS_IN(member) (sizeof((struct details *)NULL)->member / (sizeof(uint64_t)))
#define ONCE(key, member)                                                                          \
    {                                                                                              \
        key, offsetof(struct details, member), NUMBERS_IN(member), 0, 0                            \
    }
#define MANY(key, member, count, most)                                                             \
    {                                                                                              \
        key, offsetof(struct details, member), NUMBERS_IN(member) / (most),                        \
            offsetof(struct details, count), most                                                  \
    }

const struct line_kind details_lines[] = {
    ONCE("ops", ops),
    ONCE("peak_op", peak_op),
    ONCE("peak_payload", peak_payload),
    ONCE("peak_heap", peak_heap),
    ONCE("ops_a_second", ops_a_second),
    MANY("size", sizes, size_count, MOST_BINS),
    MANY("lifetime", lifetimes, lifetime_count, MOST_BINS),
    ONCE("never_freed", never_freed),
    ONCE("walked", walked),
    ONCE("payload", parts[PART_PAYLOAD]),
    ONCE("tags", parts[PART_TAGS]),
    ONCE("padding", parts[PART_PADDING]),
    ONCE("tables", parts[PART_TABLES]),
    ONCE("holes", parts[PART_HOLES]),
    ONCE("narrow_gaps", parts[PART_NARROW_GAPS]),
    ONCE("wide_gaps", parts[PART_WIDE_GAPS]),
    ONCE("top", parts[PART_TOP]),
    ONCE("other_time", parts[PART_OTHER_TIME]),
    ONCE("growth", growth),
    ONCE("reallocs", reallocs),
    ONCE("moves", moves),
    ONCE("near_start", near_start),
    ONCE("near_end", near_end),
    MANY("near", near, near_count, NEAR_BLOCKS),
    MANY("column", columns, column_count, MAP_COLUMNS),
    {NULL, 0, 0, 0, 0},
};

static void put_numbers(FILE *out, const char *key, const char *bytes, size_t count)
{
    fputs(key, out);
    for (size_t i = 0; i < count; i++) {
        uint64_t number;
        memcpy(&number, bytes + i * sizeof number, sizeof number);
        fprintf(out, " %" PRIu64, number);
    }
}

/* Ends the line with one word: whatever is not plain ASCII is spelled %XX. */
static void put_name(FILE *out, const char *name)
{
    fputc(' ', out);
    for (const unsigned char *at = (const unsigned char *)(name ? name : ""); *at; at++)
        if (*at <= ' ' || *at > '~' || *at == '%')
            fprintf(out, "%%%02X", *at);
        else
            fputc(*at, out);
    fputc('\n', out);
}

static void put_named(FILE *out, const char *key, const char *name)
{
    if (name && *name) {
        fputs(key, out);
        put_name(out, name);
    }
}

static void put_lines(FILE *out, const struct line_kind *kind, const struct details *details)
{
    const char *bytes = (const char *)details;
    uint64_t count = 1;
    if (kind->most)
        memcpy(&count, bytes + kind->count_offset, sizeof count);
    for (size_t i = 0; i < count; i++) {
        put_numbers(out, kind->key, bytes + kind->offset + i * kind->numbers * sizeof(uint64_t),
                    kind->numbers);
        fputc('\n', out);
    }
}

static void put_row(FILE *out, const uint8_t *shades, size_t count)
{
    fputs("row ", out);
    for (size_t at = 0, run; at < count; at += run) {
        for (run = 1; at + run < count && shades[at + run] == shades[at];)
            run++;
        if (run > 1)
            fprintf(out, "%zu", run);
        fputc(SHADE_LETTERS[shades[at]], out);
    }
    fputc('\n', out);
}

bool details_write(const struct details *details, const struct cell *cell, const char *path,
                   struct error *error)
{
    struct outfile file;
    if (!outfile_open(&file, path, error))
        return false;
    FILE *out = file.stream;
    fprintf(out, "%s %d\n", DETAILS_MAGIC, DETAILS_VERSION);
    put_named(out, "allocator", cell->allocator);
    put_named(out, "workload", cell->workload);
    put_named(out, "allocator_hash", cell->allocator_hash);
    put_named(out, "trace_hash", cell->trace_hash);
    for (const struct line_kind *kind = details_lines; kind->key; kind++)
        put_lines(out, kind, details);
    for (size_t i = 0; i < details->phase_count; i++) {
        put_numbers(out, "phase", (const char *)&details->phases[i], PHASE_NUMBERS);
        put_name(out, details->phase_names.items[i]);
    }
    for (size_t row = 0; details->column_count > 0 && row < MAP_ROWS; row++)
        put_row(out, details->map[row], (size_t)details->column_count);
    fputs("end\n", out);
    return outfile_commit(&file, error);
}
