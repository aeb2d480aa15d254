/* Intervals and rankings from rounds, on a made-up machine. */
#include "support/testing.h"

#include <stdlib.h>

#include "results/ranking.h"
#include "support/made_up_machine.h"

enum {
    RUNS = 1000,
    MOST = 12,
    WORKLOADS = 8
};

static void add_round(struct rounds *rounds, const double *kops, size_t count, double noise,
                      struct made_up_machine *machine)
{
    machine_move(machine, 0.15);
    for (size_t i = 0; i < count; i++)
        rounds_add(&rounds[i], 1 / machine_time(machine, 1 / kops[i], noise));
}

/* The second over the first, whose true ratio is 1.5. */
static struct estimate ratio_so_far(const struct rounds *rounds)
{
    double kops[3];
    rounds_levels(rounds, 3, kops);
    return paired_estimate(kops[1] / kops[0], &rounds[1], &rounds[0]);
}

struct coverage {
    double share, margin, rounds; /* the last two are means */
};

static struct coverage coverage_of(unsigned least, double precision)
{
    struct made_up_machine machine = {.random = {least}};
    struct coverage coverage = {0};
    for (size_t run = 0; run < RUNS; run++) {
        struct rounds rounds[3] = {0};
        struct estimate ratio = {0};
        struct precision_plan plan = {.rounds = least};
        do {
            while (rounds->count < plan.rounds)
                add_round(rounds, (double[]){100, 150, 40}, 3, 0.03, &machine);
            ratio = ratio_so_far(rounds);
        } while (isfinite(precision) &&
                 precision_wants_more(&plan, estimate_margin(ratio), precision));
        assert_true(estimate_margin(ratio) <= precision);
        coverage.share += (ratio.low <= 1.5 && 1.5 <= ratio.high) / (double)RUNS;
        coverage.margin += estimate_margin(ratio) / RUNS;
        coverage.rounds += (double)rounds->count / RUNS;
        for (size_t i = 0; i < 3; i++)
            rounds_free(&rounds[i]);
    }
    return coverage;
}

static void intervals_cover_the_true_ratio(void **state)
{
    (void)state;
    static const unsigned rounds[] = {2, 3, 5, 6, 10, 40};
    for (size_t i = 0; i < COUNT_OF(rounds); i++)
        assert_true(coverage_of(rounds[i], INFINITY).share > 0.94);
    assert_true(coverage_of(10, INFINITY).margin < 0.09);
}

/* One allocator feels the machine's slow spells a tenth more than the other. They outlast a run,
 * so its rounds agree with each other better than with the long-run ratio. */
static void intervals_cover_when_spells_hurt_one_more(void **state)
{
    (void)state;
    struct made_up_machine machine = {.random = {4}};
    double covered = 0, truth = exp(-0.1 * M_LN2 / 2);
    for (size_t run = 0; run < RUNS; run++) {
        struct rounds rounds[2] = {0};
        for (size_t round = 0; round < 9; round++) {
            add_round(rounds, (double[]){100, 100}, 2, 0.01, &machine);
            rounds[1].logs[round] -= 0.1 * machine.step;
        }
        double kops[2];
        rounds_levels(rounds, 2, kops);
        struct estimate ratio = paired_estimate(kops[1] / kops[0], &rounds[1], &rounds[0]);
        covered += (ratio.low <= truth && truth <= ratio.high) / (double)RUNS;
        rounds_free(&rounds[0]);
        rounds_free(&rounds[1]);
    }
    assert_true(covered > 0.9);
}

/* The logarithms of the ratios are -0.003, 0 and 0.003, so the margin is 4.303 * 0.003 / sqrt(3).
 */
static void a_steady_machine_gets_students_interval(void **state)
{
    (void)state;
    struct rounds top = {(double[]){-0.0015, 0, 0.0015}, 3};
    struct rounds bottom = {(double[]){0.0015, 0, -0.0015}, 3};
    assert_near(log(paired_estimate(1, &top, &bottom).high), 0.007453, 1e-6);
}

