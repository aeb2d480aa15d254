/* Any file is refused by name, or gives charts' data, tables and findings; and results that were
 * read survive being written. */
#include <string.h>

#include "fuzz/fuzz.h"
#include "output/charts/result_charts.h"
#include "output/markup.h"
#include "output/report/findings.h"
#include "output/report/tables.h"
#include "output/summary_table.h"

static void present(const struct collection *collection, FILE *out)
{
    struct charts charts = {0};
    struct strings findings = {0};
    struct report_tables tables = report_tables_of(collection);
    result_charts_add(&charts, collection);
    findings_add(&findings, collection);
    for (size_t i = 0; i < charts.count; i++)
        require(strpbrk(chart_data(charts.items[i]), "`\"@") == NULL);
    for (size_t i = 0; i < tables.count; i++) {
        require(tables.items[i].table.count % tables.items[i].table.columns == 0);
        put_markdown_table(out, &tables.items[i].table);
        put_latex_table(out, &tables.items[i].table);
    }
    print_summary_table(out, &collection->results, false);
    report_tables_free(&tables);
    strings_free(&findings);
    charts_free(&charts);
}

static void check_round_trip(const struct results *results)
{
    char *text = NULL;
    size_t size = 0;
    struct sheet_writer writer = {.stream = must(open_memstream(&text, &size))};
    results_put_names(&writer);
    sheet_end_row(&writer);
    for (size_t i = 0; i < results->count; i++) {
        results_put_cell(&writer, &results->cells[i]);
        sheet_end_row(&writer);
    }
    fclose(writer.stream);
    struct results again = {0};
    struct error error;
    require(results_read(&again, fuzz_file((const uint8_t *)text, size), &error));
    require(again.count == results->count);
    for (size_t i = 0; i < again.count; i++) {
        const struct cell *a = &results->cells[i], *b = &again.cells[i];
        require(text_equal(a->allocator, b->allocator) && text_equal(a->detail, b->detail));
        require(measured(a->kops) == measured(b->kops) && !(fabs(a->kops / b->kops - 1) > 1e-8));
    }
    results_free(&again);
    free(text);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static FILE *nowhere;
    if (!nowhere)
        nowhere = must(fopen("/dev/null", "w"));
    struct strings paths = {0};
    strings_add(&paths, fuzz_file(data, size));
    struct collection collection;
    struct error error;
    if (collection_read(&collection, &paths, &error)) {
        present(&collection, nowhere);
        check_round_trip(&collection.rows);
    } else {
        require(strstr(error.text, paths.items[0]) != NULL);
    }
    collection_free(&collection);
    strings_free(&paths);
    return 0;
}
