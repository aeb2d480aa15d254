#include "measure/statistics.h"

#include <math.h>
#include <stdlib.h>

#include "base/memory.h"

enum {
    MOST_FREEDOM = 200, /* beyond this, t is as good as normal */
    SWEEPS = 4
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

double median_of(double *values, size_t count)
{
    qsort(values, count, sizeof *values, ascending);
    return count ? (values[(count - 1) / 2] + values[count / 2]) / 2 : NAN;
}

static double mean_without_ends(double *values, size_t count, size_t cut)
{
    qsort(values, count, sizeof *values, ascending);
    return arithmetic_mean(values + cut, count - 2 * cut);
}

double midmean(double *values, size_t count)
{
    return mean_without_ends(values, count, count == 3 ? 1 : count / 4);
}

size_t trimmed_from(size_t count)
{
    /* Five values would leave three, and an interval more than half as wide again. */
    return count > 5 ? count / 5 : 0;
}

double trimmed_mean(double *values, size_t count)
{
    return mean_without_ends(values, count, trimmed_from(count));
}

/* Rounding down errs on the safe side. */
static unsigned whole_degrees(double freedom)
{
    return (unsigned)fmax(1, fmin(MOST_FREEDOM, freedom + 1e-6));
}

/* The finite series for whole degrees of freedom. */
double student_tail(double t, double freedom)
{
    unsigned degrees = whole_degrees(freedom), odd = degrees % 2;
    double angle = atan(fabs(t) / sqrt(degrees)), cosine = cos(angle);
    double term = odd ? cosine : 1, sum = 0;
    for (unsigned k = odd; k + 2 <= degrees; k += 2) {
        sum += term;
        term *= cosine * cosine * (k + 1) / (k + 2);
    }
    return fmax(0, 1 - (odd ? M_2_PI * (angle + sin(angle) * sum) : sin(angle) * sum));
}

double student_quantile(double tail, double freedom)
{
    double low = 0, high = M_PI_2;
    for (int step = 0; step < 40; step++) {
        double middle = (low + high) / 2;
        *(student_tail(tan(middle), freedom) > tail ? &low : &high) = middle;
    }
    return tan(high);
}

/* A ranking asks this for each of its many pairs. */
double student_95(double freedom)
{
    static _Thread_local double known[MOST_FREEDOM + 1];
    double *answer = &known[whole_degrees(freedom)];
    if (*answer == 0)
        *answer = student_quantile(0.05, freedom);
    return *answer;
}

double estimate_margin(struct estimate estimate)
{
    return fmax(estimate.high / estimate.value - 1, 1 - estimate.low / estimate.value);
}

/* Copies what is left of a row or column once `levels` are taken off, and says how many. */
static size_t remainders(const double *first, size_t stride, const double *levels, size_t count,
                         double *into)
{
    size_t found = 0;
    for (size_t i = 0; i < count; i++)
        if (!isnan(first[i * stride] - levels[i]))
            into[found++] = first[i * stride] - levels[i];
    return found;
}

void split_table(const double *values, size_t rows, size_t columns,
                 double (*centre)(double *values, size_t count), double *row_levels,
                 double *column_levels)
{
    static const double zero = 0;
    double *some = allocate(rows + columns, sizeof *some);
    for (size_t c = 0; c < columns; c++)
        column_levels[c] = 0;
    for (int sweep = 0;; sweep++) {
        for (size_t r = 0; r < rows; r++)
            row_levels[r] =
                centre(some, remainders(values + r * columns, 1, column_levels, columns, some));
        if (sweep == SWEEPS)
            break;
        size_t known = 0;
        for (size_t c = 0; c < columns; c++)
            column_levels[c] =
                median_of(some, remainders(values + c, columns, row_levels, rows, some));
        for (size_t c = 0; c < columns; c++)
            known += remainders(&column_levels[c], 1, &zero, 1, some + known);
        double shared = centre(some, known);
        for (size_t c = 0; c < columns; c++)
            column_levels[c] -= shared;
    }
    free(some);
}
