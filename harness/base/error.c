#include "base/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void append(struct error *error, const char *text)
{
    strncat(error->text, text, sizeof error->text - strlen(error->text) - 1);
}

void error_set(struct error *error, const char *format, ...)
{
    struct error fresh; /* an argument may point into *error */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh.text, sizeof fresh.text, format, arguments);
    va_end(arguments);
    *error = fresh;
}

void error_set_errno(struct error *error, const char *format, ...)
{
    const char *cause = strerror(errno);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->text, sizeof error->text, format, arguments);
    va_end(arguments);
    append(error, ": ");
    append(error, cause);
}

void error_prefix(struct error *error, const char *format, ...)
{
    struct error longer;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(longer.text, sizeof longer.text, format, arguments);
    va_end(arguments);
    append(&longer, error->text);
    *error = longer;
}
