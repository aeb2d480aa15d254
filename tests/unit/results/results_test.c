/* results.csv: writing, reading as spreadsheets save it, and means. */
#include <stdlib.h>

#include "base/files.h"
#include "support/csv_files.h"
#include "support/testing.h"

#define HEADER "allocator,workload,status,util,kops\n"

static struct results read_path(const char *path)
{
    struct results results = {0};
    struct error error;
    if (!results_read(&results, path, &error))
        fail_msg("%s", error.text);
    return results;
}

static void format_1_still_opens(void **state)
{
    (void)state;
    struct results results = read_path("tests/formats/results-1.csv");
    const struct cell *cell = must((void *)results_find(&results, "seglist", "binary"));
    assert_true(cell->ops == 12000 && cell->peak_payload == 1152000 && cell->alignment == 8);
    assert_near(cell->util, cell->peak_payload / cell->peak_heap, 1e-8);
    assert_string_equal(cell->flags, "-O2 -g");
    cell = must((void *)results_find(&results, "glibc", "binary"));
    assert_true(!measured(cell->util) && measured(cell->rss_util) && measured(cell->kops_low));
    results_free(&results);
}

static void names_survive_the_round_trip(void **state)
{
    (void)state;
    static const char *const names[] = {
        "a_b^c", "say \"hi\"", "a,b;c",  "`id` $(x) <b>|", "中文", "=1+1",      "+x",    "-x", "@x",
        "'=x",   "it's",       " edge ", "two\nlines",     "1e5",  "allocator", "\ttab", "'"};
    struct results out = {0};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct cell cell = cell_empty();
        cell.allocator = cell.workload = cell.detail = (char *)names[i];
        cell.peak_heap = 123456789012345;
        cell.util = 1.0 / 3;
        results_add(&out, &cell);
    }
    struct error error;
    const char *path = csv_file("names", "");
    assert_true(results_write(&out, path, &error));
    char *text = must(read_file(path, NULL, &error));
    assert_holds(text, "\n'=1+1,'=1+1,ok,'=1+1,,,,123456789012345,0.333333333,,");
    assert_holds(text, "\n'@x,");

    struct results in = read_path(path);
    assert_int_equal(in.count, COUNT_OF(names));
    for (size_t i = 0; i < in.count; i++) {
        assert_string_equal(in.cells[i].allocator, names[i]);
        assert_string_equal(in.cells[i].detail, names[i]);
        assert_true(in.cells[i].peak_heap == 123456789012345 && !measured(in.cells[i].kops));
    }
    free(text);
    results_free(&in);
    results_free(&out);
}

static void spreadsheets_forms_read_alike(void **state)
{
    (void)state;
    static const char *const forms[] = {
        HEADER "a,w,ok,0.75,1234.5",
        "\xef\xbb\xbf" HEADER "a,w,ok,0.75,1234.5\r\n",
        "allocator;workload;status;util;kops\r\na;w;ok;0,75;1.234,5\r\n",
        "sep=;\nallocator;workload;status;util;kops\na;w;ok;75 %;1 234,5\n",
        "allocator\tworkload\tstatus\tutil\tkops\na\tw\tok\t0.75\t1.2345E+03\n",
        "Lab 5, allocator results\n\n" HEADER ",,,,\n\na,w,OK,75%,\"1,234.5\"\n,,,,\n",
        "Kops,note,Util,Status,Workload,Allocator,,\n1234.5,\"x, y\",.75,ok,w,a,,\n",
        HEADER " a , w , ok , 0.75 , 1234.5 \n" HEADER,
    };
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        struct results results = read_path(csv_file("form", forms[i]));
        assert_int_equal(results.count, 1);
        assert_string_equal(results.cells[0].allocator, "a");
        assert_string_equal(results.cells[0].workload, "w");
        assert_true(results.cells[0].util == 0.75 && results.cells[0].kops == 1234.5);
        results_free(&results);
    }
}

static void bad_files_name_line_and_cause(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"", "bad.csv: the file is empty"},
        {"a,b\n1,2\n", "bad.csv:1: no header line with the column 'allocator'"},
        {"title\nallocator,workload,status,util\n", "bad.csv:2: the column 'kops' is missing"},
        {"allocator,workload,status,util,kops,util\n", ":1: two columns are named 'util'"},
        {HEADER "a,w,ok,0.5,1\n\nb,w,ok,0.5,fast\n", ":4: kops 'fast' is not a number"},
        {HEADER "a,w,ok,75,1\n", ":2: util '75' is above 1"},
        {HEADER "a,w,ok,0.5,0\n", ":2: kops '0' must be above 0"},
        {HEADER "a,w,ok,-0.5,1\n", ":2: util '-0.5' is negative"},
        {HEADER "a,w,ok,0.5,inf\n", ":2: kops 'inf' is not a number"},
        {HEADER "a,w,fine,0.5,1\n", ":2: status 'fine' is none of"},
        {HEADER ",w,ok,0.5,1\n", ":2: allocator is empty"},
        {HEADER "a,w,ok,0.5\n", ":2: 4 fields where the header has 5"},
        {HEADER "a,w,ok,0,5,12\n", ":2: 6 fields where the header has 5"},
        {HEADER "\"a,w,ok,0.5,1\n", ":2: a quote is never closed"},
        {HEADER "caf\xe9,w,ok,0.5,1\n", "UTF-8"},
        {"allocator;workload;status;util;kops\na;w;ok;1;1.234\n", ":2: kops '1.234' is ambiguous"},
        {"allocator,workload,status,util,kops,format\na,w,ok,1,1,2\n", ":2: format 2 comes from"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct results results = {0};
        struct error error;
        assert_false(results_read(&results, csv_file("bad", cases[i][0]), &error));
        assert_holds(error.text, cases[i][1]);
        results_free(&results);
    }
}

