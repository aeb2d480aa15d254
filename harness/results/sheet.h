/* CSV files of any kind: written as RFC 4180, and read by column name as a spreadsheet saves them.
 *
 * A kind of file is a struct and a list of its columns:
 *
 *     struct lap { char *name; double seconds; };
 *     static const struct column columns[] = {
 *         {COLUMN(struct lap, name), COLUMN_TEXT, .required = true},
 *         {COLUMN(struct lap, seconds), COLUMN_POSITIVE},
 *         {NULL},
 *     };
 *
 * To write: sheet_put_names and sheet_end_row, then sheet_put_record and sheet_end_row for each.
 * To read: sheet_open, sheet_expect, then sheet_record for each row. Several lists may lie side by
 * side in one file. */
#ifndef HEAPMARK_RESULTS_SHEET_H
#define HEAPMARK_RESULTS_SHEET_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#include "base/text.h"

enum column_kind {
    COLUMN_TEXT,   /* an owned char *, NULL when empty. All the others: a double, NAN when empty */
    COLUMN_STATUS, /* but for this: an enum status */
    COLUMN_WHOLE,  /* 0, 1, 2... */
    COLUMN_AMOUNT, /* 0 or more */
    COLUMN_POSITIVE, /* above 0 */
    COLUMN_RATIO,    /* 0 or more; may be read as a percentage */
    COLUMN_FRACTION, /* the same, and at most 1 */
    COLUMN_SIGNED    /* any number */
};

struct column {
    const char *name; /* NULL ends a list */
    size_t offset;
    enum column_kind kind;
    bool required; /* the file must have the column; if it is text, no row may leave it empty */
};

#define COLUMN(type, member) #member, offsetof(type, member)

/* Writing. Starts as {stream}; see base/outfile.h. */
struct sheet_writer {
    FILE *stream;
    bool in_row;
};

/* Text that a spreadsheet would run as a formula gets a ' in front, which reading takes off. */
void sheet_put_text(struct sheet_writer *writer, const char *text);

/* Whole numbers exactly, others to 9 significant digits, NAN as nothing. */
void sheet_put_number(struct sheet_writer *writer, double number);
void sheet_put_names(struct sheet_writer *writer, const struct column *columns);
void sheet_put_record(struct sheet_writer *writer, const struct column *columns,
                      const void *record);
void sheet_end_row(struct sheet_writer *writer);

/* Reading. Rows count from 0, below the header and without the empty ones. Every error names the
 * file and the line. */
struct sheet;

/* The header is the first row that has the column `key`. NULL on failure. */
struct sheet *sheet_open(const char *path, const char *key, struct error *error);
void sheet_close(struct sheet *sheet);

bool sheet_has(const struct sheet *sheet, const char *name);

/* The header's names, trimmed and in lower case. */
const struct strings *sheet_names(const struct sheet *sheet);
size_t sheet_rows(const struct sheet *sheet);

/* Checks the header against a list, and learns the decimal mark from that list's columns. Call it
 * for each list before reading a record. */
bool sheet_expect(struct sheet *sheet, const struct column *columns, struct error *error);

/* Fails if any row's `format` column is above `newest`. */
bool sheet_expect_format(struct sheet *sheet, unsigned newest, struct error *error);

/* Sets every listed member. After a failure the record owns nothing. */
bool sheet_record(const struct sheet *sheet, size_t row, const struct column *columns, void *record,
                  struct error *error);

/* Puts "FILE:LINE: " before the error's text, and returns false. */
bool sheet_blame(const struct sheet *sheet, size_t row, struct error *error);

/* Frees a record's text members. */
void sheet_free_record(const struct column *columns, void *record);

#endif
