/* Grading many submissions in one go. They are checked on every core, each only up to its first
 * failure. The valid ones are then timed against each other. */
#ifndef HEAPMARK_SCORE_CLASS_H
#define HEAPMARK_SCORE_CLASS_H

#include "score/class_rules.h"
#include "score/grade.h"

struct class_plan {
    const struct class_rules *rules;
    struct grading grading;
    bool checks_team;
    unsigned rounds; /* 0 for one short round */
    double timeout;
    void (*warnings)(const struct strings *warnings);
    void (*progress)(double done, const char *doing); /* no two calls run at once */
};

/* The arrays are in the allocators' order. */
struct class_results {
    struct grade *grades;
    struct score_sheet *sheets; /* whole only for the valid */
    size_t count;
    struct strings skipped; /* traces that were left out for calling realloc */
};

/* Call class_results_free however it ends. */
bool class_grade(const struct allocators *allocators, const struct class_plan *plan,
                 struct class_results *results, struct error *error);
void class_results_free(struct class_results *results);

#endif
