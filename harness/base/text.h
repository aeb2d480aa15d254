/* Strings and lists of strings. Whatever returns `char *` returns a string that the caller frees.
 */
#ifndef HEAPMARK_BASE_TEXT_H
#define HEAPMARK_BASE_TEXT_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#include "base/error.h"
#include "base/memory.h"

char *text_copy(const char *text) NEVER_NULL;
char *text_format(const char *format, ...) PRINTF_LIKE(1, 2) NEVER_NULL;
char *text_vformat(const char *format, va_list arguments) PRINTF_LIKE(1, 0) NEVER_NULL;

/* NULL for NULL and for the empty string. */
char *text_copy_if_any(const char *text);

/* Every `old`, which is not empty, becomes `new`. */
char *text_replace(const char *text, const char *old, const char *new) NEVER_NULL;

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
void strings_take(struct strings *list, char *text);                    /* and owns it */
void strings_add_all(struct strings *list, const struct strings *more); /* which may be NULL */
void strings_free(struct strings *list);

/* Splits as a shell would, by spaces, quotes and backslashes, but expands nothing. */
void words_split(struct strings *words, const char *text);

/* Copies the first such word to `word`, which has room for all of `text`. Returns its end. */
const char *shell_word(const char *text, char *word);

bool strings_contain(const struct strings *list, const char *text);

/* The last place of a string in a list, or the list's length. */
size_t strings_place(const struct strings *list, const char *text);

/* The same, after adding the string if it is new. */
size_t strings_enter(struct strings *list, const char *text);

char *strings_join(const struct strings *list, const char *separator) NEVER_NULL;

/* "a", "a and b", "a, b, c and 12 more". */
char *name_list(const struct strings *names, size_t most) NEVER_NULL;

#endif
