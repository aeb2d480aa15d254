/* One round's turns, on a made-up machine. */
#include "support/testing.h"

#include "base/memory.h"
#include "measure/statistics.h"
#include "measure/turns.h"
#include "support/made_up_machine.h"

enum {
    MOST = 4,
    PARTS = 64,
    ROUNDS = 200
};

static const struct turn_plan plan = {.cycles = 5, .turn_seconds = 0.0004, .round_seconds = 0.012};

struct played {
    double seconds[MOST];
    unsigned turns[MOST];
};

/* As the worker takes it. `part` is how far a long replay has got. */
static void take_turn(struct turns *turns, size_t worker, double seconds, unsigned *part,
                      struct made_up_machine *machine)
{
    double slice = SLICE_NS / 1e9, taken = machine_time(machine, seconds, 0.01);
    if (seconds < slice) {
        turns_add(turns, worker, (struct turn){taken, 1}, 2 * taken);
        return;
    }
    unsigned parts = (unsigned)fmin(PARTS - *part, ceil(slice / taken * PARTS));
    taken *= (double)parts / PARTS;
    turns_add(turns, worker, (struct turn){taken, (double)(*part + parts) / PARTS}, taken);
    *part = (*part + parts) % PARTS;
}

/* The worker `failing`, if there is such a one, fails in its second turn. */
static struct played play(const double *truth, size_t count, size_t failing,
                          struct made_up_machine *machine)
{
    struct played played = {0};
    struct turns turns = turns_begin(&plan, count);
    unsigned parts[MOST] = {0};
    for (bool due[MOST]; turns_next_cycle(&turns, due);) {
        assert_in_range(turns.cycles, 1, 400);
        machine_move(machine, 0.05);
        for (size_t i = 0; i < count; i++) {
            if (due[i] && ++played.turns[i] == 2 && i == failing)
                turns_drop(&turns, i);
            else if (due[i])
                take_turn(&turns, i, truth[i], &parts[i], machine);
        }
    }
    turns_replay_seconds(&turns, played.seconds);
    turns_free(&turns);
    return played;
}

/* How far the last worker's ratio to the first is off, in the median round. */
static double usual_error(const double *truth, size_t count)
{
    struct made_up_machine machine = {.random = {7}};
    double errors[ROUNDS];
    for (size_t round = 0; round < ROUNDS; round++) {
        struct played played = play(truth, count, MOST, &machine);
        double ratio = played.seconds[count - 1] / played.seconds[0];
        errors[round] = fabs(log(ratio * truth[0] / truth[count - 1]));
    }
    return median_of(errors, ROUNDS);
}

static void drift_steps_and_stalls_leave_a_ratio_alone(void **state)
{
    (void)state;
    assert_true(usual_error((double[]){1e-4, 1.1e-4}, 2) < 0.008);
    assert_true(usual_error((double[]){1e-4, 2e-4, 5e-4, 3e-3}, 4) < 0.015);
}

static void one_a_thousand_times_slower_stays_paired(void **state)
{
    (void)state;
    assert_true(usual_error((double[]){5e-4, 6e-4, 0.5}, 3) < 0.025);
    struct made_up_machine machine = {.random = {1}};
    struct played played = play((double[]){5e-4, 6e-4, 0.5}, 3, MOST, &machine);
    assert_true(played.turns[2] >= 10 && played.turns[0] >= played.turns[2]);
    assert_int_equal(played.turns[1], plan.cycles);
}

static void long_replays_move_side_by_side(void **state)
{
    (void)state;
    assert_true(usual_error((double[]){1, 2}, 2) < 0.04);
}

static void a_worker_that_fails_holds_nobody_up(void **state)
{
    (void)state;
    for (size_t failing = 0; failing < 3; failing++) {
        struct made_up_machine machine = {.random = {3}};
        struct played played = play((double[]){1e-4, 2e-4, 0.3}, 3, failing, &machine);
        assert_int_equal(played.turns[failing], 2);
        assert_true(played.seconds[(failing + 1) % 3] > 0 && played.seconds[(failing + 2) % 3] > 0);
    }
}

static unsigned lead_ins(uint64_t replay_ns)
{
    unsigned made = 1;
    while (lead_in_goes_on(made, made * replay_ns, replay_ns))
        made++;
    return made;
}

static void only_short_replays_get_several_lead_ins(void **state)
{
    (void)state;
    assert_int_equal(lead_ins(1000), 4);
    assert_int_equal(lead_ins(700000), 4);
    assert_int_equal(lead_ins(1200000), 2);
    assert_int_equal(lead_ins(1600000), 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(drift_steps_and_stalls_leave_a_ratio_alone),
        cmocka_unit_test(one_a_thousand_times_slower_stays_paired),
        cmocka_unit_test(long_replays_move_side_by_side),
        cmocka_unit_test(a_worker_that_fails_holds_nobody_up),
        cmocka_unit_test(only_short_replays_get_several_lead_ins),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
