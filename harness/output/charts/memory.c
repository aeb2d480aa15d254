/* Resident memory over a replay, and over a real program's run: the data for plots/memory.gp. */
#include <stdlib.h>

#include "output/charts/footnotes.h"
#include "output/charts/kinds.h"
#include "output/heap/views.h"
#include "output/memory_table.h"
#include "output/palette.h"

enum {
    MOST_CHARTS = 2, /* of workloads, and of programs */
    MOST_LINES = 20,
    MOST_FIELDS = 3
};

/* The lines of one chart. Each is text such as "1:2:3 4:5:6": x first, and resident bytes last. */
struct lines {
    struct strings names, texts, left_out;
    size_t fields;
    double right, top;
};

/* Moves `text` past one point. False at its end, or at anything else than a point. */
static bool take_point(const char **text, size_t fields, double *point)
{
    const char *at = *text;
    for (size_t i = 0; i < fields; i++) {
        char *end;
        point[i] = strtod(at, &end);
        bool last = i + 1 == fields;
        if (end == at || !(point[i] >= 0 && point[i] < 0x1p64) ||
            (last ? *end && *end != ' ' : *end != ':'))
            return false;
        at = end + !last;
    }
    *text = at;
    return true;
}

static void add_line(struct lines *lines, const char *name, const char *text)
{
    double point[MOST_FIELDS], right = 0, top = 0;
    size_t count = 0;
    const char *rest = text ? text : "";
    for (; take_point(&rest, lines->fields, point); count++) {
        right = fmax(right, point[0]);
        top = fmax(top, fmax(point[1], point[lines->fields - 1]));
    }
    if (*rest || count < 2 || right == 0 || top == 0 || lines->names.count == MOST_LINES) {
        strings_add(&lines->left_out, name);
        return;
    }
    strings_add(&lines->names, name);
    strings_add(&lines->texts, text);
    lines->right = fmax(lines->right, right);
    lines->top = fmax(lines->top, top);
}

static void lines_free(struct lines *lines)
{
    strings_free(&lines->names);
    strings_free(&lines->texts);
    strings_free(&lines->left_out);
}

static struct chart *add_chart(struct charts *charts, const char *stem, const char *subject,
                               const struct lines *lines)
{
    struct chart *chart = charts_add_as(charts, "memory", stem, subject);
    bool replay = lines->fields == MOST_FIELDS;
    chart_columns(chart, replay ? "operations payload resident" : "seconds resident");
    for (size_t i = 0; i < lines->texts.count; i++) {
        double point[MOST_FIELDS] = {0};
        if (replay) { /* growth counts from there */
            chart_put_row(chart, point, lines->fields);
            chart_end_row(chart);
        }
        for (const char *rest = lines->texts.items[i]; take_point(&rest, lines->fields, point);) {
            chart_put_row(chart, point, lines->fields);
            chart_end_row(chart);
        }
        chart_end_block(chart);
    }
    double name_width = fmax(chart_widest(&lines->names), chart_text_width("live payload"));
    chart_set_allocators(charts, chart, &lines->names);
    chart_set_unit(chart, lines->top);
    chart_set_number(chart, "replay", replay);
    chart_set_number(chart, "x_high", lines->right);
    chart_set_number(chart, "largest", lines->top);
    chart_set_number(chart, "name_width", name_width);
    chart_size(chart, fmax(CHART_WIDTH, name_width + 640),
               fmax(400, 110 + 20 * (double)lines->names.count));
    chart_footnote_names(chart, "Not drawn", &lines->left_out);
    return chart;
}

static void note_huge_pages(struct chart *chart, const char *mode)
{
    char *note = text_format("Transparent huge pages: %s.", mode ? mode : "off");
    chart_footnote(chart, note);
    free(note);
}

