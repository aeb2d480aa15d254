/* Merging several files. */
#include "support/csv_files.h"
#include "support/testing.h"

#define HEADER "allocator,workload,status,util,kops,trace_hash,allocator_hash,machine,commit\n"
#define PROGRAMS "allocator,program,status,time_ratio,rss_ratio,machine\n"

static struct collection merged;

static void merge(const char *one, const char *two)
{
    collection_free(&merged);
    collect(&merged, (const char *[]){csv_file("one", one), csv_file("two", two), NULL});
}

static const struct cell *cell(const struct results *results, const char *a, const char *w)
{
    const struct cell *found = results_find(results, a, w);
    assert_non_null(found);
    return found;
}

static void one_machines_files_merge_whole(void **state)
{
    (void)state;
    merge(HEADER "a,w,ok,0.5,10,t,ha,m,\n", HEADER "b,w,ok,0.6,20,t,hb,m,\n");
    assert_int_equal(merged.machine_count, 1);
    assert_null(merged.machines[0].label);
    assert_true(cell(&merged.results, "a", "w")->kops == 10);
    assert_true(cell(&merged.results, "b", "w")->kops == 20);
    assert_int_equal(merged.notes.count, 0);
}

static void speeds_stay_with_their_machine(void **state)
{
    (void)state;
    merge(HEADER "a,w,ok,0.5,10,t,ha,m1,c\n",
          HEADER "a,w,ok,0.5,30,t,other-compiler,m2,c\nb,w,ok,0.6,20,t,hb,m2,c\n");
    assert_int_equal(merged.results.count, 2);
    assert_true(cell(&merged.results, "b", "w")->util == 0.6);
    assert_false(grid_has(&merged.grid, FIGURE(kops)));
    assert_int_equal(merged.machine_count, 2);
    assert_string_equal(merged.machines[0].label, "machine m1");
    assert_int_equal(merged.machines[0].results.count, 1);
    assert_true(cell(&merged.machines[0].results, "a", "w")->kops == 10);
    assert_true(cell(&merged.machines[1].results, "a", "w")->kops == 30);
    assert_any_holds(&merged.notes, "2 machines");
}

static void the_cpu_tells_machines_apart_only_without_a_hash(void **state)
{
    (void)state;
    merge("allocator,workload,status,util,kops,cpu\na,w,ok,1,1,one\n",
          "allocator,workload,status,util,kops,cpu\na,w,ok,1,1,two\n");
    assert_int_equal(merged.machine_count, 2);
    merge("allocator,workload,status,util,kops,cpu,machine\na,w,ok,1,1,retyped,m\n",
          HEADER "b,w,ok,1,1,,,m,\n");
    assert_int_equal(merged.machine_count, 1);
}

static void an_untimed_machine_adds_only_space(void **state)
{
    (void)state;
    merge(HEADER "a,w,ok,0.5,10,t,ha,m1,\n", HEADER "b,w,ok,0.6,,t,hb,m2,\na,w,ok,0.5,,t,ha,m2,\n");
    assert_int_equal(merged.machine_count, 1);
    assert_true(cell(&merged.results, "a", "w")->kops == 10);
    assert_true(cell(&merged.results, "b", "w")->util == 0.6);
}

static void two_traces_of_one_name_never_mix(void **state)
{
    (void)state;
    merge(HEADER "a,w,ok,0.5,10,t1,ha,m,\n", HEADER "b,w,ok,0.9,20,t2,hb,m,\n");
    assert_true(cell(&merged.results, "a", "w (one)")->util == 0.5);
    assert_true(cell(&merged.results, "b", "w (two)")->util == 0.9);
    assert_null(results_find(&merged.results, "a", "w (two)"));
    assert_any_holds(&merged.notes, "The name w stands for 2 different traces");

    merge(HEADER "a,w,ok,0.5,10,t1,ha,m,\na,w,ok,0.6,10,t2,ha,m,\n",
          HEADER "a,w,ok,0.6,10,t2,ha,m,\n");
    assert_true(cell(&merged.results, "a", "w (t1)")->util == 0.5);
    assert_true(cell(&merged.results, "a", "w (t2)")->util == 0.6);

    /* The eighth byte is the first half of a character. */
    merge(HEADER "a,w,ok,0.5,10,1234567é,ha,m,\na,w,ok,0.6,10,t2,ha,m,\n",
          HEADER "a,w,ok,0.6,10,t2,ha,m,\n");
    assert_true(cell(&merged.results, "a", "w (1234567)")->util == 0.5);
}

