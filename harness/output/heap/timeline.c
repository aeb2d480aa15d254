/* Live payload and heap sizes over the operations. See plots/timeline.gp. */
#include <stdlib.h>

#include "output/figures.h"
#include "output/heap/views.h"
#include "output/palette.h"

#define LOG_SCALE_RATIO 8.0 /* of the largest heap to the typical one */

static void put_rows(struct chart *chart, const struct views *views, const size_t *order,
                     size_t count)
{
    const struct details *first = views->items[order[0]].details;
    fputs("# The highest values in the stretch that ends at each operation, in bytes.\n",
          chart->data.stream);
    chart_columns(chart, "operation payload heap...");
    for (size_t column = 0; column < first->column_count; column++) {
        chart_put_number(chart, (double)first->columns[column].last_op);
        chart_put_number(chart, (double)first->columns[column].live);
        for (size_t i = 0; i < count; i++)
            chart_put_number(chart, (double)views->items[order[i]].details->columns[column].heap);
        chart_end_row(chart);
    }
}

void add_timeline(struct charts *charts, const struct views *views)
{
    double typical = typical_heap(views);
    if (typical == 0)
        return;
    /* The key lists the heaps as their lines end up: the largest first. */
    double *heaps = allocate(views->count, sizeof *heaps);
    for (size_t i = 0; i < views->count; i++)
        heaps[i] =
            view_has_heap(&views->items[i]) ? (double)views->items[i].details->peak_heap : NAN;
    size_t *order = rank_by(heaps, views->count);
    struct strings names = {0};
    while (names.count < views->count && measured(heaps[order[names.count]]))
        strings_add(&names, views->items[order[names.count]].name);

    struct chart *chart = charts_add(charts, "timeline", views->subject);
    char *title = text_format("Heap size and live payload: %s", views->subject);
    chart_describe(chart, "heap", title,
                   "The shaded area is what %s has asked for and not yet freed; each line is an "
                   "allocator's heap. The distance between them is waste. Lines that coincide "
                   "show by their marks.",
                   views->subject);
    const struct details *largest = views->items[order[0]].details;
    bool log_scale = heaps[order[0]] > LOG_SCALE_RATIO * typical;
    double name_width = fmax(chart_widest(&names), chart_text_width("live payload"));
    chart_set_allocators(charts, chart, &names);
    chart_set_unit(chart, log_scale ? typical : heaps[order[0]]);
    chart_set_number(chart, "ops", (double)largest->ops);
    chart_set_number(chart, "points", (double)largest->column_count);
    chart_set_number(chart, "largest", heaps[order[0]]);
    chart_set_number(chart, "peak_payload", (double)largest->peak_payload);
    chart_set_number(chart, "log_scale", log_scale);
    chart_set_number(chart, "name_width", name_width);
    chart_size(chart, fmax(CHART_WIDTH, name_width + 640),
               fmax(400, 90 + 20 * (double)names.count));
    put_rows(chart, views, order, names.count);
    footnote_absent(chart, views);
    free(title);
    strings_free(&names);
    free(order);
    free(heaps);
}