static void means_of_known_figures(void **state)
{
    (void)state;
    struct results results = read_path(KNOWN_CSV);
    struct grid grid = grid_of(&results);
    struct means util = means_of(&grid, FIGURE(util)), speed = means_of(&grid, FIGURE(kops));
    assert_int_equal(util.count, 3);
    assert_near(util.of[0], (0.9 + 0.8 + 0.4) / 3, 1e-12);
    assert_near(util.bound, 2.9 / 3, 1e-12);
    assert_false(measured(util.of[2]) || measured(util.of[3]));
    assert_near(speed.of[0], cbrt(400 * 100 * 250), 1e-9);
    /* Three cells of ±10% with 6 degrees of freedom each make a mean with 18. */
    assert_near(log(cbrt(4e11) / speed.low[1]), log(1.1 / 0.9) / 2 / 2.447 / sqrt(3) * 2.101, 1e-4);
    assert_near(speed.bound, 200000, 1e-6);
    struct strings sentences = {0};
    grid_explain_means(&grid, &sentences);
    assert_any_holds(&sentences, "did not finish every workload: poor.");
    assert_any_holds(&sentences, "1 MiB of payload: live-1k and odd.");
    strings_free(&sentences);
    means_free(&util);
    means_free(&speed);
    grid_free(&grid);
    results_free(&results);
}

#define VALID "a,1,ok,0.2,1\na,2,ok,0.4,1\na,3,ok,0.9,1\n"

/* Checks the mean util of the first allocator and the last, and that a note holds `part`. */
static void assert_means(const char *text, double first, double last, const char *part)
{
    struct results results = read_path(csv_file("means", text));
    struct grid grid = grid_of(&results);
    struct means util = means_of(&grid, FIGURE(util));
    struct strings notes = {0};
    assert_near(util.of[0], first, 1e-12);
    if (measured(last))
        assert_near(util.of[grid.allocators.count - 1], last, 1e-12);
    else
        assert_false(measured(util.of[grid.allocators.count - 1]));
    grid_explain_means(&grid, &notes);
    assert_any_holds(&notes, part);
    strings_free(&notes);
    means_free(&util);
    grid_free(&grid);
    results_free(&results);
}

static void nobodys_failure_changes_anothers_mean(void **state)
{
    (void)state;
    static const enum status failures[] = {STATUS_INVALID, STATUS_CRASH, STATUS_TIMEOUT,
                                           STATUS_OUT_OF_MEMORY, STATUS_UNSUPPORTED};
    for (size_t i = 0; i < COUNT_OF(failures); i++) {
        char *text = text_format(HEADER VALID "c,1,ok,1,1\nc,2,ok,1,1\nc,3,%s,,\n",
                                 status_name(failures[i]));
        assert_means(text, 0.5, NAN, "did not finish every workload: c.");
        free(text);
    }
    /* Only a faulty one finished 4, which must not put `a` on a level with `b`. */
    assert_means(HEADER VALID "a,4,timeout,,\nc,1,crash,,\nc,4,ok,1,1\n"
                              "b,1,ok,1,1\nb,2,ok,1,1\nb,3,timeout,,\nb,4,timeout,,\n",
                 0.5, NAN, "finished them: 4.");
}

static void one_that_met_a_limit_is_compared_in_a_note(void **state)
{
    (void)state;
    assert_means(HEADER VALID "c,1,ok,0.5,0.25\nc,2,ok,0.7,1\nc,3,timeout,,\n", 0.5, NAN,
                 "On the 2 of 3 workloads that c finished, its mean util is 60.0%, against 30.0% "
                 "for a, and its mean speed is 0.5 times that of a.");
}

static void a_workload_beyond_a_whole_heap_is_left_out(void **state)
{
    (void)state;
    assert_means(HEADER "a,1,ok,0.2,1\na,2,unsupported,,\nglibc,1,ok,,1\nglibc,2,ok,,1\n"
                        "b,1,ok,0.3,1\nb,2,unsupported,,\n",
                 0.2, 0.3, "finished them: 2.");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(format_1_still_opens),
        cmocka_unit_test(names_survive_the_round_trip),
        cmocka_unit_test(spreadsheets_forms_read_alike),
        cmocka_unit_test(bad_files_name_line_and_cause),
        cmocka_unit_test(means_of_known_figures),
        cmocka_unit_test(nobodys_failure_changes_anothers_mean),
        cmocka_unit_test(one_that_met_a_limit_is_compared_in_a_note),
        cmocka_unit_test(a_workload_beyond_a_whole_heap_is_left_out),
    };
    return cmocka_run_group_tests(tests, NULL, csv_teardown);
}
