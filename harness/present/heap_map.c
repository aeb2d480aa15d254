/* The heap map: a panel for each allocator, with a close-up below it. See plots/heap-map.gp. */
#include <stdlib.h>

#include "present/figures.h"
#include "present/heap_views.h"

enum {
    PANELS_A_CHART = 20,
    OWN_SCALE_RATIO = 5, /* a heap this many times the typical one would flatten all the others */
    /* These match the script. */
    MAP_HEAD = 84,
    MAP_SIDES = 84,
    PANEL_GAP = 22,
    AROUND_MAP = 156
};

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

static void put_stretch(struct chart *chart, size_t panel, uint64_t start, uint64_t end,
                        unsigned shade)
{
    if (start >= end)
        return;
    chart_put_number(chart, (double)panel + 1);
    chart_put_number(chart, (double)start);
    chart_put_number(chart, (double)end);
    chart_put_number(chart, shade);
    chart_put_text(chart, size_text(end - start).text);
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

/* gnuplot draws no image that is one point wide. */
static size_t drawn_columns(const struct details *details)
{
    return details->column_count < 2 ? 2 : (size_t)details->column_count;
}

static void put_matrix(struct chart *chart, const struct details *details)
{
    size_t columns = drawn_columns(details);
    for (size_t row = 0; row < MAP_ROWS; row++)
        for (size_t column = 0; column < columns; column++) {
            fputc('0' + details->map[row][column % details->column_count], chart->data.stream);
            fputc(column + 1 < columns ? '\t' : '\n', chart->data.stream);
        }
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
    for (size_t i = 0; i < sheet->count; i++)
        if (view_has_heap(sheet->panels[i])) {
            chart_end_block(chart);
            put_matrix(chart, sheet->panels[i]->details);
        }
}

struct captions {
    struct strings names, verdicts, growths, gaps;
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
                           size_text(details->growth.request).text);
        strings_add_format(&captions->gaps, "widest gap then %s",
                           size_text(details->growth.widest_gap).text);
    } else {
        strings_add(&captions->growths, "");
        strings_add(&captions->gaps, "");
    }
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
    chart_set_number(chart, "across", (double)across);
    chart_set_number(chart, "gap", gap);
    chart_set_number(chart, "map_height", map_height);
    chart_size(chart,
               fmax(CHART_WIDTH, (double)across * (fmax(bold_width, 145) + gap) - gap + MAP_SIDES),
               MAP_HEAD + (double)down * (map_height + AROUND_MAP));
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
                               &captions.gaps};
    static const char *const variables[] = {"names", "verdicts", "growths", "gaps"};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        chart_set_texts(chart, variables[i], lists[i]);
        strings_free(lists[i]);
    }
}

/* Why the largest heap grew, where that is plain from the figures. The caller frees it. */
static char *explain_growth(const struct sheet_of_maps *sheet)
{
    const struct view *worst = sheet->panels[0];
    for (size_t i = 1; i < sheet->count; i++)
        if (panel_heap(sheet->panels[i]) > panel_heap(worst))
            worst = sheet->panels[i];
    if (!view_has_heap(worst))
        return text_copy("");
    const struct growth *growth = &worst->details->growth;
    if (growth->request <= growth->widest_gap || growth->unused < growth->request ||
        growth->unused < worst->details->peak_heap / 10)
        return text_copy("");
    return text_format(
        " %s last grew its heap at operation %s, for a %s of %s bytes: %s lay unused, "
        "but the widest gap had only %s bytes.",
        worst->name, count_text(growth->op).text, growth->is_realloc ? "realloc" : "request",
        count_text(growth->request).text, size_text(growth->unused).text,
        count_text(growth->widest_gap).text);
}

static void add_sheet(struct charts *charts, const char *workload,
                      const struct sheet_of_maps *sheet)
{
    struct chart *chart = charts_add(charts, "heap-map", workload);
    char *title = text_format("The heap over time: %s", workload), *why = explain_growth(sheet);
    chart_describe(
        chart, "heap", title,
        "Each upright slice is the heap at one moment of %s: colour is live payload and "
        "grey is waste. The strip below each map magnifies the ringed spot, a typical gap "
        "when the payload is at its peak (the dashed line).%s",
        workload, why);
    free(title);
    free(why);
    chart_set_number(chart, "ops", (double)sheet->any->ops);
    chart_set_number(chart, "peak_op", (double)sheet->any->peak_op);
    chart_set_number(chart, "map_columns", (double)drawn_columns(sheet->any));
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
