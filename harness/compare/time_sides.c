#include "compare/time_sides.h"

#include "lookup/lookup.h"
#include "measure/timed_row.h"

#define RUN_SECONDS 2.0

struct timing timing_for_comparison(unsigned rounds, double percent)
{
    if (rounds)
        return timing_of_rounds(rounds);
    struct timing timing = timing_full();
    timing.cell_seconds = timing.time_limit = RUN_SECONDS;
    timing.precision = fmax(percent, 1) / 100;
    return timing;
}

bool time_both(struct trial *old, struct trial *new, const struct timing *timing,
               struct time_runs *runs, struct error *error)
{
    if (!time_sets(&(struct timed_set){(struct trial *[]){old, new}, 2}, 1, timing, NULL, error))
        return false;
    if (old->cell.status == STATUS_OK && new->cell.status == STATUS_OK)
        runs->runs[runs->count++] = paired_ratio(&new->cell);
    return true;
}

bool time_like_stored(struct trial *trial, const struct cell *stored, struct error *error)
{
    struct allocators glibc = {0};
    struct timed_row row = {0};
    struct timing timing = timing_full();
    bool ok = (!is_set_against_glibc(stored) || allocators_of_glibc(&glibc, error)) &&
              timed_row_begin(&row, trial, 1, cell_is_threaded(&trial->cell),
                              &(struct yardsticks){.outside = glibc.items, .floor = true}, error) &&
              time_sets(&row.set, 1, &timing, NULL, error);
    timed_row_finish(&row);
    allocators_free(&glibc);
    return ok;
}
