#include "output/heap/views.h"

#include <stdlib.h>

#include "output/figures.h"

const char *view_absence(const struct view *view)
{
    if (view->cell->status != STATUS_OK)
        return status_name(view->cell->status);
    return "no details";
}

void footnote_absent(struct chart *chart, const struct views *views)
{
    struct strings absent = {0};
    for (size_t i = 0; i < views->count; i++) {
        const struct view *view = &views->items[i];
        if (view->cell->status != STATUS_OK || (view_is_simulated(view) && !view_has_heap(view)))
            strings_add_format(&absent, "%s (%s)", view->name, view_absence(view));
    }
    chart_footnote_names(chart, "Not drawn", &absent);
    strings_free(&absent);
}

void chart_set_unit(struct chart *chart, double bytes)
{
    static const char *const units[] = {"bytes", "KiB", "MiB", "GiB"};
    size_t unit = 0;
    double size = 1;
    for (; unit + 1 < COUNT_OF(units) && bytes >= 1.5 * 1024 * size; unit++)
        size *= 1024;
    chart_set_text(chart, "unit", units[unit]);
    chart_set_number(chart, "unit_bytes", size);
}

double typical_heap(const struct views *views)
{
    double *heaps = allocate(views->count + 1, sizeof *heaps);
    size_t count = 0;
    for (size_t i = 0; i < views->count; i++)
        if (view_has_heap(&views->items[i]))
            heaps[count++] = (double)views->items[i].details->peak_heap;
    size_t *order = rank_by(heaps, count);
    double typical = count ? heaps[order[count / 2]] : 0;
    free(order);
    free(heaps);
    return typical;
}
