/* The order of rounds, on one core and on two. */
#include "support/testing.h"

#include <stdatomic.h>
#include <unistd.h>

#include "measure/cores.h"
#include "measure/rotation.h"

enum {
    ITEMS = 3,
    PATIENCE_MS = 20000
};

struct diary {
    unsigned left[ITEMS], refusals[ITEMS];
    size_t failing;
    char order[64];
    size_t begun;
    atomic_bool in_round[ITEMS], asked_in_round;
    atomic_uint made[ITEMS];
    unsigned waits_for; /* item 0's round lasts until item 1 has made so many */
};

static bool begin_round(size_t item, void *context)
{
    struct diary *diary = context;
    if (diary->in_round[item])
        diary->asked_in_round = true;
    if (diary->left[item] == 0) {
        diary->refusals[item]++;
        return false;
    }
    diary->left[item]--;
    diary->order[diary->begun++] = (char)('a' + item);
    diary->in_round[item] = true;
    return true;
}

static bool take_round(size_t item, void *context, struct error *error)
{
    struct diary *diary = context;
    for (int waited = 0; item == 0 && diary->made[1] < diary->waits_for; waited++) {
        if (waited == PATIENCE_MS)
            return fail(error, "the other core stood still");
        usleep(1000);
    }
    diary->made[item]++;
    diary->in_round[item] = false;
    return item != diary->failing || fail(error, "planted");
}

static bool play(struct diary *diary, unsigned cores, struct error *error)
{
    return rotate(&(struct rotation){ITEMS, begin_round, take_round, diary}, cores, error);
}

static void items_alternate_until_each_has_had_its_rounds(void **state)
{
    (void)state;
    struct error error;
    struct diary diary = {.left = {2, 4, 1}, .failing = ITEMS};
    assert_true(play(&diary, 1, &error));
    assert_string_equal(diary.order, "abcabbb");
    for (size_t i = 0; i < ITEMS; i++)
        assert_int_equal(diary.refusals[i], 1);
}

static void no_round_begins_after_a_failure(void **state)
{
    (void)state;
    struct error error;
    struct diary diary = {.left = {5, 5, 5}, .failing = 1};
    assert_false(play(&diary, 1, &error));
    assert_string_equal(diary.order, "ab");
    diary = (struct diary){.left = {5, 5, 5}, .failing = 1};
    assert_false(play(&diary, 2, &error));
    assert_int_equal(diary.made[1], 1);
}

static void a_long_round_holds_up_no_other_item(void **state)
{
    (void)state;
    if (separate_cores(2) < 2)
        skip();
    struct error error;
    struct diary diary = {.left = {3, 20, 20}, .failing = ITEMS, .waits_for = 20};
    assert_true(play(&diary, 2, &error));
    assert_false(diary.asked_in_round);
    assert_int_equal(diary.made[0], 3);
    assert_int_equal(diary.made[2], 20);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(items_alternate_until_each_has_had_its_rounds),
        cmocka_unit_test(no_round_begins_after_a_failure),
        cmocka_unit_test(a_long_round_holds_up_no_other_item),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
