#include <stdlib.h>

#include "base/number.h"
#include "measure/statistics.h"
#include "results/grid.h"
#include "results/speed.h"

enum {
    MOST_NAMED = 40,
    MOST_PARTIAL_MEANS = 4
};

#define BEST_OF_ALL ((size_t)-1)

/* NAN if the figure is missing on any workload of the mean. */
static double mean_over(const struct grid *grid, const bool *over, size_t allocator, size_t figure,
                        bool geometric)
{
    double *values = allocate(grid->workloads.count, sizeof *values);
    size_t count = 0;
    for (size_t w = 0; w < grid->workloads.count; w++)
        if (over[w])
            values[count++] = allocator == BEST_OF_ALL ? grid_highest(grid, w, figure)
                                                       : grid_figure(grid, allocator, w, figure);
    double mean = geometric ? geometric_mean(values, count) : arithmetic_mean(values, count);
    free(values);
    return mean;
}

static size_t choose_workloads(const struct grid *grid, size_t figure, const bool *within,
                               bool *over)
{
    bool anyone = false;
    for (size_t w = 0; w < grid->workloads.count; w++)
        over[w] = grid->counted[w] && within[w];
    for (size_t a = 0; a < grid->allocators.count; a++) {
        if (!grid->compared[a] || !grid_allocator_has(grid, a, figure))
            continue;
        anyone = true;
        for (size_t w = 0; w < grid->workloads.count; w++)
            over[w] = over[w] && measured(grid_figure(grid, a, w, figure));
    }
    size_t count = 0;
    for (size_t w = 0; w < grid->workloads.count; w++)
        count += over[w] = over[w] && anyone;
    return count;
}

static void set_interval(const struct grid *grid, struct means *means, size_t allocator)
{
    struct ratio_mean mean = {0};
    for (size_t w = 0; w < grid->workloads.count; w++) {
        if (!means->over[w])
            continue;
        struct speed speed = speed_of_cell(grid_cell(grid, allocator, w));
        add_speed(&mean, &speed);
        speed_free(&speed);
    }
    struct estimate estimate = log_ratio_estimate(ratio_mean_finish(&mean));
    means->low[allocator] = estimate.low;
    means->high[allocator] = estimate.high;
}

struct means means_of(const struct grid *grid, size_t figure)
{
    return means_within(grid, figure, grid->counted);
}

struct means means_within(const struct grid *grid, size_t figure, const bool *within)
{
    size_t allocators = grid->allocators.count;
    bool speed = figure == FIGURE(kops);
    struct means means = {.of = allocate(allocators, sizeof *means.of),
                          .low = allocate(allocators, sizeof *means.low),
                          .high = allocate(allocators, sizeof *means.high),
                          .over = allocate(grid->workloads.count, sizeof *means.over),
                          .bound = NAN};
    means.count = choose_workloads(grid, figure, within, means.over);
    for (size_t a = 0; a < allocators; a++) {
        means.of[a] = means.low[a] = means.high[a] = NAN;
        if (grid->compared[a])
            means.of[a] = mean_over(grid, means.over, a, figure, speed);
        if (speed && measured(means.of[a]))
            set_interval(grid, &means, a);
    }
    if (speed || figure == FIGURE(util))
        means.bound = mean_over(grid, means.over, BEST_OF_ALL,
                                speed ? FIGURE(floor_kops) : FIGURE(ceiling), speed);
    return means;
}

void means_free(struct means *means)
{
    free(means->of);
    free(means->low);
    free(means->high);
    free(means->over);
    *means = (struct means){0};
}

/* Names those of `names` that are in `among`, if it is given, but not in `kept`. */
static void name_left_out(struct strings *sentences, const char *opening,
                          const struct strings *names, const bool *among, const bool *kept)
{
    struct strings left = {0};
    for (size_t i = 0; i < names->count; i++)
        if ((!among || among[i]) && !kept[i])
            strings_add(&left, names->items[i]);
    char *list = name_list(&left, MOST_NAMED);
    if (left.count)
        strings_add_format(sentences, "%s: %s.", opening, list);
    free(list);
    strings_free(&left);
}

