#include <stdlib.h>

#include "measure/statistics.h"
#include "output/report/findings.h"

#define RATIO(member) offsetof(struct program_cell, member)

struct contenders {
    const struct program_results *results;
    struct strings allocators; /* but for glibc, which all are measured against */
    struct strings programs;
};

/* Geometric, over every program; NAN if one is missing. */
static double mean_ratio(const struct contenders *contenders, size_t a, size_t ratio)
{
    double *ratios = allocate(contenders->programs.count, sizeof *ratios);
    for (size_t p = 0; p < contenders->programs.count; p++) {
        const struct program_cell *cell = program_results_find(
            contenders->results, contenders->allocators.items[a], contenders->programs.items[p]);
        ratios[p] =
            cell && cell->status == STATUS_OK ? *(const double *)((const char *)cell + ratio) : NAN;
    }
    double mean = geometric_mean(ratios, contenders->programs.count);
    free(ratios);
    return mean;
}

static void put_noise(FILE *out, const struct contenders *contenders, size_t best)
{
    double high = mean_ratio(contenders, best, RATIO(time_ratio_high));
    struct strings close = {0};
    if (mean_ratio(contenders, best, RATIO(time_ratio_low)) <= 1 && high >= 1)
        strings_add(&close, "glibc");
    for (size_t a = 0; a < contenders->allocators.count; a++)
        if (a != best && mean_ratio(contenders, a, RATIO(time_ratio_low)) <= high)
            strings_add(&close, contenders->allocators.items[a]);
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
    struct contenders contenders = {.results = &set->results};
    for (size_t i = 0; i < set->results.count; i++) {
        const struct program_cell *cell = &set->results.cells[i];
        if (cell->status != STATUS_OK)
            continue;
        strings_enter(&contenders.programs, cell->program);
        if (!text_equal(cell->allocator, "glibc"))
            strings_enter(&contenders.allocators, cell->allocator);
    }
    double least = INFINITY;
    size_t best = 0;
    for (size_t a = 0; a < contenders.allocators.count; a++) {
        double mean = mean_ratio(&contenders, a, time ? RATIO(time_ratio) : RATIO(rss_ratio));
        best = mean < least ? a : best;
        least = fmin(least, mean);
    }
    if (isfinite(least) && contenders.programs.count > 0) {
        bool several = contenders.programs.count > 1;
        fprintf(out, "Real programs%s%s: of those that ran %s in place of glibc, ",
                set->label ? ", " : "", set->label ? set->label : "",
                several ? "them all" : contenders.programs.items[0]);
        fprintf(out, "%s takes the least %s, %.2f times glibc's%s.",
                contenders.allocators.items[best], time ? "time" : "memory", least,
                several ? " as a geometric mean" : "");
        if (time)
            put_noise(out, &contenders, best);
    }
    strings_free(&contenders.allocators);
    strings_free(&contenders.programs);
}
