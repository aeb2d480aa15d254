/* A course's constants, from the config.h beside a solution. */
#ifndef HEAPMARK_SOLUTION_COURSE_H
#define HEAPMARK_SOLUTION_COURSE_H

#include "solution/tools.h"

/* A number that config.h does not set is NAN. */
struct course {
    char *config; /* its path; NULL if there is none, or it sets nothing of the lab's */
    double alignment, max_heap, sparse_mode;
    double util_weight, libc_throughput;
    double min_space, max_space, min_speed, max_speed, min_speed_ratio, max_speed_ratio;
    bool harmonic_speed; /* the driver beside it takes the harmonic mean of the traces' speeds */
    char *trace_folder;  /* as written, or NULL */
    struct strings traces;
};

struct course course_unknown(void);

/* `word` is the size of a pointer, and `preprocessor` a compiler with its flags. Call course_free
 * however it ends. */
enum step course_read(struct course *course, const char *folder, size_t word,
                      const struct strings *preprocessor, struct strings *messages,
                      struct error *error);
void course_free(struct course *course);

#endif
