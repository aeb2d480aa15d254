/* The charts that come from CSV files alone. */
#ifndef HEAPMARK_OUTPUT_CHARTS_RESULT_CHARTS_H
#define HEAPMARK_OUTPUT_CHARTS_RESULT_CHARTS_H

#include "output/chart.h"
#include "results/collection.h"

/* Adds them all, with a note for each that the files hold too little for. */
void result_charts_add(struct charts *charts, const struct collection *collection);

#endif
