#include "measure/cold.h"

#include <stdlib.h>

#include "measure/memory_size.h"

/* A process takes longer than a warm replay and varies more, so it is given more time. */
#define MORE_TIME 4

static bool can_be_preloaded(const struct trial *trial)
{
    return trial->cell.status == STATUS_OK && cell_is_system(&trial->cell);
}

size_t glibc_and_rivals(const struct trial *trials, size_t count, size_t *places)
{
    size_t glibc = 0, found = 1;
    while (glibc < count && !text_equal(trials[glibc].cell.allocator, "glibc"))
        glibc++;
    if (glibc == count || !can_be_preloaded(&trials[glibc]))
        return 0;
    places[0] = glibc;
    for (size_t i = 0; i < count; i++)
        if (i != glibc && can_be_preloaded(&trials[i]))
            places[found++] = i;
    return found > 1 ? found : 0;
}

static struct timing cold_timing(const struct timing *warm)
{
    struct timing timing = timing_of_rounds(warm->rounds);
    timing.turns.round_seconds *= MORE_TIME;
    timing.cell_seconds = warm->cell_seconds * MORE_TIME;
    timing.cold = true;
    return timing;
}

/* time_sets has put the cold figures where the warm ones were. Takes over `warm`. */
static void restore_warm(struct cell *cell, struct cell warm)
{
    if (cell->status != STATUS_OK) {
        cell_free(&warm);
        return;
    }
    bool to_glibc = text_equal(cell->ratio_base, "glibc");
    warm.cold_seconds = cell->seconds;
    warm.cold_ratio = to_glibc ? cell->speed_ratio : NAN;
    warm.cold_ratio_low = to_glibc ? cell->speed_ratio_low : NAN;
    warm.cold_ratio_high = to_glibc ? cell->speed_ratio_high : NAN;
    free(warm.cold_round_kops);
    warm.cold_round_kops = text_copy_if_any(cell->round_kops);
    cell_free(cell);
    *cell = warm;
}

bool time_cold(struct trial *trials, size_t count, const struct timing *warm, struct error *error)
{
    if (warm->rounds < 2 || trials->trace->peak_payload > memory_size() / 2)
        return true;
    size_t *places = allocate(count, sizeof *places);
    size_t rivals = glibc_and_rivals(trials, count, places);
    struct trial **order = allocate(count, sizeof *order);
    struct cell *kept = allocate(count, sizeof *kept);
    for (size_t i = 0; i < rivals; i++) {
        order[i] = &trials[places[i]];
        kept[i] = cell_copy(&order[i]->cell);
    }
    struct timing timing = cold_timing(warm);
    bool ok = time_sets(&(struct timed_set){order, rivals}, 1, &timing, NULL, error);
    for (size_t i = 0; i < rivals; i++) {
        restore_warm(&order[i]->cell, kept[i]);
        order[i]->timed_cold = true;
    }
    free(kept);
    free(order);
    free(places);
    return ok;
}
