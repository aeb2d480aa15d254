#include "output/charts/footnotes.h"

#include <stdlib.h>

#include "output/figures.h"
#include "results/distribution.h"

enum {
    MOST_NAMED_IN_A_CLASS = 4
};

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

void chart_warn_of_missing_means(struct chart *chart, const struct grid *grid)
{
    struct strings names = {0};
    for (size_t a = 0; a < grid->allocators.count; a++) {
        enum status status = grid_worst_status(grid, a);
        if (!grid->compared[a])
            strings_add_format(&names, "%s (%s)", grid->allocators.items[a],
                               status == STATUS_OK ? "not run" : status_name(status));
    }
    if (grid_is_class(grid) && names.count > MOST_NAMED_IN_A_CLASS)
        strings_add_format(&chart->footnotes, "Not shown: %zu that did not finish every workload.",
                           names.count);
    else
        chart_footnote_names(chart, "No means for those that did not finish every workload",
                             &names);
    strings_free(&names);
}

void chart_warn_of_failures(struct chart *chart, const struct grid *grid,
                            const struct strings *shown)
{
    struct strings failed = {0}, left_out = {0};
    for (size_t i = 0; i < shown->count; i++) {
        size_t a = strings_place(&grid->allocators, shown->items[i]);
        enum status status = grid_worst_status(grid, a);
        if (grid->compared[a] && status != STATUS_OK)
            strings_add_format(&failed, "%s (%s)", shown->items[i], status_name(status));
    }
    for (size_t w = 0; w < grid->workloads.count; w++)
        if (!grid->counted[w] && !grid->apart[w])
            strings_add(&left_out, grid->workloads.items[w]);
    chart_warn_of_missing_means(chart, grid);
    chart_footnote_names(chart, "Did not finish every workload", &failed);
    chart_footnote_names(chart, "Left out, as not every allocator finished them", &left_out);
    grid_explain_apart(grid, &chart->footnotes);
    strings_free(&failed);
    strings_free(&left_out);
}

void chart_warn_if_rough(struct chart *chart, const struct grid *grid)
{
    if (!grid_has(grid, FIGURE(kops_low)))
        chart_footnote(chart, one_round_caveat);
}
