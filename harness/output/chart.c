/* Charts in memory. chart_draw.c turns them into files. */
#include "output/chart.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"

enum {
    MOST_SUBJECT_BYTES = 48
};

static bool is_taken(const struct charts *charts, const char *name)
{
    for (size_t i = 0; i < charts->count; i++)
        if (text_equal(charts->items[i]->name, name))
            return true;
    return false;
}

/* Lower case only, so that names differ on a file system that ignores case too. */
static char *unique_name(const struct charts *charts, const char *stem, const char *subject)
{
    char *base = text_format("%s-%.*s", stem, MOST_SUBJECT_BYTES, subject ? subject : "");
    char *end = base;
    for (const char *at = base; *at; at++)
        if (isalnum((unsigned char)*at))
            *end++ = (char)tolower((unsigned char)*at);
        else if (end > base && end[-1] != '-')
            *end++ = '-';
    if (end > base && end[-1] == '-')
        end--;
    *end = '\0';
    char *name = text_copy(base);
    for (unsigned n = 2; is_taken(charts, name); n++) {
        free(name);
        name = text_format("%s-%u", base, n);
    }
    free(base);
    return name;
}

static void open_text(struct chart_text *text)
{
    text->stream = must(open_memstream(&text->bytes, &text->size));
}

static void free_text(struct chart_text *text)
{
    fclose(text->stream);
    free(text->bytes);
}

struct chart *charts_add_as(struct charts *charts, const char *script, const char *stem,
                            const char *subject)
{
    struct chart *chart = allocate(1, sizeof *chart);
    chart->name = unique_name(charts, stem, subject);
    chart->script = text_copy(script);
    chart_describe(chart, "", "", "%s", "");
    chart_size(chart, CHART_WIDTH, 500);
    open_text(&chart->variables);
    open_text(&chart->data);
    charts->items = grow_by_one(charts->items, charts->count, sizeof *charts->items);
    return charts->items[charts->count++] = chart;
}

struct chart *charts_add(struct charts *charts, const char *script, const char *subject)
{
    return charts_add_as(charts, script, script, subject);
}

static void free_description(struct chart *chart)
{
    free(chart->section);
    free(chart->title);
    free(chart->caption);
}

void charts_free(struct charts *charts)
{
    for (size_t i = 0; i < charts->count; i++) {
        struct chart *chart = charts->items[i];
        free(chart->name);
        free(chart->script);
        free_description(chart);
        strings_free(&chart->footnotes);
        free_text(&chart->variables);
        free_text(&chart->data);
        free(chart);
    }
    free(charts->items);
    strings_free(&charts->notes);
    strings_free(&charts->allocators);
    *charts = (struct charts){0};
}

void chart_describe(struct chart *chart, const char *section, const char *title,
                    const char *caption, ...)
{
    free_description(chart);
    chart->section = text_copy(section);
    chart->title = text_copy(title);
    va_list arguments;
    va_start(arguments, caption);
    chart->caption = text_vformat(caption, arguments);
    va_end(arguments);
}

void chart_footnote(struct chart *chart, const char *sentence)
{
    strings_add(&chart->footnotes, sentence);
}

void chart_footnote_names(struct chart *chart, const char *opening, const struct strings *names)
{
    char *list = name_list(names, 12);
    if (names->count)
        strings_add_format(&chart->footnotes, "%s: %s.", opening, list);
    free(list);
}

void chart_size(struct chart *chart, double width, double height)
{
    chart->width = ceil(width);
    chart->height = ceil(height);
}

void chart_set_frame(struct chart *chart, struct margins margins, double width, double height)
{
    chart_size(chart, margins.left + width + margins.right, margins.top + height + margins.bottom);
    chart_set_number(chart, "plot_left", margins.left);
    chart_set_number(chart, "plot_top", margins.top);
    chart_set_number(chart, "plot_width", width);
    chart_set_number(chart, "plot_height", height);
}

/* gnuplot undoes octal escapes, in data and between double quotes, only after it has looked for
 * comments, quotes, macros and commands in backticks. */
