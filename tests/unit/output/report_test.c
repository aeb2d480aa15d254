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

static void assert_no_finding(const char *path, const char *part)
{
    struct collection collection;
    struct strings findings = {0};
    collect(&collection, (const char *[]){path, NULL});
    findings_add(&findings, &collection);
    for (size_t i = 0; i < findings.count; i++)
        assert_null(strstr(findings.items[i], part));
    strings_free(&findings);
    collection_free(&collection);
}

/* Leaves all the tables in `written`, as Markdown, each followed by its notes. */
static void write_tables(const char *path)
{
    struct collection collection;
    collect(&collection, (const char *[]){path, NULL});
    struct report_tables tables = report_tables_of(&collection);
    FILE *out = start_writing();
    for (size_t i = 0; i < tables.count; i++) {
        const struct table *table = &tables.items[i].table;
        put_markdown_table(out, table);
        for (size_t n = 0; n < table->notes.count; n++)
            fprintf(out, "%s: %s\n", tables.items[i].kind, table->notes.items[n]);
    }
    fclose(out);
    report_tables_free(&tables);
    collection_free(&collection);
}

static void findings_rank_like_with_like(void **state)
{
    (void)state;
    assert_findings(
        KNOWN_CSV, (const char *[]){
                       "Failed: 1 of 12 runs, by poor (1).",
                       "Tightest on the simulated heap, by utilisation, over 3 workloads: tight "
                       "(70.0%). Next is fast (53.3%). The ceiling is 96.7%.",
                       "Memory among system libraries, by resident utilisation, on live-10k: "
                       "glibc (60.0%).",
                       "Fastest on the simulated heap, over 3 workloads: fast, 34.20 times as fast "
                       "as tight (95% interval ",
                       "Pareto front on the simulated heap: tight and fast.", NULL});
    assert_no_finding(KNOWN_CSV, "as fast as glibc");
}

/* The machine's speed doubles from round to round, so all the intervals of kops overlap. */
static void ranks_come_from_paired_rounds(void **state)
{
    (void)state;
    const char *path = csv_file(
        "paired",
        "allocator,workload,status,util,kops,kops_low,kops_high,rounds,timing_id,round_kops\n"
        "a,w,ok,0.5,2000,900,4400,4,t,1000 2000 4000 2000\n"
        "b,w,ok,0.5,2400,1080,5280,4,t,1201 2398 4803 2400\n"
        "c,w,ok,0.5,2420,1080,5300,4,t,1190 2420 4790 2440\n");
    assert_findings(path,
                    (const char *[]){"Fastest, on w: c and b, which cannot be told apart. c is "
                                     "1.21 times as fast as a (95% interval 1.1",
                                     "Pareto front: b and c.", NULL});
    write_tables(path);
    assert_holds(written, "| c | 1= | **1.21 ±");
    assert_holds(written, "| b | 1= | **1.20 ±");
    assert_holds(written, "| a | 3 | 1.00 | 2.00 ");
}

static void one_round_ranks_nothing(void **state)
{
    (void)state;
    const char *path = csv_file("quick", "allocator,workload,status,util,kops\n"
                                         "a,w,ok,0.5,1000\nb,w,ok,0.5001,9000\n"
                                         "a,x,ok,0.5,1000\nb,x,ok,0.5001,9000\n");
    assert_findings(path, (const char *[]){"b (50.0%) and a (50.0%), too close to tell apart.",
                                           "Speed, over 2 workloads: not ranked", NULL});
    assert_no_finding(path, "est");
    assert_no_finding(path, "Pareto");
    write_tables(path);
    assert_null(strstr(written, "**"));
    assert_null(strstr(written, "as long"));
    assert_holds(written, "speed: Speeds come from one round");
    assert_null(strstr(written, "util: Speeds"));

    path = csv_file("once", "allocator,program,status,rounds,time_ratio,rss_ratio\n"
                            "glibc,p,ok,1,1,1\na,p,ok,1,0.5,0.999\nb,p,ok,1,1.5,1.004\n");
    assert_findings(path, (const char *[]){"Speed in the real program p: not ranked",
                                           "a, glibc and b, too close to tell apart.", NULL});
    assert_no_finding(path, "est");
    assert_no_finding(path, "times");
}

