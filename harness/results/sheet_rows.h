/* Private to sheet*.c: a file cut into fields. */
#ifndef HEAPMARK_RESULTS_SHEET_ROWS_H
#define HEAPMARK_RESULTS_SHEET_ROWS_H

#include "base/text.h"
#include "results/sheet.h"

struct sheet_row {
    struct strings fields;
    size_t line; /* where it starts */
};

struct sheet {
    char *path;
    char delimiter;
    struct sheet_row header; /* trimmed, in lower case */
    struct sheet_row *rows;
    size_t count;
    unsigned marks; /* the decimal marks that its numbers have shown */
};

/* True if a spreadsheet would run the text, once any leading apostrophes are gone. */
bool sheet_needs_guard(const char *text);

#endif
