/* Summaries of samples. Nothing here reads a clock. */
#ifndef HEAPMARK_MEASURE_STATISTICS_H
#define HEAPMARK_MEASURE_STATISTICS_H

#include <stddef.h>

/* Each is NAN for no values. */
double arithmetic_mean(const double *values, size_t count);
double geometric_mean(const double *values, size_t count);
double median_of(double *values, size_t count); /* sorts them */

/* The mean without the lowest and the highest quarter, or the middle of three. Sorts the values. */
double midmean(double *values, size_t count);

/* The mean without the lowest and the highest fifth. Sorts the values. */
double trimmed_mean(double *values, size_t count);

/* How many values trimmed_mean drops at each end. */
size_t trimmed_from(size_t count);

/* The chance that Student's t lies further from 0 than `t`, and the t that has a given chance. */
double student_tail(double t, double freedom);
double student_quantile(double tail, double freedom);
double student_95(double freedom); /* for a tail of 5% */

/* A figure and its 95% interval, whose ends are NAN if there is none. */
struct estimate {
    double value, low, high;
};

/* The interval's longer side as a share of the value: 0.02 for ±2%. */
double estimate_margin(struct estimate estimate);

/* Takes a table apart as value = row's level + column's level + noise (Tukey's median polish), so
 * that what a column's values share is kept out of the differences between rows. A gap is NAN, as
 * is the level of a row or column with no values. The columns' levels centre on 0. `centre` sums up
 * a row: median_of or trimmed_mean. */
void split_table(const double *values, size_t rows, size_t columns,
                 double (*centre)(double *values, size_t count), double *row_levels,
                 double *column_levels);

#endif
