/* What the files behind charts.h share. */
#ifndef HEAPMARK_OUTPUT_HEAP_VIEWS_H
#define HEAPMARK_OUTPUT_HEAP_VIEWS_H

#include "details/details.h"
#include "output/chart.h"

/* A row of the results, and its details if it has any. */
struct view {
    const char *name; /* what tells it from the others in its chart */
    const struct cell *cell;
    struct details *details;
};

struct views {
    const char *subject; /* what they have in common: a workload, or else an allocator */
    struct view *items;
    size_t count;
};

static inline bool view_has_heap(const struct view *view)
{
    return view->details && view->details->peak_heap > 0;
}

/* A system allocator has no heap to draw, and no gap is left for it. */
static inline bool view_is_simulated(const struct view *view)
{
    return !cell_is_system(view->cell);
}

/* Why a view has no heap to show, in a word or two. */
const char *view_absence(const struct view *view);

/* Adds a footnote that names the simulated allocators with no heap to show. */
void footnote_absent(struct chart *chart, const struct views *views);

/* Sets the script's `unit` and `unit_bytes`, to suit an axis that reaches `bytes`. */
void chart_set_unit(struct chart *chart, double bytes);

/* The lower median of the peak heaps; 0 if no view has one. */
double typical_heap(const struct views *views);

/* Each adds nothing if the views have nothing for it. All but the breakdown need views of one
 * workload. */
void add_heap_map(struct charts *charts, const struct views *views);
void add_timeline(struct charts *charts, const struct views *views);
void add_phases(struct charts *charts, const struct views *views);
void add_breakdown(struct charts *charts, const struct views *views);
void add_profile(struct charts *charts, const struct views *views);

#endif
