/* Writing a file so that it is either whole and new, or as it was before. */
#ifndef HEAPMARK_BASE_OUTFILE_H
#define HEAPMARK_BASE_OUTFILE_H

#include <stdbool.h>
#include <stdio.h>

#include "base/error.h"

struct outfile {
    FILE *stream;    /* write here; errors are noticed by outfile_commit */
    char *path;      /* with links followed */
    char *temporary; /* the name being written, on a file system with no unnamed files */
    bool direct;     /* standard output, a pipe or a device: there is nothing to rename */
};

/* These two take NULL too. A stream is standard output, a pipe or a device: nothing can be kept
 * beside it. */
bool is_standard_output(const char *path);
bool outfile_is_stream(const char *path);

/* "-" is standard output. After success, call outfile_commit or outfile_discard. */
bool outfile_open(struct outfile *out, const char *path, struct error *error);

/* Puts the file in place. Whether or not that works, `out` is released. */
bool outfile_commit(struct outfile *out, struct error *error);

void outfile_discard(struct outfile *out);

/* Open, write and commit in one. */
bool write_file(const char *path, const void *bytes, size_t size, struct error *error);

/* Fails as outfile_open would, and changes nothing: to be called before long work. It also
 * refuses to replace an allocator's or a workload's source. */
bool outfile_probe(const char *path, struct error *error);

/* The same for what is no trace, and so may not replace one either. */
bool outfile_probe_results(const char *path, struct error *error);

#endif