static void put_escaped(FILE *out, const char *text)
{
    char *printable = utf8_printable(text);
    for (const char *at = printable; *at; at++) {
        bool at_edge = at == printable || !at[1];
        /* After a leading 0 it reads up to three more digits. */
        bool padded = *at < 0100 && isdigit((unsigned char)at[1]);
        if (strchr("\"\\`@#", *at) || (*at == ' ' && at_edge))
            fprintf(out, padded ? "\\%04o" : "\\%03o", (unsigned)*at);
        else
            fputc(*at, out);
    }
    free(printable);
}

static void put_number(FILE *out, double value)
{
    if (!isfinite(value))
        fputs("NaN", out);
    else
        fprintf(out, value == floor(value) && fabs(value) < 1e15 ? "%.0f" : "%.9g", value + 0.0);
}

void chart_set_number(struct chart *chart, const char *name, double value)
{
    fprintf(chart->variables.stream, "%s = ", name);
    put_number(chart->variables.stream, value);
    fputc('\n', chart->variables.stream);
}

void chart_set_text(struct chart *chart, const char *name, const char *text)
{
    fprintf(chart->variables.stream, "%s = \"", name);
    put_escaped(chart->variables.stream, text);
    fputs("\"\n", chart->variables.stream);
}

void chart_set_numbers(struct chart *chart, const char *name, const double *values, size_t count)
{
    FILE *out = chart->variables.stream;
    if (count == 0)
        return;
    fprintf(out, "array %s[%zu] = [", name, count);
    for (size_t i = 0; i < count; i++) {
        fputs(i ? ", " : "", out);
        put_number(out, values[i]);
    }
    fputs("]\n", out);
}

void chart_set_texts(struct chart *chart, const char *name, const struct strings *texts)
{
    FILE *out = chart->variables.stream;
    if (texts->count == 0)
        return;
    fprintf(out, "array %s[%zu] = [", name, texts->count);
    for (size_t i = 0; i < texts->count; i++) {
        fputs(i ? ", \"" : "\"", out);
        put_escaped(out, texts->items[i]);
        fputc('"', out);
    }
    fputs("]\n", out);
}

void chart_columns(struct chart *chart, const char *names)
{
    fputs("# ", chart->data.stream);
    for (; *names; names++)
        fputc(*names == ' ' ? '\t' : *names, chart->data.stream);
    fputc('\n', chart->data.stream);
}

static FILE *start_field(struct chart *chart)
{
    if (chart->in_row)
        fputc('\t', chart->data.stream);
    chart->in_row = true;
    return chart->data.stream;
}

void chart_put_number(struct chart *chart, double value)
{
    put_number(start_field(chart), value);
}

void chart_put_row(struct chart *chart, const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        chart_put_number(chart, values[i]);
}

void chart_put_text(struct chart *chart, const char *text)
{
    /* An empty field would count as missing, and take its whole row with it. */
    put_escaped(start_field(chart), text && *text ? text : " ");
}

void chart_end_row(struct chart *chart)
{
    fputc('\n', chart->data.stream);
    chart->in_row = false;
}

void chart_end_block(struct chart *chart)
{
    fputs("\n\n", chart->data.stream);
}

const char *chart_data(struct chart *chart)
{
    must(fflush(chart->data.stream) == 0 ? chart : NULL);
    return chart->data.bytes;
}

/* DejaVu Sans at 10 points, which is wider than the fonts that may stand in for it. */
static double character_width(uint32_t c)
{
    if (c >= 0x80)
        return c >= 0x1100 ? 14 : 9.5;
    if (strchr(" ,.:;'|!/\\-()[]fijlrtIJ", (int)c))
        return 5;
    if (strchr("mwMW%@#&+<=>^~", (int)c))
        return 13;
    return isupper((int)c) ? 10 : 8.5;
}

double chart_text_width(const char *text)
{
    char *printable = utf8_printable(text);
    double width = 0;
    for (const char *at = printable; *at;) {
        uint32_t character;
        at += utf8_decode(at, &character);
        width += character_width(character);
    }
    free(printable);
    return ceil(width);
}

double chart_widest(const struct strings *texts)
{
    double widest = 0;
    for (size_t i = 0; i < texts->count; i++)
        widest = fmax(widest, chart_text_width(texts->items[i]));
    return widest;
}
