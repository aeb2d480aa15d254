#include "support/testing.h"

#include <stdlib.h>

#include "base/random.h"
#include "compare/conditions.h"
#include "compare/time_sides.h"
#include "measure/ratio.h"
#include "output/comparison_text.h"

static struct time_ratio interval(double low, double high)
{
    return (struct time_ratio){{(low + high) / 2, low, high}, 1};
}

static enum change of_two(struct time_ratio first, struct time_ratio second)
{
    return time_change(&(struct time_runs){{first, second}, 2}, 5);
}

static void the_whole_interval_decides(void **state)
{
    (void)state;
    static const struct {
        double low, high;
        enum change change;
    } table[] = {
        {1.051, 1.3, CHANGE_WORSE},        {1.05, 1.3, CHANGE_INCONCLUSIVE},
        {0.96, 1.05, CHANGE_SAME},         {1.02, 1.04, CHANGE_SAME},
        {0.95, 1.0, CHANGE_INCONCLUSIVE},  {0.7, 0.952, CHANGE_BETTER},
        {0.7, 0.953, CHANGE_INCONCLUSIVE}, {NAN, NAN, CHANGE_INCONCLUSIVE},
    };
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        struct time_ratio ratio = interval(table[i].low, table[i].high);
        assert_int_equal(time_leaning(&ratio, 5), table[i].change);
    }
}

static void a_second_run_must_agree(void **state)
{
    (void)state;
    struct time_ratio slow = interval(1.1, 1.2), level = interval(0.99, 1.01);
    struct time_ratio fast = interval(0.5, 0.6);
    struct time_runs one = {{slow}, 1}, calm = {{level}, 1};
    assert_true(time_wants_second_run(&one, 5));
    assert_false(time_wants_second_run(&one, 15));
    assert_false(time_wants_second_run(&calm, 5));
    assert_int_equal(time_change(&one, 5), CHANGE_INCONCLUSIVE);
    assert_int_equal(time_change(&calm, 5), CHANGE_SAME);
    assert_int_equal(of_two(slow, slow), CHANGE_WORSE);
    assert_int_equal(of_two(fast, fast), CHANGE_BETTER);
    assert_int_equal(of_two(slow, level), CHANGE_INCONCLUSIVE);
    assert_int_equal(of_two(slow, fast), CHANGE_INCONCLUSIVE);
}

/* Each timing is off by up to 10%, and one in ten is doubled besides. */
static double noisy(struct random *random, double seconds)
{
    seconds *= 0.9 + (double)random_below(random, 2001) / 10000;
    return random_below(random, 10) == 0 ? 2 * seconds : seconds;
}

static struct time_ratio simulated_run(struct random *random, double slowdown)
{
    struct timing timing = timing_for_comparison(0, 5);
    struct rounds rounds[2] = {0};
    struct estimate ratio = {0};
    struct precision_plan plan = {.rounds = timing.rounds};
    do {
        while (rounds->count < plan.rounds) {
            rounds_add(&rounds[0], noisy(random, 1));
            rounds_add(&rounds[1], noisy(random, slowdown));
        }
        double seconds[2];
        rounds_levels(rounds, 2, seconds);
        ratio = paired_estimate(seconds[1] / seconds[0], &rounds[1], &rounds[0]);
    } while (plan.rounds < 80 &&
             precision_wants_more(&plan, estimate_margin(ratio), timing.precision));
    rounds_free(&rounds[0]);
    rounds_free(&rounds[1]);
    return (struct time_ratio){ratio, 1};
}

static unsigned called_slower(double slowdown)
{
    struct random random = {1};
    unsigned count = 0;
    for (unsigned comparison = 0; comparison < 1000; comparison++) {
        struct time_runs runs = {0};
        do {
            runs.runs[runs.count++] = simulated_run(&random, slowdown);
        } while (time_wants_second_run(&runs, 5));
        count += time_change(&runs, 5) == CHANGE_WORSE;
    }
    return count;
}

static void simulated_noise_raises_no_alarm_and_hides_little(void **state)
{
    (void)state;
    assert_int_equal(called_slower(1), 0);
    assert_in_range(called_slower(1.05), 0, 10);
    assert_in_range(called_slower(1.2), 990, 1000);
}

static struct cell timed(double kops, double floor_kops)
{
    struct cell cell = cell_empty();
    cell.kops = kops;
    cell.kops_low = kops * 0.9;
    cell.kops_high = kops * 1.1;
    cell.floor_kops = floor_kops;
    return cell;
}

static void stored_times_allow_for_the_machine(void **state)
{
    (void)state;
    struct cell old = timed(200, 1000), halved = timed(100, 1000), all_halved = timed(100, 500);
    struct time_ratio ratio = stored_ratio(&old, &halved);
    assert_near(ratio.estimate.value, 2, 1e-12);
    assert_near(ratio.estimate.low, 180.0 / 110, 1e-12);
    assert_near(ratio.estimate.high, 220.0 / 90, 1e-12);
    assert_int_equal(time_leaning(&ratio, 5), CHANGE_WORSE);
    ratio = stored_ratio(&old, &all_halved);
    assert_near(ratio.estimate.low, 90.0 / 110, 1e-12);
    assert_int_equal(time_leaning(&ratio, 5), CHANGE_INCONCLUSIVE);
    struct cell drifted = timed(140, 1000); /* the interval starts at +17% */
    ratio = stored_ratio(&old, &drifted);
    assert_int_equal(time_leaning(&ratio, 5), CHANGE_INCONCLUSIVE);
}

