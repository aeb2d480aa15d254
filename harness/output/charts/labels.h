/* Finding room for the labels of a scatter plot. All lengths are pixels within the plot. */
#ifndef HEAPMARK_OUTPUT_CHARTS_LABELS_H
#define HEAPMARK_OUTPUT_CHARTS_LABELS_H

#include <stdbool.h>
#include <stddef.h>

struct spot {
    double x, y;
};

struct label {
    struct spot point;
    double reach_left, reach_right; /* of the point's error bar */
    double width;                   /* of the text; 0 for a point with no label */

    bool placed;
    struct spot centre; /* of the text */
    struct spot tether; /* where a line from the point meets it; the point itself if it is near */
};

#define LABEL_HEIGHT 16.0

/* The plot, and the level or upright lines in it that a label had better not cross. */
struct canvas {
    double width, height;
    struct spot (*lines)[2];
    size_t line_count;
};

/* Puts each label, in order, at the nearest place inside the plot where it covers no point and no
 * other label. One for which there is no such place is not placed. */
void place_labels(struct label *labels, size_t count, const struct canvas *canvas);

#endif
