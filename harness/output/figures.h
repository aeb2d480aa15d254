/* The figures that tables and charts show, and how each is spelled: one way everywhere. */
#ifndef HEAPMARK_OUTPUT_FIGURES_H
#define HEAPMARK_OUTPUT_FIGURES_H

#include "base/number.h"
#include "results/grid.h"

/* Each gives "-" for NAN. */
struct number_text percent_text(double fraction); /* 74.5% */
struct number_text rounded_text(double value);    /* 0.254, 12.3, 1,234: three digits or more */
struct number_text mops_text(double kops);        /* in millions a second */

/* "12.3 ±4%": the longer side of the interval, rounded up. From 100% on, "12.3 (noisy)". */
struct number_text speed_text(double kops, double low, double high);
struct number_text with_interval(struct number_text text, double value, double low, double high);

struct metric {
    const char *name; /* of its files */
    const char *title, *axis_label;
    size_t figure;
    const char *bound_name; /* NULL if it has no ceiling or floor */
    size_t bound;
    struct number_text (*text)(double value);
};

extern const struct metric metric_util, metric_rss_util, metric_speed;

/* False for a system allocator's util, and a small workload's rss_util: tables and charts leave
 * those rows out. */
bool metric_shows_allocator(const struct metric *metric, const struct grid *grid, size_t allocator);
bool metric_shows_workload(const struct metric *metric, const struct grid *grid, size_t workload);

/* What stands in place of a figure: the status of a failed cell, "not run", or "-". */
const char *absence_text(const struct cell *cell);

/* To stand beside whatever sets system allocators against those on the simulated heap. */
extern const char mixed_heaps_caveat[];

/* To stand beside the speeds of a quick run. */
extern const char one_round_caveat[];

/* Adds the first caveat if it applies, and a sentence for each build that is not plain 64-bit. */
void add_caveats(const struct grid *grid, struct strings *sentences);

/* Places from 0 to count - 1, highest value first, NAN last, ties in order. The caller frees it. */
size_t *rank_by(const double *values, size_t count);

#endif
