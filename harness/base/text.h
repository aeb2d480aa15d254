/* Strings and lists of strings. Whatever returns `char *` returns a string that the caller frees.
 */
#ifndef HEAPMARK_BASE_TEXT_H
#define HEAPMARK_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"
#include "base/memory.h"

char *text_copy(const char *text) NEVER_NULL;
char *text_format(const char *format, ...) PRINTF_LIKE(1, 2) NEVER_NULL;

/* NULL equals only NULL and the empty string. */
bool text_equal(const char *a, const char *b);
bool text_starts_with(const char *text, const char *prefix);
bool text_ends_with(const char *text, const char *suffix);

/* Cuts white space off both ends, in place. Returns a pointer into `text`. */
char *text_trim(char *text);

/* As one word of a command that the user may paste into a shell. */
char *shell_quoted(const char *text) NEVER_NULL;

/* Owns its strings. Starts as {0}. Once it holds one, items[count] is NULL, as in an argv. */
struct strings {
    char **items;
    size_t count;
};

void strings_add(struct strings *list, const char *text);
void strings_add_format(struct strings *list, const char *format, ...) PRINTF_LIKE(2, 3);
bool strings_contain(const struct strings *list, const char *text);
char *strings_join(const struct strings *list, const char *separator) NEVER_NULL;
void strings_free(struct strings *list);

#endif
