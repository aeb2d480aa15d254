/* The labels and warnings that several charts carry. */
#ifndef HEAPMARK_OUTPUT_CHARTS_FOOTNOTES_H
#define HEAPMARK_OUTPUT_CHARTS_FOOTNOTES_H

#include "output/chart.h"
#include "results/grid.h"

/* Adds the label to the chart's title. */
void chart_label(struct chart *chart, const char *label);

/* Adds the footnote on system allocators, if `shown` has some of each kind. */
void chart_warn_of_heaps(struct chart *chart, const struct grid *grid, const struct strings *shown);

/* Names the allocators that have no means; in a class, it may only count them. */
void chart_warn_of_missing_means(struct chart *chart, const struct grid *grid);

/* For a chart of means, which hides failures: names the allocators that have no means, those of
 * `shown` that failed somewhere, and the workloads that the means leave out. */
void chart_warn_of_failures(struct chart *chart, const struct grid *grid,
                            const struct strings *shown);

/* Adds a footnote if no speed has an interval. */
void chart_warn_if_rough(struct chart *chart, const struct grid *grid);

#endif
