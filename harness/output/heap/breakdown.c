/* Where the bytes went at the peak. See plots/breakdown.gp. */
#include <stdlib.h>

#include "base/number.h"
#include "output/heap/views.h"

#define BAR_PITCH 26.0
#define AROUND_BARS 160.0

static void put_bar(struct chart *chart, const struct view *view)
{
    bool drawn = view_has_heap(view);
    chart_put_text(chart, view->name);
    chart_put_number(chart, drawn ? (double)view->details->peak_heap : NAN);
    chart_put_text(chart, drawn ? size_text(view->details->peak_heap).text : view_absence(view));
    for (size_t part = 0; part < PART_COUNT; part++)
        chart_put_number(chart, drawn ? (double)view->details->parts[part] : NAN);
    chart_end_row(chart);
}

void add_breakdown(struct charts *charts, const struct views *views)
{
    if (typical_heap(views) == 0)
        return;
    struct chart *chart = charts_add(charts, "breakdown", views->subject);
    char *title = text_format("Where the bytes went: %s", views->subject);
    chart_describe(chart, "heap", title,
                   "Each bar is the heap at its largest, divided as it was used when the payload "
                   "was at its peak. The payload's share is the utilisation.");
    free(title);

    struct strings names = {0};
    double totals[PART_COUNT] = {0};
    bool any_unwalked = false;
    chart_columns(chart, "name peak_heap label payload tags padding tables holes narrow_gaps "
                         "wide_gaps top other_time");
    for (size_t i = 0; i < views->count; i++) {
        const struct view *view = &views->items[i];
        if (!view_is_simulated(view))
            continue;
        put_bar(chart, view);
        strings_add(&names, view->name);
        any_unwalked |= view_has_heap(view) && !view->details->walked;
        for (size_t part = 0; view_has_heap(view) && part < PART_COUNT; part++)
            totals[part] += (double)view->details->parts[part];
    }
    if (any_unwalked)
        chart_footnote(chart, "With no heap walker, only the gaps between payloads can be "
                              "seen. Narrow ones are mostly tags, wide ones mostly holes.");
    double name_width = chart_widest(&names);
    chart_set_numbers(chart, "totals", totals, PART_COUNT);
    chart_set_number(chart, "bars", (double)names.count);
    chart_set_number(chart, "name_width", name_width);
    chart_size(chart, fmax(CHART_WIDTH, name_width + 640),
               AROUND_BARS + BAR_PITCH * (double)names.count);
    strings_free(&names);
}
