#include "output/figures.h"

#include <stdio.h>
#include <stdlib.h>

const struct metric metric_util = {
    .name = "util",
    .title = "Utilisation: peak payload over peak heap",
    .axis_label = "peak payload over peak heap (%)",
    .figure = FIGURE(util),
    .bound_name = "ceiling",
    .bound = FIGURE(ceiling),
    .text = percent_text,
};

const struct metric metric_rss_util = {
    .name = "rss-util",
    .title = "Resident utilisation: peak payload over peak resident memory",
    .axis_label = "peak payload over peak resident memory (%)",
    .figure = FIGURE(rss_util),
    .text = percent_text,
};

const struct metric metric_speed = {
    .name = "speed",
    .title = "Speed: millions of operations a second",
    .axis_label = "millions of operations a second",
    .figure = FIGURE(kops),
    .bound_name = "floor",
    .bound = FIGURE(floor_kops),
    .text = mops_text,
};

const struct metric metric_speed_ratio = {
    .name = "speed-ratio",
    .title = "Speed over that of ",
    .figure = FIGURE(kops),
    .text = ratio_text,
};

const char mixed_heaps_caveat[] =
    "System libraries pay page faults that the simulated heap never does, so the two kinds are "
    "not like for like, and are ranked apart. libNAME is a built-in as a system library.";

const char drift_caveat[] =
    "Mops/s drift with the machine from run to run: compare speeds within one run.";

const char one_round_caveat[] =
    "Speeds come from one round and have no interval: take them as rough.";

struct number_text percent_text(double fraction)
{
    struct number_text out = {"-"};
    if (measured(fraction))
        snprintf(out.text, sizeof out.text, "%.1f%%", 100 * fraction);
    return out;
}

struct number_text rounded_text(double value)
{
    struct number_text out = {"-"};
    if (value >= 999.5 && value < 1e15)
        return count_text((uint64_t)llround(value));
    if (value >= 99.95 && value < 999.5)
        snprintf(out.text, sizeof out.text, "%.0f", value);
    else if (measured(value))
        snprintf(out.text, sizeof out.text, value == 0 ? "%.0f" : "%#.3g", value);
    return out;
}

struct number_text mops_text(double kops)
{
    return rounded_text(kops / 1000);
}

struct number_text with_interval(struct number_text text, double value, double low, double high)
{
    struct number_text out = text;
    if (value > 0 && measured(low) && measured(high)) {
        double side = 100 * fmax(fabs(value - low), fabs(high - value)) / value;
        if (side > 99)
            snprintf(out.text, sizeof out.text, "%.16s (noisy)", text.text);
        else
            snprintf(out.text, sizeof out.text, "%.16s ±%.4g%%", text.text,
                     fmax(0, ceil(side - 1e-6)) + 0.0);
    }
    return out;
}

struct number_text speed_text(double kops, double low, double high)
{
    return with_interval(mops_text(kops), kops, low, high);
}

/* Two places, or more to keep two digits of a small ratio. */
static int places_for(double ratio)
{
    return ratio >= 100 ? 0 : ratio >= 0.1 || !(ratio > 1e-9) ? 2 : 1 - (int)floor(log10(ratio));
}

struct number_text ratio_text(double ratio)
{
    struct number_text out = {"-"};
    if (measured(ratio))
        snprintf(out.text, sizeof out.text, ratio < 1e9 ? "%.*f" : "%.*g", places_for(ratio),
                 ratio);
    return out;
}

struct number_text speed_ratio_text(struct estimate ratio)
{
    return with_interval(ratio_text(ratio.value), ratio.value, ratio.low, ratio.high);
}

struct number_text interval_text(struct estimate ratio)
{
    struct number_text out = {"-"};
    double low = pow(10, places_for(ratio.low)), high = pow(10, places_for(ratio.high));
    if (measured(ratio.low) && measured(ratio.high))
        snprintf(out.text, sizeof out.text, "%.12s to %.12s",
                 ratio_text(floor(ratio.low * low + 1e-6) / low).text,
                 ratio_text(ceil(ratio.high * high - 1e-6) / high).text);
    return out;
}

struct number_text rank_text(const struct speed_ranking *ranking, size_t allocator)
{
    struct number_text out = {"-"};
    size_t sharing = 0;
    for (size_t i = 0; i < ranking->count; i++)
        sharing += ranking->rank[ranking->order[i]] == ranking->rank[allocator];
    if (sharing && ranking->count > 1)
        snprintf(out.text, sizeof out.text, "%u%s", ranking->rank[allocator],
                 sharing > 1 ? "=" : "");
    return out;
}

bool metric_shows_allocator(const struct metric *metric, const struct grid *grid, size_t allocator)
{
    return metric != &metric_util || !grid_is_system(grid, allocator);
}

bool metric_shows_workload(const struct metric *metric, const struct grid *grid, size_t workload)
{
    return metric != &metric_rss_util || measured(grid_highest(grid, workload, metric->figure));
}

const char *absence_text(const struct cell *cell)
{
    return !cell ? "not run" : cell->status == STATUS_OK ? "-" : status_name(cell->status);
}

static int by_value(const void *left, const void *right, void *context)
{
    const double *values = context;
    size_t a = *(const size_t *)left, b = *(const size_t *)right;
    if (measured(values[a]) != measured(values[b]))
        return measured(values[a]) ? -1 : 1;
    if (measured(values[a]) && values[a] != values[b])
        return values[a] > values[b] ? -1 : 1;
    return (a > b) - (a < b);
}

size_t *rank_by(const double *values, size_t count)
{
    size_t *order = allocate(count, sizeof *order);
    for (size_t i = 0; i < count; i++)
        order[i] = i;
    qsort_r(order, count, sizeof *order, by_value, (void *)values);
    return order;
}
