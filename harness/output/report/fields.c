#include "output/report/fields.h"

#include <stdlib.h>
#include <string.h>

#include "base/files.h"
#include "base/version.h"
#include "output/figures.h"
#include "output/markup.h"
#include "output/report/contents_list.h"
#include "output/report/html.h"
#include "output/report/template.h"

static const char *const chart_sections[] = {
    "tradeoff", "util",     "rss-util", "speed",     "speed-ratio", "latency", "scaling",
    "index",    "programs", "heap",     "workloads", "threads",     NULL};

struct page {
    const struct contents *contents;
    bool embed;
    size_t figures, tables; /* numbered so far */
};

static void put_caption(FILE *out, const char *kind, size_t number, const char *text)
{
    fprintf(out, "**%s %zu.** ", kind, number);
    put_markdown_text(out, text);
}

static bool put_chart(FILE *out, struct page *page, const struct chart *chart, struct error *error)
{
    const struct contents *contents = page->contents;
    const char *extension = chart_format_name(contents->shown);
    if (page->embed) {
        char *path = text_format("%s/%s.%s", contents->chart_folder, chart->name, extension);
        bool ok = put_html_figure(out, chart, path, contents->shown, ++page->figures, error);
        free(path);
        return ok;
    }
    fputs("![", out);
    put_markdown_text(out, chart->title);
    fprintf(out, "](%s/%s.%s)\n\n", path_base(contents->chart_folder), chart->name, extension);
    put_caption(out, "Figure", ++page->figures, chart->caption);
    return true;
}

static bool check_choice(const char *field, const char *choice, const char *const *choices,
                         struct error *error)
{
    struct strings all = {0};
    for (; *choices; choices++)
        strings_add(&all, *choices);
    char *list = strings_join(&all, ", ");
    bool ok =
        strings_contain(&all, choice) ||
        fail(error, "{{%s %s}} is unknown: {{%s}} takes one of %s", field, choice, field, list);
    free(list);
    strings_free(&all);
    return ok;
}

static bool put_charts(FILE *out, struct page *page, const char *section, struct error *error)
{
    const struct charts *charts = page->contents->charts;
    bool ok = check_choice("charts", section, chart_sections, error);
    for (size_t i = 0, shown = 0; ok && i < charts->count; i++) {
        if (text_equal(charts->items[i]->section, section)) {
            fputs(shown++ ? "\n\n" : "", out);
            ok = put_chart(out, page, charts->items[i], error);
        }
    }
    return ok;
}

/* A quotation, so that the page can set them small and close to their table. */
static void put_notes(FILE *out, const struct strings *notes)
{
    for (size_t i = 0; i < notes->count; i++) {
        fputs(i ? "> " : "\n> ", out);
        put_markdown_text(out, notes->items[i]);
        fputc('\n', out);
    }
}

static bool put_tables(FILE *out, struct page *page, const char *kind, struct error *error)
{
    const struct report_tables *tables = &page->contents->tables;
    for (size_t i = 0, shown = 0; i < tables->count; i++) {
        if (text_equal(tables->items[i].kind, kind)) {
            fputs(shown++ ? "\n" : "", out);
            put_caption(out, "Table", ++page->tables, tables->items[i].caption);
            if (page->embed) /* for reports/tables.js */
                fprintf(out, "<span data-summary-rows=\"%zu\"></span>",
                        tables->items[i].table.summary_rows);
            fputs("\n\n", out);
            put_markdown_table(out, &tables->items[i].table);
            put_notes(out, &tables->items[i].table.notes);
        }
    }
    return check_choice("table", kind, report_table_kinds, error);
}

static void put_list(FILE *out, const struct strings *sentences)
{
    for (size_t i = 0; i < sentences->count; i++) {
        fputs(i ? "\n- " : "- ", out);
        put_markdown_text(out, sentences->items[i]);
    }
}

static void put_summary(FILE *out, const struct collection *collection)
{
    size_t allocators = collection->grid.allocators.count;
    size_t workloads = collection->grid.workloads.count;
    struct strings programs = {0};
    for (size_t s = 0; s < collection->program_set_count; s++)
        for (size_t i = 0; i < collection->programs[s].results.count; i++)
            strings_enter(&programs, collection->programs[s].results.cells[i].program);
    if (allocators)
        fprintf(out, "%zu allocator%s on %zu workload%s%s", allocators, plural(allocators),
                workloads, plural(workloads), programs.count ? ", and " : "");
    if (programs.count)
        fprintf(out, "%zu real program%s", programs.count, plural(programs.count));
    strings_free(&programs);
}

static void enter_peer(struct strings *peers, const char *name, const char *version)
{
    char *peer = text_format("%s %s", name, version ? version : "");
    if (version)
        strings_enter(peers, peer);
    free(peer);
}

static void put_peers(FILE *out, const struct collection *collection)
{
    struct strings peers = {0};
    for (size_t i = 0; i < collection->rows.count; i++) {
        const struct cell *cell = &collection->rows.cells[i];
        enter_peer(&peers, cell->allocator, cell->allocator_version);
    }
    for (size_t s = 0; s < collection->program_set_count; s++) {
        const struct program_results *results = &collection->programs[s].results;
        for (size_t i = 0; i < results->count; i++)
            enter_peer(&peers, results->cells[i].allocator, results->cells[i].allocator_version);
    }
    char *list = name_list(&peers, peers.count), *sentence = text_format("Peers: %s.", list);
    if (peers.count)
        put_markdown_text(out, sentence);
    free(sentence);
    free(list);
    strings_free(&peers);
}

static bool write_field(FILE *out, const char *field, void *context, struct error *error)
{
    struct page *page = context;
    const struct contents *contents = page->contents;
    const char *argument = field + strcspn(field, " ");
    argument += strspn(argument, " ");
    if (text_starts_with(field, "charts ") || text_equal(field, "charts"))
        return put_charts(out, page, argument, error);
    if (text_starts_with(field, "table ") || text_equal(field, "table"))
        return put_tables(out, page, argument, error);
    if (text_equal(field, "title"))
        put_markdown_text(out, contents->title);
    else if (text_equal(field, "summary"))
        put_summary(out, contents->collection);
    else if (text_equal(field, "peers"))
        put_peers(out, contents->collection);
    else if (text_equal(field, "contents"))
        fputs(CONTENTS_MARK, out);
    else if (text_equal(field, "findings"))
        put_list(out, &contents->findings);
    else if (text_equal(field, "notes"))
        put_list(out, &contents->collection->notes);
    else if (text_equal(field, "left-out"))
        put_list(out, &contents->charts->notes);
    else if (text_equal(field, "version"))
        put_markdown_text(out, heapmark_version);
    else
        return fail(error,
                    "{{%s}} is unknown: the fields are title, summary, findings, notes, left-out, "
                    "version, peers, contents, table KIND and charts SECTION",
                    field);
    return true;
}

char *contents_fill(const struct contents *contents, const char *template, const char *path,
                    bool embed, struct error *error)
{
    struct page page = {.contents = contents, .embed = embed};
    char *filled = template_fill(template, path, write_field, &page, error);
    char *whole = filled ? with_contents_list(filled, embed) : NULL;
    free(filled);
    return whole;
}
