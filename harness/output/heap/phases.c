/* Utilisation and time, phase by phase. See plots/phases.gp and phases-table.gp.
 *
 * Phases whose names recur, numbers aside, are rounds: each kind gets a column of its own, so that
 * "fill" is set against "fill". Any other workload gets one column with all its phases. */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "output/figures.h"
#include "output/heap/views.h"
#include "output/palette.h"

enum {
    LEAST_ROUNDS = 3,
    MOST_KINDS = 3,
    MOST_LINES = 10 /* more allocators get a table of coloured cells */
};

#define MOST_NAMED_PHASES 16.0

struct schedule {
    const struct details *model; /* whose phases all the views are drawn by */
    struct strings stems;        /* of each phase */
    struct strings kinds;        /* the stems that recur; none if the phases are not rounds */
    struct strings others;       /* the stems that do not */
};

/* "fill 3", "fill-3" and "round 3 fill" lose their numbers. */
static void add_stem(struct strings *stems, const char *name)
{
    char *stem = text_copy(name), *end = stem;
    for (const char *at = name; *at; at++)
        if (!isdigit((unsigned char)*at) && !(*at == ' ' && (end == stem || end[-1] == ' ')))
            *end++ = *at;
    while (end > stem && strchr(" -_.:#", end[-1]))
        end--;
    *end = '\0';
    strings_add(stems, *stem ? stem : "phase");
    free(stem);
}

static void find_rounds(struct schedule *schedule)
{
    const struct strings *names = &schedule->model->phase_names, *stems = &schedule->stems;
    size_t in_rounds = 0;
    for (size_t i = 0; i < names->count; i++)
        add_stem(&schedule->stems, names->items[i]);
    for (size_t i = 0; i < stems->count; i++) {
        if (strings_contain(&schedule->kinds, stems->items[i]) ||
            strings_contain(&schedule->others, stems->items[i]))
            continue;
        size_t times = 0;
        for (size_t j = i; j < stems->count; j++)
            times += text_equal(stems->items[j], stems->items[i]);
        strings_add(times >= LEAST_ROUNDS ? &schedule->kinds : &schedule->others, stems->items[i]);
        in_rounds += times >= LEAST_ROUNDS ? times : 0;
    }
    if (schedule->kinds.count > MOST_KINDS || in_rounds <= stems->count / 2) {
        strings_free(&schedule->kinds);
        strings_free(&schedule->others);
    }
}

static bool follows(const struct view *view, const struct details *model)
{
    const struct details *details = view->details;
    if (!details || details->phase_count != model->phase_count)
        return false;
    for (size_t i = 0; i < model->phase_count; i++)
        if (details->phases[i].last_op != model->phases[i].last_op)
            return false;
    return view_has_heap(view) || details_timed_for(details, view->cell);
}

struct extremes {
    double steps, least_ms, most_ms;
    bool any_util;
};

/* One block of the data file. `kind` is NULL for every phase. */
static void put_series(struct chart *chart, const struct schedule *schedule, const char *kind,
                       const struct view *view, struct extremes *extremes)
{
    const struct details *details = view->details;
    bool timed = details_timed_for(details, view->cell);
    for (size_t i = 0, step = 0; i < details->phase_count; i++) {
        if (kind && !text_equal(schedule->stems.items[i], kind))
            continue;
        const struct phase_figures *phase = &details->phases[i];
        double ms = timed && phase->ns ? (double)phase->ns / 1e6 : NAN;
        chart_put_number(chart, (double)++step);
        chart_put_text(chart, details->phase_names.items[i]);
        chart_put_number(chart, phase->heap ? (double)phase->live / (double)phase->heap : NAN);
        chart_put_number(chart, ms);
        chart_end_row(chart);
        extremes->steps = fmax(extremes->steps, (double)step);
        extremes->least_ms = fmin(extremes->least_ms, ms);
        extremes->most_ms = fmax(extremes->most_ms, ms);
        extremes->any_util |= phase->heap > 0;
    }
    chart_end_block(chart);
}

