#include "results/ranking.h"

#include <stdlib.h>

#define FALSE_FINDINGS 0.05

struct pair {
    size_t faster, slower;
    double chance;
};

static struct log_ratio *ratio_at(const struct speed_ranking *ranking, size_t a, size_t b)
{
    return &ranking->ratios[a * ranking->allocators + b];
}

static bool has_all(const struct speed *speeds, size_t workloads)
{
    for (size_t w = 0; w < workloads; w++)
        if (!(speeds[w].own.value > 0 && isfinite(speeds[w].own.value)))
            return false;
    return workloads > 0;
}

static void take_ratio(struct speed_ranking *ranking, const struct speed *speeds, size_t a,
                       size_t b)
{
    struct ratio_mean mean = {0};
    for (size_t w = 0; w < ranking->workloads; w++)
        add_speed_ratio(&mean, &speeds[a * ranking->workloads + w],
                        &speeds[b * ranking->workloads + w]);
    *ratio_at(ranking, a, b) = *ratio_at(ranking, b, a) = ratio_mean_finish(&mean);
    ratio_at(ranking, b, a)->centre *= -1;
}

/* By the sum of each one's ratios to all the others, which needs no base. */
static void put_in_order(struct speed_ranking *ranking)
{
    size_t *order = ranking->order;
    double *lead = allocate(ranking->allocators, sizeof *lead);
    for (size_t i = 0; i < ranking->count; i++)
        for (size_t k = 0; k < ranking->count; k++)
            lead[order[i]] += ratio_at(ranking, order[i], order[k])->centre;
    for (size_t i = 1; i < ranking->count; i++) {
        size_t next = order[i], place = i;
        for (; place > 0 && lead[order[place - 1]] < lead[next]; place--)
            order[place] = order[place - 1];
        order[place] = next;
    }
    free(lead);
}

static int surest_first(const void *a, const void *b)
{
    double x = ((const struct pair *)a)->chance, y = ((const struct pair *)b)->chance;
    return (x > y) - (x < y);
}

/* Holm's method: the surest pair must be sure enough for all the pairs, the next for all but one,
 * and so on until one is not. */
static void tell_apart(struct speed_ranking *ranking)
{
    struct pair *pairs = allocate(ranking->count * ranking->count / 2, sizeof *pairs);
    size_t count = 0;
    for (size_t i = 0; i < ranking->count; i++) {
        for (size_t k = i + 1; k < ranking->count; k++) {
            size_t a = ranking->order[i], b = ranking->order[k];
            pairs[count++] = (struct pair){a, b, log_ratio_chance(*ratio_at(ranking, a, b))};
        }
    }
    qsort(pairs, count, sizeof *pairs, surest_first);
    for (size_t i = 0; i < count && pairs[i].chance <= FALSE_FINDINGS / (double)(count - i); i++)
        ranking->faster[pairs[i].faster * ranking->allocators + pairs[i].slower] =
            ratio_at(ranking, pairs[i].faster, pairs[i].slower)->centre >= log(LEAST_DIFFERENCE);
    free(pairs);
}

static void give_ranks(struct speed_ranking *ranking)
{
    size_t first = 0, last = 0; /* places in the order, of the rank that is being filled */
    for (size_t i = 0; i < ranking->count; i++) {
        if (i > last)
            first = last = i;
        for (size_t k = last + 1; k < ranking->count; k++)
            if (!ranking_is_faster(ranking, ranking->order[i], ranking->order[k]))
                last = k;
        ranking->rank[ranking->order[i]] = (unsigned)first + 1;
    }
}

struct speed_ranking rank_speeds(const struct speed *speeds, size_t allocators, size_t workloads)
{
    struct speed_ranking ranking = {
        .order = allocate(allocators, sizeof *ranking.order),
        .rank = allocate(allocators, sizeof *ranking.rank),
        .allocators = allocators,
        .workloads = workloads,
        .ratios = allocate(allocators * allocators, sizeof *ranking.ratios),
        .faster = allocate(allocators * allocators, sizeof *ranking.faster)};
    for (size_t a = 0; a < allocators; a++) {
        if (!has_all(speeds + a * workloads, workloads))
            continue;
        for (size_t i = 0; i < ranking.count; i++)
            take_ratio(&ranking, speeds, a, ranking.order[i]);
        ranking.order[ranking.count++] = a;
    }
    put_in_order(&ranking);
    tell_apart(&ranking);
    give_ranks(&ranking);
    return ranking;
}

