#include "output/report/findings.h"

#include <stdlib.h>
#include <string.h>

#include "output/figures.h"
#include "results/distribution.h"
#include "results/tradeoff.h"

enum {
    MOST_NAMED = 8
};

void put_names(FILE *out, struct strings *names)
{
    char *list = name_list(names, MOST_NAMED);
    fputs(list, out);
    free(list);
    strings_free(names);
}

/* "Fastest system library": the heap is named only where there are two. */
static void put_opening(FILE *out, const char *opening, const struct grid *grid, enum heap heap)
{
    fputs(opening, out);
    if (grid_mixes_heaps(grid))
        fputs(heap == HEAP_SYSTEM ? " among system libraries" : " on the simulated heap", out);
}

static void put_extent(FILE *out, const struct grid *grid, const struct means *means)
{
    size_t w = 0;
    while (!means->over[w])
        w++;
    if (means->count == 1)
        fprintf(out, ", on %s: ", grid->workloads.items[w]);
    else
        fprintf(out, ", over %zu workloads: ", means->count);
}

/* `order` has the `count` rivals, tightest first. */
static void put_tightest(FILE *out, const struct grid *grid, size_t figure,
                         const struct means *means, const size_t *order, size_t count)
{
    const double *of = means->of;
    struct strings best = {0};
    size_t next = 0;
    for (; next < count && !clearly_tighter(figure, of[order[0]], of[order[next]]); next++)
        strings_add_format(&best, "%s (%s)", grid->allocators.items[order[next]],
                           percent_text(of[order[next]]).text);
    put_names(out, &best);
    fputs(next > 1 ? ", too close to tell apart." : ".", out);
    if (next < count)
        fprintf(out, " Next is %s (%s).", grid->allocators.items[order[next]],
                percent_text(of[order[next]]).text);
    if (measured(means->bound))
        fprintf(out, " The ceiling is %s.", percent_text(means->bound).text);
}

static void find_space(FILE *out, const struct grid *grid, size_t figure, enum heap heap)
{
    struct means means = means_of(grid, figure);
    double *rivals = rivals_values(grid, heap, means.of);
    size_t *order = rank_by(rivals, grid->allocators.count), count = 0;
    while (count < grid->allocators.count && measured(rivals[order[count]]))
        count++;
    if (count) {
        bool differ = clearly_tighter(figure, rivals[order[0]], rivals[order[count - 1]]);
        put_opening(out, differ ? "Tightest" : "Memory", grid, heap);
        fputs(figure == FIGURE(util) ? ", by utilisation" : ", by resident utilisation", out);
        put_extent(out, grid, &means);
        put_tightest(out, grid, figure, &means, order, count);
    }
    fputc('\0', out);
    free(order);
    free(rivals);
    means_free(&means);
}

/* The first in the order that `a` is surely faster than; or `a`. */
static size_t first_behind(const struct speed_ranking *ranking, size_t a)
{
    for (size_t i = 0; i < ranking->count; i++)
        if (ranking_is_faster(ranking, a, ranking->order[i]))
            return ranking->order[i];
    return a;
}

static void put_lead(FILE *out, const struct speed_ranking *ranking, const struct strings *names,
                     size_t a, size_t b)
{
    struct estimate ratio = ranking_ratio(ranking, a, b);
    fprintf(out, "%s times as fast as %s (95%% interval %s)", ratio_text(ratio.value).text,
            names->items[b], interval_text(ratio).text);
}

void put_fastest(FILE *out, const struct speed_ranking *ranking, const struct strings *names,
                 size_t base)
{
    struct strings leaders = {0};
    size_t top = ranking->order[0];
    for (size_t i = ranking->count; i-- > 0;)
        if (ranking_leads(ranking, ranking->order[i]) &&
            first_behind(ranking, ranking->order[i]) != ranking->order[i])
            top = ranking->order[i];
    for (size_t i = 0; i < ranking->count; i++)
        if (ranking_leads(ranking, ranking->order[i]))
            strings_add(&leaders, names->items[ranking->order[i]]);
    bool alone = leaders.count == 1;
    size_t next = first_behind(ranking, top), last = ranking->order[ranking->count - 1];
    put_names(out, &leaders);
    if (next == top) {
        fprintf(out, " cannot be told apart: %s has %s times the speed of %s (95%% interval).",
                names->items[top], interval_text(ranking_ratio(ranking, top, last)).text,
                names->items[last]);
        if (ranking_ratio(ranking, top, last).low > 1)
            fputs(ranking->count > 2 ? " Among so many pairs, that is too slight to rank by."
                                     : " That is too slight to rank by.",
                  out);
        return;
    }
    fprintf(out, alone ? ", " : ", which cannot be told apart. %s is ", names->items[top]);
    put_lead(out, ranking, names, top, next);
    if (base < names->count && base != next && ranking_is_faster(ranking, top, base)) {
        fputs(" and ", out);
        put_lead(out, ranking, names, top, base);
    }
    fputc('.', out);
}

