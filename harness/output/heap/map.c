/* The heap map: a panel for each allocator, with a close-up below it. See plots/heap-map.gp. */
#include <stdlib.h>

#include "output/figures.h"
#include "output/heap/views.h"

enum {
    PANELS_A_CHART = 20,
    MOST_LARGE_PANELS = 9
};

/* A heap this many times the typical one would flatten all the others. */
#define OWN_SCALE_RATIO 12.0

/* These match the script. */
#define MAP_HEAD 84.0
#define MAP_SIDES 84.0
#define PANEL_GAP 22.0
#define AROUND_MAP 160.0
#define MOVES_LINE 14.0

/* The panels of one chart. */
struct sheet_of_maps {
    const struct view *panels[PANELS_A_CHART];
    size_t count;
    const struct details *any;
    double scale; /* the heap size at the top of the shared axis */
};

static double panel_heap(const struct view *view)
{
    return view_has_heap(view) ? (double)view->details->peak_heap : 0;
}

/* Short enough for a narrow stretch of a close-up: "464 B", "600 KiB", "1.2 MiB". */
static struct number_text brief_size(uint64_t bytes)
{
    uint64_t unit = 1;
    while (bytes / unit >= 1024)
        unit *= 1024;
    return size_text(bytes / unit >= 10 ? (bytes + unit / 2) / unit * unit : bytes);
}

/* A request and a gap that are compared may differ by a few bytes. */
static struct number_text exact_size(uint64_t bytes)
{
    struct number_text text = size_text(bytes);
    if (bytes < 10000000)
        snprintf(text.text, sizeof text.text, "%.9s B", count_text(bytes).text);
    return text;
}

static void put_stretch(struct chart *chart, size_t panel, uint64_t start, uint64_t end,
                        unsigned shade)
{
    if (start >= end)
        return;
    chart_put_number(chart, (double)panel + 1);
    chart_put_number(chart, (double)start);
    chart_put_number(chart, (double)end);
    chart_put_number(chart, shade);
    chart_put_text(chart, brief_size(end - start).text);
    chart_end_row(chart);
}

static void put_close_up(struct chart *chart, size_t panel, const struct details *details)
{
    uint64_t end = details->near_start;
    for (size_t i = 0; i < details->near_count; i++) {
        const struct extent *block = &details->near[i];
        put_stretch(chart, panel, end, block->offset, SHADE_UNUSED);
        end = block->offset + block->size;
        put_stretch(chart, panel, block->offset, end, SHADE_LIVE + size_class(block->size));
    }
    put_stretch(chart, panel, end, details->near_end, SHADE_UNUSED);
}

/* Small panels take every second column. A short trace's columns are repeated, or viewers of SVG
 * and PDF would blend each into the next. */
static size_t drawn_columns(const struct sheet_of_maps *sheet)
{
    size_t count = (size_t)sheet->any->column_count;
    if (sheet->count > MOST_LARGE_PANELS && count == MAP_COLUMNS)
        return count / 2;
    return count *
           ((sheet->count > MOST_LARGE_PANELS ? MAP_COLUMNS / 2 + count - 1 : MAP_COLUMNS) / count);
}

static void put_matrix(struct chart *chart, const struct details *details, size_t columns)
{
    size_t count = (size_t)details->column_count, peak = 0;
    while (peak + 1 < count && details->columns[peak].last_op < details->peak_op)
        peak++;
    size_t shift = 2 * columns == count ? peak % 2 : 0; /* so as to keep the peak's column */
    for (size_t row = 0; row < MAP_ROWS; row++)
        for (size_t column = 0; column < columns; column++) {
            fputc('0' + details->map[row][column * count / columns + shift], chart->data.stream);
            fputc(column + 1 < columns ? '\t' : '\n', chart->data.stream);
        }
}

static size_t lines_so_far(struct chart *chart)
{
    size_t lines = 0;
    for (const char *at = chart_data(chart); *at; at++)
        lines += *at == '\n';
    return lines;
}

