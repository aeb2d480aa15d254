/* Ratios of speeds, and their intervals. Nothing here reads a clock.
 *
 * A round gives each allocator one figure, from fresh processes. The figures of one round met the
 * same machine, so their ratio is free of its drift. Each round is one sample of that ratio. */
#ifndef HEAPMARK_MEASURE_RATIO_H
#define HEAPMARK_MEASURE_RATIO_H

#include <stdbool.h>

#include "measure/statistics.h"

/* One allocator's figure in each round, as a logarithm; NAN in a round that it sat out. Starts as
 * {0}. */
struct rounds {
    double *logs;
    size_t count;
};

void rounds_add(struct rounds *rounds, double figure);
size_t rounds_taken(const struct rounds *rounds);
void rounds_free(struct rounds *rounds);

/* "5210 - 5187.5", which the caller frees; NULL with fewer than two figures. */
char *rounds_text(const struct rounds *rounds);

/* None at all unless `text` is such a list. */
struct rounds rounds_parse(const char *text);

/* Sets each allocator's figure over all rounds: a trimmed mean, taken after what each round did to
 * all of them alike is removed. NAN for one with no rounds. All have the same count. */
void rounds_levels(const struct rounds *rounds, size_t allocators, double *figures);

/* What is known of a ratio, all in logarithms. */
struct log_ratio {
    double centre;
    double variance, freedom; /* of the centre; the variance is NAN if nothing is known of it */
    double allowance;         /* for errors that all rounds share: it widens the interval */
};

struct estimate log_ratio_estimate(struct log_ratio ratio);

/* The chance of a centre so far from 0, were the true ratio 1. It is 1 if there is no variance. */
double log_ratio_chance(struct log_ratio ratio);

/* The geometric mean of several ratios, such as one for each workload. Starts as {0}. */
struct ratio_mean {
    size_t count;
    double sum, allowance;
    double offset;  /* from the sum to what the paired rounds alone would make it */
    double lasting; /* the errors that all of a workload's rounds share, added up */
    double paired_variance, other_variance, variance_doubt;
    double *by_round; /* how far each round pulled the sum */
    size_t rounds;
};

/* Adds `ratio`, whose spread is that of `top` over `bottom` in the rounds that both took. With a
 * NULL `bottom` it is the spread of `top` itself. The ratio comes from rounds_levels, so that all
 * ratios agree with each other; the interval is widened by as much as these rounds' own differs. */
void ratio_mean_add_rounds(struct ratio_mean *mean, double ratio, const struct rounds *top,
                           const struct rounds *bottom);
void ratio_mean_add(struct ratio_mean *mean, struct log_ratio ratio);

/* Also frees what `mean` holds. */
struct log_ratio ratio_mean_finish(struct ratio_mean *mean);

/* The interval of one ratio; the arguments are those of ratio_mean_add_rounds. */
struct estimate paired_estimate(double ratio, const struct rounds *top,
                                const struct rounds *bottom);

/* For going on until an interval is narrow enough. Starts with the rounds before the first look. */
struct precision_plan {
    unsigned rounds;
    bool should_suffice;
};

/* After plan->rounds rounds, which left a `margin` as estimate_margin gives it: false if it is time
 * to stop, and else raises plan->rounds. */
bool precision_wants_more(struct precision_plan *plan, double margin, double precision);

#endif
