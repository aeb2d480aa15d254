/* Old cells set against new ones, and what that comes to. */
#ifndef HEAPMARK_COMPARE_COMPARISON_H
#define HEAPMARK_COMPARE_COMPARISON_H

#include "base/text.h"
#include "compare/gates.h"

/* One allocator on one workload. */
struct compared_cell {
    char *allocator; /* the new side's name for it */
    char *workload;
    const char *old_status, *new_status; /* or "missing" */
    struct finding findings[GATE_COUNT];
    size_t place; /* in the order of adding */
};

/* The geometric mean of one allocator's instruction counts, over the cells that can be compared. */
struct mean_work {
    char *allocator;
    size_t cells;
    struct finding finding;
};

/* Starts with `rules` set and the rest zero. It owns its strings. */
struct comparison {
    struct rules rules;
    char *old_label, *new_label;
    struct compared_cell *cells;
    size_t count;
    struct mean_work *means;
    size_t mean_count;
    struct strings notes; /* whole sentences */
};

/* Arguments as for pass_gate; at least one cell is there. Returns the cell that was added. */
struct compared_cell *comparison_add(struct comparison *comparison, const struct cell *old,
                                     const struct cell *new, const struct time_runs *runs);

/* After the last cell: works out the means and puts the worst cells first. */
void comparison_finish(struct comparison *comparison);
void comparison_free(struct comparison *comparison);

/* How many cells had that change in that gate. */
size_t comparison_count(const struct comparison *comparison, enum gate gate, enum change change);

/* How many cells had that change in any gate. */
size_t comparison_count_any(const struct comparison *comparison, enum change change);

/* The gate whose finding most needs attention. */
enum gate worst_gate(const struct compared_cell *cell);

enum conclusion {
    CONCLUSION_PASSED,
    CONCLUSION_REGRESSED,
    CONCLUSION_NOTHING_COMPARED
};

enum conclusion comparison_conclusion(const struct comparison *comparison);

#endif