static void a_row_with_no_hash_bridges_nothing(void **state)
{
    (void)state;
    merge(HEADER "a,w,ok,0.5,10,,ha,m,\nb,w,ok,0.6,10,t1,hb,m,\n",
          HEADER "c,w,ok,0.7,10,t2,hc,m,\n");
    assert_int_equal(merged.grid.workloads.count, 2);
}

static void two_allocators_of_one_name_never_mix(void **state)
{
    (void)state;
    merge(HEADER "mm,w,ok,0.5,10,t,h1,m1,\n", HEADER "mm,w,ok,0.9,20,t,h2,m2,\n");
    assert_true(cell(&merged.results, "mm (one)", "w")->util == 0.5);
    assert_true(cell(&merged.results, "mm (two)", "w")->util == 0.9);

    merge(HEADER "mm,w,ok,0.5,10,t,h1,m,\nmm (one),w,ok,0.1,1,t,h0,m,\n",
          HEADER "mm,w,ok,0.9,20,t,h2,m,\n");
    assert_true(cell(&merged.results, "mm (one)", "w")->util == 0.1);
    assert_true(cell(&merged.results, "mm (h1)", "w")->util == 0.5);
}

static void the_later_of_two_rows_stands(void **state)
{
    (void)state;
    merge(HEADER "a,w,ok,0.5,10,t,h,m,\n", HEADER "a,w,ok,0.5,20,t,h,m,\n");
    assert_true(cell(&merged.results, "a", "w")->kops == 20);
    assert_any_holds(&merged.notes, "repeat a pair on one machine: 1.");

    merge(HEADER "a,w,ok,0.5,10,t,h,m,\n", HEADER "a,w,crash,,,t,h,m,\n");
    assert_int_equal(cell(&merged.results, "a", "w")->status, STATUS_CRASH);
    assert_any_holds(&merged.notes, "disagree on the status or the peak heap of a on w");
}

static void programs_merge_within_a_machine(void **state)
{
    (void)state;
    merge(PROGRAMS "a,p,ok,1.5,1,m\nb,p,ok,3,1,m\n", PROGRAMS "b,p,ok,2,1,m\n");
    assert_true(merged.results.count == 0 && merged.result_paths.count == 0);
    assert_int_equal(merged.program_set_count, 1);
    assert_int_equal(merged.programs[0].results.count, 2);
    assert_true(merged.programs[0].results.cells[1].time_ratio == 2);

    merge(PROGRAMS "a,p,ok,1.5,1,m1\n", PROGRAMS "b,p,ok,2,1,m2\n");
    assert_int_equal(merged.program_set_count, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_machines_files_merge_whole),
        cmocka_unit_test(speeds_stay_with_their_machine),
        cmocka_unit_test(the_cpu_tells_machines_apart_only_without_a_hash),
        cmocka_unit_test(an_untimed_machine_adds_only_space),
        cmocka_unit_test(two_traces_of_one_name_never_mix),
        cmocka_unit_test(a_row_with_no_hash_bridges_nothing),
        cmocka_unit_test(two_allocators_of_one_name_never_mix),
        cmocka_unit_test(the_later_of_two_rows_stands),
        cmocka_unit_test(programs_merge_within_a_machine),
    };
    int failures = cmocka_run_group_tests(tests, NULL, csv_teardown);
    collection_free(&merged);
    return failures;
}
