/* The data behind each chart, against values worked out from tests/fixtures/known.csv. */
#include <stdlib.h>
#include <string.h>

#include "base/random.h"
#include "output/charts/labels.h"
#include "output/charts/result_charts.h"
#include "output/palette.h"
#include "support/csv_files.h"
#include "support/testing.h"

static struct collection collection;
static struct charts charts;

static void chart_file(const char *path)
{
    charts_free(&charts);
    collection_free(&collection);
    collect(&collection, (const char *[]){path, NULL});
    result_charts_add(&charts, &collection);
}

static struct chart *named(const char *name)
{
    for (size_t i = 0; i < charts.count; i++)
        if (text_equal(charts.items[i]->name, name))
            return charts.items[i];
    fail_msg("no chart is named %s", name);
    abort();
}

static void assert_row(const char *name, const char *start)
{
    char *line = text_format("\n%s", start);
    assert_holds(chart_data(named(name)), line);
    free(line);
}

static void figures_by_workload(void **state)
{
    (void)state;
    chart_file(KNOWN_CSV);
    assert_string_equal(named("util")->script, "bars");
    assert_row("util", "live-1k\ttight\t90\tNaN\tNaN\t90.0%\t0\t");
    assert_row("util", "odd\tpoor\tNaN\tNaN\tNaN\tcrash\t1\t");
    assert_row("util", "mean\tfast\t53.3333333\t");
    assert_row("util", "live-10k\t90\t");
    assert_null(strstr(chart_data(named("util")), "glibc"));
    assert_int_equal(named("util")->footnotes.count, 0);

    assert_row("rss-util", "live-10k\tglibc\t60\t");
    assert_null(strstr(chart_data(named("rss-util")), "live-1k"));

    assert_row("speed", "live-1k\ttight\t0.4\t0.38\t0.44\t0.400 ±10%\t");
    assert_row("speed", "mean\tfast\t7.368063\t"); /* the cube root of 40 * 10 * 1 */
    assert_row("speed", "mean\t200\t");
    assert_any_holds(&named("speed")->footnotes, "not like for like");
}

static void space_against_speed(void **state)
{
    (void)state;
    chart_file(KNOWN_CSV);
    /* The cube roots of 400 * 100 * 250 and 40,000 * 10,000 * 1,000, over glibc's 4,000 kops. */
    assert_row("tradeoff", "tight\t0.0538608673\t");
    assert_row("tradeoff", "fast\t1.84201575\t");
    assert_row("tradeoff", "0.0538608673\t70\n0.0538608673\t53.3333333\n1.84201575\t53.3333333\n");
    assert_null(strstr(chart_data(named("tradeoff")), "poor"));
    assert_any_holds(&named("tradeoff")->footnotes, "every workload: poor (crash).");
    /* Only live-10k has an rss_util, so the speed beside it is live-10k's too. */
    assert_row("tradeoff-rss", "glibc\t1\tNaN\tNaN\t60\t1\t");
    assert_row("speed-ratio", "fast\t3\t1.84201575\t");
}

static void latency_percentiles(void **state)
{
    (void)state;
    chart_file(KNOWN_CSV);
    assert_row("latency", "tight\t30\t300\t3000\t9999\t");
    assert_row("latency", "fast\t1\t5\t8\t12\t");
    chart_file(csv_file("brief", "allocator,workload,status,util,kops,p50_ns,p99_ns,p999_ns\n"
                                 "a,w,ok,1,1,0.5,2,3\n"));
    assert_any_holds(&named("latency")->footnotes, "under 1 ns");
}

static void cost_against_live_blocks(void **state)
{
    (void)state;
    chart_file(KNOWN_CSV);
    assert_row("scaling", "tight\tlive-1k\t1000\t2500\t2272.72727\t2631.57895\t2.5\n"
                          "tight\tlive-10k\t10000\t10000\t");
    assert_null(strstr(chart_data(named("scaling")), "odd"));

    chart_file(csv_file("unrelated", "allocator,workload,status,util,kops,peak_blocks\n"
                                     "a,trace10,ok,1,1,5000\na,trace20,ok,1,1,20\n"));
    assert_any_holds(&charts.notes, "No chart of cost against live blocks");

    chart_file(csv_file("counted",
                        "allocator,workload,status,util,kops,peak_blocks,ops,instructions\n"
                        "a,n100,ok,1,1,100,10,900\na,n10,ok,1,1,10,10,500\n"));
    assert_row("scaling-instructions", "a\tn10\t10\t50\tNaN\tNaN\tNaN\na\tn100\t100\t90\t");
}

static void the_labs_index(void **state)
{
    (void)state;
    chart_file(KNOWN_CSV);
    /* 5,500 operations in 2.5 + 40 + 2 ms, against 600 a millisecond. */
    assert_row("lab-index", "tight\t42\t8.23970037\t");
    assert_row("lab-index", "fast\t32\t40\t");
    assert_row("lab-index", "poor\tNaN\tNaN\t");
    assert_holds(chart_data(named("lab-index")), "\tcrash\n");
}

