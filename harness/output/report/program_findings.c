#include <stdlib.h>

#include "measure/statistics.h"
#include "output/figures.h"
#include "output/report/findings.h"

/* Those that are ok somewhere. glibc is always an allocator, as all are measured against it. */
struct contenders {
    const struct program_set *set;
    struct strings allocators, programs;
};

static void put_opening(FILE *out, const struct contenders *contenders, const char *opening)
{
    if (contenders->programs.count == 1)
        fprintf(out, "%s in the real program %s", opening, contenders->programs.items[0]);
    else
        fprintf(out, "%s in %zu real programs", opening, contenders->programs.count);
    if (contenders->set->label)
        fprintf(out, " (%s)", contenders->set->label);
    fputs(": ", out);
}

static void put_time(FILE *out, const struct contenders *contenders)
{
    const struct program_results *results = &contenders->set->results;
    struct program_standings standings = program_standings_of(results, &contenders->programs);
    bool rough = false;
    for (size_t i = 0; i < results->count; i++)
        rough |= measured(results->cells[i].time_ratio) &&
                 !measured(results->cells[i].time_ratio_low) &&
                 !text_equal(results->cells[i].allocator, "glibc");
    if (standings.ranking.count > 1) {
        put_opening(out, contenders, ranking_tells_apart(&standings.ranking) ? "Fastest" : "Speed");
        put_fastest(out, &standings.ranking, &standings.allocators,
                    strings_place(&standings.allocators, "glibc"));
    } else if (rough) {
        put_opening(out, contenders, "Speed");
        fputs("not ranked, as one round gives no interval. Without --quick, 'heapmark programs' "
              "does.",
              out);
    }
    program_standings_free(&standings);
}

/* glibc's peak memory over the allocator's, as a geometric mean; NAN if a program is missing. */
static double thrift(const struct contenders *contenders, const char *allocator)
{
    if (text_equal(allocator, "glibc"))
        return 1;
    double *ratios = allocate(contenders->programs.count, sizeof *ratios);
    for (size_t p = 0; p < contenders->programs.count; p++) {
        const struct program_cell *cell = program_results_find(&contenders->set->results, allocator,
                                                               contenders->programs.items[p]);
        ratios[p] = cell && cell->status == STATUS_OK ? 1 / cell->rss_ratio : NAN;
    }
    double mean = geometric_mean(ratios, contenders->programs.count);
    free(ratios);
    return isfinite(mean) ? mean : NAN;
}

static void put_memory(FILE *out, const struct contenders *contenders)
{
    const struct strings *names = &contenders->allocators;
    double *of = allocate(names->count, sizeof *of);
    size_t count = 0, next = 0;
    for (size_t a = 0; a < names->count; a++)
        count += measured(of[a] = thrift(contenders, names->items[a]));
    size_t *order = rank_by(of, names->count);
    struct strings best = {0};
    for (; next < count && !clearly_tighter(FIGURE(rss_util), of[order[0]], of[order[next]]);
         next++)
        strings_add(&best, names->items[order[next]]);
    if (count > 1) {
        bool beats_glibc = !strings_contain(&best, "glibc");
        put_opening(out, contenders, next < count ? "Least peak memory" : "Peak memory");
        put_names(out, &best);
        if (next > 1)
            fputs(", too close to tell apart", out);
        if (beats_glibc)
            fprintf(out, ", with %s%s times glibc's", next > 1 ? "about " : "",
                    ratio_text(1 / of[order[0]]).text);
        fputc('.', out);
        if (next < count && !text_equal(names->items[order[next]], "glibc"))
            fprintf(out, " Next is %s, with %s times as much as %s.", names->items[order[next]],
                    ratio_text(of[order[0]] / of[order[next]]).text, names->items[order[0]]);
    }
    strings_free(&best);
    free(order);
    free(of);
}

void put_program_finding(FILE *out, const struct program_set *set, bool time)
{
    struct contenders contenders = {.set = set};
    strings_add(&contenders.allocators, "glibc");
    for (size_t i = 0; i < set->results.count; i++) {
        const struct program_cell *cell = &set->results.cells[i];
        if (cell->status == STATUS_OK) {
            strings_enter(&contenders.programs, cell->program);
            strings_enter(&contenders.allocators, cell->allocator);
        }
    }
    if (contenders.programs.count > 0)
        (time ? put_time : put_memory)(out, &contenders);
    strings_free(&contenders.allocators);
    strings_free(&contenders.programs);
}

void put_program_failures(FILE *out, const struct program_set *set)
{
    struct strings failed = {0};
    for (size_t i = 0; i < set->results.count; i++) {
        const struct program_cell *cell = &set->results.cells[i];
        if (cell->status != STATUS_OK && cell->status != STATUS_UNSUPPORTED)
            strings_add_format(&failed, "%s on %s (%s)", cell->program, cell->allocator,
                               status_name(cell->status));
    }
    if (failed.count == 0)
        return;
    fputs("Real programs that did not finish: ", out);
    put_names(out, &failed);
    fputc('.', out);
}
