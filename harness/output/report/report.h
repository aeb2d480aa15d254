/* What plot and report do: from CSV files to a folder. */
#ifndef HEAPMARK_OUTPUT_REPORT_REPORT_H
#define HEAPMARK_OUTPUT_REPORT_REPORT_H

#include "output/chart.h"

struct report_request {
    struct strings paths;       /* of results files and programs files */
    struct strings details_for; /* workloads that get pictures of the heap; none for a choice */
    const char *folder;
    enum chart_format format;
    const char *template_path, *title; /* for a report; NULL for the defaults */
    FILE *overview; /* for a report: where to print its means and findings; or NULL */
    bool colour;
};

/* Starts as {0}. */
struct report_outcome {
    struct strings files; /* the pictures of a plot, or the pages of a report */
    struct strings notes; /* how the files were merged, and which charts were left out */
};

/* Charts, into the folder. */
bool plots_write(const struct report_request *request, struct report_outcome *outcome,
                 struct error *error);

/* report.md, report.html, charts/ and tables/. Bad input is found before anything is written. */
bool report_write(const struct report_request *request, struct report_outcome *outcome,
                  struct error *error);

#endif