static void put_data(struct chart *chart, const struct sheet_of_maps *sheet)
{
    fputs(
        "# Shades: 0 is above the heap, 1 unused, 2 to 8 live blocks by size.\n"
        "# The close-ups come first. Then a matrix for each panel that has a heap: a row for each\n"
        "# band of addresses, from the lowest, and a column for each moment.\n",
        chart->data.stream);
    chart_columns(chart, "panel start end shade size");
    fputs("0\t0\t0\t0\t-\n", chart->data.stream);
    for (size_t i = 0; i < sheet->count; i++)
        if (view_has_heap(sheet->panels[i]))
            put_close_up(chart, i, sheet->panels[i]->details);
    chart_set_number(chart, "first_matrix", (double)lines_so_far(chart) + 2);
    for (size_t i = 0; i < sheet->count; i++)
        if (view_has_heap(sheet->panels[i])) {
            chart_end_block(chart);
            put_matrix(chart, sheet->panels[i]->details, drawn_columns(sheet));
        }
}

struct captions {
    struct strings names, verdicts, growths, gaps, moves;
};

static void add_captions(struct captions *captions, const struct view *view)
{
    strings_add(&captions->names, view->name);
    const struct details *details = view->details;
    if (view_has_heap(view))
        strings_add_format(&captions->verdicts, "%s used of %s",
                           percent_text((double)details->peak_payload / panel_heap(view)).text,
                           size_text(details->peak_heap).text);
    else
        strings_add(&captions->verdicts, view_absence(view));
    if (view_has_heap(view) && details->growth.request > 0) {
        strings_add_format(&captions->growths, "last grew for %s",
                           exact_size(details->growth.request).text);
        strings_add_format(&captions->gaps, "widest gap was %s",
                           exact_size(details->growth.widest_gap).text);
    } else {
        strings_add(&captions->growths, "");
        strings_add(&captions->gaps, "");
    }
    if (view_has_heap(view) && details->reallocs > 0)
        strings_add_format(&captions->moves, "%s of reallocs moved",
                           percent_text((double)details->moves / (double)details->reallocs).text);
    else
        strings_add(&captions->moves, "");
}

static void lay_out(struct chart *chart, const struct sheet_of_maps *sheet, double name_width,
                    bool any_own_scale)
{
    size_t count = sheet->count, across = count <= 4                 ? count
                                          : count <= 6 || count == 9 ? 3
                                          : count <= 12              ? 4
                                                                     : 5;
    double gap = any_own_scale ? 2 * PANEL_GAP : PANEL_GAP, bold_width = 1.1 * name_width;
    while (across > 1 && (double)across * (bold_width + gap) - gap + MAP_SIDES > 1.2 * CHART_WIDTH)
        across--;
    size_t down = (count + across - 1) / across;
    double map_height = down == 1 ? 300 : down == 2 ? 220 : 160;
    double around_map = AROUND_MAP + (sheet->any->reallocs > 0 ? MOVES_LINE : 0);
    chart_set_number(chart, "around_map", around_map);
    chart_set_number(chart, "across", (double)across);
    chart_set_number(chart, "gap", gap);
    chart_set_number(chart, "map_height", map_height);
    chart_size(chart,
               fmax(CHART_WIDTH, (double)across * (fmax(bold_width, 145) + gap) - gap + MAP_SIDES),
               MAP_HEAD + (double)down * (map_height + around_map));
}

static void set_panels(struct chart *chart, const struct sheet_of_maps *sheet)
{
    double heaps[PANELS_A_CHART], starts[PANELS_A_CHART] = {0}, ends[PANELS_A_CHART] = {0};
    struct captions captions = {0};
    bool any_own_scale = false;
    for (size_t i = 0; i < sheet->count; i++) {
        const struct view *view = sheet->panels[i];
        add_captions(&captions, view);
        heaps[i] = panel_heap(view);
        any_own_scale |= heaps[i] > sheet->scale;
        if (heaps[i] > 0) {
            starts[i] = (double)view->details->near_start;
            ends[i] = (double)view->details->near_end;
        }
    }
    chart_set_numbers(chart, "heaps", heaps, sheet->count);
    chart_set_numbers(chart, "near_starts", starts, sheet->count);
    chart_set_numbers(chart, "near_ends", ends, sheet->count);
    lay_out(chart, sheet, chart_widest(&captions.names), any_own_scale);
    if (any_own_scale)
        chart_footnote(chart, "A panel with a red axis has a scale of its own: on the shared one, "
                              "its heap would flatten the others.");
    struct strings *lists[] = {&captions.names, &captions.verdicts, &captions.growths,
                               &captions.gaps, &captions.moves};
    static const char *const variables[] = {"names", "verdicts", "growths", "gaps", "moves"};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        chart_set_texts(chart, variables[i], lists[i]);
        strings_free(lists[i]);
    }
}

