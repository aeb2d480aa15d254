#include "output/charts/axis.h"

#include <stdlib.h>

enum {
    MOST_TICKS = 8
};

void axis_include(struct axis *axis, double value)
{
    if (!isfinite(value) || (axis->logarithmic && value <= 0))
        return;
    axis->low = fmin(axis->low, value);
    axis->high = fmax(axis->high, value);
}

void axis_include_interval(struct axis *axis, double value, double low, double high)
{
    axis_include(axis, value);
    axis_include(axis, isnan(low) ? NAN : fmax(low, value / 3));
    axis_include(axis, isnan(high) ? NAN : fmin(high, value * 3));
}

/* The series ... 0.5, 1, 2, 5, 10 ..., where 1 is number 0. */
static double round_number(int n)
{
    static const double digits[] = {1, 2, 5};
    int power = (int)floor(n / 3.0);
    return digits[n - 3 * power] * pow(10, power);
}

static int last_round_below(double value)
{
    int n = 3 * (int)floor(log10(value)) + 3;
    while (round_number(n) > value * (1 + 1e-9))
        n--;
    return n;
}

void axis_round(struct axis *axis)
{
    if (isnan(axis->low))
        axis->low = axis->high = 1;
    if (axis->logarithmic) {
        axis->low = round_number(last_round_below(axis->low / 1.1));
        axis->high = round_number(last_round_below(axis->high * 1.1) + 1);
        return;
    }
    double span = fmax(axis->high - axis->low, fmax(axis->high / 10, 1e-6));
    double step = round_number(last_round_below(span / 4));
    axis->low = fmax(0, step * floor(axis->low / step - 0.25));
    axis->high = step * ceil(axis->high / step + 0.25);
}

double axis_share(const struct axis *axis, double value)
{
    return axis->logarithmic ? log(value / axis->low) / log(axis->high / axis->low)
                             : (value - axis->low) / (axis->high - axis->low);
}

double axis_value(const struct axis *axis, double share)
{
    return axis->logarithmic ? axis->low * pow(axis->high / axis->low, share)
                             : axis->low + share * (axis->high - axis->low);
}

static void set_ticks(struct chart *chart, const char *name, const struct axis *axis)
{
    int first = last_round_below(axis->low), last = last_round_below(axis->high);
    int stride = last - first < MOST_TICKS ? 1 : 3 * (1 + (last - first) / (3 * MOST_TICKS));
    double ticks[MOST_TICKS + 1];
    size_t count = 0;
    for (int n = first; n <= last && count < COUNT_OF(ticks); n++)
        if (n % stride == 0)
            ticks[count++] = round_number(n);
    char *variable = text_format("%s_ticks", name);
    chart_set_numbers(chart, variable, ticks, count);
    free(variable);
}

void chart_set_axis(struct chart *chart, const char *name, const struct axis *axis)
{
    char *low = text_format("%s_low", name), *high = text_format("%s_high", name);
    chart_set_number(chart, low, axis->low);
    chart_set_number(chart, high, axis->high);
    if (axis->logarithmic)
        set_ticks(chart, name, axis);
    free(high);
    free(low);
}
