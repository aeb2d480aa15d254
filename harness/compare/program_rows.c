#include "compare/program_rows.h"

#include "base/text.h"
#include "results/programs.h"

#define PROGRAM_BUILD "a real program"

static double kops_of(double seconds)
{
    return 1 / seconds / 1000;
}

static void add_row(struct results *results, const struct program_cell *row)
{
    struct cell cell = cell_empty(); /* borrows its strings */
    cell.allocator = row->allocator;
    cell.workload = row->program;
    cell.status = row->status;
    cell.detail = row->status == STATUS_OK ? NULL : row->detail;
    cell.peak_rss = row->peak_rss;
    cell.huge_pages = row->huge_pages;
    cell.ops = 1;
    cell.seconds = row->seconds;
    cell.rounds = row->rounds;
    cell.kops = kops_of(row->seconds);
    cell.kops_low = kops_of(row->seconds_high);
    cell.kops_high = kops_of(row->seconds_low);
    cell.ratio_base = "glibc";
    cell.speed_ratio = 1 / row->time_ratio;
    cell.speed_ratio_low = 1 / row->time_ratio_high;
    cell.speed_ratio_high = 1 / row->time_ratio_low;
    cell.heap = "system";
    cell.build = PROGRAM_BUILD;
    cell.huge_pages = row->huge_pages;
    cell.trace_hash = row->command;
    cell.cpu = row->cpu;
    cell.machine = row->machine;
    cell.compiler = row->compiler;
    cell.flags = row->flags;
    cell.libc = row->libc;
    results_add(results, &cell);
}

bool program_rows_read(struct results *results, struct sheet *sheet, struct error *error)
{
    struct program_results rows = {0};
    bool ok = program_results_from_sheet(&rows, sheet, error);
    for (int glibc = 0; ok && glibc <= 1; glibc++)
        for (size_t i = 0; i < rows.count; i++)
            if (text_equal(rows.cells[i].allocator, "glibc") == glibc)
                add_row(results, &rows.cells[i]);
    program_results_free(&rows);
    return ok;
}

bool is_program_row(const struct cell *cell)
{
    return text_equal(cell->build, PROGRAM_BUILD);
}
