/* Axes whose ends and ticks are chosen here, so that labels can be placed before gnuplot runs. */
#ifndef HEAPMARK_OUTPUT_CHARTS_AXIS_H
#define HEAPMARK_OUTPUT_CHARTS_AXIS_H

#include <math.h>

#include "output/chart.h"

struct axis {
    double low, high;
    bool logarithmic;
};

#define AXIS_EMPTY(is_logarithmic) ((struct axis){NAN, NAN, is_logarithmic})

/* Stretches it to hold a value. Passes over NAN, and what a log axis cannot show. */
void axis_include(struct axis *axis, double value);

/* The same for a value and its interval, if it has one. A wild interval runs off the edge, and does
 * not squeeze everything else. */
void axis_include_interval(struct axis *axis, double value, double low, double high);

/* Moves both ends out to round numbers, clear of every value. */
void axis_round(struct axis *axis);

/* Where a value lies: 0 at the low end, 1 at the high. */
double axis_share(const struct axis *axis, double value);
double axis_value(const struct axis *axis, double share);

/* Sets NAME_low and NAME_high, and for a log axis the array NAME_ticks. */
void chart_set_axis(struct chart *chart, const char *name, const struct axis *axis);

#endif