static struct extremes put_all_series(struct chart *chart, const struct schedule *schedule,
                                      const struct views *views)
{
    struct extremes extremes = {.least_ms = NAN, .most_ms = NAN};
    fputs(
        "# A block for each allocator, in the order of `names`; then the same for the next kind.\n",
        chart->data.stream);
    chart_columns(chart, "step phase util milliseconds");
    size_t kind = 0;
    do {
        for (size_t i = 0; i < views->count; i++)
            if (follows(&views->items[i], schedule->model))
                put_series(chart, schedule,
                           schedule->kinds.count ? schedule->kinds.items[kind] : NULL,
                           &views->items[i], &extremes);
    } while (++kind < schedule->kinds.count);
    return extremes;
}

static void add_footnotes(struct chart *chart, const struct schedule *schedule,
                          const struct views *views)
{
    struct strings untimed = {0};
    bool simulated = false, system = false;
    for (size_t i = 0; i < views->count; i++) {
        const struct view *view = &views->items[i];
        if (view->details && details_timed_for(view->details, view->cell))
            *(view_is_simulated(view) ? &simulated : &system) = true;
        else if (view->details && measured(view->cell->kops))
            strings_add(&untimed, view->name);
    }
    chart_footnote_names(chart, "Phases outside the rounds are left out", &schedule->others);
    chart_footnote_names(chart, "No phase times were taken in the run that made these results for",
                         &untimed);
    footnote_absent(chart, views);
    if (system && typical_heap(views) > 0)
        chart_footnote(chart, "System allocators have times only: their heaps cannot be seen.");
    if (simulated && system)
        chart_footnote(chart, mixed_heaps_caveat);
    strings_free(&untimed);
}

static void draw(struct charts *charts, const struct views *views, const struct schedule *schedule,
                 const struct strings *names)
{
    bool table = names->count > MOST_LINES;
    struct chart *chart =
        charts_add_as(charts, table ? "phases-table" : "phases", "phases", views->subject);
    bool rounds = schedule->kinds.count > 0;
    char *title =
        text_format("%s: %s", rounds ? "Round by round" : "Phase by phase", views->subject);
    chart_describe(chart, "heap", title,
                   "Utilisation is live payload over heap size at the end of each phase of %s. "
                   "Times are from a pass of their own, and have no interval: read them for their "
                   "trend.",
                   views->subject);
    free(title);
    struct extremes extremes = put_all_series(chart, schedule, views);
    bool named = !rounds && extremes.steps <= MOST_NAMED_PHASES;
    double name_width = chart_widest(names);
    double label_width = named ? chart_widest(&schedule->model->phase_names) : 0;
    bool slanted = label_width + 10 > 520 / extremes.steps;
    double below = 56 + (slanted ? 0.6 * label_width : 0);
    int down = extremes.any_util + measured(extremes.most_ms);
    double plots = table ? down * (18 * (double)names->count + 30) - 30 : down * 220;
    chart_set_allocators(charts, chart, names);
    chart_set_texts(chart, "kinds", &schedule->kinds);
    if (named)
        chart_set_texts(chart, "phases", &schedule->model->phase_names);
    chart_set_number(chart, "steps", extremes.steps);
    chart_set_number(chart, "named", named);
    chart_set_number(chart, "slanted", slanted);
    chart_set_number(chart, "below", below);
    chart_set_number(chart, "has_util", extremes.any_util);
    chart_set_number(chart, "has_time", measured(extremes.most_ms));
    chart_set_number(chart, "least_ms", extremes.least_ms);
    chart_set_number(chart, "most_ms", extremes.most_ms);
    chart_set_number(chart, "name_width", name_width);
    chart_size(chart, fmax(CHART_WIDTH, name_width + 720), 70 + plots + below);
    add_footnotes(chart, schedule, views);
}

void add_phases(struct charts *charts, const struct views *views)
{
    struct schedule schedule = {0};
    struct strings names = {0};
    for (size_t i = 0; i < views->count; i++) {
        const struct view *view = &views->items[i];
        if (!schedule.model && view->details && view->details->phase_count > 0)
            schedule.model = view->details;
        if (schedule.model && follows(view, schedule.model))
            strings_add(&names, view->name);
    }
    if (schedule.model && names.count > 0) {
        find_rounds(&schedule);
        draw(charts, views, &schedule, &names);
    }
    strings_free(&names);
    strings_free(&schedule.stems);
    strings_free(&schedule.kinds);
    strings_free(&schedule.others);
}
