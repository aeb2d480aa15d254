#include "compare/time_ratio.h"

#include <stdlib.h>

#include "base/memory.h"

struct time_ratio paired_ratio(const double *old_seconds, const double *new_seconds, size_t pairs)
{
    double *ratios = allocate(pairs, sizeof *ratios);
    for (size_t i = 0; i < pairs; i++)
        ratios[i] = new_seconds[i] / old_seconds[i];
    struct time_ratio ratio = {estimate_median(ratios, pairs), .drift = 1};
    free(ratios);
    return ratio;
}

struct time_ratio unpaired_ratio(const struct cell *old, const struct cell *new)
{
    struct estimate estimate = {old->kops / new->kops, old->kops_low / new->kops_high,
                                old->kops_high / new->kops_low};
    double machine = old->floor_kops / new->floor_kops;
    if (!isfinite(estimate.low) || !isfinite(estimate.high))
        estimate.low = estimate.high = NAN;
    else if (machine > 1)
        estimate.low /= machine;
    else if (machine < 1)
        estimate.high /= machine;
    return (struct time_ratio){estimate, UNPAIRED_DRIFT};
}

enum change time_leaning(const struct time_ratio *ratio, double percent)
{
    double limit = 1 + percent / 100, low = ratio->estimate.low, high = ratio->estimate.high;
    if (low > limit * ratio->drift)
        return CHANGE_WORSE;
    if (high < 1 / (limit * ratio->drift))
        return CHANGE_BETTER;
    return low >= 1 / limit && high <= limit ? CHANGE_SAME : CHANGE_INCONCLUSIVE;
}

bool time_wants_more_pairs(const struct time_ratio *ratio, double percent)
{
    double median = ratio->estimate.median;
    return time_leaning(ratio, percent) == CHANGE_INCONCLUSIVE &&
           fmax(median, 1 / median) > 1 + percent / 100;
}

bool time_wants_second_run(const struct time_runs *runs, double percent)
{
    if (runs->count != 1)
        return false;
    enum change leaning = time_leaning(&runs->runs[0], percent);
    return leaning == CHANGE_WORSE || leaning == CHANGE_BETTER;
}

enum change time_change(const struct time_runs *runs, double percent)
{
    if (runs->count == 0)
        return CHANGE_UNMEASURED;
    if (time_wants_second_run(runs, percent))
        return CHANGE_INCONCLUSIVE;
    enum change first = time_leaning(&runs->runs[0], percent);
    return first == time_leaning(&runs->runs[runs->count - 1], percent) ? first
                                                                        : CHANGE_INCONCLUSIVE;
}
