/* The data for plots/heat-table.gp. */
#include <stdio.h>
#include <string.h>

#include "output/charts/crosstab.h"
#include "output/palette.h"

enum {
    MOST_ALLOCATORS_ACROSS = 20
};

#define LEAST_CELL_WIDTH 50.0
#define MOST_CELL_WIDTH 130.0
#define SCALE_WIDTH 420.0 /* of the colour scale's words */
#define SCALE_ROOM 72.0   /* below the table */

#define SET_APART 0.3 /* of a cell, before the mean and the bound */
#define SLANT 0.7071  /* sine and cosine of the slanted headings' angle */

/* The bound counts as one more allocator. */
struct layout {
    const struct crosstab *crosstab;
    size_t allocators;
    bool turned; /* allocators run down the side */
};

static double group_place(const struct layout *layout, size_t g)
{
    bool mean = layout->crosstab->ends_in_mean && g + 1 == layout->crosstab->groups.count;
    return (double)g + 0.5 + (mean ? SET_APART : 0);
}

static double allocator_place(const struct layout *layout, size_t a)
{
    return (double)a + 0.5 + (a == layout->crosstab->allocators.count ? SET_APART : 0);
}

static double shade_of(const struct crosstab *crosstab, size_t g, double value)
{
    if (crosstab->scale != SCALE_SPEED)
        return value;
    double highest = NAN;
    for (size_t a = 0; a < crosstab->allocators.count; a++)
        highest = fmax(highest, crosstab_at(crosstab, g, a)->value);
    return value / highest;
}

/* "12.3 ±4%" takes two lines, and the long statuses a short form. */
static bool put_cell_text(struct chart *chart, const struct entry *entry)
{
    struct number_text text = entry->text;
    char *interval = strstr(text.text, " ±");
    if (!interval)
        interval = strstr(text.text, " (noisy)");
    if (interval)
        *interval++ = '\0';
    chart_put_text(chart, entry->status == STATUS_OUT_OF_MEMORY ? "no mem"
                          : entry->status == STATUS_UNSUPPORTED ? "unsupp."
                                                                : text.text);
    chart_put_text(chart, interval);
    return interval != NULL;
}

/* True if any cell has a second line. */
static bool put_cells(struct chart *chart, const struct layout *layout)
{
    const struct crosstab *crosstab = layout->crosstab;
    bool two_lines = false;
    chart_columns(chart, "group allocator value low high text interval failed shade x y");
    for (size_t g = 0; g < crosstab->groups.count; g++) {
        for (size_t a = 0; a < layout->allocators; a++) {
            bool bound = a == crosstab->allocators.count;
            const struct entry *entry = bound ? &crosstab->bounds[g] : crosstab_at(crosstab, g, a);
            double across = allocator_place(layout, a), down = group_place(layout, g);
            chart_put_text(chart, crosstab->groups.items[g]);
            chart_put_text(chart, bound ? crosstab->bound_name : crosstab->allocators.items[a]);
            chart_put_row(chart, (double[]){entry->value, entry->low, entry->high}, 3);
            two_lines |= put_cell_text(chart, entry);
            chart_put_row(chart,
                          (double[]){entry->status != STATUS_OK,
                                     bound ? NAN : shade_of(crosstab, g, entry->value),
                                     layout->turned ? down : across,
                                     layout->turned ? across : down},
                          4);
            chart_end_row(chart);
        }
    }
    return two_lines;
}

/* A block of headings. Returns how many cells long that side is. */
static double put_headings(struct charts *charts, struct chart *chart, const struct layout *layout,
                           bool allocators, struct strings *names)
{
    const struct crosstab *crosstab = layout->crosstab;
    double place = 0;
    chart_end_block(chart);
    chart_columns(chart, "heading place colour");
    for (size_t i = 0; i < (allocators ? layout->allocators : crosstab->groups.count); i++) {
        bool coloured = allocators && i < crosstab->allocators.count;
        if (allocators && !coloured)
            strings_add_format(names, "(%s)", crosstab->bound_name);
        else
            strings_add(names, (allocators ? crosstab->allocators : crosstab->groups).items[i]);
        place = allocators ? allocator_place(layout, i) : group_place(layout, i);
        chart_put_text(chart, names->items[i]);
        chart_put_number(chart, place);
        chart_put_number(chart,
                         coloured ? (double)allocator_look(charts, names->items[i]).colour : NAN);
        chart_end_row(chart);
    }
    return place + 0.5;
}

/* How far slanted headings reach beyond the table's right edge. */
static double overhang(const struct strings *headings, double cell_width)
{
    double most = 0;
    for (size_t i = 0; i < headings->count; i++)
        most = fmax(most, SLANT * chart_text_width(headings->items[i]) -
                              ((double)(headings->count - i) - 0.5) * cell_width);
    return most;
}

void fill_heat_table(struct charts *charts, struct chart *chart, const struct crosstab *crosstab)
{
    size_t allocators = crosstab->allocators.count;
    struct layout layout = {crosstab, allocators + (crosstab->bound_name != NULL),
                            allocators > MOST_ALLOCATORS_ACROSS &&
                                allocators > crosstab->groups.count};
    struct strings across = {0}, down = {0};
    bool two_lines = put_cells(chart, &layout);
    double columns = put_headings(charts, chart, &layout, !layout.turned, &across);
    double rows = put_headings(charts, chart, &layout, layout.turned, &down);

    double left = 14 + chart_widest(&down) + 14, heading = chart_widest(&across);
    double cell_width =
        fmin(MOST_CELL_WIDTH, fmax(LEAST_CELL_WIDTH, floor((CHART_WIDTH - left - 24) / columns)));
    bool slanted = heading + 6 > cell_width;
    struct margins frame = {left, 24 + (slanted ? overhang(&across, cell_width) : 0),
                            CHART_HEAD + 26 + (slanted ? SLANT * heading - 8 : 0), SCALE_ROOM};
    frame.right = fmax(frame.right, SCALE_WIDTH - columns * cell_width);
    double cell_height = two_lines ? 30 : 21;
    chart_set_number(chart, "columns", columns);
    chart_set_number(chart, "rows", rows);
    chart_set_number(chart, "cell_width", cell_width);
    chart_set_number(chart, "cell_height", cell_height);
    chart_set_number(chart, "slanted", slanted);
    chart_set_frame(chart, frame, columns * cell_width, rows * cell_height);
    strings_free(&across);
    strings_free(&down);
}
