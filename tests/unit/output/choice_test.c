/* What the answer says, given made-up rounds and peaks. */
#include "support/testing.h"

#include <stdlib.h>
#include <string.h>

#include "output/choice.h"

#define MIB 1048576.0

enum {
    COUNT = 3
};

static const double level[COUNT] = {1, 1, 1};

/* Each allocator's rounds wobble by 1%, out of step with the others'. */
static struct speed_ranking rank(const double *kops, size_t rounds)
{
    struct speed speeds[COUNT];
    for (size_t a = 0; a < COUNT; a++) {
        speeds[a] = (struct speed){
            .own = {kops[a], NAN, NAN}, .to_base = {NAN, NAN, NAN}, .timing_id = "together"};
        for (size_t round = 0; round < rounds; round++)
            rounds_add(&speeds[a].rounds, kops[a] * (0.99 + 0.01 * (double)((round + a) % 3)));
    }
    struct speed_ranking ranking = rank_speeds(speeds, COUNT, 1);
    for (size_t a = 0; a < COUNT; a++)
        speed_free(&speeds[a]);
    return ranking;
}

struct story {
    const double *speeds, *warm, *mib; /* `warm` may be NULL */
    size_t rounds;
    bool linked_with_b;
};

static void expect(struct story story, const char *said, const char *not_said)
{
    struct candidate candidates[COUNT] = {
        {"glibc", story.mib[0] * MIB, story.linked_with_b ? "LD_PRELOAD=libc.so" : "",
         story.linked_with_b},
        {"a", story.mib[1] * MIB, "LD_PRELOAD=a.so", story.linked_with_b},
        {"b", story.mib[2] * MIB, "LD_PRELOAD=b.so", false}};
    struct speed_ranking speed = rank(story.speeds, story.rounds);
    struct speed_ranking warm = rank(story.warm ? story.warm : level, story.rounds);
    struct strings lines = {0};
    describe_choice(
        &(struct choice){candidates, COUNT, &speed, story.warm ? &warm : NULL, "so", "share"},
        &lines);
    char *text = strings_join(&lines, "\n");
    if (!strstr(text, said) || strstr(text, not_said))
        fail_msg("wanted '%s' and not '%s' in:\n%s", said, not_said, text);
    free(text);
    strings_free(&lines);
    speed_ranking_free(&warm);
    speed_ranking_free(&speed);
}

static void the_fastest_is_named_with_its_line(void **state)
{
    (void)state;
    struct story story = {(double[]){1, 1.2, 1.5}, NULL, level, 9, false};
    expect(story, "Fastest: b, at 1.50 times", "not clearly faster");
    expect(story, "LD_PRELOAD=b.so", "a.so");
    story.speeds = (double[]){1, 1.49, 1.5};
    expect(story, "It is not clearly faster than a.", "a.so");
}

static void one_round_or_a_small_lead_is_no_win(void **state)
{
    (void)state;
    expect((struct story){(double[]){1, 2, 3}, NULL, level, 1, false}, "one round", "LD_PRELOAD");
    expect((struct story){(double[]){1, 1.01, 0.5}, NULL, level, 9, false},
           "Fastest: nothing clearly beats glibc. Its best rival is a,", "LD_PRELOAD");
}

static void a_replay_must_win_both_warm_and_cold(void **state)
{
    (void)state;
    struct story story = {(double[]){1, 0.7, 1.3}, (double[]){1, 3, 1}, level, 9, false};
    expect(story, "once warm, but slower in a fresh process: a.", "LD_PRELOAD");
    expect(story, "but not clearly once warm: b.", "Fastest: b");
    story.warm = (double[]){1, 3, 2};
    expect(story, "Fastest: b, at 1.30 times", "a.so");
}

static void the_smallest_must_save_a_tenth_and_a_mebibyte(void **state)
{
    (void)state;
    struct story story = {(double[]){1, 0.5, 1}, NULL, (double[]){100, 60, 80}, 9, false};
    expect(story, "Smallest: a, with a peak of 60 MiB against glibc's 100", "b.so");
    expect(story, "a is slower than glibc.", "b.so");
    expect(story, "LD_PRELOAD=a.so", "b.so");
    story.mib = (double[]){100, 95, 200};
    expect(story, "Smallest: nothing clearly", "LD_PRELOAD");
    story.mib = (double[]){1, 0.5, 2};
    expect(story, "Smallest: nothing clearly", "LD_PRELOAD");
    story.mib = (double[]){NAN, NAN, NAN};
    expect(story, "Smallest: unknown", "LD_PRELOAD");
}

static void a_linked_allocator_is_the_one_to_beat(void **state)
{
    (void)state;
    struct story story = {(double[]){1, 1.5, 1.49}, NULL, level, 9, true};
    expect(story, "linked with b, and a is not clearly faster than that.", "libc.so");
    story.speeds = (double[]){1, 1, 0.5};
    expect(story, "LD_PRELOAD=libc.so", "not clearly faster than that");
    story.speeds = level;
    expect(story, "glibc is not clearly faster than that", "LD_PRELOAD");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_fastest_is_named_with_its_line),
        cmocka_unit_test(one_round_or_a_small_lead_is_no_win),
        cmocka_unit_test(a_replay_must_win_both_warm_and_cold),
        cmocka_unit_test(the_smallest_must_save_a_tenth_and_a_mebibyte),
        cmocka_unit_test(a_linked_allocator_is_the_one_to_beat),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
