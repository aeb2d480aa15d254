/* Findings, tables, markup and templates. */
#include <stdlib.h>
#include <string.h>

#include "output/markup.h"
#include "output/report/findings.h"
#include "output/report/html.h"
#include "output/report/tables.h"
#include "output/report/template.h"
#include "output/summary_table.h"
#include "support/csv_files.h"
#include "support/testing.h"

static char written[16384];

static FILE *start_writing(void)
{
    return must(fmemopen(written, sizeof written, "w"));
}

static void assert_findings(const char *path, const char *const *parts)
{
    struct collection collection;
    struct strings findings = {0};
    collect(&collection, (const char *[]){path, NULL});
    findings_add(&findings, &collection);
    for (; *parts; parts++)
        assert_any_holds(&findings, *parts);
    strings_free(&findings);
    collection_free(&collection);
}

static void findings_follow_the_data(void **state)
{
    (void)state;
    assert_findings(
        KNOWN_CSV,
        (const char *[]){
            "Failed: 1 of 12 runs, by poor (1).",
            "Tightest on the simulated heap: tight, with a utilisation of 85.0%",
            "as a mean over 2 workloads, against a ceiling of 95.0%.", "Next is fast, at 55.0%.",
            "Least resident memory: tight, with a resident utilisation of 70.0% on live-10k.",
            "Fastest: fast, at 20.0 million operations a second (18.8 to 21.3)",
            "Next is glibc, at 4.00; last is tight, at 0.200.",
            "from tightest to fastest: tight and fast.", NULL});
    assert_findings(csv_file("close", "allocator,workload,status,util,kops,kops_low,kops_high\n"
                                      "a,w,ok,1,2000,1800,2200\nb,w,ok,1,1900,1700,2100\n"),
                    (const char *[]){"Next is b, at 1.90, which is within noise of it.",
                                     "overlap for a and b.", NULL});
    assert_findings(csv_file("quick", "allocator,workload,status,util,kops\n"
                                      "a,w,ok,0.5,1000\nb,w,ok,0.5,1001\n"),
                    (const char *[]){"Correctness: 2 of 2 runs", "Tightest: a and b,",
                                     "Within noise: not known", NULL});
    assert_findings(csv_file("programs", "allocator,program,status,time_ratio,rss_ratio\n"
                                         "a,p,ok,0.5,2\na,q,ok,0.98,8\nb,p,ok,1,1.1\nb,q,ok,1,1.1\n"
                                         "c,p,ok,0.1,0.1\nc,q,crash,,\n"),
                    (const char *[]){"a takes the least time, 0.70 times",
                                     "b takes the least memory, 1.10 times", NULL});
    assert_findings(
        csv_file("noisy",
                 "allocator,program,status,rss_ratio,time_ratio,time_ratio_low,time_ratio_high\n"
                 "a,p,ok,1,0.95,0.9,1.01\nb,p,ok,1,1,0.98,1.1\nc,p,ok,1,2,1.9,2.1\n"),
        (const char *[]){"0.95 times glibc's. That is within noise of glibc and b.", NULL});
}

static void tables_follow_the_data(void **state)
{
    (void)state;
    struct collection collection;
    collect(&collection, (const char *[]){KNOWN_CSV, NULL});
    struct report_tables tables = report_tables_of(&collection);
    FILE *out = start_writing();
    for (size_t i = 0; i < tables.count; i++) {
        put_markdown_table(out, &tables.items[i].table);
        put_latex_table(out, &tables.items[i].table);
    }
    print_summary_table(out, &collection.results, false);
    fclose(out);
    assert_holds(written, "| tight | 3 of 3 | **85.0%** | **70.0%** | 0.200 ±5% |\n");
    assert_holds(written, "| tight | odd (40.0%) | live-10k (70.0%) | live-10k (0.100 Mops/s) | "
                          "live-1k (100 times as long) |\n");
    assert_holds(written, "| poor | odd | *crash* | SIGSEGV in mm_free |\n");
    assert_holds(written, "odd & 40.0\\% & \\textbf{50.0\\%} & \\textit{crash} & 100.0\\% \\\\\n"
                          "\\midrule\nmean of 2 &");
    assert_holds(written, "| m1 | CPU One | - | - | 9 |\n");
    assert_holds(written, "  poor on odd: crash: SIGSEGV in mm_free\n");
    report_tables_free(&tables);
    collection_free(&collection);
}

