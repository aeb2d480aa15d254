/* Speed, resident memory and shared cache lines against threads: the data for plots/threads.gp.
 * There is a panel for each spec that ran at two counts or more. */
#include <stdlib.h>
#include <string.h>

#include "output/charts/footnotes.h"
#include "output/charts/kinds.h"
#include "output/palette.h"
#include "results/thread_counts.h"

enum {
    MOST_COLUMNS = 3
};

#define PANEL_HEIGHT 270.0
#define MOST_HEADROOM 2.0 /* a wider interval would flatten its panel's lines */

struct view {
    const char *name, *title, *y_label, *caption;
    size_t figure;
    double unit;
};

static const struct view speed_view = {
    "threads-speed",
    "Speed against threads",
    "million operations a second",
    "The operations of all threads together over the wall time, with 95% intervals; higher is "
    "better. Each thread adds work, so a level line means that a further thread gains nothing.",
    FIGURE(kops),
    1000};

static const struct view space_views[] = {
    {"threads-memory", "Resident memory against threads", "peak resident memory (MiB)",
     "How far resident memory grew; lower is better. The payload may grow with the threads too, "
     "but is the same for every allocator.",
     FIGURE(peak_rss), 1 << 20},
    {"threads-shared-lines", "Shared cache lines against threads", "shared cache lines",
     "The most cache lines that held live blocks of several threads at once. Such a line moves "
     "between cores if both threads write to it.",
     FIGURE(shared_lines), 1}};

/* One spec's workloads, from the fewest threads to the most. */
struct panel {
    size_t *workloads, count;
};

struct panels {
    const struct grid *grid;
    struct strings names;
    struct panel *items;
};

static unsigned count_at(const struct grid *grid, size_t w)
{
    return thread_count_of(grid->workloads.items[w]).count;
}

static struct panel panel_of(const struct grid *grid, const char *spec, size_t figure)
{
    struct panel panel = {allocate(grid->workloads.count, sizeof *panel.workloads), 0};
    for (size_t w = 0; w < grid->workloads.count; w++) {
        struct thread_count name = thread_count_of(grid->workloads.items[w]);
        if (!name.count || name.stem != strlen(spec) ||
            !text_starts_with(grid->workloads.items[w], spec) ||
            !measured(grid_highest(grid, w, figure)))
            continue;
        size_t place = panel.count++;
        for (; place > 0 && count_at(grid, panel.workloads[place - 1]) > name.count; place--)
            panel.workloads[place] = panel.workloads[place - 1];
        panel.workloads[place] = w;
    }
    return panel;
}

static struct panels panels_of(const struct grid *grid, size_t figure)
{
    struct panels panels = {.grid = grid,
                            .items = allocate(grid->workloads.count, sizeof *panels.items)};
    for (size_t w = 0; w < grid->workloads.count; w++) {
        const char *name = grid->workloads.items[w];
        char *spec = must(strndup(name, thread_count_of(name).stem));
        if (grid->threaded[w] && !strings_contain(&panels.names, spec)) {
            struct panel panel = panel_of(grid, spec, figure);
            if (panel.count > 1)
                panels.items[strings_enter(&panels.names, spec)] = panel;
            else
                free(panel.workloads);
        }
        free(spec);
    }
    return panels;
}

static void panels_free(struct panels *panels)
{
    for (size_t p = 0; p < panels->names.count; p++)
        free(panels->items[p].workloads);
    free(panels->items);
    strings_free(&panels->names);
}

/* Those that ran with threads in some panel, or failed to. */
static struct strings allocators_of(const struct panels *panels)
{
    const struct grid *grid = panels->grid;
    struct strings shown = {0};
    for (size_t a = 0; a < grid->allocators.count; a++) {
        for (const struct panel *p = panels->items; p < panels->items + panels->names.count; p++) {
            for (size_t i = 0; i < p->count; i++) {
                const struct cell *cell = grid_cell(grid, a, p->workloads[i]);
                if (cell && cell_is_threaded(cell))
                    strings_enter(&shown, cell->allocator);
            }
        }
    }
    return shown;
}

/* What the lines of one panel come to, and what the footnotes must say of all. */
struct findings {
    double highest, highest_end, crowded_from;
    struct strings failed, serial, crowded, cut;
};

