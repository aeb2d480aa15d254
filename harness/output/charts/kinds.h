/* The kinds of chart that result_charts.c adds. Each has a file in this folder. */
#ifndef HEAPMARK_OUTPUT_CHARTS_KINDS_H
#define HEAPMARK_OUTPUT_CHARTS_KINDS_H

#include "output/chart.h"
#include "output/figures.h"
#include "results/collection.h"

/* One kind each. False if there is nothing to draw. `label` names the machine, or is NULL. */
bool add_metric_chart(struct charts *charts, const struct grid *grid, const struct metric *metric,
                      const char *label);
bool add_tradeoff_chart(struct charts *charts, const struct grid *grid, const struct metric *space,
                        const char *label);
bool add_speed_ratio_chart(struct charts *charts, const struct grid *grid, const char *label);
bool add_latency_chart(struct charts *charts, const struct grid *grid, const char *label);
bool add_scaling_charts(struct charts *charts, const struct grid *grid, const char *label);
bool add_index_chart(struct charts *charts, const struct grid *grid, const char *label);
void add_thread_charts(struct charts *charts, const struct collection *collection);
void add_program_charts(struct charts *charts, const struct program_set *set);

/* Resident memory over time, for the few workloads or programs where it tells most. */
void add_memory_charts(struct charts *charts, const struct grid *grid);
void add_program_memory_charts(struct charts *charts, const struct program_set *set);

#endif
