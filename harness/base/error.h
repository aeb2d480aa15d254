/* Errors travel up to cli/ as one sentence. A function that can fail returns false, or NULL, and
 * fills in the caller's struct error. */
#ifndef HEAPMARK_BASE_ERROR_H
#define HEAPMARK_BASE_ERROR_H

#include <stdbool.h>

#define PRINTF_LIKE(format_index, first) __attribute__((format(printf, format_index, first)))

struct error {
    char text[2048];
};

void error_set(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* The same, with ": " and the text of errno added. */
void error_set_errno(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* Puts context, such as "trace.rep:12: ", in front of the message that is there. */
void error_prefix(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);

/* For `return fail(error, ...)`. Macros, so that static analysis sees the false. */
#define fail(...) (error_set(__VA_ARGS__), false)
#define fail_errno(...) (error_set_errno(__VA_ARGS__), false)
#define fail_within(...) (error_prefix(__VA_ARGS__), false)

#endif
