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
    struct strings failed = {0}, without_means = {0}, left_out = {0};
    for (size_t a = 0; a < grid->allocators.count; a++) {
        const char *name = grid->allocators.items[a];
        enum status status = grid_worst_status(grid, a);
        if (!grid->compared[a])
            strings_add_format(&without_means, "%s (%s)", name,
                               status == STATUS_OK ? "not run" : status_name(status));
        else if (status != STATUS_OK && strings_contain(shown, name))
            strings_add_format(&failed, "%s (%s)", name, status_name(status));
    }
    for (size_t w = 0; w < grid->workloads.count; w++)
        if (!grid->counted[w])
            strings_add(&left_out, grid->workloads.items[w]);
    chart_footnote_names(chart, "No means for those that did not finish every workload",
                         &without_means);
    chart_footnote_names(chart, "Did not finish every workload", &failed);
    chart_footnote_names(chart, "Left out, as not every allocator finished them", &left_out);
    strings_free(&without_means);
    strings_free(&failed);
    strings_free(&left_out);
}

void chart_warn_if_rough(struct chart *chart, const struct grid *grid)
{
    if (!grid_has(grid, FIGURE(kops_low)))
        chart_footnote(chart, one_round_caveat);
}
