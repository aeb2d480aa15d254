/* A course's constants, from its config.h and whichever of its other files define some. */
#ifndef HEAPMARK_SOLUTION_COURSE_H
#define HEAPMARK_SOLUTION_COURSE_H

#include "solution/driver.h"
#include "solution/tools.h"

/* A number that they do not set is NAN. */
struct course {
    char *config; /* the headers' paths, for messages; NULL if they set nothing of the lab's */
    double alignment, max_heap, sparse_mode;
    double allowance; /* a smaller heap or payload counts as this many bytes */
    double util_weight, libc_throughput;
    double min_space, max_space, min_speed, max_speed, min_speed_ratio, max_speed_ratio;
    double alt_grading;   /* the index is the lesser of its two parts */
    bool formula_unknown; /* it has an interface of its own, and nothing shows how it grades */
    struct driver driver;
    char *trace_folder; /* as written, or NULL */
    struct strings traces;
};

struct course course_unknown(void);

/* `word` is the size of a pointer, and `preprocessor` a compiler with its flags. Call course_free
 * however it ends. */
enum step course_read(struct course *course, const struct strings *folders, size_t word,
                      const struct strings *preprocessor, struct strings *messages,
                      struct error *error);
void course_free(struct course *course);

#endif