static void put_line(struct chart *chart, const struct grid *grid, const struct panel *panel,
                     const struct view *view, size_t a, struct findings *found)
{
    bool speed = view == &speed_view;
    chart_columns(chart, "allocator workload count value low high threaded");
    for (size_t i = 0; i < panel->count; i++) {
        size_t w = panel->workloads[i];
        const struct cell *cell = grid_cell(grid, a, w);
        double value = grid_figure(grid, a, w, view->figure) / view->unit;
        double low = speed ? grid_figure(grid, a, w, FIGURE(kops_low)) / view->unit : NAN;
        double high = speed ? grid_figure(grid, a, w, FIGURE(kops_high)) / view->unit : NAN;
        chart_put_text(chart, grid->allocators.items[a]);
        chart_put_text(chart, grid->workloads.items[w]);
        chart_put_row(chart, (double[]){count_at(grid, w), value, low, high, grid->threaded[w]}, 5);
        chart_end_row(chart);
        found->highest = fmax(found->highest, value);
        found->highest_end = fmax(found->highest_end, fmax(value, high));
        if (!grid->threaded[w])
            strings_enter(&found->serial, grid->workloads.items[w]);
        if (cell && cell->status != STATUS_OK)
            strings_add_format(&found->failed, "%s on %s (%s)", cell->allocator, cell->workload,
                               status_name(cell->status));
        if (cell && cell_is_crowded(cell)) {
            found->crowded_from = fmin(found->crowded_from, count_at(grid, w));
            char *text = text_format("%s (%.0f on %.0f)", cell->workload, cell->threads_at_once,
                                     cell->cores);
            strings_enter(&found->crowded, text);
            free(text);
        }
    }
    chart_end_block(chart);
}

static void fill(struct chart *chart, const struct panels *panels, const struct view *view,
                 const struct strings *shown)
{
    const struct grid *grid = panels->grid;
    size_t count = panels->names.count;
    double *fewest = allocate(4 * count, sizeof *fewest), *most = fewest + count;
    double *highest = most + count, *crowded = highest + count;
    struct findings found = {0};
    for (size_t p = 0; p < count; p++) {
        const struct panel *panel = &panels->items[p];
        found.highest = found.highest_end = found.crowded_from = NAN;
        for (size_t i = 0; i < shown->count; i++)
            put_line(chart, grid, panel, view, strings_place(&grid->allocators, shown->items[i]),
                     &found);
        fewest[p] = count_at(grid, panel->workloads[0]);
        most[p] = count_at(grid, panel->workloads[panel->count - 1]);
        highest[p] = found.highest > 0 ? fmin(found.highest_end, MOST_HEADROOM * found.highest) : 1;
        if (found.highest_end > highest[p])
            strings_add(&found.cut, panels->names.items[p]);
        crowded[p] = measured(found.crowded_from) ? found.crowded_from : 0;
    }
    chart_set_numbers(chart, "fewest", fewest, count);
    chart_set_numbers(chart, "most", most, count);
    chart_set_numbers(chart, "highest", highest, count);
    chart_set_numbers(chart, "crowded", crowded, count);
    chart_footnote_names(chart, "Grey: threads outnumber cores and take turns", &found.crowded);
    chart_footnote_names(chart, "Not joined, as a serial replay is measured in another way",
                         &found.serial);
    chart_footnote_names(chart, "Failed", &found.failed);
    chart_footnote_names(chart, "An interval reaches above the panel", &found.cut);
    strings_free(&found.cut);
    strings_free(&found.crowded);
    strings_free(&found.serial);
    strings_free(&found.failed);
    free(fewest);
}

static void lay_out(struct chart *chart, const struct strings *panels, const struct strings *shown)
{
    size_t columns =
        panels->count > 4 || panels->count == 3 ? MOST_COLUMNS : 1 + (panels->count > 1);
    size_t rows = (panels->count + columns - 1) / columns;
    double key = chart_widest(shown) + 70;
    double width =
        fmax((CHART_WIDTH - key) / (double)columns, CHART_BOLD * chart_widest(panels) + 84);
    double height = fmax(PANEL_HEIGHT * (double)rows, 20.0 * (double)shown->count + 40);
    chart_set_texts(chart, "panels", panels);
    chart_set_number(chart, "columns", (double)columns);
    chart_set_number(chart, "panel_width", width);
    chart_set_number(chart, "panel_height", height / (double)rows);
    chart_set_number(chart, "panels_top", CHART_HEAD);
    chart_size(chart, width * (double)columns + key, CHART_HEAD + height);
}

static void add_view(struct charts *charts, const struct grid *grid, const struct view *view,
                     const char *label)
{
    struct panels panels = panels_of(grid, view->figure);
    struct strings shown = allocators_of(&panels);
    if (shown.count > 0) {
        struct chart *chart = charts_add_as(charts, "threads", view->name, label);
        chart_describe(chart, "threads", view->title, "%s", view->caption);
        chart_label(chart, label);
        chart_set_text(chart, "y_label", view->y_label);
        chart_set_number(chart, "whole", view->unit == 1);
        chart_set_allocators(charts, chart, &shown);
        lay_out(chart, &panels.names, &shown);
        fill(chart, &panels, view, &shown);
        if (view == &speed_view)
            chart_warn_if_rough(chart, grid);
    }
    strings_free(&shown);
    panels_free(&panels);
}

void add_thread_charts(struct charts *charts, const struct collection *collection)
{
    for (size_t m = 0; m < collection->machine_count; m++)
        add_view(charts, &collection->machines[m].grid, &speed_view, collection->machines[m].label);
    for (size_t v = 0; v < COUNT_OF(space_views); v++)
        add_view(charts, &collection->grid, &space_views[v], NULL);
}