/* "70.1%, against 80.0% for tlsf": the first compared allocator that has the figure. Or NULL. */
static char *partial_mean(const struct grid *grid, const bool *over, size_t allocator,
                          size_t figure)
{
    bool speed = figure == FIGURE(kops);
    double own = mean_over(grid, over, allocator, figure, speed);
    for (size_t a = 0; measured(own) && a < grid->allocators.count; a++) {
        double other = grid->compared[a] ? mean_over(grid, over, a, figure, speed) : NAN;
        const char *name = grid->allocators.items[a];
        if (measured(other) && speed)
            return text_format("mean speed is %.2g times that of %s", own / other, name);
        if (measured(other))
            return text_format("mean util is %.1f%%, against %.1f%% for %s", 100 * own, 100 * other,
                               name);
    }
    return NULL;
}

/* For one that is sound, but was too slow or too large for a few workloads. */
static void add_partial_means(const struct grid *grid, size_t allocator, struct strings *sentences)
{
    bool *over = allocate(grid->workloads.count, sizeof *over);
    size_t count = 0, all = 0;
    for (size_t w = 0; w < grid->workloads.count; w++) {
        const struct cell *cell = grid_cell(grid, allocator, w);
        count += over[w] = grid->counted[w] && cell && cell->status == STATUS_OK;
        all += grid->counted[w];
    }
    static const size_t figures[] = {FIGURE(util), FIGURE(kops)};
    struct strings parts = {0};
    for (size_t i = 0; 2 * count >= all && i < COUNT_OF(figures); i++) {
        char *part = partial_mean(grid, over, allocator, figures[i]);
        if (part)
            strings_take(&parts, part);
    }
    char *text = strings_join(&parts, ", and its ");
    if (parts.count > 0)
        strings_add_format(sentences, "On the %zu of %zu workloads that %s finished, its %s.",
                           count, all, grid->allocators.items[allocator], text);
    free(text);
    strings_free(&parts);
    free(over);
}

void grid_explain_apart(const struct grid *grid, struct strings *sentences)
{
    size_t count = 0;
    bool threaded = false;
    for (size_t w = 0; w < grid->workloads.count; w++) {
        count += grid->apart[w];
        threaded |= grid->apart[w] && grid->threaded[w];
    }
    char *sentence = text_format("The means leave out %zu workload%s %s.", count, plural(count),
                                 threaded ? "with threads" : "that ran serially");
    if (count > 0)
        strings_enter(sentences, sentence);
    free(sentence);
}

void grid_explain_means(const struct grid *grid, struct strings *sentences)
{
    static const struct {
        size_t figure;
        const char *opening;
    } partial[] = {
        {FIGURE(util), "Left out of mean util, which they lack"},
        {FIGURE(rss_util), "Left out of mean rss_util, which needs 1 MiB of payload"},
        {FIGURE(kops), "Left out of mean speed, as not every allocator was timed on them"},
    };
    bool *eligible = allocate(grid->workloads.count, sizeof *eligible);
    for (size_t w = 0; w < grid->workloads.count; w++)
        eligible[w] = !grid->apart[w];
    grid_explain_apart(grid, sentences);
    name_left_out(sentences, "Left out of the means, as not every allocator finished them",
                  &grid->workloads, eligible, grid->counted);
    free(eligible);
    name_left_out(sentences, "No means for those that did not finish every workload",
                  &grid->allocators, NULL, grid->compared);
    size_t most = sentences->count + MOST_PARTIAL_MEANS;
    for (size_t a = 0; a < grid->allocators.count && sentences->count < most; a++)
        if (!grid->compared[a] && !grid_is_faulty(grid, a))
            add_partial_means(grid, a, sentences);
    for (size_t i = 0; i < COUNT_OF(partial); i++) {
        struct means means = means_of(grid, partial[i].figure);
        if (grid_has(grid, partial[i].figure))
            name_left_out(sentences, partial[i].opening, &grid->workloads, grid->counted,
                          means.over);
        means_free(&means);
    }
}
