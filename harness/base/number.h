/* Numbers as people type them. Each parser wants the whole string, and refuses what overflows. */
#ifndef HEAPMARK_BASE_NUMBER_H
#define HEAPMARK_BASE_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

bool parse_count(const char *text, uint64_t *count);

/* A finite decimal number. */
bool parse_real(const char *text, double *value);

/* Bytes, with an optional K, M, G or T (powers of 1,024) and B or iB: 4096, 20M, 1.5GiB. */
bool parse_size(const char *text, uint64_t *bytes);

/* Returned by value, so that it can stand in a printf: size_text(n).text */
struct number_text {
    char text[32];
};

/* "512 B", "1.5 MiB" */
struct number_text size_text(uint64_t bytes);

/* "1,234,567" */
struct number_text count_text(uint64_t count);

/* "" for 1, else "s". */
const char *plural(uint64_t count);

#endif
