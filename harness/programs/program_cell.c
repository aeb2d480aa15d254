#include "programs/program_cell.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "measure/statistics.h"

struct program_cell *program_results_add(struct program_results *results)
{
    results->cells = grow_by_one(results->cells, results->count, sizeof *results->cells);
    struct program_cell *cell = &results->cells[results->count++];
    cell->seconds = cell->seconds_low = cell->seconds_high = cell->rounds = NAN;
    cell->time_ratio = cell->time_ratio_low = cell->time_ratio_high = NAN;
    cell->peak_rss = cell->rss_ratio = cell->timeout = NAN;
    return cell;
}

const struct program_cell *program_results_find(const struct program_results *results,
                                                const char *allocator, const char *program)
{
    for (size_t i = 0; i < results->count; i++) {
        const struct program_cell *cell = &results->cells[i];
        if (text_equal(cell->allocator, allocator) && text_equal(cell->program, program))
            return cell;
    }
    return NULL;
}

bool program_results_pass(const struct program_results *results)
{
    struct tally tally = {0};
    bool only_glibc = true;
    for (size_t i = 0; i < results->count; i++) {
        const struct program_cell *cell = &results->cells[i];
        if (text_equal(cell->allocator, "glibc"))
            continue;
        only_glibc = false;
        tally_add(&tally, cell->status == STATUS_TIMEOUT ? STATUS_OK : cell->status);
    }
    return only_glibc || tally_passes(&tally);
}

void program_results_truncate(struct program_results *results, size_t count)
{
    while (results->count > count) {
        struct program_cell *cell = &results->cells[--results->count];
        char *owned[] = {cell->allocator,      cell->program,  cell->detail, cell->command,
                         cell->allocator_hash, cell->commit,   cell->date,   cell->cpu,
                         cell->machine,        cell->compiler, cell->flags,  cell->libc};
        for (size_t i = 0; i < COUNT_OF(owned); i++)
            free(owned[i]);
    }
}

void program_results_free(struct program_results *results)
{
    program_results_truncate(results, 0);
    free(results->cells);
    results->cells = NULL;
}

void program_cell_summarise(struct program_cell *cell, const double *seconds,
                            const double *glibc_seconds, size_t rounds)
{
    double *values = allocate(rounds, sizeof *values);
    memcpy(values, glibc_seconds, rounds * sizeof *values);
    double glibc = median_of(values, rounds);
    memcpy(values, seconds, rounds * sizeof *values);
    struct estimate time = estimate_median(values, rounds);
    for (size_t round = 0; round < rounds; round++)
        values[round] = seconds[round] / glibc_seconds[round];
    struct estimate paired = estimate_median(values, rounds);
    free(values);

    cell->rounds = (double)rounds;
    cell->seconds = time.median;
    cell->seconds_low = time.low;
    cell->seconds_high = time.high;
    cell->time_ratio = time.median / glibc;
    if (seconds != glibc_seconds && measured(paired.low)) {
        cell->time_ratio_low = fmin(paired.low, cell->time_ratio);
        cell->time_ratio_high = fmax(paired.high, cell->time_ratio);
    }
}
