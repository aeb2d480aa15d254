/* A file's bytes as UTF-8, whether they were stored compressed, as UTF-16 or with a byte-order
 * mark. For base/infile.c; its errors give the cause alone. */
#ifndef HEAPMARK_BASE_DECODER_H
#define HEAPMARK_BASE_DECODER_H

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"

struct decoder;

/* NULL on failure. "-" is standard input. */
struct decoder *decoder_open(const char *path, struct error *error);

/* Fills some of `room` bytes, which is at least 4. Sets *got to 0 only at the end. */
bool decoder_read(struct decoder *decoder, char *to, size_t room, size_t *got, struct error *error);

void decoder_close(struct decoder *decoder);

#endif