static void real_programs_are_ranked_with_glibc(void **state)
{
    (void)state;
    assert_findings(
        csv_file("programs",
                 "allocator,program,status,rss_ratio,time_ratio,time_ratio_low,time_ratio_high,"
                 "seconds,seconds_low\nglibc,p,ok,1,1,,,1,0.9\na,p,ok,2,0.5,0.49,0.51,0.5,\n"
                 "b,p,ok,0.8,1,0.98,1.02,1,\nc,p,crash,,,,,,\n"),
        (const char *[]){"Fastest in the real program p: a, 2.00 times as fast as glibc (95% "
                         "interval 1.96 to 2.05).",
                         "Real programs that did not finish: p on c (crash).",
                         "Least peak memory in the real program p: b, with 0.80 times", NULL});
}

static void a_class_has_medians_and_ends(void **state)
{
    (void)state;
    assert_findings(
        class_csv(41),
        (const char *[]){
            "41 of 42 valid. The rest, by their worst failure: crash (1). Not counted, being on "
            "another kind of heap: glibc.",
            "Mean utilisation of 41 allocators, over 2 workloads: median 35.5%, with the middle "
            "half from 30.5% to 40.5%. Highest: s41 (45.5%), s40 (45.0%) and s39 (44.5%). Lowest: "
            "s1 (25.5%),",
            "median 21.0 million operations a second, with the middle half from 11.0 to 31.0.",
            "from one round", NULL});
    assert_no_finding(class_csv(41), "cheat");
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
    assert_holds(written, "| tight | simulated | 2 | 0.054 ±");
    assert_holds(written, "| 0.215 ±4% | **70.0%** | **70.0%** | 3 of 3 |\n");
    assert_holds(written, "| tight | odd (40.0%) | live-10k (70.0%) | live-10k (0.100 Mops/s) | "
                          "live-1");
    assert_holds(written, "% times as long as fast) |\n");
    assert_holds(written, "| poor | odd | *crash* | SIGSEGV in mm_free |\n");
    assert_holds(written, "odd & 40.0\\% & \\textbf{50.0\\%} & \\textit{crash} & 100.0\\% \\\\\n"
                          "\\midrule\nmean &");
    assert_holds(written, "| m1 | CPU One | - | - | 9 |\n");
    assert_holds(written, "  poor on odd: crash: SIGSEGV in mm_free\n");
    report_tables_free(&tables);
    collection_free(&collection);
}

static void nobody_leads_without_a_rival(void **state)
{
    (void)state;
    write_tables(csv_file("alone", "allocator,workload,status,util,kops,kops_low,kops_high\n"
                                   "a,1,ok,,1000,990,1010\nb,2,ok,,1000,990,1010\n"
                                   "c,2,ok,,4000,3990,4010\n"));
    assert_holds(written, "| a | 1 (1.00 Mops/s) | - |\n| b | 2 (1.00 Mops/s) | 2 (4.00 ±");
    assert_holds(written, "times as long as c) |\n| c | 2 (4.00 Mops/s) | never surely behind |\n");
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
        cmocka_unit_test(findings_rank_like_with_like),
        cmocka_unit_test(ranks_come_from_paired_rounds),
        cmocka_unit_test(one_round_ranks_nothing),
        cmocka_unit_test(real_programs_are_ranked_with_glibc),
        cmocka_unit_test(a_class_has_medians_and_ends),
        cmocka_unit_test(tables_follow_the_data),
        cmocka_unit_test(nobody_leads_without_a_rival),
        cmocka_unit_test(names_stay_text_through_markdown),
        cmocka_unit_test(names_stay_text_in_latex),
        cmocka_unit_test(templates_are_filled_once),
    };
    return cmocka_run_group_tests(tests, NULL, csv_teardown);
}
