/* One cell's details as a text file. docs/pictures.md describes the format. */
#ifndef HEAPMARK_DETAILS_FILE_H
#define HEAPMARK_DETAILS_FILE_H

#include "details/details.h"

bool details_write(const struct details *details, const struct cell *cell, const char *path,
                   struct error *error);

/* Fails, and returns NULL, unless the file is whole, adds up, and was written for a row with the
 * cell's hashes and figures. */
struct details *details_read(const char *path, const struct cell *cell, struct error *error);

#endif
