/* The figures that tables and charts show, and how each is spelled: one way everywhere. */
#ifndef HEAPMARK_OUTPUT_FIGURES_H
#define HEAPMARK_OUTPUT_FIGURES_H

#include "base/number.h"
#include "results/standings.h"

/* Each gives "-" for NAN. */
struct number_text percent_text(double fraction); /* 74.5% */
struct number_text rounded_text(double value);    /* 0.254, 12.3, 1,234: three digits or more */
struct number_text mops_text(double kops);        /* in millions a second */

/* "12.3 ±4%": the longer side of the interval, rounded up. From 100% on, "12.3 (noisy)". */
struct number_text speed_text(double kops, double low, double high);
struct number_text with_interval(struct number_text text, double value, double low, double high);

struct number_text ratio_text(double ratio);                /* 0.0123, 0.85, 1.52, 123 */
struct number_text speed_ratio_text(struct estimate ratio); /* 1.52 ±3% */
struct number_text interval_text(struct estimate ratio);    /* 1.48 to 1.57, rounded outwards */

/* "2", or "2=" if it is shared; "-" for one that is not ranked, or has no rival. */
struct number_text rank_text(const struct speed_ranking *ranking, size_t allocator);

struct metric {
    const char *name; /* of its files */
    const char *title, *axis_label;
    size_t figure;
    const char *bound_name; /* NULL if it has no ceiling or floor */
    size_t bound;
    struct number_text (*text)(double value);
};

extern const struct metric metric_util, metric_rss_util, metric_speed;

/* For tables. The base's name completes its title. */
extern const struct metric metric_speed_ratio;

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

/* To stand beside absolute speeds. */
extern const char drift_caveat[];

/* Each adds the sentences that apply and are not there yet: what a reader must know of one metric's
 * figures; of a table that has them all; and what a metric's ceiling or floor is. */
void add_metric_caveats(const struct grid *grid, const struct metric *metric,
                        struct strings *sentences);
void add_caveats(const struct grid *grid, struct strings *sentences);
void add_bound_note(const struct grid *grid, const struct metric *metric,
                    struct strings *sentences);

/* Places from 0 to count - 1, highest value first, NAN last, ties in order. The caller frees it. */
size_t *rank_by(const double *values, size_t count);

#endif
