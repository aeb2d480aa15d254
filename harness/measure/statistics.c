#include "measure/statistics.h"

#include <math.h>
#include <stdlib.h>

enum {
    FEWEST_FOR_RANKS = 6
};

double arithmetic_mean(const double *values, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += values[i];
    return count ? sum / (double)count : NAN;
}

double geometric_mean(const double *values, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += log(values[i]);
    return count ? exp(sum / (double)count) : NAN;
}

static int ascending(const void *a, const void *b)
{
    double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

/* The largest k with P(Binomial(count, 1/2) <= k) <= 2.5%: so many values may be dropped from
 * each end. */
static size_t values_to_drop(size_t count)
{
    double n = (double)count, log_term = -n * M_LN2, tail = exp(log_term);
    for (size_t k = 0;; k++) {
        log_term += log((n - (double)k) / ((double)k + 1));
        tail += exp(log_term);
        if (tail > 0.025)
            return k;
    }
}

static void student_interval(const double *sorted, size_t count, struct estimate *estimate)
{
    static const double t_975[FEWEST_FOR_RANKS] = {[2] = 12.706, 4.303, 3.182, 2.776};
    double centre = geometric_mean(sorted, count), squares = 0;
    for (size_t i = 0; i < count; i++)
        squares += pow(log(sorted[i] / centre), 2);
    double factor = exp(t_975[count] * sqrt(squares / (double)(count * (count - 1))));
    estimate->low = fmin(centre / factor, sorted[0]);
    estimate->high = fmax(centre * factor, sorted[count - 1]);
}

double median_of(double *values, size_t count)
{
    qsort(values, count, sizeof *values, ascending);
    return count ? (values[(count - 1) / 2] + values[count / 2]) / 2 : NAN;
}

struct estimate estimate_median(double *values, size_t count)
{
    struct estimate estimate = {median_of(values, count), NAN, NAN};
    if (count >= FEWEST_FOR_RANKS) {
        size_t drop = values_to_drop(count);
        estimate.low = values[drop];
        estimate.high = values[count - 1 - drop];
    } else if (count > 1) {
        student_interval(values, count, &estimate);
    }
    return estimate;
}
