/* Names and details come from file names, users' files and broken allocators: any bytes at all. */
#ifndef HEAPMARK_BASE_UTF8_H
#define HEAPMARK_BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

/* The length of the character that `text` starts with, or 0 if those bytes are not UTF-8. */
size_t utf8_decode(const char *text, uint32_t *character);

bool utf8_valid(const char *text);

/* The length of the longest start of `text` that has `most` bytes or fewer and splits no character.
 * It is for "%.*s". */
int utf8_fit(const char *text, size_t most);

/* Copies, which the caller frees. The first spells each byte that is not UTF-8 as \xNN; the second
 * control characters too, so that it is one harmless line. NULL is taken as "". */
char *utf8_mended(const char *text);
char *utf8_printable(const char *text);

/* Writes `text` made printable, between two strings that are written as they are. */
void put_printable(FILE *out, const char *before, const char *text, const char *after);

/* How many columns of a terminal printable text takes. */
size_t utf8_columns(const char *text);

#endif
