/* Random operations on any allocator, with every payload's contents checked. It does not use
 * cmocka's assertions, so threads and forked children can run it. */
#ifndef HEAPMARK_TESTS_HYBRID_CHURN_H
#define HEAPMARK_TESTS_HYBRID_CHURN_H

#include <stdbool.h>

#include "base/random.h"

struct allocator_calls {
    void *(*allocate)(size_t bytes);
    void *(*allocate_zeroed)(size_t count, size_t bytes);
    void *(*allocate_aligned)(size_t alignment, size_t bytes);
    void *(*resize)(void *payload, size_t bytes);
    void (*release)(void *payload);
    size_t (*usable)(void *payload);
};

enum {
    CHURN_MAX_BLOCKS = 8192
};

struct churn {
    const struct allocator_calls *calls;
    struct random random;
    size_t blocks;         /* how many of `live` it uses */
    unsigned size_bits;    /* requests are below 2 to this power, and mostly far below */
    bool may_run_out;      /* NULL is an allowed answer */
    size_t refusals;       /* how often it was the answer */
    const char *complaint; /* the first thing that went wrong, or NULL */
    struct churn_block {
        unsigned char *payload;
        size_t bytes;
        unsigned char fill;
    } live[CHURN_MAX_BLOCKS];
};

/* One phase, with favourite sizes and a leaning toward growth or shrinkage of its own. */
void churn_run(struct churn *churn, size_t operations);

void churn_release_all(struct churn *churn);

/* For a cmocka test: fails, and shows the sentence, unless it is NULL. */
#define assert_no_complaint(sentence) assert_string_equal((sentence) ? (sentence) : "", "")

#endif
