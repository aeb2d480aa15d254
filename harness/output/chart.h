/* Charts. Each is a gnuplot script from plots/ and a data file; both are kept beside the picture.
 *
 *     struct chart *chart = charts_add(charts, "timeline", workload);   // plots/timeline.gp
 *     chart_describe(chart, "heap", title, "What the reader should see in %s.", workload);
 *     chart_size(chart, 900, 400);
 *     chart_set_text(chart, "unit", "MiB");                             // a variable of the script
 *     chart_columns(chart, "operation payload");
 *     chart_put_number(chart, 0), chart_put_number(chart, 512), chart_end_row(chart);
 *     ...
 *     charts_draw(charts, folder, FORMAT_PNG, error);
 *
 * That leaves timeline-NAME.dat, .gp and .png, and style.gp. The .gp file is the variables followed
 * by the script, which starts with `load "style.gp"` and plots the file named by `data`.
 * plots/style.gp lists what it offers a script.
 *
 * Pass all text as it is: it is escaped here. It is drawn as typed if the script takes it from a
 * variable, from `ytic(N)`, from `strcol(N)` or, `with labels`, from a bare column number. Two uses
 * are wrong, as gnuplot reads the text a second time: an expression in the text column of `with
 * labels`, and `set xtics (name 1)`. Never hand text to `eval` or to `sprintf` as its format. */
#ifndef HEAPMARK_OUTPUT_CHART_H
#define HEAPMARK_OUTPUT_CHART_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#include "base/text.h"

/* Lengths are in pixels of 1/96 inch, whatever the format. A PNG has twice as many each way. */
#define CHART_WIDTH 900.0 /* fills the report's column */
#define CHART_HEAD 44.0   /* the room that the title takes at the top */

#define CHART_BOLD 1.14 /* how much wider bold text is */

struct chart_text {
    FILE *stream;
    char *bytes;
    size_t size;
};

struct chart {
    char *name;    /* of its files; safe in a path, a link and LaTeX */
    char *script;  /* in plots/, without .gp */
    char *section; /* a report's template places it with {{charts SECTION}} */
    char *title, *caption;
    struct strings footnotes;
    double width, height; /* without the footnotes */
    struct chart_text variables, data;
    bool in_row;
};

/* Starts as {0}, and owns its charts. Threads may fill in different charts, but not add any. */
struct charts {
    struct chart **items;
    size_t count;
    struct strings notes;      /* sentences for the user: which charts were left out, and why */
    struct strings allocators; /* all that any chart shows: see palette.h */
};

/* Its name is the script's, then `subject` as far as that is safe, made unique. `subject` may be
 * NULL. The second takes the start of the name from `stem`. */
struct chart *charts_add(struct charts *charts, const char *script, const char *subject);
struct chart *charts_add_as(struct charts *charts, const char *script, const char *stem,
                            const char *subject);
void charts_free(struct charts *charts);

/* Plain text. The title is drawn in the picture; the caption stands below it in a report. */
void chart_describe(struct chart *chart, const char *section, const char *title,
                    const char *caption, ...) PRINTF_LIKE(4, 5);

/* A warning that must travel with the picture: it is drawn below it, wrapped to its width. */
void chart_footnote(struct chart *chart, const char *sentence);

/* The footnote "Opening: a, b and 3 more.", unless there are no names. */
void chart_footnote_names(struct chart *chart, const char *opening, const struct strings *names);

/* The default is CHART_WIDTH by 500. A chart is widened if its title needs it. */
void chart_size(struct chart *chart, double width, double height);

/* Or: a plot of this size with these margins, which the script takes with `eval frame`. */
struct margins {
    double left, right, top, bottom;
};

void chart_set_frame(struct chart *chart, struct margins margins, double width, double height);

/* Variables of the script. Arrays count from 1, |name| is their length, and one with no items is
 * not defined. Whole numbers become gnuplot's integers, so a script divides with care. */
void chart_set_number(struct chart *chart, const char *name, double value);
void chart_set_text(struct chart *chart, const char *name, const char *text);
void chart_set_numbers(struct chart *chart, const char *name, const double *values, size_t count);
void chart_set_texts(struct chart *chart, const char *name, const struct strings *texts);

/* The data file has tabs between fields, and NaN for what was not measured. chart_columns writes a
 * comment that names the columns, given with spaces between. chart_end_block starts gnuplot's next
 * `index`; no block may be empty. Anything else can be written to chart->data.stream. */
void chart_columns(struct chart *chart, const char *names);
void chart_put_number(struct chart *chart, double value);
void chart_put_row(struct chart *chart, const double *values, size_t count); /* does not end it */
void chart_put_text(struct chart *chart, const char *text);
void chart_end_row(struct chart *chart);
void chart_end_block(struct chart *chart);

/* The data file so far, valid until more is written. */
const char *chart_data(struct chart *chart);

/* About how wide text is drawn at the usual size, rather more than less: for margins. */
double chart_text_width(const char *text);
double chart_widest(const struct strings *texts);

enum chart_format {
    FORMAT_PNG,
    FORMAT_SVG,
    FORMAT_PDF
};

/* "png", "svg", "pdf" */
const char *chart_format_name(enum chart_format format);
bool chart_format_parse(const char *text, enum chart_format *format);

/* Makes the folder, writes every chart's files into it and runs gnuplot on all cores. Fails, and
 * names the package, if there is no gnuplot. */
bool charts_draw(struct charts *charts, const char *folder, enum chart_format format,
                 struct error *error);

/* Adds the paths of the pictures that charts_draw writes. */
void charts_paths(const struct charts *charts, const char *folder, enum chart_format format,
                  struct strings *paths);

#define CHART_SCRIPT_OPENING "# Drawn by heapmark."

#endif
