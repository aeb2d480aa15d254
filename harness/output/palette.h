/* One colour and one mark for each allocator, the same in every chart. */
#ifndef HEAPMARK_OUTPUT_PALETTE_H
#define HEAPMARK_OUTPUT_PALETTE_H

#include "output/chart.h"

enum {
    PALETTE_COLOURS = 10
};

struct look {
    unsigned colour; /* 0xRRGGBB, as `linecolor rgb` takes it */
    unsigned mark;   /* a `pointtype` */
};

/* The allocators of a default run keep their looks from one report to the next. The others share
 * out what is left, in the order of charts->allocators: fill that before the first call. Colours
 * come round again after PALETTE_COLOURS, with other marks. A name not in the list is added. */
struct look allocator_look(struct charts *charts, const char *allocator);

/* Sets the script's arrays `names`, `colours` and `marks`. */
void chart_set_allocators(struct charts *charts, struct chart *chart,
                          const struct strings *allocators);

#endif
