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

/* The ranks are those of the standard table of confidence limits for a median. */
static void interval_ranks(void **state)
{
    (void)state;
    static const struct {
        size_t count;
        double low, high;
    } table[] = {{6, 1, 6}, {8, 1, 8}, {9, 2, 8}, {12, 3, 10}, {21, 6, 16}, {100, 40, 61}};
    for (size_t row = 0; row < sizeof table / sizeof *table; row++) {
        double values[100];
        for (size_t i = 0; i < table[row].count; i++)
            values[i] = (double)(table[row].count - i);
        struct estimate estimate = estimate_median(values, table[row].count);
        assert_near(estimate.median, (double)(table[row].count + 1) / 2, 0);
        assert_near(estimate.low, table[row].low, 0);
        assert_near(estimate.high, table[row].high, 0);
    }
}

static void few_values_give_a_wider_interval(void **state)
{
    (void)state;
    /* The logarithms are -0.1, 0 and 0.1, so the half-width is 4.303 * 0.1 / sqrt(3). */
    struct estimate three = estimate_median((double[]){exp(0.1), exp(-0.1), 1}, 3);
    assert_near(three.median, 1, 0);
    assert_near(log(three.high), 0.24843, 1e-4);
    assert_near(log(three.low), -0.24843, 1e-4);
    struct estimate one = estimate_median((double[]){5}, 1);
    assert_true(one.median == 5 && isnan(one.low) && isnan(one.high));
}

static void slow_cells_get_fewer_rounds(void **state)
{
    (void)state;
    struct timing timing = {.rounds = 9, .cell_seconds = 1};
    assert_int_equal(rounds_for(&timing, 0.01), 9);
    assert_int_equal(rounds_for(&timing, 0.19), 5);
    assert_int_equal(rounds_for(&timing, 30), 3);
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
        cmocka_unit_test(interval_ranks),
        cmocka_unit_test(few_values_give_a_wider_interval),
        cmocka_unit_test(slow_cells_get_fewer_rounds),
        cmocka_unit_test(histogram_percentiles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
