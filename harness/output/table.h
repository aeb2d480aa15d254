/* A table of plain text, and how a terminal shows it. markup.h prints one for a document. */
#ifndef HEAPMARK_OUTPUT_TABLE_H
#define HEAPMARK_OUTPUT_TABLE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#include "base/text.h"

enum emphasis {
    PLAIN,
    BEST,
    FAILED
};

struct table_entry {
    char *text; /* printable */
    enum emphasis emphasis;
};

/* Starts as {0}. The first row is the header, and sets the number of columns. */
struct table {
    struct table_entry *entries;
    size_t count, columns;
    size_t text_columns;  /* so many, from the left, are aligned left, and the rest right */
    size_t summary_rows;  /* so many, at the foot, are set apart */
    struct strings notes; /* sentences to stand below it: the caveats of its figures */
};

void table_add(struct table *table, enum emphasis emphasis, const char *format, ...)
    PRINTF_LIKE(3, 4);
void table_end_header(struct table *table);

/* Adds the names, given with | between them, and ends the header. */
void table_header(struct table *table, const char *names);
size_t table_rows(const struct table *table);
const struct table_entry *table_at(const struct table *table, size_t row, size_t column);

/* In a terminal's columns. */
size_t table_column_width(const struct table *table, size_t column);

/* Swaps rows and columns. */
void table_transpose(struct table *table);
void table_free(struct table *table);

/* Columns that do not fit in `width` go on below, with the text columns repeated. */
void table_print(FILE *out, const struct table *table, size_t width, bool colour);

/* A sentence, folded to `width` or to what is easy to read. Later lines are indented. */
void print_wrapped(FILE *out, const char *sentence, size_t width);

/* The width to print for: the terminal's, else $COLUMNS, else room for a dozen allocators. */
size_t table_width_of(FILE *out);

#endif
