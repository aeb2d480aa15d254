/* Real programs' time and memory, relative to glibc. */
#include <stdio.h>

#include "output/charts/crosstab.h"
#include "output/charts/footnotes.h"
#include "output/charts/kinds.h"
#include "output/program_table.h"

static struct entry program_entry(const struct program_cell *cell, bool time)
{
    struct entry entry = {NAN, NAN, NAN, {"-"}, cell->status};
    if (cell->status != STATUS_OK) {
        snprintf(entry.text.text, sizeof entry.text.text, "%s", status_name(cell->status));
        return entry;
    }
    entry.value = time ? cell->time_ratio : cell->rss_ratio;
    if (time) {
        entry.low = cell->time_ratio_low;
        entry.high = cell->time_ratio_high;
    }
    if (measured(entry.value)) {
        struct number_text number;
        snprintf(number.text, sizeof number.text, entry.value < 100 ? "%.2f" : "%.0f", entry.value);
        entry.text = with_interval(number, entry.value, entry.low, entry.high);
    }
    return entry;
}

static void add_chart(struct charts *charts, const struct program_set *set, bool time)
{
    const struct program_results *results = &set->results;
    struct crosstab crosstab = {
        .name = time ? "programs-time" : "programs-memory",
        .axis_label = time ? "wall time relative to glibc (lower is better)"
                           : "peak resident memory relative to glibc (lower is better)",
        .scale = SCALE_RATIO,
    };
    for (size_t i = 0; i < results->count; i++) {
        strings_enter(&crosstab.groups, results->cells[i].program);
        strings_enter(&crosstab.allocators, results->cells[i].allocator);
    }
    crosstab_lay_out(&crosstab);
    bool any = false, intervals = false;
    for (size_t i = 0; i < results->count; i++) {
        const struct program_cell *cell = &results->cells[i];
        struct entry entry = program_entry(cell, time);
        *crosstab_at(&crosstab, strings_place(&crosstab.groups, cell->program),
                     strings_place(&crosstab.allocators, cell->allocator)) = entry;
        any |= measured(entry.value);
        intervals |= measured(entry.low);
    }
    if (any) {
        struct chart *chart = crosstab_chart(charts, &crosstab, set->label);
        if (time)
            chart_describe(
                chart, "programs", "Real programs: time",
                "Wall time over that of the same program on glibc; below 1 is faster. %s",
                intervals ? "Each is ± the longer side of its 95% interval."
                          : "These have no intervals: take them as rough.");
        else
            chart_describe(chart, "programs", "Real programs: memory",
                           "Peak resident memory over that of the same program on glibc; below 1 "
                           "is less.");
        chart_label(chart, set->label);
        if (time)
            program_caveats(results, &chart->footnotes);
    } else {
        strings_add_format(&charts->notes, "No chart of real programs' %s: none was measured.",
                           time ? "time" : "memory");
    }
    crosstab_free(&crosstab);
}

void add_program_charts(struct charts *charts, const struct program_set *set)
{
    add_chart(charts, set, true);
    add_chart(charts, set, false);
}