static bool add_workload_chart(struct charts *charts, const struct grid *grid, size_t workload)
{
    struct lines lines = {.fields = MOST_FIELDS};
    const struct cell *drawn = NULL;
    for (size_t a = 0; a < grid->allocators.count; a++) {
        const struct cell *cell = grid_cell(grid, a, workload);
        bool usable = cell && cell->status == STATUS_OK && !grid_is_set_aside(grid, a, workload);
        if (cell)
            add_line(&lines, cell->allocator, usable ? cell->rss_over_ops : NULL);
        if (usable && cell->rss_over_ops)
            drawn = cell;
    }
    bool any = drawn && lines.names.count > 0;
    if (any) {
        struct chart *chart = add_chart(charts, "memory", drawn->workload, &lines);
        char *title = text_format("Resident memory and live payload: %s", drawn->workload);
        chart_describe(chart, "rss-util", title,
                       "The shaded area is what %s has asked for and not yet freed. Each line is "
                       "an allocator's growth in resident memory, read at about 50 points.",
                       drawn->workload);
        chart_footnote(chart, "A replay has no pauses, so it hides what an allocator gives back "
                              "after a delay. run --idle measures that.");
        if (cell_is_threaded(drawn))
            chart_footnote(chart, "Threads interleave a little differently each time. The payload "
                                  "is that of the first allocator's replay.");
        note_huge_pages(chart, drawn->huge_pages);
        for (size_t a = 0; a < grid->allocators.count; a++)
            if (!grid_is_system(grid, a) &&
                strings_contain(&lines.names, grid->allocators.items[a])) {
                chart_footnote(chart, "An allocator on the simulated heap cannot give pages back.");
                break;
            }
        free(title);
    }
    lines_free(&lines);
    return any;
}

void add_memory_charts(struct charts *charts, const struct grid *grid)
{
    size_t count = grid->workloads.count;
    double *stakes = allocate(count, sizeof *stakes);
    for (size_t w = 0; w < count; w++)
        stakes[w] = count == 1 ? 0 : memory_at_stake(grid, w);
    size_t *order = rank_by(stakes, count), drawn = 0;
    for (size_t i = 0; i < count && measured(stakes[order[i]]); i++) {
        if (drawn == MOST_CHARTS) {
            strings_add_format(&charts->notes,
                               "Memory over a replay is drawn for the %d workloads where most is "
                               "freed or kept.",
                               MOST_CHARTS);
            break;
        }
        drawn += add_workload_chart(charts, grid, order[i]);
    }
    free(order);
    free(stakes);
}

static bool add_program_chart(struct charts *charts, const struct program_set *set,
                              const char *program)
{
    struct lines lines = {.fields = 2};
    const char *huge_pages = NULL;
    for (size_t i = 0; i < set->results.count; i++) {
        const struct program_cell *cell = &set->results.cells[i];
        if (!text_equal(cell->program, program))
            continue;
        add_line(&lines, cell->allocator, cell->status == STATUS_OK ? cell->rss_over_time : NULL);
        huge_pages = cell->huge_pages ? cell->huge_pages : huge_pages;
    }
    bool any = lines.names.count > 0;
    if (any) {
        struct chart *chart = add_chart(charts, "programs-memory", program, &lines);
        char *title = text_format("Resident memory over time: %s", program);
        chart_describe(chart, "programs", title,
                       "Resident memory of %s and its children, in one run on each allocator.",
                       program);
        chart_label(chart, set->label);
        chart_footnote(chart, "These runs were not the timed ones: a line's length is no measure "
                              "of speed.");
        note_huge_pages(chart, huge_pages);
        free(title);
    }
    lines_free(&lines);
    return any;
}

/* Between the highest peak and the lowest, of the cells that have samples; NAN if none has. */
static double spread_of(const struct program_results *results, const char *program)
{
    double low = NAN, high = NAN;
    for (size_t i = 0; i < results->count; i++) {
        const struct program_cell *cell = &results->cells[i];
        if (text_equal(cell->program, program) && cell->status == STATUS_OK &&
            cell->rss_over_time) {
            low = fmin(low, cell->peak_rss);
            high = fmax(high, cell->peak_rss);
        }
    }
    return high - low;
}

void add_program_memory_charts(struct charts *charts, const struct program_set *set)
{
    struct strings programs = {0};
    for (size_t i = 0; i < set->results.count; i++)
        strings_enter(&programs, set->results.cells[i].program);
    double *spreads = allocate(programs.count, sizeof *spreads);
    for (size_t p = 0; p < programs.count; p++)
        spreads[p] = spread_of(&set->results, programs.items[p]);
    size_t *order = rank_by(spreads, programs.count), drawn = 0;
    for (size_t i = 0; i < programs.count && measured(spreads[order[i]]); i++) {
        if (drawn == MOST_CHARTS) {
            strings_add_format(&charts->notes,
                               "Memory over time is drawn for the %d programs whose peaks differ "
                               "most between allocators.",
                               MOST_CHARTS);
            break;
        }
        drawn += add_program_chart(charts, set, programs.items[order[i]]);
    }
    free(order);
    free(spreads);
    strings_free(&programs);
}
