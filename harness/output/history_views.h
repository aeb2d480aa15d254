/* A timeline as text and as charts. */
#ifndef HEAPMARK_OUTPUT_HISTORY_VIEWS_H
#define HEAPMARK_OUTPUT_HISTORY_VIEWS_H

#include <stdio.h>

#include "history/steps.h"
#include "output/chart.h"

/* A row for each commit, with its means. */
void timeline_print(FILE *out, const struct timeline *timeline, bool colour);

/* Each commit at which a figure stepped, and how. */
void timeline_print_steps(FILE *out, const struct timeline *timeline, const struct rules *rules);

/* Adds a chart for each figure that the timeline has. */
void timeline_charts(struct charts *charts, const struct timeline *timeline,
                     const struct rules *rules);

#endif