static void stopping_at_a_precision_keeps_the_coverage(void **state)
{
    (void)state;
    static const double precisions[] = {0.08, 0.04, 0.02};
    for (size_t i = 0; i < COUNT_OF(precisions); i++)
        assert_true(coverage_of(10, precisions[i]).share > 0.94);
    assert_true(coverage_of(10, 0.02).rounds > 2 * coverage_of(10, 0.08).rounds);
}

/* A run of allocators with true speeds `kops` on several workloads. In each round the last
 * allocator has the same luck, of size `shared`, on all of them. */
static struct speed_ranking run_and_rank(const double *kops, size_t count, size_t workloads,
                                         unsigned rounds, double shared,
                                         struct made_up_machine *machine)
{
    struct rounds taken[WORKLOADS][MOST] = {0};
    struct speed speeds[MOST * WORKLOADS];
    for (unsigned round = 0; round < rounds; round++) {
        double luck = shared * random_normal(&machine->random);
        for (size_t w = 0; w < workloads; w++) {
            add_round(taken[w], kops, count, 0.02, machine);
            taken[w][count - 1].logs[round] += luck;
        }
    }
    for (size_t w = 0; w < workloads; w++) {
        double levels[MOST];
        rounds_levels(taken[w], count, levels);
        for (size_t a = 0; a < count; a++)
            speeds[a * workloads + w] =
                (struct speed){.own = {levels[a]}, .timing_id = "t1", .rounds = taken[w][a]};
    }
    struct speed_ranking ranking = rank_speeds(speeds, count, workloads);
    for (size_t i = 0; i < count * workloads; i++)
        speed_free(&speeds[i]);
    return ranking;
}

static void a_means_interval_is_a_true_one(void **state)
{
    (void)state;
    struct made_up_machine machine = {.random = {11}};
    for (int shared = 0; shared < 2; shared++) {
        double covered = 0, margins[RUNS];
        for (size_t run = 0; run < RUNS; run++) {
            struct speed_ranking ranking =
                run_and_rank((double[]){100, 200}, 2, WORKLOADS, 10, shared * 0.05, &machine);
            struct estimate ratio = ranking_ratio(&ranking, 1, 0);
            covered += (ratio.low <= 2 && 2 <= ratio.high) / (double)RUNS;
            margins[run] = estimate_margin(ratio);
            speed_ranking_free(&ranking);
        }
        assert_true(covered > 0.93);
        assert_true(median_of(margins, RUNS) < (shared ? 0.08 : 0.055));
    }
}

static void copies_share_a_rank_however_many_pairs_there_are(void **state)
{
    (void)state;
    struct made_up_machine machine = {.random = {5}};
    double kops[MOST];
    for (size_t a = 0; a < MOST; a++)
        kops[a] = 100;
    unsigned with_a_finding = 0;
    for (size_t run = 0; run < 400; run++) {
        struct speed_ranking ranking = run_and_rank(kops, MOST, 1, 10, 0, &machine);
        bool any = false;
        for (size_t i = 0; i < (size_t)MOST * MOST; i++)
            any |= ranking_is_faster(&ranking, i / MOST, i % MOST);
        with_a_finding += any;
        assert_int_equal(ranking.rank[ranking.order[MOST - 1]], 1);
        speed_ranking_free(&ranking);
    }
    assert_in_range(with_a_finding, 0, 20);
}

static void a_tenth_slower_is_found_and_a_hundredth_is_not(void **state)
{
    (void)state;
    struct made_up_machine machine = {.random = {9}};
    unsigned right = 0;
    for (size_t run = 0; run < 100; run++) {
        struct speed_ranking ranking =
            run_and_rank((double[]){100, 110, 300, 111}, 4, WORKLOADS, 40, 0, &machine);
        right += ranking.rank[2] == 1 && ranking.rank[1] == 2 && ranking.rank[3] == 2 &&
                 ranking.rank[0] == 4;
        speed_ranking_free(&ranking);
    }
    assert_in_range(right, 95, 100);
}

static void one_round_ranks_nobody_above_another(void **state)
{
    (void)state;
    struct made_up_machine machine = {.random = {2}};
    struct speed_ranking ranking = run_and_rank((double[]){1, 1000}, 2, WORKLOADS, 1, 0, &machine);
    assert_false(ranking_has_intervals(&ranking) || ranking_is_faster(&ranking, 1, 0));
    assert_true(ranking.order[0] == 1 && ranking.rank[0] == 1 && ranking.rank[1] == 1);
    speed_ranking_free(&ranking);
}

