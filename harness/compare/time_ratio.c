#include "compare/time_ratio.h"

#include "base/text.h"
#include "results/speed.h"

struct time_ratio paired_ratio(const struct cell *new)
{
    return (struct time_ratio){
        {1 / new->speed_ratio, 1 / new->speed_ratio_high, 1 / new->speed_ratio_low}, 1};
}

bool is_set_against_glibc(const struct cell *cell)
{
    return text_equal(cell->ratio_base, "glibc") && !text_equal(cell->allocator, "glibc") &&
           measured(cell->speed_ratio);
}

static struct time_ratio by_way_of_glibc(const struct cell *old, const struct cell *new)
{
    struct speed speeds[] = {speed_of_cell(old), speed_of_cell(new)};
    struct ratio_mean mean = {0};
    add_speed_ratio(&mean, &speeds[0], &speeds[1]);
    speed_free(&speeds[0]);
    speed_free(&speeds[1]);
    struct log_ratio ratio = ratio_mean_finish(&mean);
    ratio.allowance = 0; /* it goes on the threshold here */
    return (struct time_ratio){log_ratio_estimate(ratio), BASE_DRIFT};
}

struct time_ratio stored_ratio(const struct cell *old, const struct cell *new)
{
    if (is_set_against_glibc(old) && is_set_against_glibc(new))
        return by_way_of_glibc(old, new);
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
