/* The findings of a class: how many are valid, and how their figures are spread. */
#include <stdlib.h>

#include "output/figures.h"
#include "output/report/findings.h"
#include "results/distribution.h"

enum {
    NAMED_AT_EACH_END = 3
};

static bool failed(const struct cell *cell)
{
    return cell && cell->status != STATUS_OK && cell->status != STATUS_UNSUPPORTED;
}

/* Its worst failure. Lacking a feature is none, unless it could run nothing. */
static enum status verdict_of(const struct grid *grid, size_t a)
{
    enum status worst = STATUS_OK;
    bool any = false;
    for (size_t w = 0; w < grid->workloads.count; w++) {
        const struct cell *cell = grid_cell(grid, a, w);
        any |= cell && cell->status == STATUS_OK;
        if (failed(cell) && !status_is_fault(worst))
            worst = cell->status;
    }
    return worst == STATUS_OK && !any ? STATUS_UNSUPPORTED : worst;
}

static void put_most_failed(FILE *out, const struct grid *grid, enum heap heap)
{
    size_t most = 0;
    struct strings names = {0};
    for (size_t w = 0; w < grid->workloads.count; w++) {
        size_t count = 0;
        for (size_t a = 0; a < grid->allocators.count; a++)
            count += heap_of(grid, a) == heap && failed(grid_cell(grid, a, w));
        if (count > most)
            strings_free(&names);
        most = count > most ? count : most;
        if (count == most)
            strings_add(&names, grid->workloads.items[w]);
    }
    if (most > 1 && names.count < grid->workloads.count) {
        fprintf(out, " The most failures, %zu, were on %s", most,
                names.count > 1 ? "each of " : "");
        put_names(out, &names);
        fputc('.', out);
    }
    strings_free(&names);
}

void put_class_validity(FILE *out, const struct grid *grid)
{
    enum heap heap = class_heap(grid);
    size_t counts[STATUS_COUNT] = {0}, all = 0;
    struct strings causes = {0}, others = {0};
    for (size_t a = 0; a < grid->allocators.count; a++) {
        enum status verdict = verdict_of(grid, a);
        if (heap_of(grid, a) == heap) {
            counts[verdict]++;
            all++;
        } else {
            strings_add_format(&others, verdict == STATUS_OK ? "%s" : "%s (%s)",
                               grid->allocators.items[a], status_name(verdict));
        }
    }
    fprintf(out, "%zu of %zu valid.", counts[STATUS_OK], all);
    for (enum status status = STATUS_OK + 1; status < STATUS_COUNT; status++)
        if (counts[status])
            strings_add_format(&causes, "%s (%zu)", status_name(status), counts[status]);
    if (causes.count) {
        fprintf(out, " %s their worst failure: ", counts[STATUS_OK] ? "The rest, by" : "By");
        put_names(out, &causes);
        fputc('.', out);
    }
    put_most_failed(out, grid, heap);
    if (others.count) {
        fputs(" Not counted, being on another kind of heap: ", out);
        put_names(out, &others);
        fputc('.', out);
    }
}

static void put_end(FILE *out, const struct grid *grid, const struct metric *metric,
                    const struct distribution *spread, const double *values, bool top)
{
    struct strings names = {0};
    size_t last = spread->count - 1, tied = 0;
    double edge = NAN;
    for (size_t i = 0; i < spread->count; i++) {
        size_t a = spread->order[top ? i : last - i];
        if (i < NAMED_AT_EACH_END) {
            strings_add_format(&names, "%s (%s)", grid->allocators.items[a],
                               metric->text(values[a]).text);
            edge = values[a];
        } else {
            tied += values[a] == edge;
        }
    }
    if (tied)
        strings_add_format(&names, "%zu more with that figure", tied);
    fputs(top ? " Highest: " : " Lowest: ", out);
    put_names(out, &names);
    fputc('.', out);
}

void put_class_spread(FILE *out, const struct grid *grid, const struct metric *metric,
                      const char *label)
{
    bool speed = metric == &metric_speed;
    struct means means = means_of(grid, metric->figure);
    struct distribution spread = distribution_of(grid, means.of);
    if (spread.count) {
        fprintf(out, "Mean %s of %zu allocator%s, over %zu workload%s",
                speed                    ? "speed"
                : metric == &metric_util ? "utilisation"
                                         : "resident utilisation",
                spread.count, plural(spread.count), means.count, plural(means.count));
        if (label)
            fprintf(out, " on %s", label);
        fprintf(out, ": median %s%s, with the middle half from %s to %s.",
                metric->text(spread.median).text, speed ? " million operations a second" : "",
                metric->text(spread.lower_quartile).text, metric->text(spread.upper_quartile).text);
    }
    if (spread.highest > spread.lowest) {
        put_end(out, grid, metric, &spread, means.of, true);
        put_end(out, grid, metric, &spread, means.of, false);
    }
    if (spread.count && speed)
        fputs(grid_has(grid, FIGURE(kops_low))
                  ? " Noise may reorder close speeds; the table of means ranks them."
                  : " These are from one round, and rough.",
              out);
    if (spread.count && metric == &metric_util && measured(means.bound))
        fprintf(out, " The ceiling is %s.", percent_text(means.bound).text);
    distribution_free(&spread);
    means_free(&means);
}
