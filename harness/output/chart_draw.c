/* Writes each chart's data and script, and runs gnuplot on them. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "base/files.h"
#include "base/outfile.h"
#include "base/parallel.h"
#include "base/places.h"
#include "base/process.h"
#include "output/chart.h"

/* These three match plots/style.gp. */
#define TITLE_SCALE 1.36
#define FOOTNOTE_SCALE 0.85
#define EDGE 14.0

static const char *const format_names[] = {"png", "svg", "pdf"};

const char *chart_format_name(enum chart_format format)
{
    return format_names[format];
}

bool chart_format_parse(const char *text, enum chart_format *format)
{
    for (size_t i = 0; i < COUNT_OF(format_names); i++)
        if (strcasecmp(text, format_names[i]) == 0) {
            *format = (enum chart_format)i;
            return true;
        }
    return false;
}

static void wrap(const char *sentence, double width, struct strings *lines)
{
    char *copy = text_copy(sentence), *rest = copy, *line = text_copy(strsep(&rest, " "));
    for (const char *word; (word = strsep(&rest, " "));) {
        char *longer = text_format("%s %s", line, word);
        if (chart_text_width(longer) > width) {
            strings_add(lines, line);
            free(longer);
            longer = text_copy(word);
        }
        free(line);
        line = longer;
    }
    strings_add(lines, line);
    free(line);
    free(copy);
}

/* The variables that every script has. They go through a chart of their own, to be escaped. */
static void put_common_variables(FILE *out, const struct chart *chart, enum chart_format format)
{
    double width =
        fmax(chart->width, ceil(TITLE_SCALE * chart_text_width(chart->title) + 2 * EDGE));
    struct strings lines = {0};
    for (size_t i = 0; i < chart->footnotes.count; i++)
        wrap(chart->footnotes.items[i], (width - 2 * EDGE) / FOOTNOTE_SCALE, &lines);
    struct chart common = {.variables.stream = out};
    fprintf(out, CHART_SCRIPT_OPENING " To draw it again, in this folder: gnuplot %s.gp\n",
            chart->name);
    fprintf(out, "if (!exists(\"format\")) { format = \"%s\" }\n", chart_format_name(format));
    chart_set_text(&common, "chart", chart->name);
    chart_set_text(&common, "chart_title", chart->title);
    chart_set_number(&common, "width", width);
    chart_set_number(&common, "height", chart->height);
    chart_set_texts(&common, "footnotes", &lines);
    strings_free(&lines);
}

static char *read_script(const char *name, struct error *error)
{
    char *relative = text_format("plots/%s.gp", name), *path = place_share(relative);
    char *script = read_file(path, NULL, error);
    free(path);
    free(relative);
    return script;
}

struct drawing {
    struct charts *charts;
    const char *folder;
    enum chart_format format;
};

static bool write_beside(const struct drawing *drawing, const char *name, const char *extension,
                         const char *bytes, size_t size, struct error *error)
{
    char *path = text_format("%s/%s.%s", drawing->folder, name, extension);
    bool ok = write_file(path, bytes, size, error);
    free(path);
    return ok;
}

static bool write_script(const struct drawing *drawing, struct chart *chart, struct error *error)
{
    char *script = read_script(chart->script, error), *whole = NULL;
    if (!script)
        return false;
    size_t size = 0;
    FILE *out = must(open_memstream(&whole, &size));
    put_common_variables(out, chart, drawing->format);
    fflush(chart->variables.stream);
    fprintf(out, "%s\n%s", chart->variables.bytes, script);
    fclose(out);
    bool ok = write_beside(drawing, chart->name, "gp", whole, size, error);
    free(whole);
    free(script);
    return ok;
}

/* The picture comes through a pipe, since gnuplot does not notice a full disk. */
static bool run_gnuplot(const struct drawing *drawing, const struct chart *chart,
                        struct error *error)
{
    char *script = text_format("%s.gp", chart->name);
    char *argv[] = {"gnuplot", "--default-settings", "-e", "piped = 1", script, NULL};
    struct captured run;
    bool ok =
        process_capture(&(struct launch){.argv = argv, .folder = drawing->folder}, &run, error);
    if (ok) {
        ok = run.code == 0 && run.out_size > 0
                 ? write_beside(drawing, chart->name, chart_format_name(drawing->format), run.out,
                                run.out_size, error)
                 : fail(error, "%s/%s: gnuplot failed with status %d: %s", drawing->folder, script,
                        run.code, text_trim(run.err));
        captured_free(&run);
    }
    free(script);
    return ok;
}

static bool draw_one(size_t index, void *context, struct error *error)
{
    const struct drawing *drawing = context;
    struct chart *chart = drawing->charts->items[index];
    const char *data = chart_data(chart);
    return write_beside(drawing, chart->name, "dat", data, chart->data.size, error) &&
           write_script(drawing, chart, error) && run_gnuplot(drawing, chart, error);
}

bool charts_draw(struct charts *charts, const char *folder, enum chart_format format,
                 struct error *error)
{
    if (!has_program("gnuplot"))
        return fail(error, "charts need gnuplot: install the package gnuplot-nox");
    struct drawing drawing = {charts, folder, format};
    char *style = read_script("style", error);
    bool ok = style && make_folders(folder, error) &&
              write_beside(&drawing, "style", "gp", style, strlen(style), error) &&
              parallel_for(charts->count, 0, draw_one, &drawing, error);
    free(style);
    return ok;
}

void charts_paths(const struct charts *charts, const char *folder, enum chart_format format,
                  struct strings *paths)
{
    for (size_t i = 0; i < charts->count; i++)
        strings_add_format(paths, "%s/%s.%s", folder, charts->items[i]->name,
                           chart_format_name(format));
}
