#include <stdlib.h>

#include "measure/statistics.h"
#include "present/report/findings.h"

#define RATIO(member) offsetof(struct program_cell, member)

struct contest {
    const struct program_results *results;
    struct strings allocators; /* but for glibc, which all are measured against */
    struct strings programs;
};

/* Geometric, over every program; NAN if one is missing. */
static double mean_ratio(const struct contest *contest, size_t a, size_t ratio)
{
    double *ratios = allocate(contest->programs.count, sizeof *ratios);
    for (size_t p = 0; p < contest->programs.count; p++) {
        const struct program_cell *cell = program_results_find(
            contest->results, contest->allocators.items[a], contest->programs.items[p]);
        ratios[p] =
            cell && cell->status == STATUS_OK ? *(const double *)((const char *)cell + ratio) : NAN;
    }
    double mean = geometric_mean(ratios, contest->programs.count);
    free(ratios);
    return mean;
}

static void put_noise(FILE *out, const struct contest *contest, size_t best)
{
    double high = mean_ratio(contest, best, RATIO(time_ratio_high));
    struct strings close = {0};
    if (mean_ratio(contest, best, RATIO(time_ratio_low)) <= 1 && high >= 1)
        strings_add(&close, "glibc");
    for (size_t a = 0; a < contest->allocators.count; a++)
        if (a != best && mean_ratio(contest, a, RATIO(time_ratio_low)) <= high)
            strings_add(&close, contest->allocators.items[a]);
    char *list = name_list(&close, 8);
    if (close.count)
        fprintf(out, " That is within noise of %s.", list);
    else if (!measured(high))
        fputs(" That is rough: it has no interval.", out);
    free(list);
    strings_free(&close);
}

void put_program_finding(FILE *out, const struct program_set *set, bool time)
{
    struct contest contest = {.results = &set->results};
    for (size_t i = 0; i < set->results.count; i++) {
        const struct program_cell *cell = &set->results.cells[i];
        if (cell->status != STATUS_OK)
            continue;
        strings_enter(&contest.programs, cell->program);
        if (!text_equal(cell->allocator, "glibc"))
            strings_enter(&contest.allocators, cell->allocator);
    }
    double least = INFINITY;
    size_t best = 0;
    for (size_t a = 0; a < contest.allocators.count; a++) {
        double mean = mean_ratio(&contest, a, time ? RATIO(time_ratio) : RATIO(rss_ratio));
        best = mean < least ? a : best;
        least = fmin(least, mean);
    }
    if (isfinite(least) && contest.programs.count > 0) {
        bool several = contest.programs.count > 1;
        fprintf(out, "Real programs%s%s: of those that ran %s in place of glibc, ",
                set->label ? ", " : "", set->label ? set->label : "",
                several ? "them all" : contest.programs.items[0]);
        fprintf(out, "%s takes the least %s, %.2f times glibc's%s.", contest.allocators.items[best],
                time ? "time" : "memory", least, several ? " as a geometric mean" : "");
        if (time)
            put_noise(out, &contest, best);
    }
    strings_free(&contest.allocators);
    strings_free(&contest.programs);
}
