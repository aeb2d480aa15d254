/* One submission's result: a row of grades.csv. Each member is named as its column is. */
#ifndef HEAPMARK_SCORE_GRADE_H
#define HEAPMARK_SCORE_GRADE_H

#include "measure/allocator.h"
#include "score/formula.h"

/* Strings are owned, and may be NULL. A figure that is not known is NAN. */
struct grade {
    char *allocator, *path, *build;
    bool valid;
    double util, kops, index;
    double index_low, index_high; /* as far as noise could move it; NAN after one round */
    double rounds, static_bytes;
    char *reason;      /* why the index is 0 */
    char *same_layout; /* the first of those in the class whose blocks land at its offsets */
    char *note;
};

struct grade grade_of(const struct allocator *allocator, const struct score_sheet *sheet,
                      const struct grading *grading);

/* For one that was not run. */
struct grade grade_of_refusal(const struct allocator *allocator, const char *reason);

/* Why the driver would not run it, which the caller frees; or NULL. */
char *refusal_of(const struct allocator *allocator, bool checks_team);

/* Whether noise could move its index by a point or more. */
bool grade_is_noisy(const struct grade *grade);

void grade_add_note(struct grade *grade, const char *sentence);
void grade_free(struct grade *grade);

/* Writes grades.csv. */
bool grades_write(const struct grade *grades, size_t count, const char *path, struct error *error);

#endif