static void a_class_is_drawn_as_boxes(void **state)
{
    (void)state;
    chart_file(class_csv(41));
    assert_string_equal(named("util")->script, "boxes");
    assert_row("util", "one\t1\t11\t21\t31\t41\t21.0%\t1.0%  s1\t41.0%  s41\t41\n");
    assert_row("util", "two\t50\t50\t50\t50\t50\t50.0%\t50.0%  s1 +40\t");
    assert_row("util", "mean\t25.5\t30.5\t35.5\t40.5\t45.5\t");
    assert_row("speed", "one\t1\t11\t21\t31\t41\t");
    assert_row("speed", "glibc\t0\t100\t1\n");
    assert_row("speed-ratio", "mean\t0.01\t0.11\t0.21\t0.31\t0.41\t");
    assert_row("latency", "50%\t1\t11\t21\t31\t41\t21.0\t41.0  s41\t1.00  s1\t");
    assert_row("lab-index", "index\t55.3\t58.3\t61.3\t64.3\t67.3\t");
    for (size_t i = 0; i < charts.count; i++) {
        assert_null(strstr(chart_data(charts.items[i]), "cheat"));
        assert_any_holds(&charts.items[i]->footnotes, "cheat (crash)");
    }
    chart_file(class_csv(42)); /* quartiles that fall between two allocators */
    assert_row("util", "one\t1\t11.25\t21.5\t31.75\t42\t");
    chart_file(class_csv(38));
    assert_string_equal(named("util")->script, "heat-table");
}

static void real_programs(void **state)
{
    (void)state;
    chart_file(csv_file("programs", "allocator,program,status,time_ratio,time_ratio_low,"
                                    "time_ratio_high,rss_ratio\nglibc,jq,ok,1,,,1\n"
                                    "a,jq,ok,0.8,0.7,0.84,1.25\nb,jq,timeout,,,,\n"));
    assert_row("programs-time", "jq\ta\t0.8\t0.7\t0.84\t0.80 ±13%\t0\t");
    assert_row("programs-time", "jq\tb\tNaN\tNaN\tNaN\ttimeout\t1\t");
    assert_row("programs-memory", "jq\ta\t1.25\tNaN\tNaN\t1.25\t0\t");
}

static void many_cells_make_a_heat_table(void **state)
{
    (void)state;
    struct strings lines = {0};
    strings_add(&lines, "allocator,workload,status,util,kops\na9,w0,timeout,,");
    for (int a = 1; a <= 8; a++)
        for (int w = 0; w < 8; w++)
            strings_add_format(&lines, "a%d,w%d,ok,0.%d,%d000", a, w, a, a);
    char *text = strings_join(&lines, "\n");
    chart_file(csv_file("many", text));
    assert_string_equal(named("speed")->script, "heat-table");
    assert_row("speed", "w3\ta2\t2\tNaN\tNaN\t2.00\t\\040\t0\t0.25\t2.5\t3.5\n");
    assert_row("util", "w0\ta9\tNaN\tNaN\tNaN\ttimeout\t\\040\t1\tNaN\t");
    assert_row("util", "w1\ta9\tNaN\tNaN\tNaN\tnot run\t\\040\t0\tNaN\t");
    free(text);
    strings_free(&lines);
}

static void looks_are_stable_and_distinct(void **state)
{
    (void)state;
    struct charts few = {0}, many = {0};
    struct look looks[40];
    strings_add(&many.allocators, "mm");
    strings_add(&many.allocators, "hybrid");
    strings_add(&many.allocators, "glibc");
    while (many.allocators.count < COUNT_OF(looks))
        strings_add_format(&many.allocators, "s%zu", many.allocators.count);
    for (size_t i = 0; i < COUNT_OF(looks); i++) {
        looks[i] = allocator_look(&many, many.allocators.items[i]);
        for (size_t j = 0; j < i; j++)
            assert_true(looks[i].colour != looks[j].colour ||
                        (i >= PALETTE_COLOURS && looks[i].mark != looks[j].mark));
    }
    assert_int_equal(allocator_look(&few, "glibc").colour, looks[2].colour);
    charts_free(&few);
    charts_free(&many);
}

static void crowded_labels_do_not_overlap(void **state)
{
    (void)state;
    struct label labels[20];
    struct random random = {1};
    for (size_t i = 0; i < COUNT_OF(labels); i++)
        labels[i] = (struct label){.point = {700 + (double)random_below(&random, 90),
                                             350 + (double)random_below(&random, 80)},
                                   .width = 40 + (double)random_below(&random, 80)};
    place_labels(labels, COUNT_OF(labels), &(struct canvas){.width = 800, .height = 440});
    for (const struct label *a = labels; a < labels + COUNT_OF(labels); a++) {
        assert_true(a->placed && a->centre.x + a->width / 2 <= 800 && a->centre.y < 440);
        for (const struct label *b = labels; b < a; b++)
            assert_true(fabs(a->centre.x - b->centre.x) >= (a->width + b->width) / 2 ||
                        fabs(a->centre.y - b->centre.y) >= LABEL_HEIGHT);
    }
}

static void file_names_are_safe_and_differ(void **state)
{
    (void)state;
    struct charts own = {0};
    assert_string_equal(charts_add(&own, "map", "../A b/$(x)")->name, "map-a-b-x");
    assert_string_equal(charts_add(&own, "map", "中")->name, "map");
    assert_string_equal(charts_add(&own, "map", "文")->name, "map-2");
    charts_free(&own);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(figures_by_workload),
        cmocka_unit_test(space_against_speed),
        cmocka_unit_test(latency_percentiles),
        cmocka_unit_test(cost_against_live_blocks),
        cmocka_unit_test(the_labs_index),
        cmocka_unit_test(a_class_is_drawn_as_boxes),
        cmocka_unit_test(real_programs),
        cmocka_unit_test(many_cells_make_a_heat_table),
        cmocka_unit_test(looks_are_stable_and_distinct),
        cmocka_unit_test(crowded_labels_do_not_overlap),
        cmocka_unit_test(file_names_are_safe_and_differ),
    };
    int failures = cmocka_run_group_tests(tests, NULL, csv_teardown);
    charts_free(&charts);
    collection_free(&collection);
    return failures;
}
