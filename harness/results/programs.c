#include "results/programs.h"

#include "base/outfile.h"

enum {
    FORMAT = 1
};

#define FIELD(member, its_kind) COLUMN(struct program_cell, member), .kind = COLUMN_##its_kind

static const struct column columns[] = {
    {FIELD(allocator, TEXT), .required = true},
    {FIELD(program, TEXT), .required = true},
    {FIELD(status, STATUS), .required = true},
    {FIELD(detail, TEXT)},
    {FIELD(seconds, POSITIVE)},
    {FIELD(seconds_low, AMOUNT)},
    {FIELD(seconds_high, POSITIVE)},
    {FIELD(rounds, WHOLE)},
    {FIELD(time_ratio, RATIO), .required = true},
    {FIELD(time_ratio_low, RATIO)},
    {FIELD(time_ratio_high, RATIO)},
    {FIELD(peak_rss, AMOUNT)},
    {FIELD(rss_ratio, RATIO), .required = true},
    {FIELD(timeout, POSITIVE)},
    {FIELD(command, TEXT)},
    {FIELD(allocator_hash, TEXT)},
    {FIELD(commit, TEXT)},
    {FIELD(date, TEXT)},
    {FIELD(cpu, TEXT)},
    {FIELD(machine, TEXT)},
    {FIELD(compiler, TEXT)},
    {FIELD(flags, TEXT)},
    {FIELD(libc, TEXT)},
    {FIELD(timing_id, TEXT)},
    {FIELD(round_seconds, TEXT)},
    {FIELD(allocator_version, TEXT)},
    {FIELD(huge_pages, TEXT)},
    {FIELD(malloc_calls, WHOLE)},
    {FIELD(malloc_share, FRACTION)},
    {FIELD(ld_preload, TEXT)},
    {FIELD(rss_over_time, TEXT)},
    {0},
};

bool program_results_write(const struct program_results *results, const char *path,
                           struct error *error)
{
    struct outfile out;
    if (!outfile_open(&out, path, error))
        return false;
    struct sheet_writer writer = {.stream = out.stream};
    sheet_put_names(&writer, columns);
    sheet_put_text(&writer, "format");
    sheet_end_row(&writer);
    for (size_t i = 0; i < results->count; i++) {
        sheet_put_record(&writer, columns, &results->cells[i]);
        sheet_put_number(&writer, FORMAT);
        sheet_end_row(&writer);
    }
    return outfile_commit(&out, error);
}

bool program_results_from_sheet(struct program_results *results, struct sheet *sheet,
                                struct error *error)
{
    if (!sheet_expect(sheet, columns, error) || !sheet_expect_format(sheet, FORMAT, error))
        return false;
    for (size_t row = 0; row < sheet_rows(sheet); row++) {
        struct program_cell cell = {0};
        if (!sheet_record(sheet, row, columns, &cell, error))
            return false;
        *program_results_add(results) = cell;
    }
    return true;
}

bool program_results_read(struct program_results *results, const char *path, struct error *error)
{
    struct sheet *sheet = sheet_open(path, "allocator", error);
    bool ok = sheet && program_results_from_sheet(results, sheet, error);
    sheet_close(sheet);
    return ok;
}
