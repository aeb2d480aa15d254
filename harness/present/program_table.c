#include "present/program_table.h"

#include <stdlib.h>

#include "base/text.h"
#include "present/figures.h"
#include "results/utf8.h"

/* Below this, starting a process is a tenth of the time or more. */
#define SHORT_RUN_SECONDS 0.02

static void add_ratio(struct table *table, double ratio)
{
    if (measured(ratio))
        table_add(table, PLAIN, "%.2f", ratio);
    else
        table_add(table, PLAIN, "-");
}

static void add_row(struct table *table, const struct program_cell *cell)
{
    table_add(table, PLAIN, "%s", cell->program);
    table_add(table, PLAIN, "%s", cell->allocator);
    if (cell->status == STATUS_OK)
        table_add(table, PLAIN, "%s", rounded_text(cell->seconds * 1000).text);
    else
        table_add(table, FAILED, "%s", status_name(cell->status));
    add_ratio(table, cell->time_ratio);
    if (measured(cell->time_ratio_low))
        table_add(table, PLAIN, "%.2f to %.2f", floor(cell->time_ratio_low * 100) / 100,
                  ceil(cell->time_ratio_high * 100) / 100);
    else
        table_add(table, PLAIN, "-");
    table_add(table, PLAIN, "%s", rounded_text(cell->peak_rss / (1024 * 1024)).text);
    add_ratio(table, cell->rss_ratio);
}

struct table program_cells_table(const struct program_results *results)
{
    static const char *const titles[] = {"program",      "allocator", "ms",          "time/glibc",
                                         "95% interval", "peak MiB",  "memory/glibc"};
    struct table table = {.text_columns = 2};
    for (size_t i = 0; i < COUNT_OF(titles); i++)
        table_add(&table, PLAIN, "%s", titles[i]);
    table_end_header(&table);
    for (size_t i = 0; i < results->count; i++)
        add_row(&table, &results->cells[i]);
    return table;
}

static void gather_notes(const struct program_results *results, struct strings *notes)
{
    bool one_round = false;
    for (size_t i = 0; i < results->count; i++) {
        const struct program_cell *cell = &results->cells[i];
        one_round |= cell->rounds == 1;
        if (cell->detail)
            strings_add_format(notes, "%s on %s: %s", cell->program, cell->allocator, cell->detail);
        if (cell->seconds < SHORT_RUN_SECONDS && text_equal(cell->allocator, "glibc"))
            strings_add_format(notes, "%s is so short that starting it is much of its time.",
                               cell->program);
    }
    if (one_round)
        strings_add(notes, "Each time is from one round: rough, and with no interval.");
}

void print_program_summary(FILE *out, const struct program_results *results, bool colour)
{
    struct table table = program_cells_table(results);
    table_print(out, &table, table_width_of(out), colour);
    table_free(&table);

    struct strings notes = {0};
    gather_notes(results, &notes);
    for (size_t i = 0; i < notes.count; i++) {
        char *line = utf8_printable(notes.items[i]);
        fprintf(out, "%s%s\n", i == 0 ? "\n" : "", line);
        free(line);
    }
    strings_free(&notes);
}
