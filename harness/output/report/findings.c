#include "output/report/findings.h"

#include <stdlib.h>
#include <string.h>

#include "output/figures.h"
#include "results/tradeoff.h"

enum {
    MOST_NAMED = 8
};

/* The allocators that have a mean, best first; faulty ones only if there are no others. */
struct ranking {
    const struct grid *grid;
    struct means means;
    size_t *order, count;
};

static struct ranking ranking_of(const struct grid *grid, size_t figure)
{
    struct ranking ranking = {.grid = grid, .means = means_of(grid, figure)};
    bool any_sound = false;
    for (size_t a = 0; a < grid->allocators.count; a++)
        any_sound |= measured(ranking.means.of[a]) && !grid_is_faulty(grid, a);
    for (size_t a = 0; any_sound && a < grid->allocators.count; a++)
        if (grid_is_faulty(grid, a))
            ranking.means.of[a] = NAN;
    ranking.order = rank_by(ranking.means.of, grid->allocators.count);
    for (size_t a = 0; a < grid->allocators.count; a++)
        ranking.count += measured(ranking.means.of[a]);
    return ranking;
}

static void ranking_free(struct ranking *ranking)
{
    means_free(&ranking->means);
    free(ranking->order);
}

static const char *name_at(const struct ranking *ranking, size_t place)
{
    return ranking->grid->allocators.items[ranking->order[place]];
}

static double mean_at(const struct ranking *ranking, size_t place)
{
    return ranking->means.of[ranking->order[place]];
}

/* Empties `names`. */
static void put_names(FILE *out, struct strings *names)
{
    char *list = name_list(names, MOST_NAMED);
    fputs(list, out);
    free(list);
    strings_free(names);
}

static void put_extent(FILE *out, const struct ranking *ranking)
{
    size_t w = 0;
    while (!ranking->means.over[w])
        w++;
    if (ranking->means.count == 1)
        fprintf(out, "on %s", ranking->grid->workloads.items[w]);
    else
        fprintf(out, "as a mean over %zu workloads", ranking->means.count);
}

static void put_tightest(FILE *out, const struct ranking *ranking, const char *opening,
                         const char *figure)
{
    struct strings best = {0};
    size_t next = 0, last = ranking->count - 1;
    for (; next <= last && mean_at(ranking, 0) - mean_at(ranking, next) < 1e-9; next++)
        strings_add(&best, name_at(ranking, next));
    fprintf(out, "%s: ", last ? opening : "Memory");
    put_names(out, &best);
    fprintf(out, ", with a %s of %s ", figure, percent_text(mean_at(ranking, 0)).text);
    put_extent(out, ranking);
    if (measured(ranking->means.bound))
        fprintf(out, ", against a ceiling of %s", percent_text(ranking->means.bound).text);
    fputc('.', out);
    if (next <= last)
        fprintf(out, " Next is %s, at %s", name_at(ranking, next),
                percent_text(mean_at(ranking, next)).text);
    if (next < last)
        fprintf(out, "; last is %s, at %s", name_at(ranking, last),
                percent_text(mean_at(ranking, last)).text);
    fputs(next <= last ? "." : "", out);
}

static void find_space(FILE *out, const struct grid *grid, size_t figure)
{
    struct ranking ranking = ranking_of(grid, figure);
    if (ranking.count && figure == FIGURE(util))
        put_tightest(out, &ranking,
                     grid_mixes_heaps(grid) ? "Tightest on the simulated heap" : "Tightest",
                     "utilisation");
    else if (ranking.count)
        put_tightest(out, &ranking, "Least resident memory", "resident utilisation");
    ranking_free(&ranking);
}

static bool has_interval(const struct ranking *speeds, size_t place)
{
    size_t a = speeds->order[place];
    return measured(speeds->means.low[a]) && measured(speeds->means.high[a]);
}

static bool within_noise(const struct ranking *speeds, size_t faster, size_t slower)
{
    return speeds->means.low[speeds->order[faster]] <= speeds->means.high[speeds->order[slower]];
}

static void put_fastest(FILE *out, const struct ranking *speeds, const char *label)
{
    size_t last = speeds->count - 1, best = speeds->order[0];
    fprintf(out, "%s%s%s: %s, at %s million operations a second ", last ? "Fastest" : "Speed",
            label ? " on " : "", label ? label : "", name_at(speeds, 0),
            mops_text(mean_at(speeds, 0)).text);
    if (has_interval(speeds, 0))
        fprintf(out, "(%s to %s) ", mops_text(speeds->means.low[best]).text,
                mops_text(speeds->means.high[best]).text);
    put_extent(out, speeds);
    fputc('.', out);
    if (last == 0)
        return;
    fprintf(out, " Next is %s, at %s%s", name_at(speeds, 1), mops_text(mean_at(speeds, 1)).text,
            within_noise(speeds, 0, 1) ? ", which is within noise of it" : "");
    if (last > 1)
        fprintf(out, "; last is %s, at %s", name_at(speeds, last),
                mops_text(mean_at(speeds, last)).text);
    fputc('.', out);
}

