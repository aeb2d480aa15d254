#include "output/report/report.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/infile.h"
#include "base/outfile.h"
#include "base/places.h"
#include "base/utf8.h"
#include "output/charts/result_charts.h"
#include "output/heap/charts.h"
#include "output/markup.h"
#include "output/report/fields.h"
#include "output/report/findings.h"
#include "output/report/html.h"
#include "output/stale_files.h"
#include "output/summary_table.h"

enum {
    MAX_TEMPLATE_BYTES = 16 << 20
};

static void enter_all(struct strings *to, const struct strings *from)
{
    for (size_t i = 0; i < from->count; i++)
        strings_enter(to, from->items[i]);
}

static bool gather(const struct report_request *request, struct collection *collection,
                   struct charts *charts, struct report_outcome *outcome, struct error *error)
{
    if (!collection_read(collection, &request->paths, error))
        return false;
    result_charts_add(charts, collection);
    if (collection->results.count &&
        !heap_charts_add(charts, &collection->grid, &collection->result_paths,
                         &request->details_for, error))
        return false;
    enter_all(&outcome->notes, &collection->notes);
    if (!request->overview)
        enter_all(&outcome->notes, &charts->notes);
    return true;
}

bool plots_write(const struct report_request *request, struct report_outcome *outcome,
                 struct error *error)
{
    struct collection collection;
    struct charts charts = {0};
    bool ok = gather(request, &collection, &charts, outcome, error) &&
              charts_draw(&charts, request->folder, request->format, error);
    struct strings old = {0};
    charts_paths(&charts, request->folder, request->format, &outcome->files);
    find_stale_pictures(request->folder, &outcome->files, &old);
    note_stale_files(&old, &outcome->notes);
    strings_free(&old);
    charts_free(&charts);
    collection_free(&collection);
    return ok;
}

static bool write_latex(const struct report_table *table, const char *path, struct error *error)
{
    struct outfile out;
    bool ok = outfile_open(&out, path, error);
    if (ok) {
        fputs("% ", out.stream);
        put_latex_text(out.stream, table->caption);
        for (size_t i = 0; i < table->table.notes.count; i++) {
            fputc(' ', out.stream);
            put_latex_text(out.stream, table->table.notes.items[i]);
        }
        fputc('\n', out.stream);
        put_latex_table(out.stream, &table->table);
        ok = outfile_commit(&out, error);
    }
    return ok;
}

static bool write_tables(const struct report_tables *tables, const char *parent,
                         struct strings *stale, struct error *error)
{
    char *folder = text_format("%s/tables", parent);
    bool ok = make_folders(folder, error);
    struct strings paths = {0};
    for (size_t i = 0; ok && i < tables->count; i++) {
        strings_add_format(&paths, "%s/%s.tex", folder, tables->items[i].name);
        ok = write_latex(&tables->items[i], paths.items[i], error);
    }
    find_stale_tables(folder, &paths, stale);
    strings_free(&paths);
    free(folder);
    return ok;
}

static bool write_page(const char *folder, const char *name, const char *text,
                       struct report_outcome *outcome, struct error *error)
{
    strings_add_format(&outcome->files, "%s/%s", folder, name);
    return write_file(outcome->files.items[outcome->files.count - 1], text, strlen(text), error);
}

static char *read_template(const char *path, const char *folder, struct error *error)
{
    char *page = text_format("%s/report.md", folder);
    char *real_page = realpath(page, NULL), *real_path = realpath(path, NULL);
    char *text = NULL;
    size_t size;
    if (real_page && text_equal(real_page, real_path))
        error_set(error, "%s: the report would overwrite its own template", path);
    else
        text = infile_read_all(path, MAX_TEMPLATE_BYTES, &size, error);
    if (text && (strlen(text) != size || !utf8_valid(text))) {
        error_set(error, "%s: a template is Markdown text, in UTF-8", path);
        free(text);
        text = NULL;
    }
    free(real_path);
    free(real_page);
    free(page);
    return text;
}

static bool write_all(const struct report_request *request, const struct contents *contents,
                      struct charts *charts, struct report_outcome *outcome, struct error *error)
{
    char *path = request->template_path ? text_copy(request->template_path)
                                        : place_share("reports/template.md");
    char *template = read_template(path, request->folder, error);
    char *markdown = template ? contents_fill(contents, template, path, false, error) : NULL;
    /* The format that was asked for comes last, so that it is the one the scripts are left with. */
    bool ok = markdown &&
              (contents->shown == request->format ||
               charts_draw(charts, contents->chart_folder, contents->shown, error)) &&
              charts_draw(charts, contents->chart_folder, request->format, error);
    char *embedded = ok ? contents_fill(contents, template, path, true, error) : NULL;
    char *html = embedded ? html_page(contents->title, embedded, error) : NULL;
    struct strings pictures = {0}, old = {0};
    charts_paths(charts, contents->chart_folder, contents->shown, &pictures);
    charts_paths(charts, contents->chart_folder, request->format, &pictures);
    find_stale_pictures(contents->chart_folder, &pictures, &old);
    ok = html && write_tables(&contents->tables, request->folder, &old, error) &&
         write_page(request->folder, "report.md", markdown, outcome, error) &&
         write_page(request->folder, "report.html", html, outcome, error);
    note_stale_files(&old, &outcome->notes);
    strings_free(&old);
    strings_free(&pictures);
    free(html);
    free(embedded);
    free(markdown);
    free(template);
    free(path);
    return ok;
}

bool report_write(const struct report_request *request, struct report_outcome *outcome,
                  struct error *error)
{
    struct collection collection;
    struct charts charts = {0};
    bool ok = gather(request, &collection, &charts, outcome, error);
    if (ok) {
        char *chart_folder = text_format("%s/charts", request->folder);
        struct contents contents = {
            .collection = &collection,
            .charts = &charts,
            .tables = report_tables_of(&collection),
            .title = request->title ? request->title : "Memory allocators compared",
            .chart_folder = chart_folder,
            /* Neither Markdown nor HTML can show a PDF as a picture. */
            .shown = request->format == FORMAT_PDF ? FORMAT_PNG : request->format,
        };
        findings_add(&contents.findings, &collection);
        ok = write_all(request, &contents, &charts, outcome, error);
        if (ok && request->overview)
            print_overview(request->overview, &collection.grid, &contents.findings,
                           request->colour);
        strings_free(&contents.findings);
        report_tables_free(&contents.tables);
        free(chart_folder);
    }
    charts_free(&charts);
    collection_free(&collection);
    return ok;
}
