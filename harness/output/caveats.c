/* What a reader must know before comparing the figures of one run. */
#include "output/figures.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_NAMED = 12
};

/* Each gives what one cell has to declare, which the caller frees; or NULL. */
typedef char *declaration(const struct cell *cell);

static bool is_simulated(const struct cell *cell)
{
    return text_equal(cell->heap, "simulated");
}

static char *odd_build(const struct cell *cell)
{
    bool odd = is_simulated(cell) && cell->build && !text_equal(cell->build, "64-bit");
    return odd ? text_format("Built as %s", cell->build) : NULL;
}

static char *alignment(const struct cell *cell)
{
    bool known = measured(cell->util) && measured(cell->alignment);
    return known ? text_format("Aligned to %.0f bytes", cell->alignment) : NULL;
}

/* The last -O flag is the one that counts. */
static char *optimisation(const struct cell *cell)
{
    if (!is_simulated(cell) || !measured(cell->kops) || !cell->flags)
        return NULL;
    const char *level = "-O0";
    for (const char *at = cell->flags; (at = strstr(at, "-O")); at++)
        if (at == cell->flags || at[-1] == ' ')
            level = at;
    return text_format("Compiled with %.*s", (int)strcspn(level, " "), level);
}

static char *remark(const struct cell *cell)
{
    bool any = cell->status == STATUS_OK && cell->detail && *cell->detail;
    return any ? text_copy(cell->detail) : NULL;
}

/* The first that the allocator has, or "". */
static char *declared_by(const struct grid *grid, size_t allocator, declaration *declare)
{
    char *text = NULL;
    for (size_t w = 0; !text && w < grid->workloads.count; w++)
        if (grid_cell(grid, allocator, w))
            text = declare(grid_cell(grid, allocator, w));
    return text ? text : text_copy("");
}

/* A sentence for each different declaration, with who makes it, if there are `fewest` or more. */
static void add_groups(const struct grid *grid, declaration *declare, size_t fewest,
                       struct strings *sentences)
{
    struct strings each = {0}, kinds = {0};
    for (size_t a = 0; a < grid->allocators.count; a++) {
        char *text = declared_by(grid, a, declare);
        strings_add(&each, text);
        if (*text)
            strings_enter(&kinds, text);
        free(text);
    }
    for (size_t k = 0; kinds.count >= fewest && k < kinds.count; k++) {
        struct strings names = {0};
        for (size_t a = 0; a < each.count; a++)
            if (text_equal(each.items[a], kinds.items[k]))
                strings_add(&names, grid->allocators.items[a]);
        char *list = name_list(&names, MOST_NAMED);
        if (declare == remark)
            strings_add_format(sentences, "%s: %s", list, kinds.items[k]);
        else
            strings_add_format(sentences, "%s: %s.", kinds.items[k], list);
        free(list);
        strings_free(&names);
    }
    strings_free(&each);
    strings_free(&kinds);
}

void add_metric_caveats(const struct grid *grid, const struct metric *metric,
                        struct strings *sentences)
{
    struct strings own = {0};
    bool speed = metric->figure == FIGURE(kops);
    if (speed && !grid_has(grid, FIGURE(kops_low)))
        strings_add(&own, one_round_caveat);
    else if (metric == &metric_speed)
        strings_add(&own, drift_caveat);
    if (speed && grid_mixes_heaps(grid))
        strings_add(&own, mixed_heaps_caveat);
    grid_explain_apart(grid, &own);
    if (metric != &metric_util)
        grid_explain_threads(grid, &own);
    add_groups(grid, odd_build, 1, &own);
    add_groups(grid, speed ? optimisation : alignment, 2, &own);
    for (size_t i = 0; grid_has(grid, metric->figure) && i < own.count; i++)
        strings_enter(sentences, own.items[i]);
    strings_free(&own);
}

void add_caveats(const struct grid *grid, struct strings *sentences)
{
    if (grid_has(grid, FIGURE(kops_low)))
        strings_add(sentences,
                    grid->allocators.count > 1
                        ? "± is a 95% interval's longer side. Rank is by speed; those that cannot "
                          "be told apart share one (=)."
                        : "± is a 95% interval's longer side.");
    add_metric_caveats(grid, &metric_speed, sentences);
    add_metric_caveats(grid, &metric_util, sentences);
    add_metric_caveats(grid, &metric_rss_util, sentences);
    add_groups(grid, remark, 1, sentences);
}

void add_bound_note(const struct grid *grid, const struct metric *metric, struct strings *sentences)
{
    if (metric->bound_name && grid_has(grid, metric->bound))
        strings_enter(sentences,
                      metric == &metric_util
                          ? "Ceiling: the most that the alignment lets any allocator reach."
                          : "Floor: the same loop over an allocator that does nothing.");
}