/* Overlap does not carry from one pair to the next, so each pair is named. */
static void put_noise(FILE *out, const struct ranking *speeds)
{
    struct strings pairs = {0}, rough = {0};
    size_t more = 0;
    for (size_t i = 0; i < speeds->count; i++) {
        if (!has_interval(speeds, i))
            strings_add(&rough, name_at(speeds, i));
        for (size_t j = i + 1; j < speeds->count; j++) {
            if (within_noise(speeds, i, j) && pairs.count == MOST_NAMED)
                more++;
            else if (within_noise(speeds, i, j))
                strings_add_format(&pairs, "%s and %s", name_at(speeds, i), name_at(speeds, j));
        }
    }
    char *list = strings_join(&pairs, "; ");
    fputs("Within noise: ", out);
    if (pairs.count) {
        fprintf(out, "the 95%% intervals of mean speed overlap for %s", list);
        fprintf(out, more ? "; and %zu more pair%s." : ".", more, plural(more));
    } else if (rough.count == 0) {
        fputs("none. No two 95% intervals of mean speed overlap.", out);
    }
    if (rough.count == speeds->count) {
        fputs("not known, as the speeds have no intervals. A run without --quick gives them.", out);
    } else if (rough.count) {
        fputs(pairs.count ? " Not known, for want of an interval, for "
                          : "not known, for want of an interval, for ",
              out);
        put_names(out, &rough);
        fputc('.', out);
    }
    free(list);
    strings_free(&pairs);
    strings_free(&rough);
}

static void find_front(FILE *out, const struct grid *grid)
{
    struct tradeoff tradeoff = tradeoff_of(grid, FIGURE(util));
    struct strings front = {0};
    for (size_t i = 0; i < tradeoff.count && tradeoff.points[i].on_front; i++)
        strings_add(&front, grid->allocators.items[tradeoff.points[i].allocator]);
    if (tradeoff.count > 1) {
        fputs(front.count == 1
                  ? "Pareto front of utilisation and speed: "
                  : "Pareto front of utilisation and speed, from tightest to fastest: ",
              out);
        put_names(out, &front);
        fputs(grid_mixes_heaps(grid) ? ". Nothing on the simulated heap" : ". Nothing here", out);
        fputs(" has better means in both.", out);
    }
    strings_free(&front);
    tradeoff_free(&tradeoff);
}

static void find_failures(FILE *out, const struct grid *grid)
{
    struct strings failing = {0};
    size_t run = 0, failed = 0, unsupported = 0;
    bool any_faulty = false;
    for (size_t a = 0; a < grid->allocators.count; a++) {
        size_t own = 0;
        any_faulty |= grid_is_faulty(grid, a);
        for (size_t w = 0; w < grid->workloads.count; w++) {
            const struct cell *cell = grid_cell(grid, a, w);
            run += cell != NULL;
            unsupported += cell && cell->status == STATUS_UNSUPPORTED;
            own += cell && cell->status != STATUS_OK && cell->status != STATUS_UNSUPPORTED;
        }
        if (own)
            strings_add_format(&failing, "%s (%zu)", grid->allocators.items[a], own);
        failed += own;
    }
    if (failed) {
        fprintf(out, "Failed: %zu of %zu run%s, by ", failed, run, plural(run));
        put_names(out, &failing);
        fputs(any_faulty ? ". One that was invalid or crashed is not ranked beside sound ones."
                         : ".",
              out);
    } else if (run) {
        fprintf(out, "Correctness: %zu of %zu run%s passed every check.", run - unsupported, run,
                plural(run));
    }
    if (unsupported)
        fprintf(out, " Unsupported, for want of a feature: %zu.", unsupported);
}

static void find_speeds(FILE *out, const struct machine_cells *machine)
{
    struct ranking speeds = ranking_of(&machine->grid, FIGURE(kops));
    if (speeds.count)
        put_fastest(out, &speeds, machine->label);
    fputc('\0', out);
    if (speeds.count > 1)
        put_noise(out, &speeds);
    fputc('\0', out);
    find_front(out, &machine->grid);
    fputc('\0', out);
    ranking_free(&speeds);
}

/* Each finder writes one finding or nothing, and a 0 follows it. */
void findings_add(struct strings *findings, const struct collection *collection)
{
    char *text = NULL;
    size_t size = 0;
    FILE *out = must(open_memstream(&text, &size));
    find_failures(out, &collection->grid);
    fputc('\0', out);
    find_space(out, &collection->grid, FIGURE(util));
    fputc('\0', out);
    find_space(out, &collection->grid, FIGURE(rss_util));
    fputc('\0', out);
    for (size_t m = 0; m < collection->machine_count; m++)
        find_speeds(out, &collection->machines[m]);
    for (size_t i = 0; i < 2 * collection->program_set_count; i++) {
        put_program_finding(out, &collection->programs[i / 2], i % 2 == 0);
        fputc('\0', out);
    }
    fclose(out);
    for (const char *at = text; at < text + size; at += strlen(at) + 1)
        if (*at)
            strings_add(findings, at);
    free(text);
}