static struct cell against_glibc(double kops, double ratio)
{
    struct cell cell = timed(kops, 1000);
    cell.ratio_base = "glibc";
    cell.speed_ratio = ratio;
    cell.speed_ratio_low = ratio / 1.02;
    cell.speed_ratio_high = ratio * 1.02;
    return cell;
}

static void stored_ratios_to_glibc_leave_the_machine_out(void **state)
{
    (void)state;
    struct cell old = against_glibc(200, 2), slow_day = against_glibc(100, 2);
    struct cell slower_on_a_fast_day = against_glibc(200, 1.6);
    struct time_ratio ratio = stored_ratio(&old, &slow_day);
    assert_near(ratio.estimate.value, 1, 1e-12);
    assert_int_equal(time_leaning(&ratio, 5), CHANGE_SAME);
    ratio = stored_ratio(&old, &slower_on_a_fast_day);
    assert_near(ratio.estimate.value, 1.25, 1e-12);
    assert_near(log(ratio.estimate.high / 1.25), sqrt(2) * log(1.02), 1e-9);
    assert_int_equal(time_leaning(&ratio, 5), CHANGE_WORSE);
}

static void exact_thresholds(void **state)
{
    (void)state;
    assert_int_equal(exact_change(4e12, 4e12 + 1, 0), CHANGE_WORSE);
    assert_int_equal(exact_change(4096, 4096, 0), CHANGE_SAME);
    assert_int_equal(exact_change(4096, 4095, 0), CHANGE_BETTER);
    assert_int_equal(exact_change(100000, 102000, 2), CHANGE_SAME);
    assert_int_equal(exact_change(100000, 102001, 2), CHANGE_WORSE);
    assert_int_equal(exact_change(0, 8, 2), CHANGE_WORSE);
}

static enum conclusion of_counts(double first, double second, double *mean_ratio)
{
    struct comparison comparison = {.rules = default_rules()};
    struct cell old = cell_empty();
    old.allocator = old.workload = "x";
    struct cell new = old;
    old.instructions = 1e5, new.instructions = first;
    comparison_add(&comparison, &old, &new, NULL);
    old.instructions = 1e9, new.instructions = second;
    comparison_add(&comparison, &old, &new, NULL);
    comparison_finish(&comparison);
    *mean_ratio = comparison.means[0].finding.ratio.value;
    enum conclusion conclusion = comparison_conclusion(&comparison);
    comparison_free(&comparison);
    return conclusion;
}

static void the_mean_of_work_is_geometric(void **state)
{
    (void)state;
    double ratio;
    assert_int_equal(of_counts(1.0201e5 - 20, 1e9, &ratio), CONCLUSION_REGRESSED);
    assert_near(ratio, sqrt(1.0199), 1e-12);
    assert_int_equal(of_counts(1.005e5, 1.005e9, &ratio), CONCLUSION_PASSED);
    assert_int_equal(of_counts(1.0051e5, 1.005e9, &ratio), CONCLUSION_REGRESSED);
    assert_int_equal(of_counts(1.03e5, 0.5e9, &ratio), CONCLUSION_REGRESSED);
}

static void a_compiler_is_not_its_command(void **state)
{
    (void)state;
    struct cell old = cell_empty(), new = cell_empty();
    old.compiler = "cc (Debian 12.2.0) 12.2.0 x86_64-linux-gnu";
    new.compiler = "gcc-12 (Debian 12.2.0) 12.2.0 x86_64-linux-gnu";
    assert_null(condition_difference(CONDITION_COMPILER, &old, &new));
    new.compiler = "cc (Debian 12.2.0) 12.2.0 aarch64-linux-gnu";
    char *difference = condition_difference(CONDITION_COMPILER, &old, &new);
    assert_non_null(difference);
    free(difference);
}

static void no_change_is_rounded_away(void **state)
{
    (void)state;
    assert_string_equal(change_text(1).text, "=");
    assert_string_equal(change_text(1 + 1e-9).text, "+<0.01%");
    assert_string_equal(change_text(1.0312).text, "+3.12%");
    assert_string_equal(change_text(0.5).text, "-50.0%");
    assert_string_equal(change_text(NAN).text, "-");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stored_ratios_to_glibc_leave_the_machine_out),
        cmocka_unit_test(the_whole_interval_decides),
        cmocka_unit_test(a_second_run_must_agree),
        cmocka_unit_test(simulated_noise_raises_no_alarm_and_hides_little),
        cmocka_unit_test(stored_times_allow_for_the_machine),
        cmocka_unit_test(exact_thresholds),
        cmocka_unit_test(the_mean_of_work_is_geometric),
        cmocka_unit_test(a_compiler_is_not_its_command),
        cmocka_unit_test(no_change_is_rounded_away),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
