/* One line of a spec, word by word. Errors give the cause alone. */
#ifndef HEAPMARK_TRACE_SPEC_WORDS_H
#define HEAPMARK_TRACE_SPEC_WORDS_H

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"
#include "trace/spec/distribution.h"

struct words {
    char *word; /* the next one; "" at the line's end or a comment */
    char *rest; /* what follows it, untouched */
};

/* Cuts `line` up in place. */
struct words words_of(char *line);
void words_advance(struct words *words);

/* Passes over the next word if it is `keyword`, in either case. */
bool words_accept(struct words *words, const char *keyword);

bool words_at_number(const struct words *words);

/* Fails with "expected WHAT, not 'word'". */
void words_expected(const struct words *words, const char *what, struct error *error);
#define expected(...) (words_expected(__VA_ARGS__), false)

bool words_count(struct words *words, uint64_t *count, struct error *error);
bool words_size(struct words *words, uint64_t *size, struct error *error);

/* A number above 0, up to `most`. */
bool words_real(struct words *words, double most, double *value, struct error *error);

/* The caller frees distribution->choices, whether or not it succeeds. */
bool words_distribution(struct words *words, struct distribution *distribution,
                        struct error *error);

#endif
