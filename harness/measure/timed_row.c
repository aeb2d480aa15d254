#include "measure/timed_row.h"

#include <stdlib.h>

#include "measure/ratio.h"

static bool belongs(const struct timed_row *row, const struct trial *trial)
{
    return trial->cell.status == STATUS_OK && cell_is_threaded(&trial->cell) == row->threaded;
}

/* NULL if all have failed. */
static struct trial *choose_base(const struct timed_row *row, const char *name)
{
    const char *const wanted[] = {name, "glibc"};
    for (size_t k = 0; k <= COUNT_OF(wanted); k++)
        for (struct trial *trial = row->trials; trial < row->trials + row->count; trial++)
            if (belongs(row, trial) &&
                (k == COUNT_OF(wanted) || text_equal(trial->cell.allocator, wanted[k])))
                return trial;
    return NULL;
}

static const struct trial *choose_link(const struct timed_row *row, const struct trial *base)
{
    if (base->is_recalled)
        return base;
    for (const struct trial *trial = row->trials; trial < row->trials + row->count; trial++)
        if (trial->is_recalled && belongs(row, trial))
            return trial;
    return NULL;
}

static bool is_new(const struct timed_row *row, const struct trial *trial)
{
    return belongs(row, trial) && !trial->is_recalled;
}

bool timed_row_begin(struct timed_row *row, struct trial *trials, size_t count, bool threaded,
                     const struct yardsticks *yardsticks, struct error *error)
{
    *row = (struct timed_row){.trials = trials,
                              .count = count,
                              .threaded = threaded,
                              .order = allocate(count + 2, sizeof *row->order),
                              .nothing = allocator_floor()};
    row->floor =
        trial_of_floor(&row->nothing, trials->cell.workload, trials->trace, trials->timeout);
    if (threaded)
        trial_use_threads(&row->floor);
    row->extra.cell = cell_empty();
    struct trial *base = choose_base(row, yardsticks->base);
    row->link = base ? choose_link(row, base) : NULL;
    bool any_new = false;
    for (size_t i = 0; i < count; i++)
        any_new |= is_new(row, &trials[i]);
    if (!any_new)
        return true;

    const struct allocator *extra = row->link ? row->link->allocator : yardsticks->outside;
    bool extra_leads = extra && (!row->link || row->link == base);
    size_t length = 0;
    row->order[length++] = extra_leads ? &row->extra : base;
    for (size_t i = 0; i < count; i++)
        if (is_new(row, &trials[i]) && &trials[i] != row->order[0])
            row->order[length++] = &trials[i];
    if (extra && !extra_leads)
        row->order[length++] = &row->extra;
    if (yardsticks->floor)
        row->order[length++] = &row->floor;
    row->set = (struct timed_set){row->order, length};
    if (extra)
        row->extra = trial_begin(extra, trials->cell.workload, trials->trace, trials->timeout);
    if (extra && threaded)
        trial_use_threads(&row->extra);
    return !extra || trial_check(&row->extra, error);
}

static void scale_speed(struct cell *cell, double factor)
{
    cell->kops *= factor;
    cell->kops_low *= factor;
    cell->kops_high *= factor;
    cell->seconds /= factor;
    struct rounds rounds = rounds_parse(cell->round_kops);
    for (size_t i = 0; i < rounds.count; i++)
        rounds.logs[i] += log(factor);
    free(cell->round_kops);
    cell->round_kops = rounds_text(&rounds);
    rounds_free(&rounds);
}

static double ratio_spread(const struct cell *cell)
{
    return log(cell->speed_ratio_high / cell->speed_ratio_low) / 2;
}

/* A recalled cell's ratio to the new base goes by way of the old base and the link. `now` is the
 * link's ratio to the new base. The errors of the three steps are independent. */
static void change_base(struct timed_row *row, const struct cell *now)
{
    double link_kops = row->link->cell.kops, link_spread = ratio_spread(&row->link->cell);
    for (struct trial *trial = row->trials; trial < row->trials + row->count; trial++) {
        struct cell *cell = &trial->cell;
        if (!trial->is_recalled || !belongs(row, trial))
            continue;
        double to_link = trial == row->link ? 0 : hypot(ratio_spread(cell), link_spread);
        double spread = exp(hypot(to_link, ratio_spread(now)));
        cell->speed_ratio = cell->kops / link_kops * now->speed_ratio;
        cell->speed_ratio_low = cell->speed_ratio / spread;
        cell->speed_ratio_high = cell->speed_ratio * spread;
        free(cell->ratio_base);
        cell->ratio_base = text_copy(now->ratio_base);
    }
}

/* The failure is the link's own. Without it, nothing sets the earlier cells against the new. */
static void lose_link(struct timed_row *row)
{
    for (struct trial *trial = row->trials; trial < row->trials + row->count; trial++) {
        if (trial == row->link) {
            cell_free(&trial->cell);
            trial->cell = cell_copy(&row->extra.cell);
        } else if (trial->is_recalled && belongs(row, trial)) {
            cell_forget_ratio(&trial->cell);
        }
    }
}

/* The machine had another speed in the earlier run. The link shows how much so. */
static void join_to_earlier(struct timed_row *row)
{
    const struct cell *link = &row->link->cell;
    struct cell itself = {.speed_ratio = 1,
                          .speed_ratio_low = link->rounds > 1 ? 1 : NAN,
                          .speed_ratio_high = link->rounds > 1 ? 1 : NAN,
                          .ratio_base = link->allocator};
    const struct cell *now = row->set.count > 0 ? &row->extra.cell : &itself;
    if (!measured(now->speed_ratio))
        return;
    double factor = link->kops / now->kops;
    for (size_t i = 0; i < row->set.count; i++)
        scale_speed(&row->order[i]->cell, factor);
    bool same_base = text_equal(now->ratio_base, link->allocator) &&
                     text_equal(link->ratio_base, link->allocator);
    if (!same_base)
        change_base(row, now);
}

void timed_row_finish(struct timed_row *row)
{
    if (row->link && row->extra.cell.status != STATUS_OK)
        lose_link(row);
    else if (row->link)
        join_to_earlier(row);
    for (size_t i = 0; i < row->count; i++)
        if (is_new(row, &row->trials[i]))
            row->trials[i].cell.floor_kops = row->floor.cell.kops;
    cell_free(&row->floor.cell);
    cell_free(&row->extra.cell);
    allocator_free(&row->nothing);
    free(row->order);
    *row = (struct timed_row){0};
}
