/* The one set of rules that a class is graded by. Each submission brings constants and traces from
 * its own folder, or from --course. Those that most of them share hold for all, so that nobody
 * gains by editing a config.h or a trace. */
#ifndef HEAPMARK_SCORE_CLASS_RULES_H
#define HEAPMARK_SCORE_CLASS_RULES_H

#include "measure/allocator.h"
#include "solution/traces.h"

struct class_rules {
    const struct allocator *model; /* the first that has them */
    size_t sharing, voters;        /* how many have them, of those that were built */
    struct workloads workloads;
    struct trace_origin origin;
    bool skips_realloc;   /* the lab has none, and the traces are heapmark's own */
    struct strings notes; /* for each allocator: how it differs from the rest, or "" */
};

/* `files` are the traces if there are any; else they are looked for as source_default_workloads
 * does. Gives each .c file the model's alignment and heap limit. Call class_rules_free however it
 * ends. */
bool class_rules_settle(struct class_rules *rules, struct allocators *allocators,
                        const struct strings *files, const char *folder, struct error *error);
void class_rules_free(struct class_rules *rules);

/* It borrows from the allocator. */
struct course course_of(const struct allocator *allocator);

#endif
