#include "programs/program_cell.h"

#include <stdlib.h>

#include "base/text.h"
#include "measure/machine.h"

struct program_cell *program_results_add(struct program_results *results)
{
    results->cells = grow_by_one(results->cells, results->count, sizeof *results->cells);
    struct program_cell *cell = &results->cells[results->count++];
    cell->seconds = cell->seconds_low = cell->seconds_high = cell->rounds = NAN;
    cell->time_ratio = cell->time_ratio_low = cell->time_ratio_high = NAN;
    cell->peak_rss = cell->rss_ratio = cell->timeout = NAN;
    cell->malloc_calls = cell->malloc_share = NAN;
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
        char *owned[] = {cell->allocator,  cell->program,        cell->detail,
                         cell->command,    cell->allocator_hash, cell->allocator_version,
                         cell->commit,     cell->date,           cell->cpu,
                         cell->machine,    cell->compiler,       cell->flags,
                         cell->libc,       cell->round_seconds,  cell->timing_id,
                         cell->huge_pages, cell->rss_over_time,  cell->ld_preload};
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

void program_cells_set_times(struct program_cell *cells, const struct rounds *rounds, size_t count)
{
    double *seconds = allocate(count, sizeof *seconds);
    char *id = new_timing_id();
    rounds_levels(rounds, count, seconds);
    for (size_t i = 0; i < count; i++) {
        struct program_cell *cell = &cells[i];
        if (cell->status != STATUS_OK)
            continue;
        struct estimate time = paired_estimate(seconds[i], &rounds[i], NULL);
        struct estimate ratio = paired_estimate(seconds[i] / seconds[0], &rounds[i], &rounds[0]);
        cell->rounds = (double)rounds_taken(&rounds[i]);
        cell->seconds = time.value;
        cell->seconds_low = time.low;
        cell->seconds_high = time.high;
        cell->time_ratio = ratio.value;
        cell->time_ratio_low = i > 0 ? ratio.low : NAN;
        cell->time_ratio_high = i > 0 ? ratio.high : NAN;
        cell->round_seconds = rounds_text(&rounds[i]);
        cell->timing_id = text_copy(id);
    }
    free(id);
    free(seconds);
}
