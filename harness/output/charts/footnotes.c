#include "output/charts/footnotes.h"

#include <stdlib.h>

#include "output/figures.h"

void chart_label(struct chart *chart, const char *label)
{
    if (!label)
        return;
    char *title = text_format("%s (%s)", chart->title, label);
    free(chart->title);
    chart->title = title;
}

void chart_warn_of_heaps(struct chart *chart, const struct grid *grid, const struct strings *shown)
{
    size_t system = 0;
    for (size_t i = 0; i < shown->count; i++)
        system += grid_is_system(grid, strings_place(&grid->allocators, shown->items[i]));
    if (system > 0 && system < shown->count)
        chart_footnote(chart, mixed_heaps_caveat);
}

void chart_warn_of_failures(struct chart *chart, const struct grid *grid,
                            const struct strings *shown)
{
    struct strings failed = {0}, left_out = {0};
    for (size_t i = 0; i < shown->count; i++) {
        enum status status =
            grid_worst_status(grid, strings_place(&grid->allocators, shown->items[i]));
        if (status != STATUS_OK)
            strings_add_format(&failed, "%s (%s)", shown->items[i], status_name(status));
    }
    for (size_t w = 0; w < grid->workloads.count; w++)
        if (!grid->counted[w])
            strings_add(&left_out, grid->workloads.items[w]);
    chart_footnote_names(chart, "Did not finish every workload", &failed);
    chart_footnote_names(chart, "Left out, as not every allocator finished them", &left_out);
    strings_free(&failed);
    strings_free(&left_out);
}

void chart_warn_if_rough(struct chart *chart, const struct grid *grid)
{
    if (!grid_has(grid, FIGURE(kops_low)))
        chart_footnote(chart, one_round_caveat);
}
