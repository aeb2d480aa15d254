/* How a class's figures are spread: a box plot for each row, with the worst and the best named. */
#ifndef HEAPMARK_OUTPUT_CHARTS_BOXES_H
#define HEAPMARK_OUTPUT_CHARTS_BOXES_H

#include "base/number.h"
#include "output/chart.h"
#include "results/distribution.h"

struct boxes {
    const char *name; /* of its files */
    const char *axis_label;
    struct number_text (*text)(double value);
    double least; /* anything lower is drawn here: a log axis has no place for 0 */
    bool logarithmic, lower_is_better;
    bool timed;        /* so that the best and the worst may be so by chance */
    bool ends_in_mean; /* the last row is set apart */
    struct strings rows;
    double *values; /* by row, then by allocator of the grid */
};

/* Adds a row, and returns its values for the caller to fill in before adding another. */
double *boxes_add_row(struct boxes *boxes, const struct grid *grid, const char *name);

/* Frees the rows. The caller describes the chart, and warns of those that it leaves out. `subject`
 * may be NULL. */
struct chart *boxes_chart(struct charts *charts, const struct grid *grid, struct boxes *boxes,
                          const char *subject);

#endif
