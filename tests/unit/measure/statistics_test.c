#include "support/testing.h"

#include "measure/statistics.h"
#include "measure/timing.h"
#include "worker/histogram.h"

static void means(void **state)
{
    (void)state;
    assert_near(arithmetic_mean((double[]){1, 2, 6}, 3), 3, 1e-12);
    assert_near(geometric_mean((double[]){2, 8, 32}, 3), 8, 1e-12);
    assert_true(isnan(geometric_mean(NULL, 0)));
}

static void a_trimmed_mean_drops_a_fifth_at_each_end(void **state)
{
    (void)state;
    assert_near(trimmed_mean((double[]){900, 3, 4, 5, -70, 6, 7, 11, 2, 800}, 10), 6, 1e-12);
    assert_near(trimmed_mean((double[]){1, 2, 9}, 3), 4, 1e-12);
}

static void a_midmean_sheds_a_wild_value_from_three_on(void **state)
{
    (void)state;
    assert_near(midmean((double[]){900, 3, 4, 5, -70, 6, 12}, 7), 6, 1e-12);
    assert_near(midmean((double[]){1, 900, 2}, 3), 2, 1e-12);
    assert_near(midmean((double[]){1, 2}, 2), 1.5, 1e-12);
}

/* From the standard table. */
static void students_t(void **state)
{
    (void)state;
    static const double table[][3] = {{1, 0.05, 12.706}, {2, 0.05, 4.303},   {5, 0.05, 2.571},
                                      {10, 0.01, 3.169}, {30, 0.001, 3.646}, {120, 0.05, 1.980}};
    for (size_t i = 0; i < sizeof table / sizeof *table; i++)
        assert_near(student_quantile(table[i][1], table[i][0]), table[i][2], 0.001);
}

static void a_table_splits_despite_a_gap_and_a_wild_value(void **state)
{
    (void)state;
    const double table[] = {10, 13, 9, 10, 11, 20, 23, 99, 20, NAN, 35, 38, 34, 35, 36};
    double rows[3], columns[5];
    split_table(table, 3, 5, median_of, rows, columns);
    assert_near(rows[1] - rows[0], 10, 1e-9);
    assert_near(rows[2] - rows[0], 25, 1e-9);
    assert_near(columns[1] - columns[2], 4, 1e-9);
}

static void slow_cells_get_fewer_rounds(void **state)
{
    (void)state;
    struct timing timing = {.rounds = 9, .cell_seconds = 1};
    assert_int_equal(rounds_for(&timing, 0.01), 9);
    assert_int_equal(rounds_for(&timing, 0.19), 5);
    assert_int_equal(rounds_for(&timing, 30), 3);
    struct timing large = timing_for_cells(timing, 300), small = timing_for_cells(timing, 200);
    assert_int_equal(rounds_for(&large, 0.1), 5);
    assert_int_equal(rounds_for(&large, 30), 2);
    assert_int_equal(rounds_for(&small, 0.1), 9);
    timing.cell_seconds = 0;
    assert_int_equal(rounds_for(&timing, 30), 9);
}

static void histogram_percentiles(void **state)
{
    (void)state;
    static struct histogram histogram;
    for (uint64_t ns = 0; ns < 100000; ns++)
        histogram_add(&histogram, ns);
    assert_near(histogram_quantile(&histogram, 0.001), 100, 0.01);
    assert_near(histogram_quantile(&histogram, 0.5), 50000, 0.01);
    assert_near(histogram_quantile(&histogram, 0.99), 99000, 0.01);
    histogram_add(&histogram, UINT64_MAX);
    assert_near(histogram_quantile(&histogram, 1), 0x1p64, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(means),
        cmocka_unit_test(a_trimmed_mean_drops_a_fifth_at_each_end),
        cmocka_unit_test(a_midmean_sheds_a_wild_value_from_three_on),
        cmocka_unit_test(students_t),
        cmocka_unit_test(a_table_splits_despite_a_gap_and_a_wild_value),
        cmocka_unit_test(slow_cells_get_fewer_rounds),
        cmocka_unit_test(histogram_percentiles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
