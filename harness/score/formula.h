/* The malloc lab's performance index. */
#ifndef HEAPMARK_SCORE_FORMULA_H
#define HEAPMARK_SCORE_FORMULA_H

#include "measure/cell.h"
#include "solution/course.h"
#include "trace/trace.h"

/* A part of the index is 0 up to `least`, full from `most`, and a straight line between. */
struct scale {
    double least, most;
};

struct grading {
    double util_weight;
    double allowance;         /* a smaller heap or payload counts as this many bytes */
    struct scale util, speed; /* operations a second; NAN while a reference speed is lacking */
    bool by_weights;          /* a trace counts as its header says; else all count for both */
    bool unknown;             /* the course's formula is, so there is no index */
    bool harmonic;            /* speed is the harmonic mean, not total operations over total time */
};

/* `reference_kops` is NAN if the user gave none. Fails if the constants make no sense. */
bool grading_of(const struct course *course, double reference_kops, struct grading *grading,
                struct error *error);

struct score_row {
    struct cell cell;
    enum trace_weight weight;
};

/* One allocator's rows, in the order of the traces. Starts as {0}. */
struct score_sheet {
    struct score_row *rows;
    size_t count;
};

void score_sheet_add(struct score_sheet *sheet, const struct cell *cell, enum trace_weight weight);
void score_sheet_free(struct score_sheet *sheet);

/* A trace's utilisation as the course counts it. */
double score_util(const struct cell *cell, const struct grading *grading);

/* Whether a row counts for WEIGHT_UTIL or WEIGHT_SPEED. If no row would, all do. */
bool score_counts(const struct score_sheet *sheet, const struct grading *grading, size_t row,
                  enum trace_weight part);

struct score {
    size_t correct, errors;

    /* These hold only if there are no errors. */
    double util, ops, seconds, speed;
    double util_points, speed_points; /* of 100 together; the second is NAN if the scale is, and
                                         both if the formula is unknown */
};

struct score score_of(const struct score_sheet *sheet, const struct grading *grading);

#endif
