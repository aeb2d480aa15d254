/* The data for plots/bars.gp. Places down the page are in pixels. */
#include "output/charts/axis.h"
#include "output/charts/crosstab.h"
#include "output/palette.h"

#define BAR 17.0
#define GAP 10.0
#define KEY 20.0
#define LEAST_PLOT_WIDTH 420.0

static double group_pitch(const struct crosstab *crosstab)
{
    size_t bars = crosstab->allocators.count;
    return (double)bars * BAR + (bars > 1 ? GAP : 4);
}

static struct axis choose_axis(const struct crosstab *crosstab)
{
    struct axis axis = AXIS_EMPTY(crosstab->scale == SCALE_SPEED);
    for (size_t g = 0; g < crosstab->groups.count; g++) {
        axis_include(&axis, crosstab->bounds[g].value);
        for (size_t a = 0; a < crosstab->allocators.count; a++) {
            const struct entry *entry = crosstab_at(crosstab, g, a);
            axis_include_interval(&axis, entry->value, entry->low, entry->high);
            if (!measured(entry->low))
                axis_include(&axis, entry->value / 3);
        }
    }
    if (crosstab->scale == SCALE_PERCENT && !(axis.high > 100))
        return (struct axis){0, 100, false};
    if (!axis.logarithmic) {
        axis_include(&axis, 0);
        axis_include(&axis, 1);
    }
    axis_round(&axis);
    return axis;
}

/* Returns the width of the widest figure. */
static double put_bars(struct charts *charts, struct chart *chart, const struct crosstab *crosstab)
{
    double pitch = group_pitch(crosstab), widest = 0;
    double inset = (pitch - (double)crosstab->allocators.count * BAR + BAR) / 2;
    chart_columns(chart, "group allocator value low high text failed place colour mark");
    for (size_t g = 0; g < crosstab->groups.count; g++) {
        for (size_t a = 0; a < crosstab->allocators.count; a++) {
            const struct entry *entry = crosstab_at(crosstab, g, a);
            struct look look = allocator_look(charts, crosstab->allocators.items[a]);
            chart_put_text(chart, crosstab->groups.items[g]);
            chart_put_text(chart, crosstab->allocators.items[a]);
            chart_put_row(chart, (double[]){entry->value, entry->low, entry->high}, 3);
            chart_put_text(chart, entry->text.text);
            chart_put_row(chart,
                          (double[]){entry->status != STATUS_OK,
                                     (double)g * pitch + inset + (double)a * BAR, look.colour,
                                     look.mark},
                          4);
            chart_end_row(chart);
            if (measured(entry->value))
                widest = fmax(widest, chart_text_width(entry->text.text));
        }
    }
    return widest;
}

void fill_bars(struct charts *charts, struct chart *chart, const struct crosstab *crosstab)
{
    double pitch = group_pitch(crosstab), right = put_bars(charts, chart, crosstab) + 22;
    chart_end_block(chart);
    chart_columns(chart, "group bound top bottom");
    for (size_t g = 0; g < crosstab->groups.count; g++) {
        chart_put_text(chart, crosstab->groups.items[g]);
        double top = (double)g * pitch;
        chart_put_row(chart, (double[]){crosstab->bounds[g].value, top, top + pitch}, 3);
        chart_end_row(chart);
    }

    struct axis axis = choose_axis(crosstab);
    double left = 14 + CHART_BOLD * chart_widest(&crosstab->groups) + 12 +
                  chart_widest(&crosstab->allocators) + 8;
    double top = CHART_HEAD + (crosstab->bound_name ? KEY : 0);
    chart_set_axis(chart, "x", &axis);
    chart_set_text(chart, "bound_name", crosstab->bound_name);
    chart_set_number(chart, "bar", BAR);
    chart_set_number(chart, "depth", (double)crosstab->groups.count * pitch);
    chart_set_frame(chart, (struct margins){left, right, top, 54},
                    fmax(LEAST_PLOT_WIDTH, CHART_WIDTH - left - right),
                    (double)crosstab->groups.count * pitch);
}
