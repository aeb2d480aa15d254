/* A report as one HTML file that needs no other. */
#ifndef HEAPMARK_OUTPUT_REPORT_HTML_H
#define HEAPMARK_OUTPUT_REPORT_HTML_H

#include "output/chart.h"

/* One line: the picture at `path`, a PNG or an SVG, embedded above its caption. */
bool put_html_figure(FILE *out, const struct chart *chart, const char *path,
                     enum chart_format format, size_t number, struct error *error);

/* Renders the Markdown into reports/page.html. The caller frees it; NULL on failure. */
char *html_page(const char *title, const char *markdown, struct error *error);

#endif
