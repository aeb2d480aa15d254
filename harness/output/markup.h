/* Plain text and tables as Markdown, HTML and LaTeX, in which no name is ever read as syntax. */
#ifndef HEAPMARK_OUTPUT_MARKUP_H
#define HEAPMARK_OUTPUT_MARKUP_H

#include <stdio.h>

#include "output/table.h"

/* Each writes one line's worth, with control characters spelled out. */
void put_markdown_text(FILE *out, const char *text);
void put_html_text(FILE *out, const char *text);
void put_latex_text(FILE *out, const char *text);

/* GitHub's kind. The best figures are bold, and failures italic. */
void put_markdown_table(FILE *out, const struct table *table);

/* A `tabular`, which needs no package, and takes booktabs' rules if that is loaded. */
void put_latex_table(FILE *out, const struct table *table);

#define LATEX_TABLE_OPENING "{\\providecommand{\\toprule}{\\hline}"

#endif