/* The second run's machine was twice as quick. */
static void separate_runs_are_compared_through_their_base(void **state)
{
    (void)state;
    struct speed speeds[] = {{{115, 113, 117}, {1.15, 1.14, 1.16}, "glibc", "t1", 10, {0}},
                             {{200, 198, 202}, {1.0, 0.99, 1.01}, "glibc", "t2", 10, {0}}};
    struct speed_ranking ranking = rank_speeds(speeds, 2, 1);
    assert_near(ranking_ratio(&ranking, 0, 1).value, 1.15, 1e-12);
    assert_true(ranking_is_faster(&ranking, 0, 1));
    speed_ranking_free(&ranking);

    speeds[1].to_base = (struct estimate){1.08, 1.07, 1.09}; /* no more than drift can give */
    ranking = rank_speeds(speeds, 2, 1);
    assert_false(ranking_is_faster(&ranking, 0, 1));
    speed_ranking_free(&ranking);

    speeds[1] = (struct speed){{100, 99, 101}, {1, 1, 1}, "mm", "t2", 10, {0}};
    ranking = rank_speeds(speeds, 2, 1);
    assert_false(ranking_is_faster(&ranking, 0, 1));
    assert_true(ranking_ratio(&ranking, 0, 1).low < 1.15 / UNPAIRED_DRIFT);
    speed_ranking_free(&ranking);
}

static void a_list_of_rounds_is_read_whole_or_not_at_all(void **state)
{
    (void)state;
    struct rounds rounds = rounds_parse("1200 - 1.5e+06 0.25");
    char *text = rounds_text(&rounds);
    assert_string_equal(text, "1200 - 1.5e+06 0.25");
    assert_int_equal(rounds_taken(&rounds), 3);
    free(text);
    rounds_free(&rounds);
    static const char *const spoiled[] = {"1 2,5", "1 0", "1 -2", "1 nan", "", NULL};
    for (size_t i = 0; i < COUNT_OF(spoiled); i++)
        assert_int_equal(rounds_parse(spoiled[i]).count, 0);
}

static void a_program_whose_time_was_erased_is_compared_by_its_ratio(void **state)
{
    (void)state;
    struct program_cell glibc = {.allocator = "glibc",
                                 .status = STATUS_OK,
                                 .seconds = NAN,
                                 .time_ratio = 1,
                                 .rounds = 3,
                                 .timing_id = "one",
                                 .round_seconds = "0.19 0.2 0.21"};
    struct program_cell rival = glibc;
    rival.allocator = "rival";
    rival.seconds = 0.1;
    rival.time_ratio = 0.5;
    rival.time_ratio_low = 0.45;
    rival.time_ratio_high = 0.55;
    rival.round_seconds = "0.1 0.11 0.09";

    struct speed top = speed_of_program(&rival), bottom = speed_of_program(&glibc);
    struct ratio_mean mean = {0};
    add_speed_ratio(&mean, &top, &bottom);
    struct estimate ratio = log_ratio_estimate(ratio_mean_finish(&mean));
    assert_near(ratio.value, 2, 1e-9);
    assert_true(ratio.high < 2.3);
    speed_free(&top);
    speed_free(&bottom);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(intervals_cover_the_true_ratio),
        cmocka_unit_test(intervals_cover_when_spells_hurt_one_more),
        cmocka_unit_test(a_steady_machine_gets_students_interval),
        cmocka_unit_test(stopping_at_a_precision_keeps_the_coverage),
        cmocka_unit_test(a_means_interval_is_a_true_one),
        cmocka_unit_test(copies_share_a_rank_however_many_pairs_there_are),
        cmocka_unit_test(a_tenth_slower_is_found_and_a_hundredth_is_not),
        cmocka_unit_test(one_round_ranks_nobody_above_another),
        cmocka_unit_test(separate_runs_are_compared_through_their_base),
        cmocka_unit_test(a_list_of_rounds_is_read_whole_or_not_at_all),
        cmocka_unit_test(a_program_whose_time_was_erased_is_compared_by_its_ratio),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
