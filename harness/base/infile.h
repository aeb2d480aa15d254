/* The one place that reads users' text files. It undoes gzip or zstd,  a byte-order mark and
 * UTF-16, all found by content, and takes LF, CRLF or CR as a line's end. It streams. */
#ifndef HEAPMARK_BASE_INFILE_H
#define HEAPMARK_BASE_INFILE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

enum {
    INFILE_MAX_LINE = 65536
};

struct infile;

/* NULL on failure. "-" is standard input. */
struct infile *infile_open(const char *path, struct error *error);

/* Sets *line to the next line, without its end and valid until the next call; to NULL after the
 * last. The caller may change its bytes. An error names the file and the line. */
bool infile_line(struct infile *in, char **line, size_t *length, struct error *error);

/* Makes the next call give the same line again, as the caller has left it. */
void infile_unread(struct infile *in);

/* Of the line last returned, from 1. */
uint64_t infile_line_number(const struct infile *in);

void infile_close(struct infile *in);

/* A whole file, decoded, with its line ends as they were and a 0 after it. The caller frees it.
 * NULL on failure, as when it is longer than `limit`. */
char *infile_read_all(const char *path, size_t limit, size_t *size, struct error *error);

#endif
