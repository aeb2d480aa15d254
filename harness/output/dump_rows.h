/* A frame of a dump as rows in address order, with a note on each that contradicts the heap. */
#ifndef HEAPMARK_OUTPUT_DUMP_ROWS_H
#define HEAPMARK_OUTPUT_DUMP_ROWS_H

#include "details/dump.h"

/* One line of the table. */
struct row {
    uint64_t offset, size;
    const char *state;
    char header[24];
    const struct dump_record *live; /* the payload in it, or NULL */
    char note[160];
};

/* Starts as {0}. The caller frees `items`. */
struct rows {
    struct row *items;
    size_t count;
};

/* A row for each of the walker's blocks. */
void rows_from_walker(struct rows *rows, const struct dump_frame *frame);

/* With no walker: a row for each payload, and for each gap. */
void rows_from_payloads(struct rows *rows, const struct dump_frame *frame);

#endif
