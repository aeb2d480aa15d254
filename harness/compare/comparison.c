#include "compare/comparison.h"

#include <stdlib.h>

/* Logarithms put a mean of exactly +0.5% a hair to either side of it. */
#define ROUNDING_PERCENT 1e-9

struct compared_cell *comparison_add(struct comparison *comparison, const struct cell *old,
                                     const struct cell *new, const struct time_runs *runs)
{
    const struct cell *named = new ? new : old;
    comparison->cells =
        grow_by_one(comparison->cells, comparison->count, sizeof *comparison->cells);
    struct compared_cell *cell = &comparison->cells[comparison->count];
    *cell = (struct compared_cell){
        .allocator = text_copy(named->allocator),
        .workload = text_copy(named->workload),
        .old_status = old ? status_name(old->status) : "missing",
        .new_status = new ? status_name(new->status) : "missing",
        .place = comparison->count++,
    };
    for (enum gate gate = 0; gate < GATE_COUNT; gate++)
        cell->findings[gate] = pass_gate(gate, old, new, runs, &comparison->rules);
    return cell;
}

static void add_mean(struct comparison *comparison, const char *allocator)
{
    double *old = allocate(comparison->count, sizeof *old);
    double *new = allocate(comparison->count, sizeof *new);
    size_t count = 0;
    for (size_t i = 0; i < comparison->count; i++) {
        const struct finding *work = &comparison->cells[i].findings[GATE_WORK];
        if (text_equal(comparison->cells[i].allocator, allocator) && work->old > 0 &&
            work->ratio.value > 0) {
            old[count] = work->old;
            new[count++] = work->new;
        }
    }
    if (count > 0) {
        double was = geometric_mean(old, count), is = geometric_mean(new, count);
        enum change change =
            exact_change(was, is, comparison->rules.mean_work_percent + ROUNDING_PERCENT);
        comparison->means =
            grow_by_one(comparison->means, comparison->mean_count, sizeof *comparison->means);
        comparison->means[comparison->mean_count++] = (struct mean_work){
            text_copy(allocator), count, {change, was, is, {is / was, NAN, NAN}, NULL}};
    }
    free(old);
    free(new);
}

enum gate worst_gate(const struct compared_cell *cell)
{
    enum gate worst = GATE_CORRECTNESS;
    for (enum gate gate = 0; gate < GATE_COUNT; gate++)
        if (cell->findings[gate].change > cell->findings[worst].change)
            worst = gate;
    return worst;
}

static int descending(double a, double b)
{
    return (a < b) - (a > b);
}

/* Failures by gate and size, then warnings, and then the rest from rises down to falls. */
static int worst_first(const void *first, const void *second)
{
    const struct compared_cell *a = first, *b = second;
    int order = 0;
    for (enum gate gate = 0; !order && gate < GATE_COUNT; gate++) {
        const struct finding *x = &a->findings[gate], *y = &b->findings[gate];
        order = descending(x->change == CHANGE_WORSE, y->change == CHANGE_WORSE);
        if (!order && x->change == CHANGE_WORSE)
            order = descending(x->ratio.value, y->ratio.value);
    }
    if (!order)
        order = descending(!text_equal(a->new_status, "ok"), !text_equal(b->new_status, "ok"));
    for (enum gate gate = GATE_SPACE; !order && gate < GATE_COUNT; gate++) {
        double x = a->findings[gate].ratio.value, y = b->findings[gate].ratio.value;
        order = descending(measured(x) ? x : 1, measured(y) ? y : 1);
    }
    return order ? order : descending((double)b->place, (double)a->place);
}

void comparison_finish(struct comparison *comparison)
{
    struct strings allocators = {0};
    for (size_t i = 0; i < comparison->count; i++)
        strings_enter(&allocators, comparison->cells[i].allocator);
    for (size_t i = 0; i < allocators.count; i++)
        add_mean(comparison, allocators.items[i]);
    strings_free(&allocators);
    if (comparison->count > 0)
        qsort(comparison->cells, comparison->count, sizeof *comparison->cells, worst_first);
}

void comparison_free(struct comparison *comparison)
{
    for (size_t i = 0; i < comparison->count; i++) {
        free(comparison->cells[i].allocator);
        free(comparison->cells[i].workload);
        for (enum gate gate = 0; gate < GATE_COUNT; gate++)
            free(comparison->cells[i].findings[gate].why);
    }
    for (size_t i = 0; i < comparison->mean_count; i++)
        free(comparison->means[i].allocator);
    free(comparison->cells);
    free(comparison->means);
    free(comparison->old_label);
    free(comparison->new_label);
    strings_free(&comparison->notes);
    *comparison = (struct comparison){0};
}

size_t comparison_count(const struct comparison *comparison, enum gate gate, enum change change)
{
    size_t count = 0;
    for (size_t i = 0; i < comparison->count; i++)
        count += comparison->cells[i].findings[gate].change == change;
    return count;
}

size_t comparison_count_any(const struct comparison *comparison, enum change change)
{
    size_t count = 0;
    for (size_t i = 0; i < comparison->count; i++) {
        bool any = false;
        for (enum gate gate = 0; gate < GATE_COUNT; gate++)
            any |= comparison->cells[i].findings[gate].change == change;
        count += any;
    }
    return count;
}

/* That a cell is still ok counts as a comparison only if none of its figures was turned away. */
static bool was_compared(const struct compared_cell *cell)
{
    bool turned_away = false;
    for (enum gate gate = GATE_SPACE; gate < GATE_COUNT; gate++) {
        if (measured(cell->findings[gate].ratio.value))
            return true;
        turned_away |= cell->findings[gate].change == CHANGE_NOT_COMPARABLE;
    }
    enum change status = cell->findings[GATE_CORRECTNESS].change;
    return !turned_away && (status == CHANGE_SAME || status == CHANGE_BETTER);
}

enum conclusion comparison_conclusion(const struct comparison *comparison)
{
    bool failed = false, compared = false;
    for (size_t i = 0; i < comparison->count; i++) {
        for (enum gate gate = 0; gate < GATE_COUNT; gate++)
            failed |= finding_fails(gate, &comparison->cells[i].findings[gate], &comparison->rules);
        compared |= was_compared(&comparison->cells[i]);
    }
    for (size_t i = 0; i < comparison->mean_count; i++)
        failed |= comparison->means[i].finding.change == CHANGE_WORSE;
    return failed     ? CONCLUSION_REGRESSED
           : compared ? CONCLUSION_PASSED
                      : CONCLUSION_NOTHING_COMPARED;
}
