/* Summaries of samples. Nothing here reads a clock. */
#ifndef HEAPMARK_MEASURE_STATISTICS_H
#define HEAPMARK_MEASURE_STATISTICS_H

#include <stddef.h>

/* Each is NAN for no values. */
double arithmetic_mean(const double *values, size_t count);
double geometric_mean(const double *values, size_t count);
double median_of(double *values, size_t count); /* sorts them */

struct estimate {
    double median, low, high;
};

/* The median of positive values, with a 95% interval for it. From 6 values on, the interval is a
 * pair of order statistics, which assumes nothing about the distribution. No such pair reaches 95%
 * with 2 to 5, which get Student's t on the logarithms, widened to hold every value. One value
 * has no interval: NAN. Sorts `values`. */
struct estimate estimate_median(double *values, size_t count);

#endif
