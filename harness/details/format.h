/* The kinds of line in a details file, for its writer and its reader. */
#ifndef HEAPMARK_DETAILS_FORMAT_H
#define HEAPMARK_DETAILS_FORMAT_H

#include <stddef.h>

#include "details/details.h"

#define DETAILS_MAGIC "heapmark-details"
#define DETAILS_VERSION 1

/* By shade. */
#define SHADE_LETTERS "_.abcdefg"

/* A line that is a key and `numbers` whole numbers, which lie side by side in struct details. */
struct line_kind {
    const char *key; /* NULL ends the list */
    size_t offset, numbers;
    size_t count_offset, most; /* for a line that repeats; else 0 */
};

extern const struct line_kind details_lines[];

enum {
    PHASE_NUMBERS = sizeof(struct phase_figures) / sizeof(uint64_t)
};

#endif