static void find_speed(FILE *out, const struct machine_cells *machine, const struct means *speeds,
                       const struct standings *standings, enum heap heap)
{
    const struct grid *grid = &machine->grid;
    const struct speed_ranking *ranking = &standings->of[heap];
    double *rivals = rivals_values(grid, heap, speeds->of);
    struct strings rough = {0};
    for (size_t a = 0; a < grid->allocators.count; a++)
        if (measured(rivals[a]) && !ranking->rank[a])
            strings_add(&rough, grid->allocators.items[a]);
    free(rivals);
    if (ranking->count + rough.count == 0)
        return;
    put_opening(out, ranking_tells_apart(ranking) ? "Fastest" : "Speed", grid, heap);
    if (machine->label)
        fprintf(out, " on %s", machine->label);
    put_extent(out, grid, speeds);
    if (ranking->count > 1)
        put_fastest(out, ranking, &grid->allocators, standings->base);
    else if (ranking->count == 1)
        fprintf(out, "%s ran at %s million operations a second, with no rival to rank it against.",
                grid->allocators.items[ranking->order[0]],
                mops_text(speeds->of[ranking->order[0]]).text);
    else
        fputs("not ranked, as one round gives no interval. A run without --quick does.", out);
    if (ranking->count && rough.count) {
        fputs(" Not ranked, for want of an interval: ", out);
        put_names(out, &rough);
        fputc('.', out);
    }
    strings_free(&rough);
}

static void find_speeds(FILE *out, const struct collection *collection, enum heap heap)
{
    for (size_t m = 0; m < collection->machine_count; m++) {
        const struct grid *grid = &collection->machines[m].grid;
        struct means speeds = means_of(grid, FIGURE(kops));
        struct standings standings = standings_of(grid, &speeds, grid_base(grid));
        find_speed(out, &collection->machines[m], &speeds, &standings, heap);
        fputc('\0', out);
        standings_free(&standings);
        means_free(&speeds);
    }
}

static void find_front(FILE *out, const struct machine_cells *machine)
{
    const struct grid *grid = &machine->grid;
    struct tradeoff tradeoff = tradeoff_of(grid, FIGURE(util));
    struct strings front = {0};
    for (size_t i = 0; i < tradeoff.count && tradeoff.points[i].on_front; i++)
        strings_add(&front, grid->allocators.items[tradeoff.points[i].allocator]);
    if (tradeoff.rivals > 1) {
        put_opening(out, "Pareto front", grid, HEAP_SIMULATED);
        if (machine->label)
            fprintf(out, " on %s", machine->label);
        fputs(": ", out);
        put_names(out, &front);
        fputs(". No rival is surely better in both utilisation and speed.", out);
    }
    fputc('\0', out);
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

static void find_leaders(FILE *out, const struct collection *collection)
{
    const struct grid *grid = &collection->grid;
    find_space(out, grid, FIGURE(rss_util), HEAP_SYSTEM);
    find_speeds(out, collection, HEAP_SYSTEM);
    put_thread_finding(out, collection);
    fputc('\0', out);
    find_space(out, grid, FIGURE(util), HEAP_SIMULATED);
    if (!grid_mixes_heaps(grid))
        find_space(out, grid, FIGURE(rss_util), HEAP_SIMULATED);
    find_speeds(out, collection, HEAP_SIMULATED);
}

static void find_spreads(FILE *out, const struct collection *collection)
{
    const struct grid *grid = &collection->grid;
    put_class_validity(out, grid);
    fputc('\0', out);
    put_class_spread(out, grid, class_heap(grid) == HEAP_SYSTEM ? &metric_rss_util : &metric_util,
                     NULL);
    fputc('\0', out);
    for (size_t m = 0; m < collection->machine_count; m++) {
        const struct machine_cells *machine = &collection->machines[m];
        put_class_spread(out, &machine->grid, &metric_speed, machine->label);
        fputc('\0', out);
    }
}

/* Each finder writes one finding or nothing, and a 0 follows it. */
void findings_add(struct strings *findings, const struct collection *collection)
{
    const struct grid *grid = &collection->grid;
    char *text = NULL;
    size_t size = 0;
    FILE *out = must(open_memstream(&text, &size));
    (grid_is_class(grid) ? find_spreads : find_leaders)(out, collection);
    for (size_t m = 0; m < collection->machine_count; m++)
        find_front(out, &collection->machines[m]);
    for (size_t i = 0; i < 2 * collection->program_set_count; i++) {
        put_program_finding(out, &collection->programs[i / 2], i % 2 == 1);
        fputc('\0', out);
    }
    for (size_t s = 0; s < collection->program_set_count; s++) {
        put_program_failures(out, &collection->programs[s]);
        fputc('\0', out);
    }
    if (!grid_is_class(grid))
        find_failures(out, grid);
    fclose(out);
    for (const char *at = text; at < text + size; at += strlen(at) + 1)
        if (*at)
            strings_add(findings, at);
    free(text);
}
