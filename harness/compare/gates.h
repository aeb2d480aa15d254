/* The gates, applied to one old cell and one new. */
#ifndef HEAPMARK_COMPARE_GATES_H
#define HEAPMARK_COMPARE_GATES_H

#include "compare/change.h"
#include "compare/time_ratio.h"

struct rules {
    double percent[GATE_COUNT]; /* a figure may rise this much */
    double mean_work_percent;
    bool skipped[GATE_COUNT];
    bool slower_fails;
    unsigned ignored; /* conditions that may differ */
};

struct rules default_rules(void);

struct finding {
    enum change change;
    double old, new;       /* the figure; NAN if there is none */
    struct estimate ratio; /* new over old, or NAN; only time has an interval */
    char *why;             /* owned; may be NULL */
};

/* Either cell may be NULL, for one that is not there. `runs` may be NULL, and then time is judged
 * by what the cells hold. */
struct finding pass_gate(enum gate gate, const struct cell *old, const struct cell *new,
                         const struct time_runs *runs, const struct rules *rules);

/* Worse if `new` is more than `percent` above `old`; better if `old` is that far above `new`. */
enum change exact_change(double old, double new, double percent);

bool finding_fails(enum gate gate, const struct finding *finding, const struct rules *rules);

/* The column of results.csv that the gate looks at. */
const char *gate_column(enum gate gate);

/* "slower", "not comparable": the word for a change in that gate. */
const char *change_word(enum gate gate, enum change change);

#endif
