/* The charts that come from CSV files alone. */
#ifndef HEAPMARK_PRESENT_CHARTS_RESULT_CHARTS_H
#define HEAPMARK_PRESENT_CHARTS_RESULT_CHARTS_H

#include "present/chart.h"
#include "present/figures.h"
#include "results/collection.h"

/* Adds them all, with a note for each that the files hold too little for. */
void result_charts_add(struct charts *charts, const struct collection *collection);

/* One kind each. False if there is nothing to draw. `label` names the machine, or is NULL. */
bool add_metric_chart(struct charts *charts, const struct grid *grid, const struct metric *metric,
                      const char *label);
bool add_tradeoff_chart(struct charts *charts, const struct grid *grid, const struct metric *space,
                        const char *label);
bool add_latency_chart(struct charts *charts, const struct grid *grid, const char *label);
bool add_scaling_charts(struct charts *charts, const struct grid *grid, const char *label);
bool add_index_chart(struct charts *charts, const struct grid *grid, const char *label);
void add_program_charts(struct charts *charts, const struct program_set *set);

/* Adds the label to the chart's title. */
void chart_label(struct chart *chart, const char *label);

/* Adds the footnote on system allocators, if `shown` has some of each kind. */
void chart_warn_of_heaps(struct chart *chart, const struct grid *grid, const struct strings *shown);

/* For a chart of means, which hides failures: names those of `shown` that failed somewhere, and the
 * workloads that the means leave out. */
void chart_warn_of_failures(struct chart *chart, const struct grid *grid,
                            const struct strings *shown);

/* Adds a footnote if no speed has an interval. */
void chart_warn_if_rough(struct chart *chart, const struct grid *grid);

#endif
