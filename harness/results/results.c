#include "results/results.h"

#include <stdlib.h>

#include "base/outfile.h"
#include "base/text.h"

enum {
    FORMAT = 1
};

#define CELL(member, its_kind) COLUMN(struct cell, member), .kind = COLUMN_##its_kind

const struct column cell_columns[] = {
    {CELL(allocator, TEXT), .required = true},
    {CELL(workload, TEXT), .required = true},
    {CELL(status, STATUS), .required = true},
    {CELL(detail, TEXT)},
    {CELL(ops, WHOLE)},
    {CELL(peak_payload, WHOLE)},
    {CELL(peak_blocks, WHOLE)},
    {CELL(peak_heap, WHOLE)},
    {CELL(util, FRACTION), .required = true},
    {CELL(ceiling, FRACTION)},
    {CELL(static_bytes, WHOLE)},
    {CELL(peak_rss, AMOUNT)},
    {CELL(start_rss, AMOUNT)},
    {CELL(rss_util, RATIO)},
    {CELL(seconds, AMOUNT)},
    {CELL(kops, POSITIVE), .required = true},
    {CELL(kops_low, AMOUNT)},
    {CELL(kops_high, POSITIVE)},
    {CELL(rounds, WHOLE)},
    {CELL(floor_kops, POSITIVE)},
    {CELL(p50_ns, AMOUNT)},
    {CELL(p99_ns, AMOUNT)},
    {CELL(p999_ns, AMOUNT)},
    {CELL(instructions, WHOLE)},
    {CELL(heap, TEXT)},
    {CELL(build, TEXT)},
    {CELL(alignment, WHOLE)},
    {CELL(heap_limit, WHOLE)},
    {CELL(trace_hash, TEXT)},
    {CELL(allocator_hash, TEXT)},
    {CELL(commit, TEXT)},
    {CELL(date, TEXT)},
    {CELL(cpu, TEXT)},
    {CELL(machine, TEXT)},
    {CELL(compiler, TEXT)},
    {CELL(flags, TEXT)},
    {CELL(libc, TEXT)},
    {CELL(speed_ratio, POSITIVE)},
    {CELL(speed_ratio_low, AMOUNT)},
    {CELL(speed_ratio_high, POSITIVE)},
    {CELL(ratio_base, TEXT)},
    {CELL(timing_id, TEXT)},
    {CELL(round_kops, TEXT)},
    {CELL(allocator_version, TEXT)},
    {CELL(threads, WHOLE)},
    {CELL(shared_lines, WHOLE)},
    {CELL(thread_hash, TEXT)},
    {CELL(threads_at_once, WHOLE)},
    {CELL(cores, WHOLE)},
    {CELL(end_payload, WHOLE)},
    {CELL(end_rss, AMOUNT)},
    {CELL(end_lazy_free, AMOUNT)},
    {CELL(idle_seconds, POSITIVE)},
    {CELL(idle_rss, AMOUNT)},
    {CELL(idle_lazy_free, AMOUNT)},
    {CELL(huge_pages, TEXT)},
    {CELL(trim_hash, TEXT)},
    {CELL(rss_over_ops, TEXT)},
    {CELL(cold_seconds, POSITIVE)},
    {CELL(cold_ratio, POSITIVE)},
    {CELL(cold_ratio_low, AMOUNT)},
    {CELL(cold_ratio_high, POSITIVE)},
    {CELL(cold_round_kops, TEXT)},
    {0},
};

static void take(struct results *results, struct cell cell)
{
    results->cells = grow_by_one(results->cells, results->count, sizeof *results->cells);
    results->cells[results->count++] = cell;
}

void results_add(struct results *results, const struct cell *cell)
{
    take(results, cell_copy(cell));
}

const struct cell *results_find(const struct results *results, const char *allocator,
                                const char *workload)
{
    for (size_t i = results->count; i-- > 0;) {
        const struct cell *cell = &results->cells[i];
        if (text_equal(cell->allocator, allocator) && text_equal(cell->workload, workload))
            return cell;
    }
    return NULL;
}

void results_free(struct results *results)
{
    for (size_t i = 0; i < results->count; i++)
        cell_free(&results->cells[i]);
    free(results->cells);
    *results = (struct results){0};
}

/* `format` comes last and is never empty, so a row that was cut short shows. */
void results_put_names(struct sheet_writer *writer)
{
    sheet_put_names(writer, cell_columns);
    sheet_put_text(writer, "format");
}

void results_put_cell(struct sheet_writer *writer, const struct cell *cell)
{
    sheet_put_record(writer, cell_columns, cell);
    sheet_put_number(writer, FORMAT);
}

bool results_write(const struct results *results, const char *path, struct error *error)
{
    struct outfile out;
    if (!outfile_open(&out, path, error))
        return false;
    struct sheet_writer writer = {.stream = out.stream};
    results_put_names(&writer);
    sheet_end_row(&writer);
    for (size_t i = 0; i < results->count; i++) {
        results_put_cell(&writer, &results->cells[i]);
        sheet_end_row(&writer);
    }
    return outfile_commit(&out, error);
}

bool results_expect(struct sheet *sheet, struct error *error)
{
    return sheet_expect(sheet, cell_columns, error) && sheet_expect_format(sheet, FORMAT, error);
}

bool results_from_sheet(struct results *results, struct sheet *sheet, struct error *error)
{
    if (!results_expect(sheet, error))
        return false;
    for (size_t row = 0; row < sheet_rows(sheet); row++) {
        struct cell cell = cell_empty();
        if (!sheet_record(sheet, row, cell_columns, &cell, error))
            return false;
        take(results, cell);
    }
    return true;
}

bool results_read(struct results *results, const char *path, struct error *error)
{
    struct sheet *sheet = sheet_open(path, "allocator", error);
    bool ok = sheet && results_from_sheet(results, sheet, error);
    sheet_close(sheet);
    return ok;
}
