/* One figure for every allocator on every workload or program. It is drawn as grouped bars while
 * those stay legible, and then as a heat-map table. */
#ifndef HEAPMARK_OUTPUT_CHARTS_CROSSTAB_H
#define HEAPMARK_OUTPUT_CHARTS_CROSSTAB_H

#include "base/number.h"
#include "measure/cell.h"
#include "output/chart.h"

enum scale {
    SCALE_PERCENT, /* bars from 0 to 100; shaded by value */
    SCALE_SPEED,   /* points on a log axis; shaded by share of the group's highest */
    SCALE_RATIO    /* bars from 0, with a line at 1; shaded either way from 1 */
};

struct entry {
    double value, low, high;
    struct number_text text; /* of the value, or what stands in its place */
    enum status status;
};

struct crosstab {
    const char *name; /* of its files */
    const char *axis_label;
    enum scale scale;
    struct strings groups, allocators;
    struct entry *entries;  /* by group, then by allocator */
    const char *bound_name; /* NULL if the groups have no ceiling or floor */
    struct entry *bounds;   /* by group */
    bool ends_in_mean;      /* the last group is set apart */
};

/* Once the groups and allocators are named: makes the entries and bounds, all "not run". */
void crosstab_lay_out(struct crosstab *crosstab);
struct entry *crosstab_at(const struct crosstab *crosstab, size_t group, size_t allocator);
void crosstab_free(struct crosstab *crosstab);

/* The caller describes the chart. `subject` may be NULL. */
struct chart *crosstab_chart(struct charts *charts, const struct crosstab *crosstab,
                             const char *subject);

/* For crosstab_chart. */
void fill_bars(struct charts *charts, struct chart *chart, const struct crosstab *crosstab);
void fill_heat_table(struct charts *charts, struct chart *chart, const struct crosstab *crosstab);

#endif
