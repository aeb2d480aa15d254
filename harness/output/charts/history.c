#include <stdlib.h>

#include "output/history_views.h"
#include "results/grid.h"

enum {
    MOST_NAMED_LINES = 10
};

struct subject {
    const char *stem, *title;
    size_t figure;
    enum gate gate; /* whose steps are marked; GATE_COUNT for none */
};

static const struct subject subjects[] = {
    {"history-util", "Utilisation", FIGURE(util), GATE_SPACE},
    {"history-heap", "Peak heap", FIGURE(peak_heap), GATE_SPACE},
    {"history-instructions", "Instructions", FIGURE(instructions), GATE_WORK},
    {"history-speed", "Speed", FIGURE(kops), GATE_TIME},
    {"history-resident", "Peak resident memory", FIGURE(peak_rss), GATE_MEMORY},
    {"history-p99", "99th percentile of latency", FIGURE(p99_ns), GATE_COUNT},
};

static double first_measured(const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (values[i] > 0)
            return values[i];
    return NAN;
}

/* As percentages: util as it is, and any other figure as its change from the first. False if there
 * is nothing to draw. */
static bool scale(double *values, size_t count, size_t figure)
{
    double first = first_measured(values, count);
    for (size_t i = 0; i < count; i++)
        values[i] = 100 * (figure == FIGURE(util) ? values[i] : values[i] / first - 1);
    return measured(first);
}

/* The lines of one chart: the mean's, and then the workloads'. */
struct lines {
    double **values;
    struct strings names;
};

static struct lines lines_of(const struct timeline *timeline, size_t figure)
{
    struct lines lines = {.values = allocate(timeline->workloads.count + 1, sizeof *lines.values)};
    lines.values[0] = timeline_means(timeline, figure);
    scale(lines.values[0], timeline->count, figure);
    for (size_t workload = 0; workload < timeline->workloads.count; workload++) {
        double *values = allocate(timeline->count, sizeof *values);
        for (size_t commit = 0; commit < timeline->count; commit++)
            values[commit] = timeline_figure(timeline, commit, workload, figure);
        if (scale(values, timeline->count, figure)) {
            strings_add(&lines.names, timeline->workloads.items[workload]);
            lines.values[lines.names.count] = values;
        } else {
            free(values);
        }
    }
    return lines;
}

static void put_rows(struct chart *chart, const struct timeline *timeline,
                     const struct subject *subject, const struct comparison *steps,
                     const struct lines *lines)
{
    static const double marks[CHANGE_COUNT] = {
        [CHANGE_WORSE] = 1, [CHANGE_BETTER] = 2, [CHANGE_NOT_COMPARABLE] = 3};
    double low = INFINITY, high = -INFINITY, widest = 0;
    chart_columns(chart, "place commit step failures mean workloads...");
    for (size_t commit = 0; commit < timeline->count; commit++) {
        struct number_text name = short_revision(timeline->commits[commit]);
        widest = fmax(widest, chart_text_width(name.text));
        chart_put_number(chart, (double)commit);
        chart_put_text(chart, name.text);
        chart_put_number(chart, subject->gate == GATE_COUNT
                                    ? 0
                                    : marks[step_change(&steps[commit], subject->gate)]);
        chart_put_number(chart, (double)timeline_failures(timeline, commit));
        for (size_t line = 0; line <= lines->names.count; line++) {
            double value = lines->values[line][commit];
            chart_put_number(chart, value);
            low = fmin(low, value);
            high = fmax(high, value);
        }
        chart_end_row(chart);
    }
    chart_set_number(chart, "low", low);
    chart_set_number(chart, "high", high);
    chart_set_number(chart, "commits", (double)timeline->count);
    chart_set_number(chart, "commit_width", widest);
}

static void add_footnotes(struct chart *chart, const struct timeline *timeline, size_t figure)
{
    struct strings left_out = timeline_left_out(timeline, figure);
    chart_footnote_names(chart, "Left out of the mean, as not every commit has them alike",
                         &left_out);
    strings_free(&left_out);
    if (figure == FIGURE(kops) || figure == FIGURE(p99_ns))
        chart_footnote(chart, "Commits are timed apart, so a machine's drift, or another machine, "
                              "shows here as a change.");
}

static void add_chart(struct charts *charts, const struct timeline *timeline,
                      const struct subject *subject, const struct comparison *steps)
{
    struct lines lines = lines_of(timeline, subject->figure);
    if (lines.names.count > 0) {
        struct chart *chart = charts_add_as(charts, "history", subject->stem, timeline->allocator);
        char *title = text_format("%s of %s, by commit", subject->title, timeline->allocator);
        bool named = lines.names.count <= MOST_NAMED_LINES;
        chart_describe(chart, "history", title, "%s.", title);
        chart_set_number(chart, "relative", subject->figure != FIGURE(util));
        chart_set_number(chart, "named", named);
        chart_set_number(chart, "name_width", named ? chart_widest(&lines.names) : 0);
        chart_set_texts(chart, "workloads", &lines.names);
        put_rows(chart, timeline, subject, steps, &lines);
        add_footnotes(chart, timeline, subject->figure);
        free(title);
    }
    for (size_t line = 0; line <= lines.names.count; line++)
        free(lines.values[line]);
    free(lines.values);
    strings_free(&lines.names);
}

void timeline_charts(struct charts *charts, const struct timeline *timeline,
                     const struct rules *rules)
{
    struct comparison *steps = allocate(timeline->count, sizeof *steps);
    for (size_t commit = 0; commit < timeline->count; commit++)
        steps[commit] = step_at(timeline, commit, rules);
    for (size_t i = 0; i < COUNT_OF(subjects); i++)
        add_chart(charts, timeline, &subjects[i], steps);
    for (size_t commit = 0; commit < timeline->count; commit++)
        comparison_free(&steps[commit]);
    free(steps);
}