static void nobody_leads_without_a_rival(void **state)
{
    (void)state;
    struct collection collection;
    collect(&collection,
            (const char *[]){csv_file("alone", "allocator,workload,status,util,kops\n"
                                               "a,1,ok,,1000\nb,2,ok,,1000\nc,2,ok,,4000\n"),
                             NULL});
    struct report_tables tables = report_tables_of(&collection);
    FILE *out = start_writing();
    put_markdown_table(out, &tables.items[1].table);
    fclose(out);
    assert_holds(written, "| a | 1 (1.00 Mops/s) | - |\n"
                          "| b | 2 (1.00 Mops/s) | 2 (4.00 times as long) |\n"
                          "| c | 2 (4.00 Mops/s) | never behind |\n");
    report_tables_free(&tables);
    collection_free(&collection);
}

static void names_stay_text_through_markdown(void **state)
{
    (void)state;
    static const char *const names[][2] = {
        {"_a_ *b* c_d `e` ~~f~~", "_a_ *b* c_d `e` ~~f~~"},
        {"<b>&amp;|\"", "&lt;b&gt;&amp;amp;|&quot;"},
        {"![x](y) \\", "![x](y) \\"},
        {"1. a", "1. a"},
        {"- a", "- a"},
        {"# a", "# a"},
        {"     a", "     a"},
        {"a\nb", "a\\nb"},
    };
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct table table = {0};
        table_header(&table, "name");
        table_add(&table, BEST, "%s", names[i][0]);
        FILE *out = start_writing();
        put_markdown_table(out, &table);
        fputs("\n- ", out);
        put_markdown_text(out, names[i][0]);
        fclose(out);
        struct error error;
        char *page = must(html_page("<t>", written, &error));
        char *cell = text_format("><strong>%s</strong></td>", names[i][1]);
        char *item = text_format("<li>%s</li>", names[i][1]);
        assert_holds(page, cell);
        assert_holds(page, item);
        assert_holds(page, "<title>&#60;t&#62;</title>");
        free(item);
        free(cell);
        free(page);
        table_free(&table);
    }
}

static void names_stay_text_in_latex(void **state)
{
    (void)state;
    FILE *out = start_writing();
    put_latex_text(out, "[a_b] $1 & 2% #{x} \\input ^~<|-- 中");
    fclose(out);
    assert_string_equal(written,
                        "{[}a\\_b] \\$1 \\& 2\\% \\#\\{x\\} \\textbackslash{}input "
                        "\\textasciicircum{}\\textasciitilde{}\\textless{}\\textbar{}-{}- 中");
}

static bool write_field(FILE *out, const char *field, void *context, struct error *error)
{
    (void)context;
    if (text_equal(field, "full"))
        fputs("{{value}}", out);
    else if (!text_equal(field, "empty"))
        return (error_set(error, "unknown"), false);
    return true;
}

static void templates_are_filled_once(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"<!-- {{x}} -->\n\na {{ full }}\r\n", "a {{value}}\n"},
        {"# A\n\n{{empty}}\n\ntext\n\n# B\n\n{{empty}}\n\n{{full}}\n\n# C\nkept\n# D\n{{empty}} "
         "long",
         "# B\n\n{{value}}\n\n# C\nkept\n"},
        {"int a[][1] = {{0}}; {{}}\n```\n# {{x}}\n```\n",
         "int a[][1] = {{0}}; {{}}\n```\n# {{x}}\n```\n"},
    };
    struct error error;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char *text = must(template_fill(cases[i][0], "t.md", write_field, NULL, &error));
        assert_string_equal(text, cases[i][1]);
        free(text);
    }
    assert_null(template_fill("a\n\n{{typo}}", "t.md", write_field, NULL, &error));
    assert_string_equal(error.text, "t.md:3: unknown");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(findings_follow_the_data),
        cmocka_unit_test(tables_follow_the_data),
        cmocka_unit_test(nobody_leads_without_a_rival),
        cmocka_unit_test(names_stay_text_through_markdown),
        cmocka_unit_test(names_stay_text_in_latex),
        cmocka_unit_test(templates_are_filled_once),
    };
    return cmocka_run_group_tests(tests, NULL, csv_teardown);
}
