/* Merging a ring's lanes, on rings that are filled by hand. */
#include <stdlib.h>
#include <sys/mman.h>

#include "record/feed.h"
#include "support/testing.h"

/* A ring whose clock is its counter, and the requests that have come out of it. */
struct bench {
    struct feed feed;
    struct translator *translator;
    struct strings seen;
};

static bool keep(struct trace_sink *sink, const struct request *request, struct error *error)
{
    (void)error;
    strings_add_format(sink->context, "%u:%c%u", request->thread, request->letter,
                       (unsigned)request->id);
    return true;
}

static void put(struct bench *bench, unsigned lane, uint64_t stamp, enum event_kind kind,
                uint64_t address)
{
    struct lane *to = &bench->feed.ring->lanes[lane];
    to->events[to->head] = event_make(kind, address, 8, 0);
    to->stamps[to->head++] = stamp;
}

static int set_up(void **state)
{
    struct bench *bench = *state = allocate(1, sizeof *bench);
    bench->feed.fd = -1;
    bench->feed.ring =
        mmap(NULL, sizeof(struct ring), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    bench->feed.ring->open_lanes = 2;
    bench->translator =
        translator_new((struct trace_sink){.context = &bench->seen, .request = keep}, true);
    put(bench, 0, 0, EVENT_THREAD, 1);
    put(bench, 1, 1, EVENT_THREAD, 2);
    return 0;
}

static int tear_down(void **state)
{
    struct bench *bench = *state;
    translator_finish(bench->translator);
    feed_close(&bench->feed);
    strings_free(&bench->seen);
    free(bench);
    return 0;
}

static void expect_by(struct bench *bench, uint64_t now, const char *wanted)
{
    struct error error;
    bench->feed.ring->ticks = now - 1;
    assert_true(feed_drain(&bench->feed, bench->translator, &error));
    char *seen = strings_join(&bench->seen, " ");
    assert_string_equal(seen, wanted);
    free(seen);
}

static void lanes_are_merged_by_stamp_up_to_the_present(void **state)
{
    put(*state, 0, 10, EVENT_MALLOC, 0x100);
    put(*state, 1, 20, EVENT_FREE, 0x100);
    put(*state, 0, 30, EVENT_MALLOC, 0x100);
    put(*state, 0, 40, EVENT_MALLOC, 0x200);
    put(*state, 1, 50, EVENT_FREE, 0x200);
    expect_by(*state, 45, "0:a0 1:f0 0:a0 0:a1");
    /* A thread that was held up between taking its stamp and moving the head. */
    put(*state, 0, 42, EVENT_FREE, 0x100);
    expect_by(*state, 60, "0:a0 1:f0 0:a0 0:a1 0:f0 1:f1");
}

static void a_clock_that_was_reset_holds_nothing_back(void **state)
{
    put(*state, 0, 9000, EVENT_MALLOC, 0x100);
    put(*state, 1, 9001, EVENT_FREE, 0x100);
    expect_by(*state, 5, "");
    expect_by(*state, 6, "0:a0 1:f0");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(lanes_are_merged_by_stamp_up_to_the_present, set_up,
                                        tear_down),
        cmocka_unit_test_setup_teardown(a_clock_that_was_reset_holds_nothing_back, set_up,
                                        tear_down)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
