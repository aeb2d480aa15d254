#include "output/report/html.h"

#include <limits.h>
#include <md4c-html.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/places.h"
#include "output/markup.h"
#include "output/report/template.h"

static void put_base64(FILE *out, const unsigned char *bytes, size_t size)
{
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t at = 0; at < size; at += 3) {
        uint32_t group = 0;
        for (size_t i = 0; i < 3; i++)
            group = group << 8 | (at + i < size ? bytes[at + i] : 0U);
        for (size_t i = 0; i < 4; i++)
            fputc_unlocked(at + i <= size ? digits[group >> (18 - 6 * i) & 63] : '=', out);
    }
}

bool put_html_figure(FILE *out, const struct chart *chart, const char *path,
                     enum chart_format format, size_t number, struct error *error)
{
    size_t size;
    char *picture = read_file(path, &size, error);
    if (!picture)
        return false;
    fprintf(out, "<figure id=\"%s\"><img width=\"%.0f\" alt=\"", chart->name, chart->width);
    put_html_text(out, chart->title);
    fprintf(out, "\" src=\"data:image/%s;base64,", format == FORMAT_SVG ? "svg+xml" : "png");
    put_base64(out, (const unsigned char *)picture, size);
    fprintf(out, "\"><figcaption><strong>Figure %zu.</strong> ", number);
    put_html_text(out, chart->caption);
    fputs("</figcaption></figure>", out);
    free(picture);
    return true;
}

static void put_piece(const MD_CHAR *text, MD_SIZE size, void *out)
{
    fwrite(text, 1, size, out);
}

struct source {
    const char *title, *markdown;
};

static bool put_script(FILE *out, struct error *error)
{
    char *path = place_share("reports/tables.js"), *script = read_file(path, NULL, error);
    bool ok = script != NULL;
    if (ok)
        fputs(script, out);
    free(script);
    free(path);
    return ok;
}

static bool write_field(FILE *out, const char *field, void *context, struct error *error)
{
    const struct source *source = context;
    if (text_equal(field, "title")) {
        put_html_text(out, source->title);
        return true;
    }
    if (text_equal(field, "script"))
        return put_script(out, error);
    if (!text_equal(field, "body"))
        return fail(error, "{{%s}} is unknown: the fields are title, body and script", field);
    size_t size = strlen(source->markdown);
    return (size < INT_MAX && md_html(source->markdown, (MD_SIZE)size, put_piece, out,
                                      MD_FLAG_TABLES | MD_FLAG_STRIKETHROUGH, 0) == 0) ||
           fail(error, "the report is too large to turn into HTML");
}

char *html_page(const char *title, const char *markdown, struct error *error)
{
    struct source source = {title, markdown};
    char *path = place_share("reports/page.html"), *shell = read_file(path, NULL, error);
    char *page = shell ? template_fill(shell, path, write_field, &source, error) : NULL;
    free(shell);
    free(path);
    return page;
}
