/* What a report's template can ask for. docs/reports.md lists the fields. */
#ifndef HEAPMARK_OUTPUT_REPORT_FIELDS_H
#define HEAPMARK_OUTPUT_REPORT_FIELDS_H

#include "output/chart.h"
#include "output/report/tables.h"

struct contents {
    const struct collection *collection;
    const struct charts *charts;
    struct report_tables tables;
    struct strings findings;
    const char *title;
    const char *chart_folder;
    enum chart_format shown; /* the format of the pictures on the page */
};

/* The template filled in, as Markdown that the caller frees; NULL on failure. With `embed`, the
 * pictures are read from their folder and are part of it, as HTML. */
char *contents_fill(const struct contents *contents, const char *template, const char *path,
                    bool embed, struct error *error);

#endif
