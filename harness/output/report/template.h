/* Filling in a template: Markdown or HTML with {{fields}} in it. */
#ifndef HEAPMARK_OUTPUT_REPORT_TEMPLATE_H
#define HEAPMARK_OUTPUT_REPORT_TEMPLATE_H

#include <stdbool.h>
#include <stdio.h>

#include "base/error.h"

/* Writes a field's value, which may be nothing. `field` is "name" or "name argument". */
typedef bool field_writer(FILE *out, const char *field, void *context, struct error *error);

/* A field is lower-case words between {{ and }}; other braces stay as they are. Comments, from <!--
 * to -->, are dropped. So is a Markdown heading with all up to the next one, if that has fields and
 * all come to nothing. Returns text that the caller frees; or NULL, and an error that starts with
 * `path` and the line. */
char *template_fill(const char *text, const char *path, field_writer *write, void *context,
                    struct error *error);

#endif