static struct speed_ranking rank_and_free(struct speed *speeds, size_t allocators, size_t workloads)
{
    struct speed_ranking ranking = rank_speeds(speeds, allocators, workloads);
    for (size_t i = 0; i < allocators * workloads; i++)
        speed_free(&speeds[i]);
    free(speeds);
    return ranking;
}

static struct speed grid_speed(const struct grid *grid, size_t a, size_t w, bool ranked)
{
    struct speed speed =
        speed_of_cell(ranked && !grid_is_set_aside(grid, a, w) ? grid_cell(grid, a, w) : NULL);
    /* Where two things had the base's name, merging has renamed both. */
    if (speed.base && !strings_contain(&grid->allocators, speed.base))
        speed.base = NULL;
    return speed;
}

struct speed_ranking rank_grid(const struct grid *grid, const bool *over, const bool *among)
{
    size_t allocators = grid->allocators.count, count = 0;
    struct speed *speeds = allocate(allocators * grid->workloads.count, sizeof *speeds);
    for (size_t a = 0; a < allocators; a++)
        for (size_t w = 0; w < grid->workloads.count; w++)
            if (over[w])
                speeds[count++] = grid_speed(grid, a, w, !among || among[a]);
    return rank_and_free(speeds, allocators, allocators ? count / allocators : 0);
}

struct estimate grid_speed_ratio(const struct grid *grid, const bool *over, size_t a, size_t b)
{
    struct speed *speeds = allocate(2 * grid->workloads.count, sizeof *speeds);
    size_t count = 0;
    for (size_t i = 0; i < 2; i++)
        for (size_t w = 0; w < grid->workloads.count; w++)
            if (over[w])
                speeds[count++] = grid_speed(grid, i ? b : a, w, true);
    struct speed_ranking ranking = rank_and_free(speeds, 2, count / 2);
    struct estimate ratio = ranking_ratio(&ranking, 0, 1);
    speed_ranking_free(&ranking);
    return a == b && measured(ratio.value) ? (struct estimate){1, NAN, NAN} : ratio;
}

struct speed_ranking rank_programs(const struct program_results *results,
                                   const struct strings *allocators, const struct strings *programs)
{
    struct speed *speeds = allocate(allocators->count * programs->count, sizeof *speeds);
    for (size_t a = 0; a < allocators->count; a++)
        for (size_t p = 0; p < programs->count; p++)
            speeds[a * programs->count + p] = speed_of_program(
                program_results_find(results, allocators->items[a], programs->items[p]));
    return rank_and_free(speeds, allocators->count, programs->count);
}

void speed_ranking_free(struct speed_ranking *ranking)
{
    free(ranking->order);
    free(ranking->rank);
    free(ranking->ratios);
    free(ranking->faster);
    *ranking = (struct speed_ranking){0};
}

struct estimate ranking_ratio(const struct speed_ranking *ranking, size_t a, size_t b)
{
    if (!ranking->rank[a] || !ranking->rank[b])
        return (struct estimate){NAN, NAN, NAN};
    return log_ratio_estimate(*ratio_at(ranking, a, b));
}

bool ranking_is_faster(const struct speed_ranking *ranking, size_t a, size_t b)
{
    return ranking->faster[a * ranking->allocators + b];
}

bool ranking_has_intervals(const struct speed_ranking *ranking)
{
    for (size_t i = 0; i < ranking->count; i++)
        for (size_t k = 0; k < i; k++)
            if (isnan(ratio_at(ranking, ranking->order[i], ranking->order[k])->variance))
                return false;
    return true;
}

size_t ranking_base(const struct speed_ranking *ranking, const struct grid *grid)
{
    size_t best = 0, most = 0, cells = grid->allocators.count * grid->workloads.count;
    for (size_t a = 0; a < grid->allocators.count; a++) {
        if (!ranking->rank[a])
            continue;
        size_t votes = text_equal(grid->allocators.items[a], "glibc") ? 2 : 1;
        for (size_t i = 0; i < cells; i++)
            if (grid->cells[i] && text_equal(grid->cells[i]->ratio_base, grid->allocators.items[a]))
                votes += 2;
        if (votes > most) {
            most = votes;
            best = a;
        }
    }
    return best;
}