/* Whether it grew with much room to spare, but none of it in one piece. */
static bool grew_for_want_of_a_gap(const struct details *details)
{
    const struct growth *growth = &details->growth;
    return growth->request > 0 && growth->widest_gap < growth->request + NARROW_GAP_LIMIT &&
           growth->unused > growth->request && growth->unused > details->peak_heap / 10;
}

/* A sentence on the largest heap of which that is so, or "". The caller frees it. */
static char *explain_growth(const struct sheet_of_maps *sheet)
{
    const struct view *worst = NULL;
    for (size_t i = 0; i < sheet->count; i++) {
        const struct view *view = sheet->panels[i];
        if (view_has_heap(view) && grew_for_want_of_a_gap(view->details) &&
            (!worst || panel_heap(view) > panel_heap(worst)))
            worst = view;
    }
    if (!worst)
        return text_copy("");
    const struct growth *growth = &worst->details->growth;
    return text_format(" %s last grew its heap at operation %s, for a %s of %s bytes, although %s "
                       "lay unused: the widest gap had %s bytes, headers included.",
                       worst->name, count_text(growth->op).text,
                       growth->is_realloc ? "realloc" : "request", count_text(growth->request).text,
                       size_text(growth->unused).text, count_text(growth->widest_gap).text);
}

static void add_sheet(struct charts *charts, const char *workload,
                      const struct sheet_of_maps *sheet)
{
    struct chart *chart = charts_add(charts, "heap-map", workload);
    char *title = text_format("The heap over time: %s", workload), *why = explain_growth(sheet);
    chart_describe(chart, "heap", title,
                   "Each upright slice is the heap at one moment of %s: colour is live payload and "
                   "grey is waste. The strip below each map magnifies the ringed spot: typical "
                   "neighbours when the payload is at its peak.%s%s",
                   workload,
                   sheet->any->reallocs > 0
                       ? " A block that realloc keeps moving shows as broken stripes: "
                         "each move needs room for both copies."
                       : "",
                   why);
    chart_footnote(chart, "Where blocks are thinner than a line, lines are coloured in proportion "
                          "to the live bytes. Gaps include headers.");
    free(title);
    free(why);
    chart_set_number(chart, "ops", (double)sheet->any->ops);
    chart_set_number(chart, "peak_op", (double)sheet->any->peak_op);
    chart_set_number(chart, "map_columns", (double)drawn_columns(sheet));
    chart_set_number(chart, "map_rows", MAP_ROWS);
    chart_set_number(chart, "shared_heap", sheet->scale);
    chart_set_unit(chart, sheet->scale);
    set_panels(chart, sheet);
    put_data(chart, sheet);
}

void add_heap_map(struct charts *charts, const struct views *views)
{
    struct sheet_of_maps sheet = {0};
    double limit = OWN_SCALE_RATIO * typical_heap(views);
    for (size_t i = 0; i < views->count; i++) {
        double heap = panel_heap(&views->items[i]);
        if (heap > sheet.scale && heap <= limit) {
            sheet.scale = heap;
            sheet.any = views->items[i].details;
        }
    }
    for (size_t i = 0; sheet.any && i < views->count; i++) {
        if (view_is_simulated(&views->items[i]))
            sheet.panels[sheet.count++] = &views->items[i];
        if (sheet.count == PANELS_A_CHART || (sheet.count > 0 && i + 1 == views->count)) {
            add_sheet(charts, views->subject, &sheet);
            sheet.count = 0;
        }
    }
}
